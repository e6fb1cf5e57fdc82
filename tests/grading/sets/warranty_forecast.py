"""What the set warranty_forecast tells its students, and how they go wrong in it."""

import numpy as np

import weibull_lab as wl

from .bounds import clear


def claims(v):
    fits = [v.weibull, v.lognormal]
    forecasts = [wl.forecast(fit, 12, sides="upper") for fit in fits]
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
        "the shape adds more than chance": v.steep_expected - v.weibull_expected > 2 * 1.28 * v.scatter,
        "the Weibull's bound decides, and exceeds either doubt alone": bounds[0] > max(bounds[1], v.steep_expected),
        "the order is 5% clear of each bound": clear(v.order, bounds, 0.05),
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("ages", "np.diagonal(chart, k)", "chart[:, k]"),  # calendar months for ages
    ("ages", "[::-1]", ""),
    ("ages", " - chart.sum(axis=1)", ""),
    ("life-table", "returned / at_risk", "returned / shipped.sum()"),
    ("life-table", "(returned + running)[k:]", "running[k:]"),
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
    ("doubts", "np.sqrt(np.sum(running * p * (1 - p)))", "np.sum(np.sqrt(running * p * (1 - p)))"),
    ("doubts", 'sides="upper"', 'sides="both"'),
    ("doubts", "wl.fit_mle(data, shape=steep_shape).model", "wl.Weibull(shape=steep_shape, scale=scale)"),
]
SPOIL_A_HELPER = ["forecast"]
