"""What the set probability_paper tells its students, and how they go wrong in it."""

import numpy as np


def claims(v):
    return {
        "the lives are positive": v.lives.min() > 0,
        "the warranty ends before the claimed B10": 0 < v.warranty < v.claimed_b10,
        "the ratio of the shapes is R squared": np.isclose(v.other_shape / v.shape, np.corrcoef(v.x, v.y)[0, 1] ** 2),
        "the check can tell the two directions apart": v.other_shape / v.shape < 0.998,
        "the springs wear out": v.shape > 1,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("ranks", "np.sort(lives)", "np.sort(lives) * 1000"),
    ("ranks", "- 0.3) / (n + 0.4)", "- 0.5) / n"),
    ("axes", "np.log(ordered)", "np.log10(ordered)"),
]
