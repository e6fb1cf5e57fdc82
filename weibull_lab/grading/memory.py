"""What one run of `grade` leaves in the cache for the next, by student and by set or problem."""

import json
from typing import Any

from .folder import Course, replace_file


def recall(course: Course, name: str) -> dict[tuple[str, str], Any]:
    path, people = course.cache / name, course.people
    rows = json.loads(path.read_bytes()) if path.exists() else []
    return {(people.by_id(student) or student, subject): value for student, subject, value in rows}


def remember(course: Course, name: str, values: dict[tuple[str, str], Any]) -> None:
    replace_file(course.cache / name, json.dumps([[*key, values[key]] for key in sorted(values)]).encode())
