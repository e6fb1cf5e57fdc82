"""One model behind the lognormal, groups and stresses:

    ln life = location + spread * z

If z has the smallest-extreme-value distribution, the life is a Weibull, with location = ln(scale) and
spread = 1 / shape. If z is normal, the life is a lognormal, with location = mu and spread = sigma. Groups and stress
levels share one spread, and each has a location.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy

from ..data.life_data import Array, LifeData


class Family(NamedTuple):
    """The distribution of z."""

    log_density: Callable[[Any], Any]
    log_reliability: Callable[[Any], Any]
    quantile: Callable[[Any], Any]  # the z below which this fraction fails: the height on the family's paper


EXTREME_VALUE = Family(
    log_density=lambda z: z - np.exp(z),
    log_reliability=lambda z: -np.exp(z),
    quantile=lambda fraction: np.log(-np.log1p(-fraction)),
)
NORMAL = Family(
    log_density=lambda z: -(z**2) / 2 - np.log(2 * np.pi) / 2,
    log_reliability=lambda z: scipy.special.log_ndtr(-z),  # ndtr is the normal's distribution function
    quantile=lambda fraction: scipy.special.ndtri(fraction),
)
FAMILIES = {"weibull": EXTREME_VALUE, "lognormal": NORMAL}


def log_likelihood(family: Family, location: float, spread: float, data: LifeData) -> float:
    """The same sum as in likelihood.py, for either family. For several groups, add up theirs.

    >>> import weibull_lab as wl
    >>> round(log_likelihood(NORMAL, 5.1279, 0.3276, wl.load_example("alloy")), 3)
    -367.007
    """

    def z(t: Array) -> Array:
        with np.errstate(divide="ignore"):  # at the age 0, z is -inf and the reliability is 1
            return (np.log(t) - location) / spread

    exact = data.is_exact
    suspended = data.is_suspended
    interval = data.is_interval & (data.count > 0)

    t = data.lower[exact]
    of_failures = family.log_density(z(t)) - np.log(spread * t)  # dz/dt = 1 / (spread * t)
    of_suspensions = family.log_reliability(z(data.lower[suspended]))
    at_start = family.log_reliability(z(data.lower[interval]))
    at_end = family.log_reliability(z(data.upper[interval]))
    of_intervals = at_start + np.log(-np.expm1(at_end - at_start))  # ln(R(start) - R(end))
    of_entries = -family.log_reliability(z(data.entry))

    total = np.sum(data.count[exact] * of_failures)
    total += np.sum(data.count[suspended] * of_suspensions)
    total += np.sum(data.count[interval] * of_intervals)
    total += np.sum(data.count * of_entries)
    return float(total)
