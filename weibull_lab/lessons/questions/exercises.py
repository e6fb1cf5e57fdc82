"""The exercise mechanism: compare an answer with the right one and with the usual mistakes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...views.style import GREEN, GREY, RED
from ...views.tables import markup


@dataclass(frozen=True)
class Exercise:
    """`right` and each of `mistakes` is a number, an array or a letter.

    With `arguments`, the answer is a function, and it is judged by what it returns for them.
    """

    right: Any
    hint: str  # for an answer that matches no known mistake
    mistakes: Mapping[str, Any] = field(default_factory=dict)  # hint -> the answer that earns it
    moral: str = ""
    arguments: tuple[Any, ...] | None = None
    tolerance: float = 0.005  # relative: a number copied to three or four digits passes

    def judge(self, answer: Any) -> tuple[bool | None, str]:
        """Whether the answer is right, or None if there is none yet, and what to tell the reader."""
        if self.arguments is not None and not is_blank(answer):
            if not callable(answer):
                return False, "Pass the function itself, without calling it."
            try:
                answer = answer(*self.arguments)
            except Exception as error:  # the reader's own code: say what happened and carry on
                return False, f"Your function raised {type(error).__name__}: {error}"
            if answer is None:
                return False, "Your function gives nothing back. Does it have a `return`?"
        if is_blank(answer):
            return None, "Replace the ... with your answer, and run this cell again."
        if same(answer, self.right, self.tolerance) or self._rounded_right(answer):
            return True, self.moral
        hints = [hint for hint, wrong in self.mistakes.items() if same(answer, wrong, self.tolerance)]
        return False, hints[0] if hints else _form_hint(answer, self.right) or self._near_hint(answer) or self.hint

    def _rounded_right(self, answer: Any) -> bool:
        """Two digits will do, unless a known mistake rounds to the same two."""
        if self.arguments is not None or isinstance(self.right, str):
            return False
        rounded = [float(f"{value:.2g}") for value in (self.right, *self.mistakes.values())]
        return same(answer, rounded[0], 0) and rounded.count(rounded[0]) == 1

    def _near_hint(self, answer: Any) -> str:
        if any(same(answer, self.right * factor, 0.01) for factor in (1e-3, 1e-2, 1e2, 1e3)):
            return "The digits are right. Check the unit that the question asks for."
        if self.arguments is None and same(answer, self.right, 0.02):
            return f"Close. If you rounded on the way, keep more digits. If not: {self.hint}"
        return ""


def is_blank(answer: Any) -> bool:
    return answer is None or answer is Ellipsis


def same(answer: Any, right: Any, tolerance: float) -> bool:
    if isinstance(right, str):
        return isinstance(answer, str) and answer.strip(" ().").lower() == right
    values = _numbers(answer)
    if values is None or values.shape != np.shape(right):
        return False
    return bool(np.allclose(values, right, rtol=tolerance, atol=0))


def _numbers(answer: Any) -> Any:
    try:
        return None if isinstance(answer, str) else np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        return None


def _form_hint(answer: Any, right: Any) -> str:
    if isinstance(right, str):
        return 'Answer with one of the letters, in quotes, such as "a".'
    values, wanted = _numbers(answer), f"{np.size(right)} numbers" if np.ndim(right) else "one number"
    if values is None or values.shape != np.shape(right):
        advice = " Leave off quotes and units." if isinstance(answer, str) else ""
        if hasattr(answer, "notes"):
            advice = " Pick one number from the result, such as .shape, .threshold, .lower or .p_value."
        return f"The answer should be {wanted}, not this {type(answer).__name__}.{advice}"
    if np.isnan(values).any():
        return "Your answer holds NaN. Did you take the logarithm of a negative number?"
    return ""


@dataclass(frozen=True, repr=False)
class Feedback:
    name: str
    correct: bool | None
    message: str

    @property
    def _verdict(self) -> str:
        return {True: "✔ Correct.", False: "✘ Not yet.", None: "Not answered."}[self.correct]

    def __repr__(self) -> str:
        return f"{self._verdict} {self.message}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        colour = {True: GREEN, False: RED, None: GREY}[self.correct]
        style = f"border-left:4px solid {colour};padding:0.3em 0.8em"
        box = f'<div style="{style}"><b>{self._verdict}</b> {markup(self.message)}</div>'
        return {"text/html": box}, {"weibull_lab": {"exercise": self.name}}
