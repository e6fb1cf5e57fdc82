"""Advice that spells out code. It is ordinary text that keeps its parts, so a form can word it for its controls."""

from collections.abc import Mapping
from typing import Any, Literal

Answer = Mapping[str, Any]  # options of read_life_data, to be added to those already given
SplitMethod = Literal["by", "modes"]  # of LifeData


class Suggestion(str):
    """Options to give. `lead` comes before them, and ends in a colon or, if it states a condition, in a comma."""

    lead: str
    answers: tuple[Answer, ...]
    more: str


class Split(str):
    """That a column's groups or failure modes can be taken apart."""

    method: SplitMethod
    column: str | int


def suggest(lead: str, *answers: Answer, more: str = "") -> Suggestion:
    different = {spelled(answer): answer for answer in answers}
    verb = "give " if lead.endswith(",") else ""
    advice = Suggestion(f"{lead} {verb}{' or '.join(different)}. {more}".strip())
    advice.lead = lead
    advice.answers = tuple(different.values())
    advice.more = more
    return advice


def split(method: SplitMethod, column: str | int) -> Split:
    advice = Split(f"Split them with data.{method}({column!r}).")
    advice.method = method
    advice.column = column
    return advice


def spelled(answer: Answer) -> str:
    return ", ".join(f"{option}={value!r}" for option, value in answer.items())
