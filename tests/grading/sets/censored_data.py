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
        "at the peak E is r, and the slopes are 0": np.allclose(
            v.inside(v.best_shape, v.best_scale), [v.failed.sum(), 0, 0], atol=1e-5
        ),
        "the inner heights are near Nelson's": np.abs(v.y - np.log(v.hazard))[1:-1].max() < 0.5,
        "neither score is higher": max(v.line_score, v.dropped_score) < v.best.log_likelihood,
        "the consultant's order is the larger": v.dropped_spares > v.spares,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("ranks", "(1 + units)", "(2 + units)"),
    ("ranks", "n - np.flatnonzero(failed)", "n + 1 - np.flatnonzero(failed)"),
    ("line", "(ranks - 0.3) / (n + 0.4)", "ranks / (n + 1)"),
    ("dropped", "failures=ages[failed]", "failures=ages"),
    ("likelihood", "((ages / eta)", "((ages[failed] / eta)"),
    ("likelihood", ", suspensions=ages[~failed]", ""),
    ("spares", "ages[~failed], coming", "0 * ages[~failed], coming"),
]

# The steps that are by hand, done with library calls. No result holds the units on test, Nelson's total, E or a
# slope. A student who sees that E is minus the sum of ln R can get it from `reliability`, but that is the hand method.
LIBRARY = {
    "ranks": "ranks = wl.plotting_points(wl.LifeData(ages[failed], ages[~failed])).ranks",
    "likelihood": """
from scipy import stats

data = wl.LifeData(ages[failed], ages[~failed])
line_score = wl.fit_regression(data).log_likelihood
model = stats.weibull_min(dropped_shape, scale=dropped_scale)
dropped_score = model.logpdf(ages[failed]).sum() + model.logsf(ages[~failed]).sum()
best = wl.fit_mle(data)
best_shape, best_scale = best.shape, best.scale
""",
}

# The step, an answer, and that answer in a wrong unit or form.
UNIT_SLIPS = [
    ("ranks", "on_test", "on_test[::-1]"),
    ("ranks", "nelson_hazard", "100 * nelson_hazard"),
    ("line", "scale", "np.log(scale)"),
    ("line", "scale", "1000 * scale"),
    ("dropped", "dropped_scale", "1000 * dropped_scale"),
    ("likelihood", "line_score", "-line_score"),
    ("likelihood", "dropped_score", "np.exp(dropped_score)"),
    ("spares", "chances", "100 * chances"),
    ("spares", "chances", "chances[1:]"),
    ("spares", "spares", "100 * spares"),
]
