"""The form of an answer to a problem set: what a student's own check can tell without knowing the value."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np


@dataclass(frozen=True)
class Answer:
    """What an answer must look like. Students can read this, so the limits must give nothing away.

    what: in words that follow "should be", with the unit.
    low, high: limits that no right answer passes, but a slip of unit does.
    size: how many numbers it holds.
    order: for an array that only rises or only falls, or that may come in "any" order.
    count: whether it counts things, so that a whole number on either side of an expected count will do.

    >>> from weibull_lab.lessons import Answer
    >>> Answer("a fraction, not a percentage", 0, 1).complaint(12.5)
    'should be a fraction, not a percentage, and 12.5 is too large for that.'
    """

    what: str
    low: float = -np.inf
    high: float = np.inf
    size: int = 1
    order: Literal["rising", "falling", "any"] | None = None
    count: bool = False

    def complaint(self, value: Any) -> str:
        """What is wrong with the form of a value, in words that follow its name. Nothing if it looks right.

        >>> from weibull_lab.lessons import Answer
        >>> Answer("lives in hours", size=3, order="rising").complaint([300, 100, 200])
        'should go from smallest to largest.'
        """
        value = np.asarray(value, dtype=float)
        if value.size != self.size or value.ndim > 1:
            wanted = "be one number" if self.size == 1 else f"hold {self.size} numbers in one row"
            return f"should {wanted}, and holds {' by '.join(map(str, value.shape or [1]))}."
        if value.max() > self.high:
            return f"should be {self.what}, and {value.max():.4g} is too large for that."
        if value.min() < self.low:
            return f"should be {self.what}, and {value.min():.4g} is too small for that."
        steps = np.diff(value.ravel())
        if self.order == "rising" and (steps < 0).any():
            return "should go from smallest to largest."
        if self.order == "falling" and (steps > 0).any():
            return "should go from largest to smallest."
        return ""


def numbers_in(variables: dict[str, Any], name: str) -> Any:
    """A student's variable as an array of floats. Raises AssertionError with the reason if it is none."""
    if variables.get(name) is None:
        raise AssertionError(f"{name} has no value yet.")
    try:
        value = np.array(variables[name], dtype=float).squeeze()
    except (TypeError, ValueError, OverflowError):
        raise AssertionError(f"{name} must be a number or an array of numbers.") from None
    if not np.isfinite(value).all():
        raise AssertionError(f"{name} holds NaN or infinity. Look for a log of 0 or of a negative number.")
    return value[()]


def in_short(value: Any, most: int = 9, digits: int = 4) -> str:
    if value.ndim == 0:
        return f"{value:.{digits}g}"
    entries = [f"{entry:.{digits}g}" for entry in value.flat]
    if len(entries) <= most:
        return f"[{', '.join(entries)}]"
    return f"[{entries[0]}, {entries[1]}, ..., {entries[-1]}] ({len(entries)} numbers)"
