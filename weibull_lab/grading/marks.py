"""marks.csv: written answers go in, and the instructor's points and comments come back.

The sheet is the only record. No row is ever removed, and no points or comment changed.
"""

import re
import unicodedata
from dataclasses import dataclass

from ..lessons.problem_set import id_key
from .folder import Course
from .sheets import Sheet, read_sheet, sheet_text
from .sources import Problem

COLUMNS = ["id", "problem", "answer", "points", "comment"]
LONGEST_ANSWER = 30_000  # a spreadsheet cell holds 32,767 characters
FLAG = "[CHANGED since you gave it {} points. Change the points, or delete this note.] "
FLAGGED = re.compile(r"\[CHANGED since you gave it (.*?) points[^\]]*\]\s*")

Key = tuple[str, str]  # id and problem


@dataclass(frozen=True)
class Mark:
    points: float | None = None
    comment: str = ""
    changed: bool = False  # the answer is no longer the one that got these points


def read_marks(course: Course) -> Sheet:
    path = course.folder / "marks.csv"
    if not path.exists() or not path.stat().st_size:
        return Sheet(COLUMNS, {})
    needed = {"id", "problem", "points"}
    sheet = read_sheet(path, lambda row: needed <= {cell.lower() for cell in row}, ", ".join(COLUMNS))
    header = [name.lower() if name.lower() in COLUMNS else name for name in sheet.header]
    rows = {at: dict.fromkeys(COLUMNS, "") | dict(zip(header, row.values())) for at, row in sheet.rows.items()}
    return Sheet(header + [name for name in COLUMNS if name not in header], rows, sheet.separator)


class Marks:
    """The sheet, brought up to date with the answers now submitted."""

    def __init__(self, course: Course, problems: list[Problem], answers: dict[Key, str]) -> None:
        self._course, self._sheet = course, read_marks(course)
        self._as_read = self._text() if self._sheet.rows else None
        self._roster = {id_key(student["id"]): student["id"] for student in course.students}
        self._problems = {problem.name.lower(): problem for problem in problems}
        self._answers = {key: text[:LONGEST_ANSWER].replace("\0", "") for key, text in answers.items()}
        self.given: dict[Key, Mark] = {}
        self.faults: list[str] = []  # marks that cannot be counted as they stand
        self.strays: list[str] = []  # rows of a student or a set that is not in the course
        for row in self._sheet.rows.values():
            self._take(row)
        for (student, problem), answer in self._answers.items():
            if answer and (student, problem) not in self.given:
                row = {"id": student, "problem": problem, "answer": answer}
                self._sheet.rows[max(self._sheet.rows, default=1) + 1] = row

    def save(self) -> None:
        if self._text() != self._as_read:  # else the file stays just as the spreadsheet saved it
            self._course.write("marks.csv", self._text())

    def _text(self) -> str:
        return sheet_text(self._sheet.header, self._sheet.rows.values(), self._sheet.separator)

    def _take(self, row: dict[str, str]) -> None:
        problem = self._problems.get(row["problem"].lower())
        student = self._student(row, problem.name) if problem else None
        where = f"marks.csv, {row['id']}, {row['problem']}"
        if problem is None or student is None:
            self.strays.append(f"{where}: no such student or problem in the course; the row is kept")
            return
        key, points = (student, problem.name), _number(row["points"])
        if row["points"] and (points is None or points > problem.points):
            self.faults.append(f"{where}: {row['points']!r} is not a number from 0 to {problem.points:g}")
            points = None
        mark = Mark(points, row["comment"], _refresh_answer(row, self._answers.get(key), points))
        other = self.given.get(key, Mark())
        if None not in (other.points, points) and other.points != points:
            self.faults.append(f"{where}: two rows give different points")
            mark = Mark()
        elif other.points is not None:
            mark = other
        self.given[key] = mark

    def _student(self, row: dict[str, str], problem: str) -> str | None:
        if id_key(row["id"]) in self._roster:
            return self._roster[id_key(row["id"])]
        # A spreadsheet saves a long numeric id as 1.23457E+11. The answer still says whose row it is.
        shown = FLAGGED.sub("", row["answer"])
        authors = [key[0] for key, text in self._answers.items() if key[1] == problem and _same(shown, text)]
        if re.fullmatch(r"[\d.,]+(E\+\d+)?", row["id"], re.IGNORECASE) and shown and len(authors) == 1:
            row["id"] = authors[0]
            return authors[0]
        return None


def _refresh_answer(row: dict[str, str], answer: str | None, points: float | None) -> bool:
    """Put the present answer in the row, and say whether its points were given to another."""
    flag = FLAGGED.match(row["answer"])
    shown = row["answer"][flag.end() :] if flag else row["answer"]
    changed = flag is not None and points is not None and _number(flag[1]) == points
    if answer is not None and not _same(shown, answer or "(no answer)") and (shown or answer):
        changed = points is not None and bool(shown)
        shown = answer or "(no answer)"
    row["answer"] = (FLAG.format(f"{points:g}") if changed else "") + shown
    return changed


def _same(shown: str, answer: str) -> bool:
    """Equal but for what saving does: it changes line ends, and a code page turns β into ? or ß."""
    old, new = ("".join(unicodedata.normalize("NFC", text).split()).lstrip("'") for text in (shown, answer))
    if len(old) != len(new):
        new = re.sub("[\U00010000-\U0010ffff]", "\ufffd\ufffd", new)  # Windows counts an emoji as two
    return len(old) == len(new) and all(
        a == b or (not b.isascii() and (a == "\ufffd" or bool(a.encode("cp1252", "ignore")))) for a, b in zip(old, new)
    )


def _number(text: str) -> float | None:
    plain = re.fullmatch(r"(\d+([.,]\d*)?|[.,]\d+)(E[+-]\d+)?", text)
    return float(text.replace(",", ".")) if plain else None
