"""What the likelihood looks like around its peak: its curvature, and its ridge along the shape."""

from typing import NamedTuple

import numpy as np

from ..data.life_data import Array
from ..models.fit import Fit
from ..models.weibull import Weibulls
from .weibull_peak import Likelihood, Records

STEPS = np.linspace(-3.2, 2.2, 301)  # 2 sinh(step) is a number of standard errors: from -24 to 9, finest at the peak
BLOCK = 200_000  # rows times shapes in one pass, which bounds the memory


class Peak:
    """The peak over shape and scale at one threshold, in the (a, b) of likelihood.py."""

    def __init__(self, fit: Fit, threshold: float) -> None:
        self.likelihood = Likelihood(Records.of(fit.data), np.array([threshold]))
        self.a, self.b = self.likelihood.maximum(fit.held_shape)
        self.level = float(self.likelihood.value(self.a, self.b)[0])
        _, _, aa, ab, bb = (term[0] for term in self.likelihood.derivatives(self.a, self.b))
        # The columns are two independent moves of one standard error: along a with the best b in tow, and along b.
        shape_error = 0.0 if fit.shape_held else 1 / np.sqrt(aa - ab**2 / bb)
        self.axes = np.array([[shape_error, 0], [-shape_error * ab / bb, 1 / np.sqrt(bb)]])

    def moved(self, steps: Array) -> tuple[Array, Array]:
        da, db = self.axes @ steps
        if self.likelihood.has_late_entry:  # move straight in (a, b - ln a), where the contours are convex
            db = db + np.log1p(da / self.a) - da / self.a
        return self.a + da, self.b + db

    def models(self, steps: Array) -> Weibulls:
        return self.likelihood.models(*self.moved(steps))


def covariance(fit: Fit) -> Array:
    """The inverse of the information matrix, for the shape, ln(scale), and the threshold in scales.

    It is the sum of move * move over independent moves of one standard error. A held parameter gets zeros.
    """
    peak = Peak(fit, fit.threshold)
    a, b = peak.a[0], peak.b[0]
    to_parameters = np.array([[1, 0], [-b / a**2, 1 / a], [0, 0]])  # ln(scale) = b / a + a constant
    moves = to_parameters @ peak.axes
    if not fit.threshold_held:
        moves = np.column_stack([moves, _move_along_profile(fit)])
    return moves @ moves.T


def _move_along_profile(fit: Fit) -> Array:
    """One standard error of the threshold, with the best shape and scale in tow, by central differences."""
    step = 1e-4 * (fit.data.first_failure - fit.threshold)
    likelihood = Likelihood(Records.of(fit.data), fit.threshold + np.array([-step, step]))
    a, b = likelihood.maximum(fit.held_shape)
    before, after = likelihood.threshold_slope(a, b)
    error = np.sqrt(2 * step / (before - after))
    models = likelihood.models(a, b)
    change = np.diff([models.shape, np.log(models.scale), models.threshold / fit.scale])[:, 0]
    return change / (2 * step) * error


class TrialShapes(NamedTuple):
    """For each shape of a grid, the most likely line y = intercept + shape * x, with x = ln(age / unit)."""

    shapes: Array
    spacings: Array  # of the grid, but for a constant factor
    intercepts: Array
    likelihoods: Array  # as a share of the highest
    orders: Array  # the sharpness of the peak along the intercept. For exact times, the number of failures
    unit: float


def trial_shapes(fit: Fit) -> TrialShapes:
    peak = Peak(fit, fit.threshold)
    steps = np.zeros(1) if fit.shape_held else STEPS
    error = min(peak.axes[0, 0] / fit.shape, 1.5)  # of ln(shape)
    shapes = fit.shape * np.exp(2 * error * np.sinh(steps))
    records = Records.of(fit.data)
    blocks = min(shapes.size, 1 + shapes.size * records.times.size // BLOCK)
    found = []
    for block in np.array_split(shapes, blocks):
        likelihood = Likelihood(records, np.full(block.size, fit.threshold))
        a, b = likelihood.maximum(block)
        found.append([b, likelihood.derivatives(a, b).bb, likelihood.value(a, b)])
    b, orders, levels = np.hstack(found)
    likelihoods = np.exp(levels - peak.level)
    # Shapes too unlikely to matter are dropped, and so are extreme ones at which intervals give no peak.
    kept = (likelihoods * (fit.shape / shapes) > 1e-14) & (orders > 0)
    spacings = shapes * np.cosh(steps)
    unit = float(peak.likelihood.oldest[0])
    return TrialShapes(shapes[kept], spacings[kept], -b[kept], likelihoods[kept], orders[kept], unit)
