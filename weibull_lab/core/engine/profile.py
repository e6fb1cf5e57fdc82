"""The search for the hill in the profile likelihood over the threshold, for a batch of samples."""

from functools import partial

import numpy as np

from ..data.life_data import Array, LifeData
from . import search
from .weibull_peak import Likelihood, Records


class Profile:
    """The best log-likelihood at each threshold. If `any_sign`, the threshold may go below 0."""

    def __init__(self, records: Records, shape: float | None, any_sign: bool = False) -> None:
        self.records = records
        self.shape = shape
        self.first = records.first_failure()
        beyond = np.hstack([records.times, records.ends]) - self.first[:, None]
        self.span = beyond.max(axis=1)
        self.widest = self.span * search.FAR_BELOW if any_sign else self.first
        nearest = np.where(beyond > 0, beyond, np.inf).min(axis=1)
        self.grid = search.gap_grid(self.widest / self.span, nearest / self.span)

    def threshold(self) -> Array:
        """The best interior maximum; failing that the lowest threshold, if the profile falls from it; else NaN."""
        records = self.records
        is_large = search.is_large(records.times) and not records.ends.size and not records.has_late_entry
        sketch = _sketch(records) if is_large else None
        sketched_slope = partial(self._slope, sketch, None) if sketch else None
        hills = search.hills(partial(self._slope, records, sketch), self.grid, records.times.shape[1], sketched_slope)
        levels = np.zeros(hills.rows.size)
        if hills.rows.size > np.unique(hills.rows).size:  # some sample has two
            likelihood = self._at(records, hills.rows, hills.u)
            levels = likelihood.value(*likelihood.maximum(self.shape))
        u = search.best(hills.rows, hills.u, levels, self.first.size)
        gap = np.minimum(np.exp(u) * self.span, self.widest)
        return self.first - np.where(np.isnan(gap) & hills.best_at_widest, self.widest, gap)

    def _at(self, records: Records, rows: Array, u: Array) -> Likelihood:
        return Likelihood(records.take(rows), self.first[rows] - np.exp(u) * self.span[rows])

    def _slope(self, records: Records, sketch: Records | None, rows: Array, u: Array) -> Array:
        each_row = np.repeat(rows, u.shape[1])
        guess = self._at(sketch, each_row, u.ravel()).maximum(self.shape)[0] if sketch else None
        likelihood = self._at(records, each_row, u.ravel())
        by_threshold = likelihood.threshold_slope(*likelihood.maximum(self.shape, guess)).reshape(u.shape)
        return -by_threshold * np.exp(u) * self.span[rows, None]  # threshold = first - exp(u) * span


def most_likely_threshold(data: LifeData, shape: float | None) -> float:
    return float(Profile(Records.of(data), shape).threshold()[0])


def _sketch(records: Records) -> Records:
    """One large sample in a few runs of neighbours, each at its mean time."""
    times, failed = records.times[0], records.failed[0]
    suspended = records.units[0] - failed
    failure_times, failures = search.in_runs(times[failed > 0], failed[failed > 0])
    suspension_times, suspensions = search.in_runs(times[suspended > 0], suspended[suspended > 0])
    return Records.without_intervals(
        times=np.append(failure_times, suspension_times)[None],
        failed=np.append(failures, np.zeros(suspensions.size))[None],
        units=np.append(failures, suspensions)[None],
    )
