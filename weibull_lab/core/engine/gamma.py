"""The likelihood along the lift of a line, as a gamma distribution.

Lift a line by s on probability paper, at a fixed spread. Around its peak, the log-likelihood is taken to be

    k (c s - exp(c s) + 1)

with the bend k c² and the skew c of the real one. Then k exp(c s) has a gamma distribution of order k. This is exact
for a Weibull with dated failures, where c = 1 and k is their number, and for a complete lognormal sample, where c = 0.
A weight of exp(tilt * s) raises the order by tilt / c.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from ..data.life_data import Array
from .search import roots

HIGHEST = 1e8  # an order at which the gamma is as good as normal, and its logarithms still have digits left
HIGH = 100  # from this order on, the cube root of a gamma variable is normal to four digits, and far quicker


class Lifts(NamedTuple):
    k: Array
    c: Array
    order: Array

    @classmethod
    def of(cls, bend: Array, skew: Array, tilt: Array) -> Lifts:
        c = np.copysign(np.maximum(abs(skew), np.sqrt(bend / HIGHEST)), skew)
        k = bend / c**2
        return cls(k, c, np.maximum(k + tilt / c, k / 2))

    def take(self, rows: Array | tuple[Array, int]) -> Lifts:
        return Lifts(*(column[rows] for column in self))

    def log_area(self) -> Array:
        """Under the weighted likelihood, whose value at s = 0 is 1."""
        return self.k + scipy.special.gammaln(self.order) - self.order * np.log(self.k) - np.log(abs(self.c))

    def below(self, s: Array) -> Array:
        """The chance of a lift under s."""
        order = self.order
        log_gamma = np.minimum(self.c * s, 200) + np.log(self.k / order)  # of the gamma variable over its order
        is_low = order <= HIGH
        if is_low.all():
            chance = scipy.special.gammainc(order, order * np.exp(log_gamma))
        else:
            chance = scipy.special.ndtr(3 * np.sqrt(order) * (np.expm1(log_gamma / 3) + 1 / (9 * order)))
            chance[..., is_low] = scipy.special.gammainc(order[is_low], order[is_low] * np.exp(log_gamma[..., is_low]))
        return np.where(self.c > 0, chance, 1 - chance)

    def quantile(self, share: Array | float) -> Array:
        order = self.order
        share = np.where(self.c > 0, share, 1 - share)
        gamma = order * (1 - 1 / (9 * order) + scipy.special.ndtri(share) / (3 * np.sqrt(order))) ** 3
        is_low = order <= HIGH
        gamma[is_low] = scipy.special.gammaincinv(order[is_low], share[is_low])
        return np.log(np.maximum(gamma, 1e-300) / self.k) / self.c


def mixed_quantiles(lifts: Lifts, weights: Array, offsets: Array, slopes: Array, share: float) -> Array:
    """Each model has the value offset + slope * lift. For each row of `offsets`: the value with this share below it.

    The slopes all have one sign.
    """
    rises = slopes[0] > 0

    def bracket(part: float) -> Array:
        """Half of the risk is left to the choice of the model, and half to its lift."""
        values = offsets + slopes * lifts.quantile(part if rises else 1 - part)
        order = values.argsort(axis=1)
        place = (weights[order].cumsum(axis=1) < part).sum(axis=1).clip(max=weights.size - 1)
        rows = np.arange(len(values))
        return np.arcsinh(values[rows, order[rows, place]])  # on this scale the search wastes no steps far out

    def excess(which: Array, trials: Array) -> Array:
        chances = lifts.below((np.sinh(trials)[:, None] - offsets[which]) / slopes)
        below = (chances if rises else 1 - chances) @ weights
        return scipy.special.ndtri(below.clip(1e-300, 1 - 1e-16)) - scipy.special.ndtri(share)  # nearly straight

    low, high = bracket(share / 2), bracket((1 + share) / 2)
    every = np.arange(low.size)
    return np.sinh(roots(excess, low, high, excess(every, low), excess(every, high), last_step=1e-7))


def weighted_quantile(values: Array, weights: Array, share: float) -> float:
    """The value that has this share of the weight below it."""
    order = values.argsort()
    below = weights[order].cumsum() - weights[order] / 2
    return float(np.interp(share, below, values[order]))
