"""Joining a roster to the course's students: nobody is removed, and nobody is enrolled twice."""

from collections import Counter
from pathlib import Path

from ...commands.errors import CommandError
from ...lessons.problem_set import id_key
from .folder import Course
from .people import FORMER_IDS, Student, former_ids, is_identity, stored_as
from .roster import read_roster


def enrol(course: Course, path: Path, id_column: str | None) -> None:
    roster = read_roster(path, id_column, usual=course.id_column)
    old_column = course.id_column or ("former id" if id_column and course.students else roster.column)
    pairs = _pairs(course.students, old_column, roster.students, roster.column)
    is_correction = bool(id_column) and old_column.casefold() != roster.column.casefold()
    absent = [student["id"] for student in course.students if not any(student is known for known, _ in pairs)]
    renamed = 0
    for known, listed in pairs:
        if known is None:
            course.students.append(listed)
        elif is_correction and id_key(known["id"]) != id_key(listed["id"]):
            _rename(known, listed, roster.column)
            renamed += 1
        else:
            known.update(listed, id=known["id"])
            if id_key(known["id"]) != id_key(listed["id"]):
                known[stored_as(roster.column)] = listed["id"]
    _refuse_shared_ids(course)
    if is_correction or not course.id_column:
        course.id_column = roster.column
    course.platform = course.platform or roster.platform
    course.separator = ";" if roster.separator == ";" else course.separator

    print(f"Students: {len(course.students)}, of them new: {sum(known is None for known, _ in pairs)}.")
    print(f"Each types the id in the roster's column {course.id_column!r}, such as {course.students[0]['id']}.")
    if renamed:
        print(f"{renamed} students have a new id. They keep their marks, and work under the old id keeps its data.")
    for row in roster.left_out:
        print(f"Left out: {row}.")
    if absent:
        print(f"Kept, though not in this roster: {', '.join(sorted(absent))}")


def _pairs(
    students: list[Student], old_column: str, listed: list[Student], column: str
) -> list[tuple[Student | None, Student]]:
    """Each listed student, with the one in the course who has the same cell in any column that identifies."""
    headers = [old_column, column]  # the first that agrees decides
    headers += [name for name in listed[0] if is_identity(name) or name.lower() == "roster id"]
    found: dict[int, Student] = {}
    for header in headers:
        known, rows = _by_cell(students, old_column, header), _by_cell(listed, column, header)
        for cell in known.keys() & rows.keys():
            if not any(students[known[cell]] is taken for taken in found.values()):
                found.setdefault(rows[cell], students[known[cell]])
    by_id = {id_key(student["id"]): student for student in students}
    for at, row in enumerate(listed):  # the same id under another header
        same = by_id.get(id_key(row["id"]))
        if same and not any(same is taken for taken in found.values()):
            found.setdefault(at, same)
    return [(found.get(at), row) for at, row in enumerate(listed)]


def _by_cell(students: list[Student], id_column: str, header: str) -> dict[str, int]:
    """The place of each student whose cell in this column is theirs alone."""
    cells = []
    for student in students:
        row = {name.casefold(): cell for name, cell in student.items()}
        row.setdefault(stored_as(id_column).casefold(), student["id"])
        cells.append(id_key(row.get(stored_as(header).casefold(), "")))
    counts = Counter(cells)
    return {cell: at for at, cell in enumerate(cells) if cell and counts[cell] == 1}


def _rename(known: Student, listed: Student, column: str) -> None:
    former = [each for each in [*former_ids(known), known["id"]] if id_key(each) != id_key(listed["id"])]
    known.pop(stored_as(column), None)
    known.update(listed)
    known[FORMER_IDS] = " ".join(former)


def _refuse_shared_ids(course: Course) -> None:
    counts = Counter(id_key(each) for student in course.students for each in [student["id"], *former_ids(student)])
    if shared := [each for each, count in counts.items() if count > 1]:
        raise CommandError(
            f"The id {shared[0]!r} would stand for two students, so the roster was not taken. "
            "Choose a column with other ids, such as the email address, by --id-column."
        )
