"""The marks as they stand: marks.csv, with what it lost put back, and with the marking pages' edits.

No row is ever removed. Of two marks for the same thing, the later one counts.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

from ..folder import Course
from ..sheets import number_in, sheet_text
from ..sources import SetSource
from .changes import FLAG, NO_ANSWER, as_in_sheet, refresh_answer, unflagged
from .edits import Edit, digest_of, read_edits
from .record import Entry, Place, read_record, save_record
from .sheet import COLUMNS, Row, read_marks, same_text
from .subjects import WRITTEN, Subject, subjects_of

CLEAR = "-"  # takes a mark away, since an empty cell may come from an older sheet

Key = tuple[str, str]  # id and problem


@dataclass(frozen=True)
class Mark:
    value: str = ""  # points or a decision
    comment: str = ""
    changed: bool = False  # the answer is no longer the one that got these points
    is_faulty: bool = False  # something was entered that cannot count
    has_answer: bool = False  # the sheet holds one, so a file was handed in
    parts: tuple[str, ...] = ()
    time: int = 0
    comment_time: int = 0

    @property
    def points(self) -> float | None:
        return number_in(self.value)


class Marks:
    def __init__(self, course: Course, sources: list[SetSource], answers: dict[Key, str]) -> None:
        self._course, self._people, self._answers = course, course.people, answers
        self._subjects = subjects_of(sources)
        self._sheet = read_marks(course)
        self._as_read = self._text() if self._sheet.rows and not self._sheet.is_repaired else None
        self._record = defaultdict(Entry, read_record(course))
        self._counted = {place: entry.value for place, entry in self._record.items() if entry.value}
        self._rows: dict[Key, list[Row]] = defaultdict(list)
        self._lost: list[Place] = []
        self.strays: list[str] = []  # marks of a student or a set that is not in the course
        self.news: list[str] = []
        edits, self.faults = read_edits(course)  # the faults are marks that cannot be counted as they stand
        for row in self._sheet.rows.values():
            if key := self._key(row):
                self._rows[key].append(row)
            else:
                self.strays.append(f"marks.csv, {row['id']}, {row['problem']}: not in the course; the row is kept")
        self._compare_with_record()
        for edit in edits:
            self._apply(edit)
        for key in (key for key, answer in answers.items() if answer):
            self._rows_for(key)
        keys = dict.fromkeys([*self._rows, *(place[:2] for place in self._record if self._is_in_course(place))])
        self._given = {key: self._mark(key) for key in keys}

    def of(self, student: str, problem: str) -> Mark:
        return self._given.get((student, problem), Mark())

    def save(self) -> None:
        changed = [place for place, value in self._counted.items() if self._record[place].value != value]
        if changed:
            self._course.back_up("marks.csv", self._counted_text().encode())
        if self._text() != self._as_read:  # else the file stays just as the spreadsheet saved it
            self._course.write("marks.csv", self._text())
        save_record(self._course, self._record)
        for place in changed:
            if place[2] == "points":
                self.news.append(f"Changed: {_where(place)}, from {self._counted[place]} to {self._value(place)}")
        if self._lost:
            self.news.append(
                f"WARNING: marks.csv had lost {len(self._lost)} marks or comments that were counted before, as when an "
                f"older copy is saved over it. They are back: {'; '.join(dict.fromkeys(map(_where, self._lost)))}. "
                f"To take one away, type {CLEAR} in its cell."
            )

    def _value(self, place: Place) -> str:
        return self._record[place].value or "nothing"

    def _text(self) -> str:
        return sheet_text(self._sheet.header, self._sheet.rows.values(), self._sheet.separator)

    def _counted_text(self) -> str:
        rows: dict[Key, Row] = {}
        for (student, problem, column), value in self._counted.items():
            row = rows.setdefault((student, problem), {"id": student, "problem": problem})
            row[column] = self._spelled(column, value)
        return sheet_text(COLUMNS, rows.values(), self._sheet.separator)

    def _spelled(self, column: str, value: str) -> str:
        """A spreadsheet that wants semicolons takes 5.5 for the fifth of May."""
        return value.replace(".", ",") if column == "points" and self._sheet.separator == ";" else value

    def _subject(self, problem: str) -> Subject:
        return self._subjects[problem.lower()]

    def _is_in_course(self, place: Place) -> bool:
        return place[0] in self._people.students and place[1].lower() in self._subjects

    def _key(self, row: Row) -> Key | None:
        if row["problem"].lower() not in self._subjects:
            return None
        problem = self._subject(row["problem"]).name
        if student := self._people.by_id(row["id"]):
            return student, problem
        # A spreadsheet saves a long numeric id as 1.23457E+11. The answer still says whose row it is.
        shown = unflagged(row["answer"])
        authors = [
            key for key, text in self._answers.items() if key[1] == problem and same_text(shown, as_in_sheet(text))
        ]
        if re.fullmatch(r"[\d.,]+(E\+\d+)?", row["id"], re.IGNORECASE) and shown and len(authors) == 1:
            row["id"] = authors[0][0]
            return authors[0]
        return None

    def _rows_for(self, key: Key) -> list[Row]:
        if not self._rows[key]:
            row = dict.fromkeys(COLUMNS, "") | {"id": key[0], "problem": key[1]}
            self._sheet.rows[max(self._sheet.rows, default=1) + 1] = row
            self._rows[key].append(row)
        return self._rows[key]

    def _cells(self, place: Place) -> list[str]:
        return [row[place[2]] for row in self._rows.get(place[:2], []) if row[place[2]]]

    def _in_sheet(self, place: Place) -> str | None:
        """The value in one spelling, or None if it cannot count."""
        cells = self._cells(place)
        if not cells or CLEAR in cells:
            return ""
        if place[2] == "comment":
            return cells[0]
        values = {self._subject(place[1]).value_of(cell) for cell in cells}
        return values.pop() if len(values) == 1 else None

    def _put(self, place: Place, value: str, answer: str = "") -> None:
        for row in self._rows_for(place[:2]) if value else self._rows.get(place[:2], []):
            row[place[2]] = self._spelled(place[2], value)
            row["answer"] = answer or row["answer"]

    def _compare_with_record(self) -> None:
        path = self._course.folder / "marks.csv"
        saved = int(path.stat().st_mtime * 1000) if path.exists() else 0
        self._lost = [place for place in self._counted if self._is_in_course(place) and not self._cells(place)]
        is_older_copy = bool(self._lost)
        for place in [(*key, column) for key in self._rows for column in ("points", "comment")]:
            value, entry = self._in_sheet(place), self._record[place]
            if value is None or not self._cells(place):
                continue
            if is_older_copy and value != entry.value and value in entry.former:
                self._lost.append(place)
            elif value != entry.value:
                entry.change(value, saved)
                entry.answer = ""
            if not value:
                self._put(place, "")
        for place in self._lost:
            self._put(place, self._record[place].value, self._record[place].answer)

    def _apply(self, edit: Edit) -> None:
        student, subject = self._people.by_id(edit.id), self._subjects.get(edit.problem.lower())
        if student is None or subject is None:
            self.strays.append(f"{edit.file}, {edit.id}, {edit.problem}: not in the course")
            return
        place = student, subject.name, edit.column
        entry = self._record[place]
        value = edit.value if edit.column == "comment" else subject.value_of(edit.value)
        if edit.time <= entry.time:
            if value and value != entry.value and value not in entry.former:
                entry.former.append(value)
                self.news.append(f"{edit.file}, {_where(place)}: {value!r} does not count, as a later one does")
            return
        entry.change(edit.value if value is None else value, edit.time)
        entry.parts, entry.answer = edit.parts, ""
        answer = self._answers.get(place[:2], "") if edit.column == "points" else ""
        is_for_another = bool(answer and value and edit.answer) and edit.answer != digest_of(answer)
        self._put(place, entry.value, (FLAG.format(value) if is_for_another else "") + as_in_sheet(answer))

    def _mark(self, key: Key) -> Mark:
        place, subject, rows = (*key, "points"), self._subject(key[1]), self._rows.get(key, [])
        value, entry, comment = self._in_sheet(place), self._record[place], self._record[*key, "comment"]
        if value is None:
            wrong = [cell for cell in self._cells(place) if subject.value_of(cell) is None]
            why = f"{wrong[0]!r} is not {subject.wanted}" if wrong else "two rows give different points"
            self.faults.append(f"marks.csv, {_where(place)}: {why}")
        answer = as_in_sheet(self._answers[key]) if key in self._answers else None
        points = number_in(value or "")
        flags = [refresh_answer(row, answer, points if row["points"] else None, entry.answer) for row in rows]
        shown = next((row["answer"] for row in rows if row["answer"]), "")
        if value and not shown and subject.kind == WRITTEN:  # so that an answer that comes later is marked anew
            shown = rows[0]["answer"] = NO_ANSWER
        if value and not any(flags):
            entry.answer = shown
        return Mark(
            value or "",
            comment.value,
            changed=any(flags),
            is_faulty=value is None,
            has_answer=unflagged(shown) not in ("", NO_ANSWER),
            parts=() if value is None else tuple(entry.parts),
            time=entry.time,
            comment_time=comment.time,
        )


def _where(place: Place) -> str:
    return f"{place[0]}, {place[1]}"
