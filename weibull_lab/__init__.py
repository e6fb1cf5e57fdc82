"""Weibull analysis, small enough to read: the helper behind the Weibull Lab lessons."""

from .core.bounds import confidence_bounds
from .core.distribution import Weibull
from .core.errors import DataError, FitError
from .core.goodness import kolmogorov_test, pearson_test, romanovsky_test
from .core.grouped import class_count, grouped_table
from .core.life_data import LifeData
from .core.mle import fit_mle
from .core.procedures import bisection_threshold, normal_equations, stepwise_threshold, three_point_threshold
from .core.ranks import plotting_points
from .core.regression import fit_regression
from .core.significance import threshold_test
from .files.examples import load_example
from .files.reader.reading import parse_life_data, read_life_data
from .views.probability import probability_plot

__all__ = [
    "DataError",
    "FitError",
    "LifeData",
    "Weibull",
    "bisection_threshold",
    "class_count",
    "confidence_bounds",
    "fit_mle",
    "fit_regression",
    "grouped_table",
    "kolmogorov_test",
    "load_example",
    "normal_equations",
    "parse_life_data",
    "pearson_test",
    "plotting_points",
    "probability_plot",
    "read_life_data",
    "romanovsky_test",
    "stepwise_threshold",
    "three_point_threshold",
    "threshold_test",
]
