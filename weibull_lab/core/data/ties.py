"""Tied failure times. No two lives are really equal, so the times were rounded, or are those of inspections.

The data cannot say which, and the default bounds allow for both. Ties from fine rounding make no difference.
"""

from collections.abc import Sequence

import numpy as np
import scipy

from .life_data import Array, LifeData, from_rows
from .rows import Rows

SAME = 1e-9  # of the longest time
UNLIKELY = 0.001


def coarse_step(data: LifeData) -> float:
    """The step in which the exact failure times were recorded, if their ties matter. Else 0.

    They matter if the step is not small beside the first failure or the standard error of the mean. They also matter if
    half of the failures are repeats, and far more than rounding would make, as with unevenly spaced inspections.
    """
    times, count = data.lower[data.is_exact], data.count[data.is_exact]
    distinct, failures = np.unique(times), count.sum()
    repeats = failures - distinct.size
    if repeats < max(2, failures / 10):  # one tie can be chance, and a few among many change nothing
        return 0.0
    step = _common_step(distinct)
    spread = np.sqrt(np.cov(times / step, fweights=count))  # in steps
    if min(spread / np.sqrt(failures) / 2, distinct[0] / step / 20) < 1:
        return step
    chance_ties = failures**2 / 2 / (2 * np.sqrt(np.pi) * spread)  # pairs, times the chance that normal lives tie
    return step if _inspections(data).size and scipy.special.gammainc(repeats, chance_ties) < UNLIKELY else 0.0


def readings(groups: Sequence[LifeData]) -> list[list[LifeData]]:
    """The groups as they are. Or, if ties matter, with the failures as intervals, in the two ways to read them."""
    both = [_as_intervals(data) for data in groups]
    if not any(both):
        return [list(groups)]
    return [[pair[way] if pair else data for data, pair in zip(groups, both)] for way in (0, 1)]


def _as_intervals(data: LifeData) -> tuple[LifeData, LifeData] | None:
    """As rounded to the nearest step, and as found at an inspection, a step or more after the one before."""
    if not (step := coarse_step(data)):
        return None
    exact = data.is_exact
    times = data.lower[exact]

    def between(start: Array, end: Array) -> LifeData:
        lower, upper = data.lower.copy(), data.upper.copy()
        lower[exact], upper[exact] = np.maximum(start, data.entry[exact]), end
        return from_rows(Rows(lower, upper, data.count, data.entry, {}), data.unit)

    rounded_from = np.where(times < 1.5 * step, 0, times - step / 2)  # no life is rounded down to 0
    last_look = times - step
    if (tied := _inspections(data)).size:
        distinct, place = np.unique(times, return_inverse=True)
        wait = np.diff(tied).min() if tied.size > 1 else step  # a stray reading just after a tie is no inspection
        last_look = np.minimum(np.append(0, distinct)[place], times - wait)
    return between(rounded_from, times + step / 2), between(last_look, times)


def _inspections(data: LifeData) -> Array:
    """The tied times, if at least half of the failures repeat an earlier one's."""
    distinct, place = np.unique(data.lower[data.is_exact], return_inverse=True)
    count = np.bincount(place, data.count[data.is_exact])
    return distinct[(count > 1) & (2 * distinct.size <= count.sum())]


def _common_step(times: Array) -> float:
    """Euclid's greatest common divisor of the gaps. Fewer than three times are counted from 0."""
    gaps = np.diff(times if times.size > 2 else np.append(0, times))
    noise, finest = SAME * times[-1], 1000 * SAME * times[-1]
    step = gaps.min()
    while step > finest:
        rests = abs(gaps - step * np.round(gaps / step))
        if rests.max() < noise:
            return float(step)
        step = rests[rests >= noise].min()
    return float(finest)
