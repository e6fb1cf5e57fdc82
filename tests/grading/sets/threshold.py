"""What the set threshold tells its students, and how they go wrong in it."""

import numpy as np

import weibull_lab as wl


def claims(v):
    rising = np.diff(v.r_squared) > 0
    options = {"positions": v.refit.positions, "direction": v.refit.direction}
    library = wl.fit_regression(wl.LifeData(v.lives), threshold=v.threshold, **options)
    return {
        "there are over 20 points": v.lives.size > 20,
        "R squared has one peak, inside": rising[0] and not rising[-1] and np.diff(rising).sum() == 1,
        "the first point starts on the right of the line": v.lives[0] > v.plain_scale * np.exp(v.y[0] / v.plain_shape),
        "the library gives the same line": np.allclose([v.shape, v.scale], [library.shape, library.scale]),
        "both models put 63.2% at about the same time": abs((v.threshold + v.scale) / v.plain_scale - 1) < 0.1,
        "the threshold flattens the line": v.shape < v.plain_shape,
        "the thin spot lowers the threshold": v.moved_threshold < v.threshold,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("plain", "(i - 0.3) / (n + 0.4)", "i / (n + 1)"),
    ("plain", "1 / np.polyfit(y, x, 1)[0]", "np.polyfit(x, y, 1)[0]"),
    ("search", "** 2", ""),
    ("search", "x[0] - np.polyval(np.polyfit(y, x, 1), y[0])", "y[0] - np.polyval(np.polyfit(x, y, 1), x[0])"),
    ("fit", "trials[r_squared.argmax()]", "r_squared.argmax()"),
    ("fit", "scale = np.exp(", "scale = threshold + np.exp("),
    ("promise", "shifted.b_life(1)", "shifted.b_life(1) - threshold"),
    ("shake", "moved[0] *=", "moved *="),
]

# The steps that are by hand, done with library calls. No result holds a point's error, or a sum about the means.
LIBRARY = {
    "search": "r_squared = np.array([wl.fit_regression(wl.LifeData(lives), threshold=t).r_squared for t in trials])",
    "fit": """
fit = wl.fit_regression(wl.LifeData(lives), threshold=trials[r_squared.argmax()])
threshold, shape, scale = fit.threshold, fit.shape, fit.scale
""",
}

# The step, an answer, and that answer in a wrong unit or form.
UNIT_SLIPS = [
    ("plain", "plain_x", "np.log10(lives)"),
    ("plain", "plain_shape", "1 / plain_shape"),
    ("plain", "plain_scale", "np.log(plain_scale)"),
    ("search", "r_squared", "100 * r_squared"),
    ("search", "first_errors", "first_errors[0]"),
    ("fit", "threshold", "r_squared.argmax()"),
    ("fit", "scale", "np.log(scale)"),
    ("promise", "plain_b1", "plain_b1 / 1000"),
    ("promise", "b1", "b1 - threshold"),
    ("promise", "plain_rusted", "posts - plain_rusted"),
    ("shake", "moved_threshold", "1000 * moved_threshold"),
]
