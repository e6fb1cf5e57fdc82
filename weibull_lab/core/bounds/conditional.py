"""Conditional bounds: use the exact answer for a known shape, and average it over all the shapes that fit.

If the shape is known and the test stops at its r-th failure, then

    r * true cumulative hazard / fitted cumulative hazard

has a gamma distribution of order r. If the shape is not known, the same holds at each trial shape, and the trials are
averaged with the weight likelihood / shape². For a complete sample or a test stopped by count, these bounds keep their
level exactly, at any size, and they need no simulation.

A test that ends by date or loses units on the way has no exact answer. Its next failure may have been just ahead,
so part of one more failure is counted: see `_allowances`. That step is this package's own.

Reference: Lawless, Statistical Models and Methods for Lifetime Data, 2nd edition (2003).
"""

from collections.abc import Callable

import numpy as np
import scipy

from ..engine.peak import trial_shapes
from ..models.fit import Fit
from .quantities import Quantity

LARGEST_LOG = 700  # exp() of more overflows


class Conditional:
    def __init__(self, fit: Fit) -> None:
        self.fit = fit
        # A grid of `shapes`, with its `spacings`. Each has its most likely line on Weibull paper,
        # y = intercept + shape * x with x = ln(age / unit), and the order of its gamma distribution.
        self.trials = trials = trial_shapes(fit)
        for_shape, self.for_scale = _allowances(fit)
        # The area under the likelihood along the scale is its height times its width, 1 / sqrt(order). With exact times
        # and a test stopped by count, every order is r and for_shape is 0, which leaves likelihood / shape².
        areas = trials.likelihoods / np.sqrt(trials.orders)
        weights = areas * trials.shapes ** (for_shape - 2) * trials.spacings
        self.weights = weights / weights.sum()

    def limit(self, quantity: Quantity, share: float) -> float:
        """The value that has this share of the confidence below it."""
        if quantity.kind == "shape":
            below = self.weights.cumsum() - self.weights / 2
            return float(np.exp(np.interp(share, below, np.log(self.trials.shapes))))
        if quantity.kind == "reliability":
            return self._reliability(quantity.time, share)
        x = rising_root(lambda x: self._confidence(x, quantity.y) - share)
        age = self.trials.unit * float(np.exp(x))
        return age if quantity.kind == "scale" else self.fit.threshold + age

    def _reliability(self, time: float, share: float) -> float:
        if time <= self.fit.threshold:
            return 1.0
        x = np.log((time - self.fit.threshold) / self.trials.unit)
        y = rising_root(lambda y: share - self._confidence(x, y))
        return float(np.exp(-np.exp(y)))

    def _confidence(self, x: float, y: float) -> float:
        """The confidence that the true line on Weibull paper passes above the point (x, y)."""
        trials = self.trials
        fitted_y = trials.intercepts + trials.shapes * x
        hazard_ratio = np.exp(np.minimum(y - fitted_y, 100))
        chance_of_more = scipy.special.gammaincc(trials.orders + self.for_scale, trials.orders * hazard_ratio)
        return float(self.weights @ chance_of_more)


def _allowances(fit: Fit) -> tuple[float, float]:
    """How much of one more failure to count, for the shape and for the scale. Both are 0 for a test stopped by count.

    Skip this on a first reading. It is a rule of thumb, whose evidence is benchmarks/calibration.py.
    For the shape, it is the share of the exposure (the summed cumulative hazard) that belongs to units which left at
    a time of their own. For the scale, it is the mean of that share and of how overdue the next failure was.
    """
    data = fit.data
    midpoints = np.maximum(data.lower, fit.threshold) / 2 + data.upper / 2
    ages = np.where(data.is_suspended, data.lower, midpoints) - fit.threshold
    rows = (ages > 0) & (data.count > 0)
    count = data.count[rows]
    suspended = data.is_suspended[rows]
    y = fit.shape * np.log(ages[rows] / ages[rows].max())  # ln(cumulative hazard), but for a constant
    last_failure = y[~suspended].max()
    at_entry = (np.maximum(data.entry[rows] - fit.threshold, 0) / ages[rows].max()) ** fit.shape
    unwatched = np.where(data.entry[rows] > 0, at_entry, 0)
    exposures = count * (np.exp(y) - unwatched)

    # A unit that left within a tenth of the usual wait for a failure from the last one counts as stopped by count.
    # That fades in along a bell curve, so that no bound jumps.
    waits = data.n_failures * (y - last_failure)
    by_date = 1 - np.exp(-((10 * waits) ** 2))
    exposure_by_date = np.sum(by_date * exposures, where=suspended) / exposures.sum()

    # If r failures fall at random within an exposure, all lie in its first part u with the chance u ** r.
    before_last_failure = np.maximum(np.exp(np.minimum(y, last_failure)) - unwatched, 0)
    until_last_failure = np.sum(count * before_last_failure) / exposures.sum()
    overdue = 1 - until_last_failure**data.n_failures
    return exposure_by_date, (exposure_by_date + overdue) / 2


def has_dated_failures(fit: Fit) -> bool:
    """Whether the likelihood falls off towards a shape of 0, so that the weights have a finite sum.

    A failure that is known only to precede an inspection does not help: a flat line explains it too.
    """
    data = fit.data
    if fit.shape_held or not data.has_intervals:
        return True
    return bool(data.count[data.is_failed & (data.lower > max(fit.threshold, 0))].sum() >= 2)


def has_new_units(fit: Fit) -> bool:
    """Whether some unit was watched from new. If none was, the likelihood stays level towards a shape of 0."""
    data = fit.data
    start = max(fit.threshold, 0)
    return fit.shape_held or bool(data.count[(data.entry <= start) & (data.lower > start)].any())


def rising_root(rising: Callable[[float], float]) -> float:
    """Where a rising function of a logarithm crosses 0; infinite if it never does."""
    if rising(-LARGEST_LOG) >= 0:
        return -np.inf
    if rising(LARGEST_LOG) <= 0:
        return np.inf
    end = np.arcsinh(LARGEST_LOG)  # on this scale the search does not waste steps far out
    found = scipy.optimize.brentq(lambda u: rising(np.sinh(u)), -end, end, xtol=1e-12)
    return float(np.sinh(found))
