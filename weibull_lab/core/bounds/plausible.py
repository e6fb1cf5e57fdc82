"""The weighed models of one life, and the limits that are read off them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import scipy

from ..data.life_data import Array
from ..engine.gamma import Lifts, mixed_quantiles, weighted_quantile
from ..engine.surface import Surface
from ..engine.trials import even_shares
from ..models.families import Family
from ..models.series import Series, log_life
from .conditional import Posterior
from .quantities import Quantity

DRAWS = 2048


@dataclass(frozen=True, eq=False)
class WeighedLines:
    """Each model is ln(life - threshold) = location + spread * (z - lift), and its lift has a distribution."""

    family: Family
    locations: Array
    spreads: Array
    lifts: Lifts
    weights: Array
    threshold: float = 0.0
    slopes: Array | None = None  # of a law

    @classmethod
    def of(
        cls, surface: Surface, weighed: Posterior, a: Array, threshold: float = 0.0, slopes: Array | None = None
    ) -> WeighedLines:
        spreads = surface.width / weighed.b
        lifts = Lifts(*(column[:, 0] for column in weighed.lifts))
        return cls(surface.family, surface.centre + a * spreads, spreads, lifts, weighed.weights, threshold, slopes)

    def limit(self, quantity: Quantity, share: float) -> float:
        """The parameter or the reliability that has this share of the weight below it."""
        if quantity.kind == "reliability":
            return self._reliability(quantity.time - self.threshold, share)
        if quantity.kind == "threshold":
            return self.threshold
        if quantity.kind in ("scale", "mu"):
            location = self._log_ages(np.zeros(1), share)[0]
            return float(location if quantity.kind == "mu" else np.exp(location))
        if self.slopes is not None and quantity.kind == "slope":
            return weighted_quantile(self.slopes, self.weights, share)
        logs = np.log(self.spreads) if quantity.kind == "sigma" else -np.log(self.spreads)  # a shape is 1 / spread
        return float(np.exp(weighted_quantile(logs, self.weights, share)))

    def lives(self, heights: Array, share: float) -> Array:
        """The limit on the life at each height on Weibull paper."""
        return self.threshold + np.exp(self._log_ages(self.family.at_hazard(np.exp(heights)), share))

    def share_below(self, heights: Array, lives: Array) -> Array:
        """The inverse of `lives`, which needs no search."""
        fitted = (np.log(np.maximum(lives - self.threshold, 0))[:, None] - self.locations) / self.spreads
        return 1 - self.lifts.below(self.family.at_hazard(np.exp(heights))[:, None] - fitted) @ self.weights

    def _log_ages(self, z: Array, share: float) -> Array:
        centre = self.locations[self.weights.argmax()]  # so that the search is the same in any unit
        offsets = self.locations - centre + self.spreads * z[:, None]
        return centre + mixed_quantiles(self.lifts, self.weights, offsets, -self.spreads, share)

    def _reliability(self, age: float, share: float) -> float:
        if age <= 0:
            return 1.0
        heights = (np.log(age) - self.locations) / self.spreads
        z = mixed_quantiles(self.lifts, self.weights, heights[None], np.ones(heights.size), 1 - share)[0]
        return float(np.exp(self.family.log_reliability(z)))

    def draws(self) -> DrawnModels:
        """Each model is repeated as often as its weight says, with its lifts spread evenly."""
        rows = self.weights.cumsum().searchsorted((np.arange(DRAWS) + 0.5) / DRAWS)
        locations = self.locations[rows] - self.spreads[rows] * self.lifts.take(rows).quantile(even_shares(DRAWS))
        return DrawnModels(self.family, locations[:, None], self.spreads[rows, None], self.threshold)


@dataclass(frozen=True, eq=False)
class DrawnModels:
    """Models of equal weight, with a row for each and a column for each of its failure modes."""

    family: Family
    locations: Array
    spreads: Array
    threshold: float = 0.0

    def limit(self, quantity: Quantity, share: float) -> float:
        """The parameter or the reliability that has this share of the models below it."""
        if quantity.kind == "reliability":
            values = np.exp(-self.cumulative_hazard(np.array([quantity.time])))
        else:
            values = 1 / self.spreads if quantity.kind == "shape" else np.exp(self.locations)
        return float(np.quantile(np.minimum(values, 1e300), share, method="hazen"))

    def lives(self, heights: Array, share: float) -> Array:
        """The limit on the life at each height, for Weibull modes."""
        log_lives = log_life(self.locations.T.copy(), 1 / self.spreads.T.copy(), heights[:, None])
        return np.exp(np.quantile(log_lives, share, axis=1, method="hazen"))

    def cumulative_hazard(self, ages: Array) -> Array:
        """A column for each age."""
        total = np.zeros((len(self.locations), ages.size))
        with np.errstate(divide="ignore", over="ignore"):
            log_ages = np.log(np.maximum(ages - self.threshold, 0))
            for location, spread in zip(self.locations.T, self.spreads.T):
                total -= self.family.log_reliability((log_ages - location[:, None]) / spread[:, None])
        return total

    def draws(self) -> DrawnModels:
        return self


@dataclass(frozen=True, eq=False)
class Tangents:
    """Drawn models of Weibull modes, whose hazards are added along the tangent at the `fitted` ones.

    Doubt about each mode raises the sum of their hazards, since a hazard can be too low by less than too high. That
    makes lower bounds on the life safe, and upper bounds too low. On the tangent, the doubts cancel. But a tangent
    does not see another mode take over, so the product is never given more life than one of its modes alone.
    """

    drawn: DrawnModels
    fitted: Series

    def limit(self, quantity: Quantity, share: float) -> float:
        """The reliability that has this share of the models below it."""
        if quantity.time == 0:
            return 1.0
        intercepts, slopes = self._lines(np.array([quantity.time]))
        log_age = np.log(quantity.time)
        heights = np.hstack([intercepts + slopes * log_age, (log_age - self.drawn.locations) / self.drawn.spreads])
        return float(np.exp(-np.exp(np.quantile(heights, 1 - share, axis=0).max())))

    def lives(self, heights: Array, share: float) -> Array:
        intercepts, slopes = self._lines(self.fitted.b_life(-100 * np.expm1(-np.exp(heights))))
        alone = self.drawn.locations.T[..., None] + self.drawn.spreads.T[..., None] * heights
        return np.exp(np.quantile([(heights - intercepts) / slopes, *alone], share, axis=1).min(axis=0))

    def _lines(self, ages: Array) -> tuple[Array, Array]:
        """On Weibull paper: a row for each model, and a column for each age at which it touches."""
        log_hazards = np.array([mode.shape * np.log(ages / mode.scale) for mode in self.fitted.modes])
        shares = scipy.special.softmax(log_hazards, axis=0)
        shapes = 1 / self.drawn.spreads
        return scipy.special.entr(shares).sum(axis=0) - (shapes * self.drawn.locations) @ shares, shapes @ shares

    def draws(self) -> DrawnModels:
        return self.drawn


Weighing = WeighedLines | DrawnModels | Tangents
