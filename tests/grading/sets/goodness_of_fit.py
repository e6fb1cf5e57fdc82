"""What the set goodness_of_fit tells its students, and how they go wrong in it."""

import numpy as np
from scipy import stats


def claims(v):
    return {
        "the observed counts are the lives in classes": v.observed.sum() == v.n,
        "no expected count is under 5": v.expected.min() >= 5,
        "the fit is under Kolmogorov's limit, as the draft says": v.fitted_gap < v.limit,
        "the limit is the 5% point": np.isclose(stats.kstwobign.sf(v.limit * v.n**0.5), 0.05, atol=1e-4),
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [("pearson", "- 1 - 2", "- 1")]
