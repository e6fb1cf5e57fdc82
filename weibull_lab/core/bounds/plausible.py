"""Bounds for the lognormal, modes and stresses: the conditional method (see conditional.py), by weighing models.

Take a few thousand models from around the peak, and give each the weight

    likelihood / spread

A lower bound at 90% is then the value that has a tenth of the weight below it. For complete samples and tests stopped
by count, such a bound on one line keeps its level exactly, at any size. Tests that end by date get an allowance of up
to half a failure, as in conditional.py. A product takes one plausible model of each mode.

Reference: Lawless, Statistical Models and Methods for Lifetime Data, 2nd edition (2003).
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..data.life_data import Array, LifeData
from ..engine.plausible import Allowance, allowance, draws
from ..engine.surface import Peak, Surface
from ..errors import FitError
from ..field.modes import ModesFit
from ..field.stress import LAWS, FitAtStress
from ..fitting.lognormal import LognormalFit
from ..models.families import EXTREME_VALUE, NORMAL, Family
from ..models.fit import Fit
from ..models.series import log_life

SAMPLES = 4096
FieldFit = LognormalFit | ModesFit | FitAtStress


@dataclass(frozen=True, eq=False)
class Plausible:
    """A row for each model, and a column for each of its modes."""

    family: Family
    locations: Array
    spreads: Array
    weights: Array
    is_open: bool  # the data hardly limits the spread, so the weights depend on where they were cut off

    def log_life(self, fraction: float) -> Array:
        z = self.family.quantile(fraction)
        if self.locations.shape[1] > 1:
            return log_life(self.locations, 1 / self.spreads, z)
        return self.locations[:, 0] + self.spreads[:, 0] * z

    def cumulative_hazard(self, ages: Array) -> Array:
        """A column for each age."""
        total = np.zeros((self.weights.size, ages.size))
        with np.errstate(divide="ignore", over="ignore"):
            for location, spread in zip(self.locations.T, self.spreads.T):
                total -= self.family.log_reliability((np.log(ages) - location[:, None]) / spread[:, None])
        return total


def weighted_quantile(values: Array, weights: Array, share: float) -> float:
    """The value that has this share of the weight below it."""
    order = values.argsort()
    order = order[weights[order] > 0]
    below = weights[order].cumsum() - weights[order] / 2
    return float(np.interp(share, below, values[order]))


def plausible_models(fit: Fit | FieldFit, samples: int = SAMPLES, seed: int = 0) -> Plausible:
    """For a Weibull with a held threshold, these are models of the age beyond it."""
    if isinstance(fit, Fit):
        return _of_one_sample(EXTREME_VALUE, fit.data, samples, seed, fit.held_shape, fit.threshold)
    return _of_a_field_fit(fit, samples, seed)


@lru_cache(maxsize=4)  # a table asks one fit for several bounds
def _of_a_field_fit(fit: FieldFit, samples: int, seed: int) -> Plausible:
    if isinstance(fit, LognormalFit):
        return _of_one_sample(NORMAL, fit.data, samples, seed)
    if isinstance(fit, ModesFit):
        return _of_a_product(fit, samples, seed)
    surface, peak, *_ = solution = fit.law._solution
    columns = solution.columns(LAWS[fit.law.law].x(fit.stress))
    return _weighed(surface, peak, allowance(surface, peak), columns, samples, seed)


def _of_one_sample(
    family: Family,
    data: LifeData,
    samples: int,
    seed: int,
    shape: float | None = None,
    threshold: float = 0.0,
    share: float = 1.0,
) -> Plausible:
    surface = Surface(family, [data], np.ones((1, 1)), threshold)
    peak = surface.peak(None if shape is None else 1 / shape)
    if peak is None:
        raise FitError("The likelihood is too flat at its peak to give bounds.")
    power, tilt = allowance(surface, peak)
    allowed = Allowance(power, share * tilt)
    return _weighed(surface, peak, allowed, np.ones(1), samples, seed, is_held=shape is not None)


def _weighed(
    surface: Surface, peak: Peak, allowed: Allowance, x: Array, samples: int, seed: int, is_held: bool = False
) -> Plausible:
    theta, weights, is_open = draws(surface, peak, allowed, samples, seed, is_held)
    locations, spreads = surface.location(theta, x), surface.spread(theta)
    return Plausible(surface.family, locations[:, None], spreads[:, None], weights, is_open)


def _of_a_product(system: ModesFit, samples: int, seed: int) -> Plausible:
    """Each mode's models are repeated as often as their weights say, shuffled, and put side by side."""
    random = np.random.default_rng(seed)
    locations, spreads, is_open = [], [], False
    for fit in system.fits.values():
        share = fit.data.n_failures / system.data.n_failures  # the allowance is one for the whole product
        mode = _of_one_sample(EXTREME_VALUE, fit.data, samples, seed, fit.held_shape, share=share)
        chosen = mode.weights.cumsum().searchsorted((np.arange(samples) + 0.5) / samples)
        chosen = chosen[random.random(samples).argsort()]
        locations.append(mode.locations[chosen])
        spreads.append(mode.spreads[chosen])
        is_open = is_open or mode.is_open
    return Plausible(EXTREME_VALUE, np.hstack(locations), np.hstack(spreads), np.full(samples, 1 / samples), is_open)
