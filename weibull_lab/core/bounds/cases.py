"""The cases that a fit's data cannot tell apart. Each is weighed by itself, and the most cautious limit counts.

    how the test ended      by count or by date: see conditional.py
    what tied times mean    rounded, or found at inspections: see data/ties.py
    a fitted threshold      held at each value that the likelihood allows

Whichever case is the true one, the most cautious limit is at least as safe as that case's own. With a fitted
threshold, half of the risk is spent on ruling thresholds out, and half on the limit. So a 90% bound is the worst of the
95% bounds.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial, singledispatch
from typing import Any

import numpy as np

from ..advice import Advice
from ..data.life_data import Array, LifeData
from ..data.parts import as_if_one_failed
from ..data.ties import readings
from ..engine.climb import Parallel, most_likely_lines
from ..engine.thresholds import allowed_thresholds
from ..engine.trials import Trials, trials_around
from ..errors import FitError
from ..fitting.lognormal import LognormalFit
from ..models.families import EXTREME_VALUE, NORMAL, Family
from ..models.fit import Fit
from .conditional import BY_COUNT, Prior, posterior, priors_for
from .plausible import DRAWS, WeighedLines, Weighing
from .quantities import Quantity


class MostCautious:
    def __init__(self, fit: Any) -> None:
        self.fit = fit
        self._with_thresholds = cache(partial(_at_each_threshold, fit))

    def limits(self, quantities: Sequence[Quantity], side: str, share: float) -> Array:
        """The values that have this share of the weight below them. Several quantities must all be lives."""
        if isinstance(self.fit, Fit) and not self.fit.threshold_held:
            share = share / 2 if side == "lower" else (1 + share) / 2
            weighings = self._with_thresholds(round(min(share, 1 - share), 12))
        else:
            weighings = self._cases
        if min(share, 1 - share) * DRAWS < 2 and not isinstance(weighings[0], WeighedLines):
            raise FitError(
                f"The {DRAWS:,} weighed models of these modes are too few for this level.", "Choose a lower one."
            )
        outermost = np.minimum if side == "lower" else np.maximum
        if quantities[0].kind != "life":
            return outermost.reduce([[case.limit(quantities[0], share)] for case in weighings])
        heights = np.array([quantity.y for quantity in quantities])
        limits = weighings[0].lives(heights, share)
        for case in weighings[1:]:
            matters = np.ones(heights.size, bool)
            if isinstance(case, WeighedLines):  # a look is far quicker than a search
                matters = (case.share_below(heights, limits) > share) == (side == "lower")
            if matters.any():
                limits[matters] = outermost(limits[matters], case.lives(heights[matters], share))
        return limits

    @cached_property
    def _cases(self) -> Sequence[Weighing]:
        return cases(self.fit, True)


@singledispatch
def cases(fit: object, next_may_be_due: bool) -> Sequence[Weighing]:
    """The weighed models of a fit whose threshold is held, once for each case. The fits in field/ register theirs."""
    raise NotImplementedError


def has_cases(fit: object) -> bool:
    return cases.dispatch(type(fit)) is not cases.registry[object]


@cases.register
def _of_a_weibull(fit: Fit, next_may_be_due: bool) -> Sequence[Weighing]:
    spread = 1 / fit.shape if fit.shape_held else None
    if not fit.data.n_failures:
        return weighed_lines(EXTREME_VALUE, as_if_one_failed(fit.data), [BY_COUNT], fit.threshold, spread)
    priors = priors_for([fit.data], int(not fit.shape_held), next_may_be_due)
    return weighed_lines(EXTREME_VALUE, fit.data, priors, fit.threshold, spread)


@cases.register
def _of_a_lognormal(fit: LognormalFit, next_may_be_due: bool) -> Sequence[Weighing]:
    return weighed_lines(NORMAL, fit.data, priors_for([fit.data], 1, next_may_be_due))


def _at_each_threshold(fit: Fit, risk: float) -> Sequence[Weighing]:
    drop = -np.log(risk)  # not the normal's z² / 2: the wait for the first failure is far from normal
    spread = 1 / fit.shape if fit.shape_held else None
    priors = priors_for([fit.data], int(not fit.shape_held), True)
    found = []
    for (data,) in readings([fit.data]):
        for threshold in allowed_thresholds(data, fit.held_shape, drop):
            found += weighed_lines(EXTREME_VALUE, data, priors, threshold, spread)
    return found


def weighed_lines(
    family: Family, data: LifeData, priors: Sequence[Prior], threshold: float = 0.0, spread: float | None = None
) -> list[WeighedLines]:
    """Of one sample, for each reading of its times and each prior."""
    found = []
    for lines, trials in trials_by_reading(family, [data], None, threshold, spread):
        for prior in priors:
            weighed = posterior(lines, trials, prior)
            found.append(WeighedLines.of(lines.surface, weighed, weighed.a[:, 0], threshold))
    if data.has_late_entry and spread is None:
        # Steeper and flatter lines can then both shorten a life, and their average alone would set its upper bound low.
        found += weighed_lines(family, data, priors, threshold, lines.spread)
    return found


def trials_by_reading(
    family: Family, groups: Sequence[LifeData], x: Array | None, threshold: float = 0.0, spread: float | None = None
) -> Iterator[tuple[Parallel, Trials]]:
    for reading in readings(groups):
        lines = most_likely_lines(family, reading, x, threshold, spread)
        if lines is None:
            cause = "The failures are too few, or tied at too few times, to bound how widely the lives scatter."
            raise FitError(cause, Advice.USE_WEIBULL_WITH_HELD_SHAPE)
        yield lines, trials_around(lines, is_held=spread is not None)
