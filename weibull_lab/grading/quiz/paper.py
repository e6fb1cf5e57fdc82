"""A personal paper for each student, and the marker's key. Both are pages to print."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from ...commands.errors import CommandError
from ...lessons.questions.catalogue import Question
from ...lessons.questions.number import NumberQuestion
from ...views.templating import Templates
from ..course.people import Student, label_of
from . import numbers
from .pools import Pool, Quiz

TEMPLATES = Templates(__package__)
STEPS = """\
Open the papers in a browser, and print them on one side of the sheet. Each student's paper starts on a new page.
Keep the key to yourself. It has each student's answers, and then the hints for every variant."""


class Dealt(NamedTuple):
    variant: int  # its number in the pool, from 1
    question: Question


class Paper(NamedTuple):
    student: str
    questions: list[Dealt]


def files(quiz: Quiz, students: Sequence[Student]) -> dict[str, bytes]:
    if not students:
        raise CommandError("This course has no students. Enrol them with: weibull-lab assign DIR --roster FILE")
    papers = [Paper(label_of(student), [_deal(quiz, pool, student) for pool in quiz.pools]) for student in students]
    values = {"quiz": quiz, "papers": papers, "numbers": numbers, "accepted": _accepted}
    return {f"{quiz.name}_{page}": TEMPLATES.fill(page, **values).encode() for page in ("papers.html", "key.html")}


def _deal(quiz: Quiz, pool: Pool, student: Student) -> Dealt:
    """By the id alone, so that no change to the roster alters another student's paper."""
    place = Random(f"{quiz.seed} {pool.entry.name} {student['id']}").randrange(len(pool.variants))
    return Dealt(place + 1, pool.variants[place])


def _accepted(question: NumberQuestion) -> str:
    spans = [[numbers.written(end, 5) for end in ends] for ends in numbers.accepted(question)]
    return ", or ".join(f"exactly {low}" if low == high else f"{low} to {high}" for low, high in spans)
