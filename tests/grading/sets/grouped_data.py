"""What the set grouped_data tells its students, and how they go wrong in it."""

import numpy as np


def claims(v):
    bends = np.sign([v.curvature(trial) for trial in np.linspace(0, v.edges[0], 30)])
    return {
        "no class is empty": v.counts.min() > 0,
        "every impeller is counted": v.n == int(v.draw("n", 70, 121)),
        "the table spans three to six deviations": 3 < np.ptp(v.edges) / v.sd < 6.5,
        "the curvature has one root": np.count_nonzero(np.diff(bends)) == 1,
        "the expected counts add up to a little less than n": 0.85 * v.n < v.expected.sum() < v.n,
        "the hazard rises": v.shape > 1,
        "the impeller in service is at risk": 0.01 < v.risk < 0.99,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("moments", "** 2).sum() / n", "** 2).sum() / (n - 1)"),
    ("table", "counts / 2", "counts / 4"),
    ("curvature", "survivors / n", "survivors / (n + 1)"),
]
