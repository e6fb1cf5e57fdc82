"""The marks as they stand: marks.csv, with what it lost put back, and with the marking pages' edits.

A mark replaces only one that its marker has seen. Otherwise the two are rivals, and the work is open.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from ..folder import Course
from ..sheets import number_in
from ..sources import SetSource
from . import news
from .edits import Edit, read_edits
from .record import Entry, Place, read_record, save_record
from .subjects import WRITTEN
from .table import Key, Table
from .ties import Ties


@dataclass(frozen=True)
class Mark:
    value: str = ""  # points or a decision
    comment: str = ""
    changed: bool = False  # the answer is no longer the one that got these points
    is_faulty: bool = False  # something was entered that cannot count
    rival: str = ""  # another value that was given to the same thing
    rival_comment: str = ""
    has_answer: bool = False  # the sheet holds one, so a file was handed in
    version: str = ""  # the digest of the file that was marked
    parts: tuple[str, ...] = ()
    time: int = 0
    comment_time: int = 0
    applied: dict[str, int] = field(default_factory=dict)  # by marker, the time of the last edit that was read
    comment_applied: dict[str, int] = field(default_factory=dict)
    had_comment: bool = False  # an earlier one, which the platform may hold

    @property
    def points(self) -> float | None:
        return number_in(self.value)


class Marks:
    def __init__(
        self, course: Course, sources: list[SetSource], answers: dict[Key, str], versions: dict[Key, str]
    ) -> None:
        self._course = course
        self._problems = [problem.name for source in sources for problem in source.problems]
        self._table = Table(course, sources, answers)
        self._ties = Ties(course, self._table, answers, versions)
        self._record = defaultdict(Entry, read_record(course))
        self._counted = {place: entry.value for place, entry in self._record.items() if entry.value or entry.former}
        self.strays = [f"marks.csv, {row['id']}, {row['problem']}: not in the course" for row in self._table.strays]
        self.news: list[str] = []
        edits, self.faults = read_edits(course)  # the faults are marks that cannot be counted as they stand
        self._compare_with_record()
        for edit in edits:
            self._apply(edit)
        for key, answer in answers.items():
            if entry := self._record.get(Place(*key, "points")):
                self._ties.check(key, entry)
            if answer and self._table.subject(key[1]).kind == WRITTEN:
                self._table.add(key)
        recorded = [place.key for place in self._record if self._table.key(*place.key)]
        self._given = {key: self._mark(key) for key in dict.fromkeys([*self._table.rows, *recorded])}

    def of(self, student: str, problem: str) -> Mark:
        return self._given.get((student, problem), Mark())

    def save(self) -> None:
        changed = [place for place, value in self._counted.items() if self._record[place].value != value]
        if changed:
            self._table.back_up(self._counted)
        self._table.save()
        save_record(self._course, self._record)
        keys = [(student["id"], problem) for student in self._course.students for problem in self._problems]
        self._ties.save(keys)
        self.news += news.of_withdrawn(self._ties.withdrawn)
        for place in changed:
            if place not in self._ties.withdrawn:
                self.news += news.of_change(place, self._counted[place], self._record[place])

    def _compare_with_record(self) -> None:
        table, path = self._table, self._course.folder / "marks.csv"
        saved = int(path.stat().st_mtime * 1000) if path.exists() else 0
        counted = [place for place, value in self._counted.items() if value and table.key(*place.key)]
        lost = [place for place in counted if not table.cells(place)]
        is_older_copy = bool(lost)
        for place in [Place(*key, column) for key in table.rows for column in ("points", "comment")]:
            value, entry = table.value(place), self._record[place]
            if value is None or not table.cells(place):
                continue
            if is_older_copy and value != entry.value and value in entry.former:
                lost.append(place)
            elif value != entry.value:
                entry.change(value, saved)
                if value and place.column == "points":
                    self._ties.tie_from_sheet(place.key, entry)
            if not value:
                table.put(place, "")
        for place in lost:
            table.put(place, self._record[place].value, self._record[place].answer)
        if lost:
            self.news.append(news.of_lost(lost))

    def _apply(self, edit: Edit) -> None:
        key = self._table.key(edit.id, edit.problem)
        if key is None:
            self.strays.append(f"{edit.file}, {edit.id}, {edit.problem}: not in the course")
            return
        place = Place(*key, edit.column)
        entry = self._record[place]
        value = edit.value if edit.column == "comment" else self._table.subject(edit.problem).value_of(edit.value)
        if edit.time <= entry.applied.get(edit.marker, 0):
            return
        entry.applied[edit.marker] = edit.time
        has_counted_since = entry.marker == edit.marker and entry.time > edit.since
        if edit.withdraws and not has_counted_since:
            return
        # An essay whose mark was taken away wants a new one. A penalty that was taken away does not.
        is_decided = entry.value or (entry.former and self._table.subject(edit.problem).kind != WRITTEN)
        if is_decided and edit.since < entry.time and edit.marker != entry.marker:
            self._dispute(place, edit, value)
            return
        entry.change(edit.value if value is None else value, edit.time)
        entry.parts, entry.marker = edit.parts, edit.marker
        self._table.put(place, entry.value)
        if value and place.column == "points":
            self._ties.tie_from_page(key, entry, edit)

    def _dispute(self, place: Place, edit: Edit, value: str | None) -> None:
        """The edit was made without sight of the present mark, which stays for now."""
        entry = self._record[place]
        entry.time = max(entry.time, edit.time) + 1
        if value == entry.value:
            return
        if place.column == "points":
            entry.rival, entry.marker = edit.value or "nothing", ""
        else:
            entry.rival = edit.value
            self.news.append(f"{place}: it has a comment already, so this one in {edit.file} is not used: {edit.value}")

    def _mark(self, key: Key) -> Mark:
        place, subject = Place(*key, "points"), self._table.subject(key[1])
        value, entry, comment = self._table.value(place), self._record[place], self._record[Place(*key, "comment")]
        if value is None:
            wrong = [cell for cell in self._table.cells(place) if subject.value_of(cell) is None]
            why = f"{wrong[0]!r} is not {subject.wanted}" if wrong else "two rows give different points"
            self.faults.append(f"marks.csv, {place}: {why}")
        changed = self._ties.refresh(key, entry, value or "")
        return Mark(
            value or "",
            comment.value,
            changed=changed,
            is_faulty=value is None,
            rival=entry.rival,
            rival_comment=comment.rival,
            has_answer=self._ties.has_essay(key),
            version=entry.version,
            parts=() if value is None else tuple(entry.parts),
            time=entry.time,
            comment_time=comment.time,
            applied=entry.applied,
            comment_applied=comment.applied,
            had_comment=bool(comment.former),
        )
