"""What the set probability_paper tells its students, and how they go wrong in it."""

import numpy as np


def claims(v):
    ratio = min(v.shape, v.other_shape) / max(v.shape, v.other_shape)
    return {
        "the lives are positive": v.lives.min() > 0,
        "the warranty ends before the claimed B10": 0 < v.warranty < v.claimed_b10,
        "the outer positions add up to 1": np.isclose(v.fraction[0] + v.fraction[-1], 1),
        "the errors add up to 0": np.isclose(v.errors.sum(), 0),
        "the ratio of the shapes is R squared": np.isclose(ratio, np.corrcoef(v.x, v.y)[0, 1] ** 2),
        "the check can tell the two directions apart": ratio < 0.998,
        "the first line wins by its own rule": v.error_sum < v.other_error_sum,
        "the springs wear out": v.shape > 1,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("ranks", "np.sort(lives)", "np.sort(lives) * 1000"),
    ("ranks", "- 0.3) / (n + 0.4)", "- 0.5) / n"),
    ("axes", "np.log(ordered)", "np.log10(ordered)"),
    ("line", "np.sum((x - x.mean()) * (y - y.mean()))", "np.cov(x, y)[0, 1]"),
    ("line", "Syy / Sxy", "Sxy / Syy"),
    ("line", "x - np.log(scale) - y / shape", "y - shape * (x - np.log(scale))"),
    ("warranty", "b_life(10)", "b_life(0.1)"),
    ("direction", "Sxy / Sxx", "Syy / Sxy"),
]

# The steps that are by hand, done with library calls. No result holds a sum about the means, or the errors.
LIBRARY = {
    "line": """
fit = wl.fit_regression(wl.LifeData(lives))
shape, scale, on_line = fit.shape, fit.scale, fit.model.cdf(ordered)
""",
    "direction": """
fit = wl.fit_regression(wl.LifeData(lives), direction="y_on_x")
other_shape, other_b10, other_returns = fit.shape, fit.model.b_life(10), machines * fit.model.cdf(warranty)
""",
}

# The step, an answer, and that answer in a wrong unit or form.
UNIT_SLIPS = [
    ("ranks", "ordered", "1000 * ordered"),
    ("ranks", "ordered", "lives"),
    ("axes", "x", "ordered"),
    ("axes", "claim_x", "np.log(1000 * claimed_b10)"),
    ("axes", "ruler_shape", "1 / ruler_shape"),
    ("line", "shape", "1 / shape"),
    ("line", "scale", "np.log(scale)"),
    ("line", "on_line", "100 * on_line"),
    ("warranty", "b10", "1000 * b10"),
    ("direction", "other_b10", "1000 * other_b10"),
]
