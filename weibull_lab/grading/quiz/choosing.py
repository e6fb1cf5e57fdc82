"""Which of the bank's questions go into a quiz."""

from collections.abc import Sequence
from itertools import chain, zip_longest
from random import Random

from ...commands.errors import CommandError
from ...lessons.questions.bank import LESSONS
from ...lessons.questions.catalogue import Entry, Question, catalogue
from ...lessons.questions.choice import ChoiceQuestion
from .command import USUAL_QUESTIONS


def can_be_marked(question: Question) -> bool:
    """Whether it needs only its text and a calculator, and has one right answer."""
    if isinstance(question, ChoiceQuestion):
        return question.plot is None and len(question.right_options) == 1
    return not question.needs_python


def candidates(lesson: int) -> list[Entry]:
    """Only a generator must stand alone. The other questions lean on their lesson, which also prints their answers."""
    generators = [entry for entry in catalogue().values() if entry.lesson == lesson and entry.is_generator]
    return [entry for entry in generators if can_be_marked(entry.question())]


def choose(lessons: Sequence[int], questions: int | str | None, seed: str) -> list[Entry]:
    """The lessons take turns to give a question. The result is in the order of the course."""
    for lesson in lessons:
        if lesson >= len(LESSONS):
            raise CommandError(f"There is no lesson {lesson}. The lessons are numbered 0 to {len(LESSONS) - 1}.")
    by_lesson = [candidates(lesson) for lesson in lessons]
    available = list(chain(*by_lesson))
    count = _count(questions, len(available))
    random = Random(seed)
    hands = [random.sample(entries, len(entries)) for entries in by_lesson]
    random.shuffle(hands)  # or a short quiz would always miss the last lessons
    in_turn = [entry for turn in zip_longest(*hands) for entry in turn if entry]
    return [entry for entry in available if entry in in_turn[:count]]


def _count(questions: int | str | None, available: int) -> int:
    if questions is None:
        return min(USUAL_QUESTIONS, available)
    if isinstance(questions, str):
        return available
    if questions > available:
        raise CommandError(
            f"You asked for {questions} questions, but the chosen lessons have only {available} for a quiz. "
            "Add lessons, or use --questions all."
        )
    return questions
