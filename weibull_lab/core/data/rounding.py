"""Tell rounded times from chance ties, so that simulated times can be rounded as the real ones were."""

from typing import NamedTuple

import numpy as np

from .life_data import Array, LifeData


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
