"""Conditional bounds: weigh every shape by its likelihood, and use the exact answer for the scale at each.

If the shape is known and the test stops at its r-th failure, r times (true hazard / fitted hazard) has a gamma
distribution of order r. If it is not known, the same holds at each trial shape, and the shapes are averaged with
the weight likelihood / shape on a grid of ln(shape). For a complete sample or a test stopped by count, these bounds
keep their level exactly, at any size, and they need no simulation.

A test that ends by date or loses units on the way has no exact answer. Its next failure may have been just ahead,
so part of one more failure is counted: see `_allowances`.
"""

from collections.abc import Callable

import numpy as np
from scipy import optimize, special

from .asymptotic import Peak
from .engine.likelihood import Likelihood, Records
from .life_data import Array
from .quantities import Quantity
from .results import Fit

STEPS = np.linspace(-3.2, 2.2, 301)  # 2 sinh(step) is a number of standard errors: from -24 to 9, finest at the peak
BLOCK = 200_000  # rows times shapes in one pass, which bounds the memory
LARGEST_LOG = 700  # exp() of more overflows


class Conditional:
    def __init__(self, fit: Fit) -> None:
        self.fit = fit
        peak = Peak(fit, fit.threshold)
        self.oldest = float(peak.likelihood.oldest[0])
        shape_allowance, self.failure_allowance = _allowances(fit)
        steps = np.zeros(1) if fit.shape_held else STEPS
        error = min(peak.axes[0, 0] / fit.shape, 1.5)  # of ln(shape)
        shapes = fit.shape * np.exp(2 * error * np.sinh(steps))
        offsets, orders, levels = _best_scales(fit, shapes)
        # the area under the likelihood along ln(scale) is its height times its width, 1 / sqrt(order)
        log_weights = levels - np.log(orders) / 2 + (shape_allowance - 1) * np.log(shapes) + np.log(np.cosh(steps))
        log_weights[~np.isfinite(log_weights)] = -np.inf  # at an extreme shape, intervals may give no peak
        weights = np.exp(log_weights - log_weights.max())
        usable = weights > 1e-12
        self.weights = weights[usable] / weights[usable].sum()
        self.shapes, self.offsets, self.orders = shapes[usable], offsets[usable], orders[usable]

    def limit(self, quantity: Quantity, share: float) -> float:
        """The value that has this share of the confidence below it."""
        threshold = self.fit.threshold
        if quantity.kind == "shape":
            below = self.weights.cumsum() - self.weights / 2
            return float(np.exp(np.interp(share, below, np.log(self.shapes))))
        if quantity.kind == "reliability":
            if quantity.at <= threshold:
                return 1.0
            x = np.log((quantity.at - threshold) / self.oldest)
            y = -_root(lambda depth: self._reached(x, -depth) - share)
            return float(np.exp(-np.exp(y)))
        x = _root(lambda x: self._reached(x, quantity.at) - share)  # the scale is the age at height 0
        age = self.oldest * float(np.exp(x))
        return age if quantity.kind == "scale" else threshold + age

    def _reached(self, x: float, y: float) -> float:
        """The confidence that the true line is above the height y at x = ln(age / oldest age)."""
        fitted_y = self.shapes * x - self.offsets
        ratio = np.exp(np.minimum(y - fitted_y, 100))
        return float(self.weights @ special.gammaincc(self.orders + self.failure_allowance, self.orders * ratio))


def _best_scales(fit: Fit, shapes: Array) -> tuple[Array, Array, Array]:
    """At each shape: the best line's offset, the order of its gamma distribution, and its log-likelihood.

    The order is the sharpness of the peak along the offset. For exact times that is the number of failures.
    """
    records = Records.of(fit.data)
    blocks = min(shapes.size, 1 + shapes.size * records.times.size // BLOCK)
    found = []
    for block in np.array_split(shapes, blocks):
        likelihood = Likelihood(records, np.full(block.size, fit.threshold))
        a, b = likelihood.maximum(block)
        found.append([b, likelihood.derivatives(a, b)[4], likelihood.value(a, b)])
    offsets, orders, levels = np.hstack(found)
    return offsets, orders, levels


def _allowances(fit: Fit) -> tuple[float, float]:
    """How much of one more failure to count, for the shape and for the scale. Both are 0 for a test stopped by count.

    For the shape, it is the share of the exposure (the summed cumulative hazard) that belongs to units which left at
    a time of their own. For the scale, it is the mean of that share and of how overdue the next failure was.
    """
    data = fit.data
    suspended = data.upper == np.inf
    ages = np.where(suspended, data.lower, np.maximum(data.lower, fit.threshold) / 2 + data.upper / 2) - fit.threshold
    rows = (ages > 0) & (data.count > 0)
    count, suspended = data.count[rows], suspended[rows]
    y = fit.shape * np.log(ages[rows] / ages[rows].max())
    last = y[~suspended].max()
    exposure = count @ np.exp(y)
    # A unit that left at the last failure, or within a tenth of the usual wait for one, left by count.
    waits = data.n_failures * (y - last)
    by_date = suspended * (1 - np.exp(-((10 * waits) ** 2)))
    share = (count * by_date) @ np.exp(y) / exposure
    overdue = 1 - (count @ np.exp(np.minimum(y, last)) / exposure) ** data.n_failures
    # If most failures are undated, a flat line fits passably, and without this term shapes near 0 take all the weight.
    return share + undated_share(fit) ** 2 / 2, (share + overdue) / 2


def undated_share(fit: Fit) -> float:
    """The share of the failures that are known only to precede some time."""
    data = fit.data
    return data.count[(data.lower <= fit.threshold) & (data.upper < np.inf)].sum() / data.n_failures


def _root(rising: Callable[[float], float]) -> float:
    """Where a rising function of a logarithm crosses 0; infinite if it never does."""
    if rising(-LARGEST_LOG) >= 0:
        return -np.inf
    if rising(LARGEST_LOG) <= 0:
        return np.inf
    end = np.arcsinh(LARGEST_LOG)  # on this scale the search does not waste steps far out
    return float(np.sinh(optimize.brentq(lambda u: rising(np.sinh(u)), -end, end, xtol=1e-12)))
