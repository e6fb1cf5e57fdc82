"""The log-likelihood: how probable a model makes the data."""

import numpy as np
import scipy

from ..data.life_data import Array, LifeData
from .weibull import Weibull


def log_likelihood(model: Weibull, data: LifeData) -> float:
    """The sum over all units of ln f(t) for a failure, ln R(t) for a suspension, ln(R(a) - R(b)) for an interval.

    A unit that entered at the age e is in the data only because it had lasted that long, so its chance is divided
    by R(e). Each term is written with the cumulative hazard H = -ln R, since R can be too small for a float.

    Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998).

    >>> import weibull_lab as wl
    >>> round(log_likelihood(wl.Weibull(shape=1.7208, scale=606.528), wl.load_example("nist")), 3)
    -75.135
    """
    if data.first_failure < model.threshold:  # the model rules that failure out
        return -np.inf
    exact = data.is_exact
    suspended = data.is_suspended
    interval = data.is_interval & (data.count > 0)

    # f = h R, where the hazard is h = shape / scale * age ** (shape - 1), with the age in scales
    t = data.lower[exact]
    age = (t - model.threshold) / model.scale
    log_hazard = np.log(model.shape / model.scale) + scipy.special.xlogy(model.shape - 1, age)  # x * ln(y)
    of_failures = log_hazard - _cumulative_hazard(model, t)

    of_suspensions = -_cumulative_hazard(model, data.lower[suspended])

    # R(a) - R(b) = R(a) * (1 - exp(H(a) - H(b))). A start of 0 means "at some time before b", whatever the threshold.
    a = data.lower[interval]
    at_start = np.where(a == 0, 0, _cumulative_hazard(model, a))
    at_end = _cumulative_hazard(model, data.upper[interval])
    of_intervals = -at_start + np.log(-np.expm1(at_start - at_end))

    late = data.entry > 0
    of_entries = _cumulative_hazard(model, data.entry[late])  # -ln R(e)

    total = np.sum(data.count[exact] * of_failures)
    total += np.sum(data.count[suspended] * of_suspensions)
    total += np.sum(data.count[interval] * of_intervals)
    total += np.sum(data.count[late] * of_entries)
    return float(total)


def _cumulative_hazard(model: Weibull, t: Array) -> Array:
    age = np.maximum(t - model.threshold, 0)
    return (age / model.scale) ** model.shape
