"""Bounds on the ratio of two groups' lives, by the conditional method (see bounds/conditional.py).

At a known shape, each group's true cumulative hazard over its fitted one is a gamma variable over its order, which is
about the number of failures. So the ratio of two has an F distribution:

    (fitted ratio of lives / true ratio) ** shape  ~  F

That is averaged over the trial shapes, each with the weight that all the groups give it. The most cautious of the cases
that the data leaves open counts.

Reference: Lawless, Statistical Models and Methods for Lifetime Data, 2nd edition (2003).
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from ..bounds.cases import trials_by_reading
from ..bounds.conditional import posterior, priors_for
from ..data.life_data import Array, LifeData
from ..data.rows import Name
from ..engine.search import roots
from ..models.families import EXTREME_VALUE
from ..models.weibull import Weibull
from ..wording import rounded

LARGEST_LOG = 700  # exp() of more overflows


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


class _Case(NamedTuple):
    """A row for each group, and a column for each trial shape. There, exposure / scale ** shape ~ gamma(order)."""

    shapes: Array
    weights: Array
    log_exposures: Array
    orders: Array


def life_ratios(groups: Mapping[Name, LifeData], models: Mapping[Name, Weibull], level: float) -> dict[Name, Ratio]:
    """Of each later group over the first. Two groups without failures have no ratio."""
    risk = (1 - level) / 2
    cases = list(_cases(list(groups.values())))
    lowers = np.min([_limits(case, risk) for case in cases], axis=0)
    uppers = np.max([_limits(case, 1 - risk) for case in cases], axis=0)
    first, *others = groups
    ratios = {}
    for name, lower, upper in zip(others, lowers.tolist(), uppers.tolist()):
        if name in models or first in models:
            scale, base = (models[key].scale if key in models else np.inf for key in (name, first))
            estimate = scale / base
            ratios[name] = Ratio(lower=min(lower, estimate), estimate=estimate, upper=max(upper, estimate), level=level)
    return ratios


def _cases(groups: list[LifeData]) -> Iterator[_Case]:
    failed = [data for data in groups if data.n_failures]
    has_failed = np.array([data.n_failures > 0 for data in groups])
    for lines, trials in trials_by_reading(EXTREME_VALUE, failed, None):
        for prior in priors_for(failed, len(failed)):
            a, b, lifts, weights = posterior(lines, trials, prior)
            shapes, centre = b / lines.surface.width, lines.surface.centre
            bends = lifts.k * lifts.c**2  # with exact times, the failures
            # A group without failures has the zero-failure bound: it counts as if one failure were due.
            log_exposures, orders = np.ones((2, len(groups), b.size))
            log_exposures[has_failed] = (a + np.log(bends)).T
            orders[has_failed] = (bends + (lifts.order - lifts.k) * lifts.c).T
            for place in np.flatnonzero(~has_failed):
                data = groups[place]
                ages, entries = data.lower / data.oldest, data.entry / data.oldest
                exposures = [data.count @ (ages**shape - entries**shape) for shape in shapes]
                log_exposures[place] = np.log(exposures) + shapes * (np.log(data.oldest) - centre)
            yield _Case(shapes, weights, log_exposures, orders)


def _limits(case: _Case, share: float) -> Array:
    """For each later group, the ratio that has this share of the weight below it."""
    gains, orders = case.log_exposures[1:] - case.log_exposures[0], case.orders[1:]

    def excess(which: Array, trials: Array) -> Array:
        needed = case.shapes * np.sinh(trials)[:, None] - gains[which]  # ln(the first's gamma over this group's)
        below = scipy.special.betainc(case.orders[0], orders[which], scipy.special.expit(needed)) @ case.weights
        return below - share

    every = np.arange(len(gains))
    end = np.full(every.size, np.arcsinh(LARGEST_LOG))  # on this scale the search wastes no steps far out
    at_start, at_end = np.minimum(excess(every, -end), -1e-12), np.maximum(excess(every, end), 1e-12)
    return np.exp(np.sinh(roots(excess, -end, end, at_start, at_end)))
