"""The class list, as registrars and learning platforms export it."""

import re
from pathlib import Path

from ..commands.errors import CommandError
from ..lessons.problem_set import EXAMPLE, id_key
from .sheets import read_sheet

WINDOWS_DEVICE = r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?"
CANVAS_ROWS = {"points possible", "manual posting", "muted", "student, test", "test student"}  # no real students


def read_roster(path: Path, id_column: str | None = None) -> tuple[str, list[dict[str, str]]]:
    """The name of the id column, and each student as "id" plus the other columns."""
    wanted = f"the column {id_column!r}" if id_column else "an id column (or name yours with --id-column)"
    sheet = read_sheet(path, lambda row: bool(_id_columns(row, id_column)), wanted)
    column, *others = _id_columns(sheet.header, id_column)
    if others:
        raise CommandError(f"{path} has the columns {[column, *others]}. Choose one with --id-column.")
    students: list[dict[str, str]] = []
    seen: dict[str, int] = {}
    for number, row in sheet.rows.items():
        student = row.pop(column)
        if not student and CANVAS_ROWS & {cell.lower() for cell in row.values()}:
            continue
        if fault := id_fault(student):
            raise CommandError(f"{path}, row {number}: the id {student!r} {fault}.")
        if (first := seen.setdefault(id_key(student), number)) != number:
            raise CommandError(f"{path}, row {number}: the id {student!r} is a duplicate of row {first}.")
        rest = {f"roster {name}" if name.lower() == "id" else name: cell for name, cell in row.items()}
        students.append({"id": student} | rest)
    if not students:
        raise CommandError(f"{path} lists no students.")
    return column, students


def id_fault(student: str) -> str:
    """Why this cannot be an id, which must also serve as a file name on any system."""
    if not student:
        return "is empty. Fill it in, or delete the row"
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", student, re.IGNORECASE):
        return "has been rounded by a spreadsheet. Export the roster again, with that column as text"
    if not re.fullmatch(r"\w[\w.@+-]{0,79}", student) or student.endswith(".") or ".." in student:
        return "is not allowed. Use up to 80 letters, digits and . _ - @ +, and start with a letter or digit"
    if student.lower() in ("total", "totals"):
        return "is a total, not a student. Delete the row"
    if id_key(student) == EXAMPLE or re.fullmatch(WINDOWS_DEVICE, student, re.IGNORECASE):
        return "is a reserved name"
    return ""


def _id_columns(header: list[str], chosen: str | None) -> list[str]:
    exact = [name for name in header if name.casefold() == (chosen or "id").strip().casefold()]
    if exact or chosen:
        return exact
    usual = r"(student|user|sis user|sis login|login)[ _-]?id|(id|student)[ _-]?number"
    return [name for name in header if re.fullmatch(usual, name, re.IGNORECASE)]
