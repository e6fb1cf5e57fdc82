"""What the set threshold tells its students, and how they go wrong in it."""

import numpy as np


def claims(v):
    rising = np.diff(v.r_squared) > 0
    return {
        "there are over 20 points": v.lives.size > 20,
        "R squared has one peak, inside": rising[0] and not rising[-1] and np.diff(rising).sum() == 1,
        "both models put 63.2% at about the same time": abs((v.threshold + v.scale) / v.plain_scale - 1) < 0.1,
        "the threshold flattens the line": v.shape < v.plain_shape,
        "the thin spot lowers the threshold": v.moved_threshold < v.threshold,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [("search", "** 2", "")]
