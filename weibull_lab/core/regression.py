"""Rank regression: the least-squares line through the points on Weibull paper."""

import numpy as np

from .distribution import Weibull
from .engine.lines import Plots
from .errors import FitError, number, one_of
from .life_data import LifeData
from .ranks import Points, plotting_points
from .results import Fit, model_notes

DIRECTIONS = ("x_on_y", "y_on_x")
SEARCHES = ("max_r2", "zero_curvature")


def fit_regression(
    data: LifeData,
    *,
    threshold: float | str = 0.0,
    positions: str | None = None,
    ties: str | None = None,
    direction: str = "x_on_y",
    shape: float | None = None,
) -> Fit:
    """Fit a Weibull by least squares on probability paper.

    threshold: a number holds it; "max_r2" or "zero_curvature" searches for it.
    positions: "benard", "mean", "hazen" or "exact". Suspensions give Johnson's adjusted ranks.
    ties: "each" plots every unit; "highest" or "mean" plots one point for each distinct time.
    direction: "x_on_y" minimises the errors in time, "y_on_x" those in probability.
    shape: a number holds it.
    """
    one_of("direction", direction, DIRECTIONS)
    shape = None if shape is None else number("shape", shape, above=0)
    rule = one_of("A regression's threshold search", threshold, SEARCHES) if isinstance(threshold, str) else "held"
    points = plotting_points(data, positions=positions, ties=ties)
    distinct = require_points(data, points, 3 if rule != "held" else 2 if shape is None else 1)
    plots = Plots(points.times[None], points.y[None])
    limit = threshold_limit(data, points)
    with np.errstate(all="ignore"):  # a degenerate line is caught below
        if rule == "held":
            value = held_threshold(threshold, points.times[0])
            notes = []
            if value > limit:
                notes.append(f"The threshold lies inside the first class, which starts at {limit:g}.")
        else:
            value = float(plots.threshold(rule, np.array([limit]))[0]) if limit > 0 else 0.0
            notes = _search_notes(value, limit, distinct, shape is not None)
        slope, scale, r_squared = (float(column[0]) for column in plots.fit(value, direction, shape))
    if data.is_grouped and points.ties != "highest":
        notes.append("Class midpoints bias a regression at any n. For bounds, use fit_mle.")
    if distinct == 2 and shape is None:
        notes.append("Two distinct times fix a line exactly, so nothing here tests the model.")
    model = fitted_model(slope, scale, value)
    return Fit(
        model=model,
        data=data,
        method="regression",
        threshold_rule=rule,
        shape_held=shape is not None,
        notes=(*model_notes(model, data), *notes),
        positions=points.positions,
        ties=points.ties,
        direction=direction,
        r_squared=r_squared if distinct > 1 else None,
    )


def first_failure(data: LifeData) -> float:
    """The first failure time, or the lower limit of the first class that holds a failure."""
    return float(data.lower[(data.upper < np.inf) & (data.count > 0)][0])


def threshold_limit(data: LifeData, points: Points) -> float:
    """Where a threshold search ends. A class plotted at its upper limit leaves room inside it; a midpoint does not."""
    return float(points.times[0]) if points.ties == "highest" else first_failure(data)


def held_threshold(threshold: object, first: float) -> float:
    value = number("threshold", threshold)
    if value >= first:
        raise FitError(f"The threshold {value:g} must lie below the first failure, at {first:g}.")
    return value


def fitted_model(shape: float, scale: float, threshold: float) -> Weibull:
    if not (0 < shape < np.inf and 0 < scale < np.inf):
        raise FitError("The fit overflows: the times are too close or too far apart for this shape and threshold.")
    return Weibull(shape=shape, scale=scale, threshold=threshold)


def require_points(data: LifeData, points: Points, needed: int) -> int:
    """The number of distinct times, if there are enough of them."""
    if not points.times.size:
        raise FitError("There are no failures, so there is nothing to plot. Lesson 11 shows what to do.")
    distinct = 1 + int(np.count_nonzero(points.times[1:] != points.times[:-1]))
    if distinct < needed:
        cause = "All failure times are equal" if distinct == 1 < data.n_failures else "Too few points"
        advice = "Hold the threshold" if needed == 3 else "Hold the shape, as in shape=2"
        raise FitError(f"{cause}: this needs {needed} distinct failure times, not {distinct}. {advice}.")
    return distinct


def _search_notes(threshold: float, limit: float, distinct: int, shape_held: bool) -> list[str]:
    notes = []
    if limit == 0:
        notes.append("The first class starts at 0, which leaves no room for a threshold. It is 0.")
    elif threshold == 0:
        notes.append("The best threshold is at or below 0, so it stays at 0: this is the two-parameter fit.")
    elif limit - threshold < 1e-12 * limit:
        notes.append(f"The search ran up to its limit, the first failure at {limit:g}, and stays just inside.")
    if threshold > 0 and distinct <= 20:
        notes.append(
            f"A threshold from {distinct} distinct times is weak evidence. "
            "Ask for more than 20, and for a physical reason."
        )
    if shape_held:
        notes.append("The threshold straightens the points whatever their slope. The shape is held afterwards.")
    return notes
