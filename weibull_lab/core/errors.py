"""The two errors that the package raises, and the checks on options that every procedure shares."""

import math
from collections.abc import Collection
from numbers import Integral, Real


class DataError(ValueError):
    """The data cannot be read, or cannot be life data."""


class FitError(ValueError):
    """The method cannot give an answer for this data with these options."""


def one_of(name: str, value: object, allowed: Collection[str]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise FitError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}.")
    return value


def number(name: str, value: object, above: float = -math.inf, below: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not above < float(value) < below:
        limits = [f" above {above:g}"] * (above > -math.inf) + [f" below {below:g}"] * (below < math.inf)
        raise FitError(f"{name} must be a finite number{' and'.join(limits)}, not {value!r}.")
    return float(value)


def whole_number(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise FitError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)
