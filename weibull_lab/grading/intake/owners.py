"""Whose a submitted file is: by the instructor's folder, else by the platform's file name, else by the typed id."""

import re
from dataclasses import dataclass

from ..course.folder import Course
from .senders import Sender, sender_of
from .submissions import PassedOver
from .worksheets import Worksheet, student_in

ADVICE = "put it in submitted/ID/ to say whose it is"
ENROL = f"enrol the student with `assign --roster`, or {ADVICE}"


@dataclass(frozen=True)
class Owner:
    student: str
    by: str  # "folder", "platform" or "typing"
    sender: Sender | None  # None unless this student's own account handed it in, for all that is known
    doubt: str = ""


class Owners:
    def __init__(self, course: Course) -> None:
        self._people, self._platform = course.people, course.platform

    def of(self, path: str, typed: str, worksheet: Worksheet | None) -> Owner:
        sender = sender_of(path)
        known = self._account(sender, worksheet) if sender else set()
        if filed := self._filed_under(path, sender):
            return Owner(filed, "folder", sender if not known or filed in known else None)
        if len(known) == 1:
            return Owner(known.pop(), "platform", sender)
        if sender and not known and self._is_stranger(sender, worksheet):
            raise PassedOver(
                f"unmatched, {sender.platform.title()}'s number {sender.user} is not on the roster; {ENROL}"
            )
        student = (None if sender else self._named_folder(path)) or self._people.by_any_id(typed)
        if student is None:
            why = f"the id {typed!r} is not on the roster" if typed else "no id is typed in it"
            raise PassedOver(f"unmatched, {why}; {ADVICE}")
        if known and student not in known:
            raise PassedOver(f"unmatched, {len(known)} students have its name, and it has another's id; {ADVICE}")
        if sender and known:
            export = "the assignment's worksheet in submitted/" if sender.platform == "moodle" else "Canvas's roster"
            return Owner(
                student, "typing", sender, f"{len(known)} students have this name, and {export} would tell whose"
            )
        if sender and sender.name and not known and sender.platform == self._platform and self._has_names:
            return Owner(student, "typing", sender, "the name on the file is not on the roster")
        return Owner(student, "typing", sender)

    def _account(self, sender: Sender, worksheet: Worksheet | None) -> set[str]:
        """The student whose account this is, or all who have its name."""
        if sender.platform == "canvas" and self._has_canvas_numbers:
            student = self._people.by_canvas_number(sender.user)
            unnumbered = {each for each in self._people.by_name(sender.name) if not self._people.canvas_number(each)}
            return {student} if student else unnumbered
        if worksheet and worksheet.agrees_with(sender):
            student = student_in(worksheet.rows[sender.user], self._people)
            if student or self._is_stranger(sender, worksheet):
                return {student} if student else set()
        elif worksheet and sender.user not in worksheet.rows:  # one who has left may have a namesake who has not
            listed = {student_in(row, self._people) for row in worksheet.rows.values()}
            return {student for student in self._people.by_name(sender.name) if student not in listed}
        return self._people.by_name(sender.name)

    def _is_stranger(self, sender: Sender, worksheet: Worksheet | None) -> bool:
        """Whether the roster would know this account if its student were enrolled."""
        if sender.platform == "canvas":
            return self._has_canvas_numbers and sender.is_in_zip and bool(sender.name)
        row = worksheet.rows.get(sender.user, {}) if worksheet else {}
        return any("@" in cell for cell in row.values()) and all(map(self._people.email, self._people.students))

    @property
    def _has_canvas_numbers(self) -> bool:
        return any(self._people.canvas_number(student) for student in self._people.students)

    @property
    def _has_names(self) -> bool:
        return any(map(self._people.name, self._people.students))

    def _filed_under(self, path: str, sender: Sender | None) -> str | None:
        """Only a folder outside any zip or upload is surely the instructor's word: students name those inside."""
        outside = f"{sender.download}/" if sender else path
        return self._named_folder(re.split(r"(?i)\.zip/", outside)[0])

    def _named_folder(self, path: str) -> str | None:
        return next(filter(None, map(self._people.by_id, reversed(path.split("/")[:-1]))), None)
