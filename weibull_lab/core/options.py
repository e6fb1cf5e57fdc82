"""The checks on options that every procedure shares."""

import datetime
import math
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np

from .errors import FitError

NO_UNIT = "a date or a duration has no unit here."
DIVIDE_BY_UNIT = (
    "Divide a duration by the unit of your data, as in age / np.timedelta64(1, 'h'), "
    "and subtract the start from a date first."
)


def is_calendar(value: object) -> bool:
    """Whether this is or holds a date or a duration, which NumPy would turn into a count of nanoseconds or days."""
    if not isinstance(value, np.ndarray):
        return isinstance(value, datetime.date | datetime.timedelta | np.datetime64 | np.timedelta64)
    if value.dtype == object:
        return any(is_calendar(entry) for entry in value.flat)
    return value.dtype.kind in "mM"


def one_of(name: str, value: object, allowed: Collection[str]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise FitError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}.")
    return value


def number(name: str, value: object, above: float = -math.inf, below: float = math.inf) -> float:
    if is_calendar(value):
        raise FitError(f"{name} must be a plain number: {NO_UNIT}", DIVIDE_BY_UNIT)
    if isinstance(value, Real) and not isinstance(value, bool) and above < float(value) < below:
        return float(value)
    ends = {"above": above, "below": below}
    limits = [f" {word} {end:g}" for word, end in ends.items() if math.isfinite(end)]
    raise FitError(f"{name} must be a finite number{' and'.join(limits)}, not {value!r}.")


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, Integral) or int(value) < least:
        raise FitError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def risk_of(level: object, sides: object) -> float:
    """The chance with which each limit may miss."""
    risk = 1 - number("level", level, above=0, below=1)
    return risk / 2 if one_of("sides", sides, ("both", "lower", "upper")) == "both" else risk
