"""Tell rounded times from chance ties, so that bounds and simulations can allow for them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .life_data import Array, LifeData, from_rows
from .rows import Rows


class Rounding(NamedTuple):
    """Times seem to be recorded as origin + k * step. `belief` runs from 0 to 1 as the ties become many."""

    origin: float = 0.0
    step: float = 0.0
    belief: float = 0.0

    @classmethod
    def of(cls, data: LifeData) -> "Rounding":
        times = data.lower[data.is_exact]
        count = data.count[data.is_exact]
        if data.has_late_entry:  # equal times then stand on several rows
            times, row = np.unique(times, return_inverse=True)
            count = np.bincount(row, count)
        tied = times[count > 1]
        if data.has_intervals or tied.size < 2:
            return cls()
        # A time that stands alone may be a stray reading, so the ties set the grid. They may lie several steps apart.
        between_ties = np.diff(tied).min()
        usual_gap = np.quantile(np.diff(times), 0.5, method="higher")
        step = between_ties / max(round(between_ties / usual_gap), 1)
        # Belief grows tie by tie, so that no single one decides. Two can be chance; ten, if they are a fifth of the
        # failures, are not.
        repeats = count.sum() - count.size
        belief = min((repeats - 2) / 8, 1) * min(5 * repeats / count.sum(), 1)
        return cls(float(tied[0]), float(step), float(belief))

    @property
    def is_likely(self) -> bool:
        return self.belief >= 0.5

    def applied(self, times: Array, up: bool = False) -> Array:
        """The times on the grid, to the nearest step or upwards. None is rounded down to 0."""
        steps = (times - self.origin) / self.step
        steps = np.ceil(steps) if up else np.round(steps)
        lowest = np.floor(1e-9 - self.origin / self.step) + 1
        return self.origin + self.step * np.where(times > 0, np.maximum(steps, lowest), steps)


def is_coarse(data: LifeData) -> bool:
    """Whether the times seem rounded to a step that is not small beside their mean's standard error, or the first."""
    rounding = Rounding.of(data)
    if not rounding.is_likely:
        return False
    times, count = data.lower[data.is_exact] / rounding.step, data.count[data.is_exact]
    error_of_mean = np.sqrt(np.cov(times, fweights=count) / count.sum())
    return bool(min(error_of_mean / 2, times[0] / 20) < 1)


def readings(groups: Sequence[LifeData]) -> list[list[LifeData]]:
    """The groups as they are. Or, if times are coarse, with the failures as intervals, in the two ways to read them."""
    both = [_as_intervals(data) for data in groups]
    if not any(both):
        return [list(groups)]
    return [[pair[way] if pair else data for data, pair in zip(groups, both)] for way in (0, 1)]


def _as_intervals(data: LifeData) -> tuple[LifeData, LifeData] | None:
    """As rounded to the nearest step, and as found at inspections."""
    if not is_coarse(data):
        return None
    exact, step = data.is_exact, Rounding.of(data).step
    times = data.lower[exact]

    def between(start: Array, end: Array) -> LifeData:
        lower, upper = data.lower.copy(), data.upper.copy()
        lower[exact], upper[exact] = np.maximum(start, data.entry[exact]), end
        return from_rows(Rows(lower, upper, data.count, data.entry, {}), data.unit)

    rounded_from = np.where(times < 1.5 * step, 0, times - step / 2)  # no life is rounded down to 0
    # Inspections need not be evenly spaced, so a tie reaches back to the failure before it.
    distinct, place = np.unique(times, return_inverse=True)
    is_tied = np.bincount(place, data.count[exact]) > 1
    last_look = np.where(is_tied, np.append(0, distinct[:-1]), np.inf)[place]
    return between(rounded_from, times + step / 2), between(np.minimum(last_look, times - step), times)
