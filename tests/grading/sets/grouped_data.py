"""What the set grouped_data tells its students, and how they go wrong in it."""

import numpy as np


def claims(v):
    bends = np.sign([v.curvature(trial) for trial in np.linspace(0, v.midpoints[0] - 1, 30)])
    return {
        "no class is empty": v.counts.min() > 0,
        "every impeller is counted": v.n == int(v.draw("n", 70, 121)),
        "the table spans some three to six deviations": 3 < np.ptp(v.edges) / v.sd < 6.5,
        "the last hazard is 2 over the width": np.isclose(v.hazard[-1], 2 / v.width),
        "the curvature has one root": np.count_nonzero(np.diff(bends)) == 1,
        "0.01 day is within the threshold's tolerance": v.threshold > 10,
        "the expected counts add up to n or a little less": 0.85 * v.n < v.expected.sum() < v.n + 1e-9,
        "the hazard rises": v.shape > 1,
        "about half fail before the mean": 0.4 < v.failed_by_mean < 0.65,
        "the impeller in service is at risk": 0.01 < v.risk < 0.99,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("moments", "squares.sum() / n", "squares.sum() / (n - 1)"),
    ("moments", "counts * (midpoints - mean) ** 2", "(midpoints - mean) ** 2"),
    ("table", "counts / 2", "counts / 4"),
    ("table", "(survivors * width)", "survivors"),
    ("table", "counts / entering", "counts / n"),
    ("curvature", "(rank - 0.5) / n", "rank / (n + 1)"),
    ("curvature", "optimize.brentq(curvature, 0, top)", "edges[0] / 2"),
    ("fit", "np.diff(failed)", "np.diff([0, *failed[1:-1], 1])"),
    ("plan", " / model.reliability(age)", ""),
]

# By step, the most that library calls give in place of the work by hand.
LIBRARY = {
    "moments": """
impellers = wl.LifeData.grouped(edges, counts)
summary = wl.grouped_table(impellers)
n, mean, sd = impellers.n, summary.mean, summary.sd
""",
    "table": "survivors, hazard = summary.survivors, summary.hazard",
    "curvature": """
stepwise = wl.stepwise_threshold(impellers)
y, bend = stepwise.points.y, stepwise.steps[-1].curvature
threshold = wl.fit_regression(impellers, threshold="zero_curvature").threshold
""",
}

# The step, an answer, and a slip that the student's own check must catch.
UNIT_SLIPS = [
    ("moments", "mean", "mean / 365"),
    ("moments", "sd", "sd**2"),
    ("moments", "squares", "squares.sum()"),
    ("table", "survivors", "survivors / n"),
    ("table", "hazard", "hazard * width"),
    ("table", "hazard", "100 * hazard"),
    ("table", "class_risk", "100 * class_risk"),
    ("curvature", "residuals", "residuals.sum()"),
    ("fit", "scale", "24 * scale"),
    ("fit", "shape", "1 / shape"),
    ("fit", "expected", "n * failed"),
    ("plan", "failed_by_mean", "100 * failed_by_mean"),
    ("plan", "risk", "100 * risk"),
]
