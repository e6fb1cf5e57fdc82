"""How many digits to show."""

import math
from collections.abc import Sequence

FEWEST, MOST = 4, 15


def digits_for(value: float, gap: float) -> int:
    """Enough significant digits of `value` to show two of a difference as small as `gap`."""
    if value == 0 or gap == 0 or not math.isfinite(value) or not math.isfinite(gap):
        return FEWEST
    needed = math.floor(math.log10(abs(value))) - math.floor(math.log10(gap)) + 2
    return min(max(needed, FEWEST), MOST)


def told_apart(values: Sequence[float], fraction: bool = False) -> list[float]:
    """The values rounded to four digits, or to as many as tell them from each other, and a `fraction` from 1."""
    landmarks = [*values, 1.0] if fraction else values
    rounded = []
    for value in values:
        nearest = min((abs(value - other) for other in landmarks if other != value), default=math.inf)
        rounded.append(float(f"{value:.{digits_for(value, nearest)}g}"))
    return rounded


def fewest_digits(value: float) -> int:
    """The fewest significant digits, from six up, that give this value back."""
    return next((digits for digits in range(6, MOST) if float(f"{value:.{digits}g}") == value), MOST)
