"""What the set goodness_of_fit tells its students, and how they go wrong in it."""

import numpy as np
from scipy import stats


def claims(v):
    level = stats.kstwobign.sf(v.limit * v.n**0.5)
    counted = np.bincount(v.test_cuts.searchsorted(v.lives))
    early = [getattr(v, name) for name in vars(v) if name.startswith("lognormal_b")]
    return {
        "the observed counts are the lives in classes": np.array_equal(v.counted, counted),
        "the expected counts add up to n": np.isclose(v.expected.sum(), v.n),
        "no expected count is under 5": v.expected.min() >= 5,
        "the gap is Kolmogorov's": np.isclose(v.sheet_gap, stats.kstest(v.lives, v.sheet.cdf).statistic),
        "the fit is under Kolmogorov's limit, as the draft says": v.fitted_gap < v.limit,
        "the limit is at a usual level": np.isclose(level, [0.01, 0.05, 0.1], atol=2e-4).any(),
        "a lognormal promises the longer early life": all(v.fitted.cdf(t) > v.lognormal.cdf(t) for t in early),
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("kolmogorov", "np.arange(1, n + 1)", "np.arange(n)"),
    ("kolmogorov", "np.sqrt(n)", "n"),
    ("fit", "x_on_y", "y_on_x"),
    ("expected", "fitted.cdf", "sheet.cdf"),
    ("pearson", "- 1 - 2", "- 1"),
    ("pearson", "np.sqrt(expected)", "expected"),
    ("pearson", "chi2.sf", "chi2.cdf"),
    ("rival", "lives.std()", "lives.std(ddof=1)"),
    ("rival", "b_life(1)", "b_life(0.01)"),
]

# By step, the most that library calls give in place of the work by hand.
LIBRARY = {
    "kolmogorov": """
import dataclasses
sheet = wl.Weibull(shape=sheet_shape, scale=sheet_scale)
result = wl.kolmogorov_test(dataclasses.replace(wl.fit_regression(wl.LifeData(lives)), model=sheet), method="table")
sheet_gap, limit = result.statistic, result.limit
above, below = result.observed - result.expected, result.expected - result.observed
""",
    "pearson": """
in_classes = dataclasses.replace(fit, data=wl.LifeData.grouped([0, *cuts, 2 * lives.max()], observed))
result = wl.pearson_test(in_classes, method="table")
chi_square, dof, p_value = result.statistic, result.dof, result.p_value
ratio = wl.romanovsky_test(in_classes, method="table")
romanovsky, romanovsky_limit = ratio.statistic, ratio.limit
misses = result.observed - result.expected
""",
}

# The step, an answer, and a slip that the student's own check must catch.
UNIT_SLIPS = [
    ("kolmogorov", "above", "100 * above"),
    ("kolmogorov", "below", "below.max()"),
    ("kolmogorov", "sheet_gap", "100 * sheet_gap"),
    ("kolmogorov", "limit", "limit * n**0.5"),
    ("fit", "fitted_gap", "100 * fitted_gap"),
    ("expected", "expected", "expected / n"),
    ("pearson", "terms", "terms.sum()"),
    ("pearson", "p_value", "100 * p_value"),
    ("rival", "b1", "b1 / 1000"),
    ("rival", "b1", "np.log(b1)"),
]
