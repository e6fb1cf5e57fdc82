"""The class list, as registrars and learning platforms export it."""

import re
from pathlib import Path
from typing import NamedTuple

from ...commands.errors import CommandError
from ...lessons.problem_set import EXAMPLE, id_key
from .people import EMAIL, USUAL_ID, Student, name_of, spellings, stored_as
from .sheets import Sheet, read_sheet

WINDOWS_DEVICE = r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?"
CANVAS_ROW = re.compile(r"points possible|manual posting.*|muted", re.IGNORECASE)  # above the students
CANVAS_IDS = ["sis user id", "sis login id", "id"]  # the last is Canvas's own number, which few students know
# A Moodle worksheet's other columns belong to one assignment, and not to the student.
OF_THE_STUDENT = re.compile(rf"{EMAIL.pattern}|{USUAL_ID.pattern}|.*(name|nom\b|nombre).*|groups?", re.IGNORECASE)


class Roster(NamedTuple):
    column: str  # the one with the ids
    students: list[Student]
    platform: str | None
    separator: str
    left_out: list[str]  # in words


def read_roster(path: Path, id_column: str | None = None, *, usual: str | None = None) -> Roster:
    """The ids are in `id_column`, else in the course's `usual` column if this file has it, else in the likeliest."""
    wanted = f"the column {id_column!r}" if id_column else "an id column (or name yours with --id-column)"
    sheet = read_sheet(path, lambda row: bool(_named(row, id_column or usual) or _likely(row, id_column)), wanted)
    platform = "moodle" if is_worksheet(sheet) else platform_of(sheet.header)
    rows = _without_canvas_headings(sheet.rows)
    tester = _test_student(rows)
    left_out = [f"row {tester}, Canvas's test student"] if tester else []
    rows.pop(tester, None)
    column = _id_column(path, sheet.header, list(rows.values()), id_column or usual, platform)
    students: list[Student] = []
    seen: dict[str, int] = {}
    for number, row in rows.items():
        student = row[column]
        if fault := id_fault(student):
            raise CommandError(f"{path}, row {number}: the id {student!r} {fault}.")
        if (first := seen.setdefault(id_key(student), number)) != number:
            raise CommandError(f"{path}, row {number}: the id {student!r} is a duplicate of row {first}.")
        students.append({"id": student} | {stored_as(name): cell for name, cell in row.items() if name != column})
    if not students:
        raise CommandError(f"{path} lists no students.")
    if is_worksheet(sheet):
        students = [{k: v for k, v in row.items() if k == "id" or OF_THE_STUDENT.fullmatch(k)} for row in students]
    return Roster(column, students, platform, sheet.separator, left_out)


def platform_of(header: list[str]) -> str | None:
    names = {name.casefold() for name in header}
    if names & {"id", "roster id"} and names & {"sis user id", "sis login id"}:
        return "canvas"
    if "email address" in names and names & {"first name", "full name"}:
        return "moodle"
    return None


def is_worksheet(sheet: Sheet) -> bool:
    """Moodle's grading worksheet, in any language: each row starts with one word for participant, and a number."""
    found = [re.fullmatch(r"(\D{5,}?)\s*\d+", row[sheet.header[0]]) for row in sheet.rows.values()]
    if not found or not all(found) or len({each[1] for each in found if each}) > 1:
        return False
    columns = [{row[name] for row in sheet.rows.values()} for name in sheet.header]
    has_maximum = any(len(cells) == 1 and re.fullmatch(r"\d+[.,]\d+", min(cells)) for cells in columns)
    return sheet.header[0] == "Identifier" or (len(sheet.header) > 6 and has_maximum)


def id_fault(student: str) -> str:
    """Why this cannot be an id, which must also serve as a file name on any system."""
    if not student:
        return "is empty. Fill it in, delete the row, or choose another column with --id-column"
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", student, re.IGNORECASE):
        return "has been rounded by a spreadsheet. Export the roster again, with that column as text"
    if not re.fullmatch(r"\w[\w.@+'-]{0,79}", student) or student.endswith(".") or ".." in student:
        return "is not allowed. Use up to 80 letters, digits and . _ - @ + ', and start with a letter or digit"
    if student.lower() in ("total", "totals"):
        return "is a total, not a student. Delete the row"
    if id_key(student) == EXAMPLE or re.fullmatch(WINDOWS_DEVICE, student, re.IGNORECASE):
        return "is a reserved name"
    return ""


def _without_canvas_headings(rows: dict[int, dict[str, str]]) -> dict[int, dict[str, str]]:
    """They have no id. Points Possible is never translated, but the row above it may be."""
    without_id = [number for number, row in rows.items() if not any(row[name] for name in _likely(list(row), None))]
    known = [number for number in without_id if any(map(CANVAS_ROW.fullmatch, rows[number].values()))]
    above = [number for number in without_id if number < max(known, default=0) and not name_of(rows[number])]
    return {number: row for number, row in rows.items() if number not in known + above}


def _test_student(rows: dict[int, dict[str, str]]) -> int:
    """The row of Student View's student, or 0. Canvas puts it last, and its name is in the course's language."""
    for number, row in rows.items():
        is_canvas = platform_of(list(row)) == "canvas"
        has_id = any(row[name] for name in _likely(list(row), None))
        is_last = is_canvas and number == max(rows)
        has_no_record = is_canvas and row.get("SIS User ID") == ""
        if "teststudent" in spellings(name_of(row)) and (is_last or has_no_record or not has_id):
            return number
        if is_last and not row.get("SIS User ID") and re.fullmatch("[0-9a-f]{40}", row.get("SIS Login ID", "")):
            return number
    return 0


def _id_column(
    path: Path, header: list[str], rows: list[dict[str, str]], chosen: str | None, platform: str | None
) -> str:
    if named := _named(header, chosen):
        return named[0]
    if platform == "canvas":
        columns = [name for wanted in CANVAS_IDS for name in _named(header, wanted)]
    else:
        columns = _named(header, "id") or [name for name in header if USUAL_ID.fullmatch(name)]
        if len(columns) > 1:
            raise CommandError(f"{path} has the columns {columns}. Choose one with --id-column.")
        if platform == "moodle" or not columns:  # its ID number is often empty
            columns += [name for name in header if EMAIL.fullmatch(name)]
    return next((name for name in columns if all(row[name] for row in rows)), columns[0])


def _named(header: list[str], chosen: str | None) -> list[str]:
    return [name for name in header if chosen and name.casefold() == chosen.strip().casefold()]


def _likely(header: list[str], chosen: str | None) -> list[str]:
    """The columns that may hold the ids if none is chosen."""
    if chosen:
        return []
    usual = [name for name in header if name.lower() == "id" or USUAL_ID.fullmatch(name)]
    return usual + [name for name in header if EMAIL.fullmatch(name) and "@" not in name and len(name) < 30]
