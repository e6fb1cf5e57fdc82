"""The thresholds that the likelihood allows.

With exact times the likelihood runs off to infinity at the first failure, in a spike that says nothing of the
threshold. So that failure counts by the chance of failing by then, which is about its density times its distance from
the threshold, over the shape.
"""

import numpy as np

from ..data.life_data import Array, LifeData
from .weibull_peak import Likelihood, Records

PLACES = (0, 1, 1 / 3, 2 / 3)  # within the range. Its ends come first, since the worst bound is mostly at one
POINTS = 17
NARROWEST = 1e-9  # gap, as a share of the first failure
BLOCK = 200_000  # rows times thresholds in one pass


def allowed_thresholds(data: LifeData, shape: float | None, drop: float) -> Array:
    """A few that span those from 0 up whose best log-likelihood lies within `drop` of the highest."""
    first = data.first_failure
    is_dated = bool((data.is_exact & (data.upper == first)).any())
    records = Records.of(data)

    def levels(log_gaps: Array) -> Array:
        found = []
        for block in np.array_split(log_gaps, min(log_gaps.size, 1 + log_gaps.size * data.count.size // BLOCK)):
            likelihood = Likelihood(records, -first * np.expm1(block))
            best_shape, b = likelihood.maximum(shape)
            found.append(likelihood.value(best_shape, b) + is_dated * (block - np.log(best_shape)))
        return np.nan_to_num(np.concatenate(found), nan=-np.inf)

    # Close in on the range, until it takes up half of the grid.
    grid = np.linspace(np.log(NARROWEST), 0, POINTS)
    for _ in range(10):
        with np.errstate(all="ignore"):
            heights = levels(grid)
        inside = np.flatnonzero(heights >= heights.max() - drop)
        ends = [max(inside[0] - 1, 0), min(inside[-1] + 1, POINTS - 1)]
        if ends[1] - ends[0] > POINTS // 2:
            break
        grid = np.linspace(grid[ends[0]], grid[ends[1]], POINTS)
    floor = heights.max() - drop
    near, far = (np.interp(floor, heights[[out, last]], grid[[out, last]]) for out, last in zip(ends, inside[[0, -1]]))
    return first * (1 - np.interp(PLACES, [0, 1], np.exp([far / 2, near / 2])) ** 2)
