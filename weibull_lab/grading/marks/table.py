"""The rows of marks.csv, by student and problem. No row is ever removed."""

import re
from collections import defaultdict

from ..folder import Course
from ..sheets import sheet_text
from ..sources import SetSource
from .changes import as_in_sheet, unflagged
from .record import Place
from .sheet import COLUMNS, Row, read_marks, same_text
from .subjects import Subject, subjects_of

CLEAR = "-"  # takes a mark away, since an empty cell may come from an older sheet

Key = tuple[str, str]  # id and problem


def set_of(key: Key) -> Key:
    """The id and the name of the problem's set."""
    student, problem = key
    return student, problem.partition("/")[0]


class Table:
    def __init__(self, course: Course, sources: list[SetSource], answers: dict[Key, str]) -> None:
        self._course, self._people, self._subjects = course, course.people, subjects_of(sources)
        self._sheet = read_marks(course)
        self._as_read = self._text() if self._sheet.rows and not self._sheet.is_repaired else None
        self.rows: dict[Key, list[Row]] = defaultdict(list)
        self.strays: list[Row] = []  # of a student or a set that is not in the course
        for row in self._sheet.rows.values():
            key = self.key(row["id"], row["problem"]) or self._key_by_answer(row, answers)
            (self.rows[key] if key else self.strays).append(row)

    def key(self, student: str, problem: str) -> Key | None:
        """As the course spells them."""
        known, subject = self._people.by_id(student), self._subjects.get(problem.lower())
        return (known, subject.name) if known and subject else None

    def subject(self, problem: str) -> Subject:
        return self._subjects[problem.lower()]

    def add(self, key: Key) -> None:
        if not self.rows[key]:
            row = dict.fromkeys(COLUMNS, "") | {"id": key[0], "problem": key[1]}
            self._sheet.rows[max(self._sheet.rows, default=1) + 1] = row
            self.rows[key].append(row)

    def cells(self, place: Place) -> list[str]:
        return [row[place.column] for row in self.rows.get(place.key, []) if row[place.column]]

    def value(self, place: Place) -> str | None:
        """In one spelling, or None if it cannot count."""
        cells = self.cells(place)
        if not cells or CLEAR in cells:
            return ""
        if place.column == "comment":
            return cells[0]
        values = {self.subject(place.problem).value_of(cell) for cell in cells}
        return values.pop() if len(values) == 1 else None

    def answer(self, key: Key) -> str:
        """What the rows show of the work, without any flag."""
        return next((unflagged(row["answer"]) for row in self.rows.get(key, []) if row["answer"]), "")

    def show(self, key: Key, answer: str) -> None:
        for row in self.rows.get(key, []):
            row["answer"] = answer

    def put(self, place: Place, value: str, answer: str = "") -> None:
        if value:
            self.add(place.key)
        for row in self.rows.get(place.key, []):
            row[place.column] = self._spelled(place, value)
        if answer:
            self.show(place.key, answer)

    def save(self) -> None:
        if self._text() != self._as_read:  # else the file stays just as the spreadsheet saved it
            self._course.write("marks.csv", self._text())

    def back_up(self, values: dict[Place, str]) -> None:
        rows: dict[Key, Row] = {}
        for place, value in values.items():
            row = rows.setdefault(place.key, {"id": place.id, "problem": place.problem})
            row[place.column] = self._spelled(place, value)
        self._course.back_up("marks.csv", sheet_text(COLUMNS, rows.values(), self._sheet.separator).encode())

    def _text(self) -> str:
        return sheet_text(self._sheet.header, self._sheet.rows.values(), self._sheet.separator)

    def _spelled(self, place: Place, value: str) -> str:
        """A spreadsheet that wants semicolons takes 5.5 for the fifth of May."""
        return value.replace(".", ",") if place.column == "points" and self._sheet.separator == ";" else value

    def _key_by_answer(self, row: Row, answers: dict[Key, str]) -> Key | None:
        """A spreadsheet saves a long numeric id as 1.23457E+11. The answer still says whose row it is."""
        shown = unflagged(row["answer"])
        if not shown or not re.fullmatch(r"[\d.,]+(E\+\d+)?", row["id"], re.IGNORECASE):
            return None
        authors = [key for key in answers if key[1].lower() == row["problem"].lower()]
        authors = [key for key in authors if same_text(shown, as_in_sheet(answers[key]))]
        if len(authors) != 1:
            return None
        row["id"] = authors[0][0]
        return authors[0]
