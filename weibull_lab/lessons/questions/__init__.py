"""The answers to the lessons' exercises, and the mistakes that each one recognises.

Each exercise is a function with the name that its lesson uses. Readers keep copies of the lessons, so a name
and its question never change.
"""

from collections.abc import Callable
from typing import Any

from ...core.errors import DataError
from . import examples, foundations, inference, own_data
from .exercises import Exercise, Feedback

EXERCISES: dict[str, Callable[[], Exercise]] = {
    name: member
    for module in (foundations, examples, inference, own_data)
    for name, member in vars(module).items()
    if getattr(member, "__module__", None) == module.__name__ and not name.startswith("_")
}


def check_answer(name: str, answer: Any) -> Feedback:
    """Say whether an answer is right, with a hint if it is not. A wrong or missing answer never raises.

    >>> from weibull_lab.lessons import check_answer
    >>> check_answer("three_rigs", ...)
    Not answered. Replace the ... with your answer, and run this cell again.
    >>> check_answer("three_rigs", 2200).correct
    True
    """
    if name not in EXERCISES:
        raise DataError(f"There is no exercise {name!r}. Leave the first argument as the lesson has it.")
    return Feedback(name, *EXERCISES[name]().judge(answer))
