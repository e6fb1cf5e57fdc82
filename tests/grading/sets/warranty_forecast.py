"""What the set warranty_forecast tells its students, and how they go wrong in it."""

import numpy as np
from scipy import stats

import weibull_lab as wl

from .bounds import clear


def claims(v):
    fits = [v.weibull, v.lognormal]
    horizon = round(v.flat_expected * v.at_risk.sum() / v.returned.sum() / v.running.sum())  # this version's
    forecasts = [wl.forecast(fit, horizon, level=v.steep.level, sides="upper") for fit in fits]
    by_chance = stats.norm.ppf(v.steep.level) * v.scatter
    bounds = [forecast.upper for forecast in forecasts]
    return {
        "the counts add up to the boards shipped": v.returned.sum() + v.running.sum() == v.shipped.sum(),
        "every month of age has returns": v.returned.min() > 0,
        "F(6) is well above the share returned": v.fractions[-1] > 1.25 * v.chart.sum() / v.shipped.sum(),
        "the life table is Turnbull's": np.allclose(v.fractions, wl.kaplan_meier(v.data).fractions, rtol=1e-4),
        "AIC leaves both models in": 2 * np.ptp([fit.log_likelihood for fit in fits]) < 3.1,
        "the models agree in the data": np.abs(v.weibull.model.cdf(v.months) - v.lognormal.model.cdf(v.months)).max()
        < 0.003,
        "and part beyond it": v.weibull_expected > 1.15 * v.lognormal_expected,
        "the planner's shape and forecast are far higher": v.late_shape > v.shape + 0.3
        and v.late_expected > 1.4 * v.weibull_expected,
        "the forecasts are the library's": np.allclose(
            [v.weibull_expected, v.lognormal_expected], [forecast.expected for forecast in forecasts]
        ),
        "the shape adds more than chance": v.steep_expected - v.weibull_expected > 2 * by_chance,
        "the shortcut is too low": v.flat_expected < v.weibull_expected,
        "the Weibull's bound decides, and exceeds either doubt alone": bounds[0] > max(bounds[1], v.steep_expected),
        "the order is 5% clear of each bound": clear(v.order, bounds, 0.05),
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("ages", "np.diagonal(chart, k)", "chart[:, k]"),  # calendar months for ages
    ("ages", "[::-1]", ""),
    ("ages", "chart[i, i : i +", "chart[i, : 6 +"),  # the whole row, so each lot at its own age
    ("ages", " - chart.sum(axis=1)", ""),
    ("life-table", "returned / at_risk", "returned / shipped.sum()"),
    ("life-table", "(returned + running)[k:]", "running[k:]"),
    ("life-table", "1 - (1 - fractions[5]) / (1 - fractions[0])", "fractions[5] - fractions[0]"),
    (
        "fits",
        "intervals=np.column_stack([months - 1, months]), interval_counts",
        "failures=months - 0.5, failure_counts",
    ),
    (
        "forecast",
        "1 - model.reliability(age + 12) / model.reliability(age)",
        "model.cdf(age + 12) - model.cdf(age)",
    ),
    ("forecast", "1 - model.reliability(age + 12) / model.reliability(age)", "model.cdf(age + 12)"),
    ("doubts", "np.sqrt(np.sum(", "np.sum(np.sqrt("),
    ("doubts", 'sides="upper"', 'sides="both"'),
    ("doubts", "wl.fit_mle(data, shape=steep_shape).model", "wl.Weibull(shape=steep_shape, scale=weibull.scale)"),
]
SPOIL_A_HELPER = ["forecast"]

# The most that the library's results offer in place of a step that is by hand, with the helpers that later steps use.
LIBRARY = {
    "life-table": """
k = np.arange(1, 7)
boards = wl.LifeData(None, k, np.c_[k - 1, k], interval_counts=returned, suspension_counts=running)
fractions = wl.kaplan_meier(boards).fractions
onward = 1 - (1 - fractions[5]) / (1 - fractions[0])
""",
    "forecast": """
weibull_expected, lognormal_expected, late_expected = (wl.forecast(f, 12).expected for f in (weibull, lognormal, late))
flat_expected = wl.forecast(wl.fit_mle(data, shape=1), 12).expected
chances = np.full(6, weibull_expected / running.sum())
chances_by = lambda model: 1 - model.reliability(months + 12) / model.reliability(months)  # for step 5 only
""",
}

# The step, an answer, and a slip of unit or form that the student's own check must catch.
UNIT_SLIPS = [
    ("ages", "early", "early[:-1]"),
    ("ages", "running", "running / 1000"),
    ("ages", "early", "100 * early"),
    ("life-table", "at_risk", "at_risk[::-1]"),
    ("life-table", "risks", "100 * risks"),
    ("life-table", "fractions", "100 * fractions"),
    ("life-table", "fractions", "1 - fractions"),
    ("life-table", "onward", "100 * onward"),
    ("fits", "scale", "np.log(scale)"),
    ("fits", "mu", "np.exp(mu)"),
    ("forecast", "chances", "chances.mean()"),
    ("forecast", "weibull_expected", "weibull_expected / running.sum()"),
    ("forecast", "late_expected", "running * chances_by(late.model)"),
    ("doubts", "scatter", "scatter**2"),
]
