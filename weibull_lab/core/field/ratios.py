"""Bounds on the ratio of two groups' lives, by the conditional method (see conditional.py).

At a known shape, each group's true cumulative hazard over its fitted one is a gamma variable over its order, which is
about the number of failures. So the ratio of two has an F distribution:

    (fitted ratio of lives / true ratio) ** shape  ~  F

That is averaged over the trial shapes, each with the weight that all the groups give it.

Reference: Lawless, Statistical Models and Methods for Lifetime Data, 2nd edition (2003).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from ..bounds.conditional import rising_root
from ..data.life_data import Array, LifeData
from ..data.rows import Name
from ..engine.plausible import allowance, along_ridge, normalised, thinned, trial_b
from ..engine.surface import Peak, Surface
from ..models.families import EXTREME_VALUE
from ..models.weibull import Weibull
from ..wording import rounded


@dataclass(frozen=True, kw_only=True, repr=False)
class Ratio:
    """One group's life over the first group's, with two-sided bounds.

    >>> import weibull_lab as wl
    >>> test = wl.compare_groups(wl.load_example("snubbers").by("design"))
    >>> test.ratios["New"].lower > 1  # is the new design shown to be better?
    False
    """

    lower: float
    estimate: float
    upper: float
    level: float

    @property
    def span(self) -> str:
        return f"{rounded(self.lower, 3)} to {rounded(self.upper, 3)}"

    def __repr__(self) -> str:
        return f"{rounded(self.estimate, 3)}, with {100 * self.level:.10g}% bounds of {self.span}"


class _Trials(NamedTuple):
    """One group at each trial shape."""

    log_scales: Array
    orders: Array
    extra: float  # the part of one more failure that is counted, for a test that ended by date
    log_weights: Array


def life_ratios(
    groups: Mapping[Name, LifeData], models: Mapping[Name, Weibull], surface: Surface, peak: Peak, level: float
) -> dict[Name, Ratio]:
    """Of each later group over the first. Two groups without failures have no ratio."""
    shapes = trial_b(peak, 120) / surface.width
    trials = {name: _trials(data, models.get(name), shapes) for name, data in groups.items()}
    spacings = np.gradient(np.log(shapes))
    weights = normalised(sum(each.log_weights for each in trials.values()) + np.log(spacings))
    first, *others = groups
    risk = (1 - level) / 2
    ratios = {}
    for name in others:
        if name not in models and first not in models:
            continue
        scale, base = (models[key].scale if key in models else np.inf for key in (name, first))
        lower, upper = (_limit(trials[name], trials[first], shapes, weights, share) for share in (risk, 1 - risk))
        ratios[name] = Ratio(
            lower=min(lower, scale / base) if first in models else 0.0,
            estimate=scale / base,
            upper=max(upper, scale / base),
            level=level,
        )
    return ratios


def _trials(data: LifeData, model: Weibull | None, shapes: Array) -> _Trials:
    if model is None:
        # The zero-failure bound: the exposure counts as if one failure were due. It says nothing of the shape.
        ages, entries = data.lower / data.oldest, data.entry / data.oldest
        exposures = np.array([data.count @ (ages**shape - entries**shape) for shape in shapes])
        return _Trials(np.log(data.oldest) + np.log(exposures) / shapes, np.ones(shapes.size), 0, np.zeros(shapes.size))
    surface = Surface(EXTREME_VALUE, [data], np.ones((1, 1)))
    theta = model.shape * np.array([np.log(model.scale) - surface.centre, surface.width])
    with np.errstate(all="ignore"):  # an interval may end where nothing survives
        value, _, information = surface.expansion(theta)
    peak = Peak(theta, information, value)
    allowed = allowance(surface, peak)
    ridge, values, orders = along_ridge(thinned(surface), peak, shapes * surface.width)
    orders = np.maximum(orders[:, 0, 0], 1e-9)
    log_weights = values - np.log(orders) / 2 + (allowed.power + 1) * np.log(shapes)
    return _Trials(surface.location(ridge, np.ones(1)), orders, -allowed.tilt[0], log_weights)


def _limit(group: _Trials, base: _Trials, shapes: Array, weights: Array, share: float) -> float:
    """The ratio that has this share of the confidence below it."""
    counts = weights > 0

    def confidence(log_ratio: float) -> float:
        # The life is below this ratio if the group's gamma over the base's is above exp(needed).
        needed = shapes * (group.log_scales - base.log_scales - log_ratio) + np.log(group.orders / base.orders)
        chances = scipy.special.betainc(
            base.orders + base.extra, group.orders + group.extra, scipy.special.expit(-needed)
        )
        return float(weights[counts] @ chances[counts])

    with np.errstate(over="ignore"):
        return float(np.exp(rising_root(lambda log_ratio: confidence(log_ratio) - share)))
