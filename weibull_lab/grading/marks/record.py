"""counted.json: every mark as it was last counted. It tells a lost mark from one that was never given."""

import json
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from ...commands.errors import CommandError
from ..folder import Course, replace_file
from .changes import NO_FILE

NAME = "counted.json"
FORMAT = 1
RESTORED = ("value", "parts", "answer", "digest", "version", "rival")  # when a mark is undone


class Place(NamedTuple):
    id: str
    problem: str
    column: str  # points or comment

    @property
    def key(self) -> tuple[str, str]:
        return self.id, self.problem

    def __str__(self) -> str:
        return f"{self.id}, {self.problem}"


@dataclass
class Entry:
    value: str = ""
    time: int = 0  # when it was given, in milliseconds since 1970
    former: list[str] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)  # as typed in the boxes of the marking page
    answer: str = ""  # that the points were given to
    digest: str = ""  # of that answer, if no more is known. It waits here until there is a file to compare it with
    version: str = ""  # the digest of the file that held the answer
    marker: str = ""  # the browser that it came from, if any
    applied: dict[str, int] = field(default_factory=dict)  # by marker, the time of the last edit that was read
    rival: str = ""  # another value, given without sight of this one
    previous: dict[str, Any] = field(default_factory=dict)  # the mark that this one replaced

    def change(self, value: str, time: int) -> None:
        if self.value not in ("", value, *self.former):
            self.former.append(self.value)
        self.previous = {} if self.answer == NO_FILE else {name: getattr(self, name) for name in RESTORED}
        self.value, self.time = value, max(time, self.time + 1)
        self.answer = self.digest = self.version = ""
        self.parts, self.marker, self.rival = [], "", ""

    def undo(self) -> None:
        previous = Entry(**self.previous)
        self.change(previous.value, self.time)
        for name in RESTORED:
            setattr(self, name, getattr(previous, name))


def read_record(course: Course) -> dict[Place, Entry]:
    path, people = course.folder / NAME, course.people
    if not path.exists():
        return {}
    try:
        saved = json.loads(path.read_bytes())
        if saved["format"] > FORMAT:
            raise CommandError(f"{path} has format {saved['format']}. Install a newer Weibull Lab.")
        record = {}
        for mark in saved["marks"]:
            student, problem, column = mark.pop("id"), mark.pop("problem"), mark.pop("column")
            record[Place(people.by_id(student) or student, problem, column)] = Entry(**mark)
        return record
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise CommandError(
            f"{path} is damaged ({error!r}). Make sure that marks.csv is your latest. Move the saved marks that were "
            f"counted before (SET-marks-*.json) out of the course folder, or they count again. Then delete {NAME}. "
            "A marking page may then show old entries again: empty those that you had taken away before you save."
        ) from None


def save_record(course: Course, record: dict[Place, Entry]) -> None:
    marks = [place._asdict() | asdict(entry) for place, entry in record.items() if entry.time]
    if marks:
        replace_file(course.folder / NAME, json.dumps({"format": FORMAT, "marks": marks}, indent=1).encode())
