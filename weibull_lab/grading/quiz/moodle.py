"""A GIFT file for Moodle. Each pool is a category."""

import re

from ...lessons.questions.catalogue import Question
from ...lessons.questions.choice import ChoiceQuestion
from ...lessons.questions.number import NumberQuestion, Range
from . import numbers
from .pools import Quiz

ANY_NUMBER = f"0:{10**15}"  # Moodle's own "~#" means the same, but not every GIFT reader takes it
STEPS = """\
In Moodle, open the question bank > Import, choose "GIFT format", leave "Get category from file" ticked, and import it.
Then add a Quiz. Under Questions > Add > "a random question", take one from each category: Q01, Q02 and so on."""


def files(quiz: Quiz) -> dict[str, bytes]:
    blocks = []
    for label, pool in quiz.labelled.items():
        blocks.append(f"$CATEGORY: Weibull Lab/{quiz.name}/{label}")
        for number, question in enumerate(pool.variants, 1):
            blocks.append(_block(f"{label}, variant {number}", question))
    return {f"{quiz.name}_moodle_gift.txt": ("\n\n".join(blocks) + "\n").encode()}


def _block(title: str, question: Question) -> str:
    if isinstance(question, ChoiceQuestion):
        text, opening, answers = question.text, "{", _options(question)
    else:
        text, opening, answers = f"{question.text} {numbers.instruction(question)}", "{#", _numbers(question)
    # With [plain], Moodle takes no < for a tag, in the answers and the feedback either.
    return "\n".join([f"::{title}::[plain]{_escaped(text)} {opening}", *answers, "}"])


def _options(question: ChoiceQuestion) -> list[str]:
    return [
        f"{'=' if option.verdict.correct else '~'}{_part(option.text)}#{_part(option.verdict.message)}"
        for option in question.options
    ]


def _numbers(question: NumberQuestion) -> list[str]:
    """Moodle takes the first answer that matches, as the bank does. So it is given the bank's own list."""
    return [*map(_number, question.ranges), f"=%0%{ANY_NUMBER}#{_part(question.hint)}"]


def _number(span: Range) -> str:
    middle = numbers.rounded((span.low + span.high) / 2)
    is_one_value = numbers.rounded(span.low) == numbers.rounded(span.high)
    margin = 0 if is_one_value else max(span.high - middle, middle - span.low)
    percent = 100 if span.verdict.correct else 0
    return f"=%{percent}%{numbers.written(middle)}:{numbers.written(margin)}#{_part(span.verdict.message)}"


def _part(text: str) -> str:
    """At the start of an answer or its feedback, % would open a weight, and [ a format."""
    guard = "[plain]" if text.startswith(("%", "[")) else ""
    return guard + _escaped(text)


def _escaped(text: str) -> str:
    return re.sub(r"[\\:#={}~]", r"\\\g<0>", " ".join(text.split()))
