"""Moodle's grading worksheets in submitted/. Each says who one assignment's participants are."""

import re
from dataclasses import dataclass
from functools import cached_property

from ...commands.errors import CommandError
from ..course.people import People, letters_of, name_of, other_ids, spellings
from ..course.roster import is_worksheet
from ..course.sheets import Sheet, sheet_file_text, sheet_in
from .inbox import File
from .senders import Sender

Row = dict[str, str]


@dataclass(frozen=True)
class Worksheet:
    path: str
    saved: tuple[int, ...]
    sheet: Sheet

    @cached_property
    def rows(self) -> dict[str, Row]:
        """By the participant's number."""
        return {re.sub(r"\D", "", row[self.sheet.header[0]]): row for row in self.sheet.rows.values()}

    def agrees_with(self, sender: Sender) -> bool:
        if sender.user not in self.rows:
            return False
        name = name_of(self.rows[sender.user])
        if not name or letters_of(name).endswith(letters_of(sender.name)):  # a slash in a name starts a new folder
            return True
        return not spellings(name).isdisjoint(spellings(sender.name))

    def status(self, participant: str) -> str:
        """Nothing unless the worksheet is in English."""
        return self.rows.get(participant, {}).get("Status", "")

    def lateness(self, participant: str) -> str:
        """As in "2 hours late", or nothing."""
        found = re.search(r"(\d[\w ]*)?\blate\b", self.status(participant))
        return found[0] if found else ""


def worksheet_in(file: File) -> Worksheet | None:
    if not file.path.lower().endswith(".csv"):
        return None
    try:
        sheet = sheet_in(sheet_file_text(file.path, file.content), file.path, lambda row: len(row) > 2, "")
    except CommandError:
        return None
    return Worksheet(file.path, file.saved, sheet) if is_worksheet(sheet) else None


def worksheet_for(senders: list[Sender], set_name: str, worksheets: list[Worksheet]) -> Worksheet | None:
    """The one that knows the most of these participants. Of equals, the one named for the set, and then the newest."""

    def fit(worksheet: Worksheet) -> tuple[int, bool, tuple[int, ...]]:
        is_named = letters_of(set_name) in letters_of(worksheet.path)
        return sum(map(worksheet.agrees_with, senders)), is_named, worksheet.saved

    best = max(worksheets, key=fit, default=None)
    return best if best and fit(best)[0] > len(senders) / 2 else None


def student_in(row: Row, people: People) -> str | None:
    """By an email address or a number. A name serves only where the roster has neither to compare."""
    found = {student for other in other_ids(row) if (student := people.by_any_id(other))}
    if not found:
        has_addresses = any("@" in other for other in other_ids(row))
        named = people.by_name(name_of(row))
        found = {student for student in named if not (has_addresses and people.email(student))}
    return found.pop() if len(found) == 1 else None
