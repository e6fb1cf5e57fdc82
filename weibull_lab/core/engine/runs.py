"""Long lists, thinned to a few runs of neighbours."""

import numpy as np

from ..data.life_data import Array


def run_codes(values: Array, runs: int) -> Array:
    """The run of each value. No run holds many of the values, and none spans much of their range."""
    distinct, place = np.unique(values, return_inverse=True)
    if distinct.size <= runs:
        return place
    by_rank = np.arange(distinct.size) / distinct.size
    by_value = (distinct - distinct[0]) / (distinct[-1] - distinct[0])
    return np.floor((by_rank + by_value) * runs / 2).astype(int)[place]


def in_cohorts(start: Array, end: Array, count: Array, runs: int) -> tuple[Array, Array, Array]:
    """Units with a like start and a like end, at the means of these. Each end is finite."""
    keys = run_codes(start, runs) * (runs + 1) + run_codes(end - start, runs)
    cohort = np.unique(keys, return_inverse=True)[1]
    totals = np.bincount(cohort, count)
    return np.bincount(cohort, count * start) / totals, np.bincount(cohort, count * end) / totals, totals
