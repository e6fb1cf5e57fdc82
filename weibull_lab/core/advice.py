"""Advice that names a function or an option. A tool with controls in their place can word each entry in its own way."""

from enum import StrEnum


class Advice(StrEnum):
    HOLD_SHAPE = "Hold the shape, as in shape=2."
    USE_MLE = "Use fit_mle."
    USE_MLE_FOR_BOUNDS = "For bounds, use fit_mle."
    HOLD_SHAPE_FOR_SURVIVORS = "If you can assume a shape, fit_mle(data, shape=2) still gives lower bounds."
    USE_MLE_OR_BOOTSTRAP = "Use fit_mle, or method='bootstrap'."
    USE_MLE_WITHOUT_SIMULATION = "Fit with fit_mle, and leave method=None for its bounds."
    USE_REGRESSION_OR_HOLD = (
        "Use fit_regression(data, threshold='max_r2'), or hold the threshold at a value you can defend."
    )
    USE_LARGEST_R2 = "Use threshold='max_r2'."
    USE_DEFAULT_BOUNDS = "Leave method=None."
    USE_DEFAULT_OR_RATIO = "Leave method=None, or use 'likelihood_ratio'."
    STATE_PLAN = "If you know, fit data.stopped_by('date') or data.stopped_by('count')."
    SIMULATE_MORE = "Raise samples=..."
    USE_MEAN_TIES = "Use ties='mean'."
    BUILD_CLASSES = "Build them with LifeData.grouped(edges, counts)."
    JUDGE_BY_LIKELIHOOD = "Compare models by the log-likelihood of fit_mle."
    SEE_THRESHOLD_BOUNDS = "See whether the bounds on the threshold of fit_mle(data, threshold='estimate') reach 0."
    USE_WEIBULL_WITH_HELD_SHAPE = "Fit a Weibull with a shape that you can defend, as in fit_mle(data, shape=2)."
    HOLD_MODE_SHAPE = "If you know that mode's shape, hold it: shapes={name: 2}."
    USE_MODES = "Split the data with data.modes(column), not data.by(column)."
    FIT_MODES_TOGETHER = "Use fit_modes, or fit_mle with no threshold, on data.modes(...) of one group at a time."
    FIT_EACH_GROUP = "Fit each group by itself, and compare the B-life that matters."
    GIVE_DEGREES = "Say which: degrees='°C' or degrees='K'."
    FIT_ONE_LEVEL = "Fit that level alone with fit_mle, and test at another."
    USE_MLE_WITH_HELD_THRESHOLD = "Use fit_mle, with no threshold or a held one."
    USE_LOG_LOG = "Those of method='log_log' hold better there."
