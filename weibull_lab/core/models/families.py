"""One model behind the Weibull, the lognormal, groups and stresses:

    ln life = location + spread * z

If z has the smallest-extreme-value distribution, the life is a Weibull, with location = ln(scale) and
spread = 1 / shape. If z is normal, the life is a lognormal, with location = mu and spread = sigma. Groups and stress
levels share one spread, and each has a location. z is the height on the family's probability paper.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy


class Family(NamedTuple):
    """The distribution of z."""

    name: str
    log_density: Callable[[Any], Any]
    log_reliability: Callable[[Any], Any]
    quantile: Callable[[Any], Any]  # the z below which this fraction fails
    at_hazard: Callable[[Any], Any]  # the z at which the cumulative hazard, -ln R, has this value

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickled by name, so that a copy is the family itself."""
        return _named, (self.name,)


EXTREME_VALUE = Family(
    name="weibull",
    log_density=lambda z: z - np.exp(z),
    log_reliability=lambda z: -np.exp(z),
    quantile=lambda fraction: np.log(-np.log1p(-fraction)),
    at_hazard=np.log,
)
NORMAL = Family(
    name="lognormal",
    log_density=lambda z: -(z**2) / 2 - np.log(2 * np.pi) / 2,
    log_reliability=lambda z: scipy.special.log_ndtr(-z),  # ndtr is the normal's distribution function
    quantile=lambda fraction: scipy.special.ndtri(fraction),
    at_hazard=lambda hazard: -scipy.special.ndtri_exp(-hazard),
)
FAMILIES = {family.name: family for family in (EXTREME_VALUE, NORMAL)}


def _named(name: str) -> Family:
    return FAMILIES[name]
