"""What every format says about a question whose answer is a number."""

import numpy as np

from ...lessons.questions.number import ROUND, NumberQuestion

DIGITS = 7  # the bank pads its ranges in the ninth digit, so that an exact 28 runs from 27.9999997


def rounded(value: float, digits: int = DIGITS) -> float:
    return float(f"{value:.{digits}g}")


def written(value: float, digits: int = DIGITS) -> str:
    """With no exponent, which not every reader takes."""
    return np.format_float_positional(rounded(value, digits), trim="-")


def instruction(question: NumberQuestion) -> str:
    """A platform's box takes no unit, so the question has to name it."""
    unit = f"Unit: {question.unit}. " if question.unit else ""
    digits = "to at least three significant digits" if question.tolerance else "without rounding it"
    side = f" If you round it, round {ROUND[question.safe]}." if question.safe and question.tolerance else ""
    return f"{unit}Give just the number, {digits}.{side}"


def accepted(question: NumberQuestion) -> list[tuple[float, float]]:
    """The ends of the tolerance, and then any rounded answer beyond them that the bank calls right."""
    low, high = (rounded(end, 12) for end in question.span)
    short = sorted(set(question.short_forms.values()))
    beyond = [value for value in short if question.judge(value).correct and not low <= value <= high]
    return [(low, high), *((value, value) for value in beyond)]


def mistakes(question: NumberQuestion) -> list[tuple[str, str]]:
    """Each known wrong answer, with its hint."""
    digits = 4 if question.tolerance else DIGITS
    return [(written(value, digits), hint) for hint, value in question.mistakes.items()]
