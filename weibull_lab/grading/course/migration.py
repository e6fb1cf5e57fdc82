"""From an earlier format of course.json to the present one. Nothing else in the folder needs to change."""

from typing import Any

from ...lessons.problem_set import id_key
from .people import FORMER_IDS, Student, stored_as
from .roster import platform_of


def from_format_1(saved: dict[str, Any]) -> dict[str, Any]:
    """Format 1 kept neither the platform nor an id column that was picked by default."""
    column, students = saved["id_column"], saved["students"]
    if column:
        students = _without_doubles(students, column)
    header = list(dict.fromkeys(name for student in students for name in student))
    platform = platform_of([*header, column or "ID"])
    if platform == "canvas" and not column:
        column = "ID"
    return saved | {"id_column": column, "students": students, "platform": platform, "separator": ","}


def _without_doubles(students: list[Student], column: str) -> list[Student]:
    """A corrected --id-column enrolled everyone again. The earlier entry still has the new id in that column."""
    by_id = {id_key(student["id"]): student for student in students}
    kept = []
    for student in students:
        cells = {name.casefold(): cell for name, cell in student.items()}
        later = by_id.get(id_key(cells.get(stored_as(column).strip().casefold(), "")), student)
        if later is student:
            kept.append(student)
        else:
            later[FORMER_IDS] = f"{later.get(FORMER_IDS, '')} {student['id']}".strip()
    return kept
