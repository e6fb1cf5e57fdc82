"""What the set censored_data tells its students, and how they go wrong in it."""

import numpy as np


def claims(v):
    return {
        "no two ages are equal": np.diff(v.ages).min() > 0,
        "7 or more failed, and most survive": 7 <= v.failed.sum() < v.n / 2,
        "the suspensions move the ranks": v.ranks[-3] > v.ranks.size - 2,
        "the function peaks at the library's fit": np.isclose(
            v.log_likelihood(v.best_shape, v.best_scale), v.best.log_likelihood
        ),
        "neither score is higher": max(v.line_score, v.dropped_score) < v.best.log_likelihood,
        "the consultant's order is the larger": v.dropped_spares > v.spares,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("ranks", "(1 + n - position)", "(n - position + 2)"),
    ("likelihood", "((ages / eta)", "((ages[failed] / eta)"),
]
