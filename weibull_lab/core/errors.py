"""The two errors that the package raises, and the checks on options that every procedure shares."""

import datetime
import math
from collections.abc import Collection
from numbers import Integral, Real

import numpy as np

CALENDAR = (
    "a date or a duration has no unit here. Divide a duration by the unit of your data, "
    "as in age / np.timedelta64(1, 'h'), and subtract the start from a date first"
)


class DataError(ValueError):
    """The data cannot be read, or cannot be life data."""


class FitError(ValueError):
    """The method cannot give an answer for this data with these options."""


def is_calendar(value: object) -> bool:
    """Whether this is or holds a date or a duration, which NumPy would turn into a count of nanoseconds or days."""
    if isinstance(value, np.ndarray):
        return any(map(is_calendar, value.flat)) if value.dtype == object else value.dtype.kind in "mM"
    return isinstance(value, datetime.date | datetime.timedelta | np.datetime64 | np.timedelta64)


def one_of(name: str, value: object, allowed: Collection[str]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise FitError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}.")
    return value


def number(name: str, value: object, above: float = -math.inf, below: float = math.inf) -> float:
    if is_calendar(value):
        raise FitError(f"{name} must be a plain number: {CALENDAR}.")
    if isinstance(value, bool) or not isinstance(value, Real) or not above < float(value) < below:
        limits = [f" above {above:g}"] * (above > -math.inf) + [f" below {below:g}"] * (below < math.inf)
        raise FitError(f"{name} must be a finite number{' and'.join(limits)}, not {value!r}.")
    return float(value)


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, Integral) or int(value) < least:
        raise FitError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)
