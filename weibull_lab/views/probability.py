"""The probability plot. Matplotlib is loaded only when one is drawn."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..core.bounds import METHODS, life_band
from ..core.errors import FitError, number
from ..core.life_data import Array, LifeData
from ..core.ranks import Points, life_data, plotting_points
from ..core.regression import first_failure, require_points
from ..core.results import THRESHOLD_RULES, Fit, ranking
from .style import BLUE, GREEN, GREY, INK, RED, axis_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# colour, dashes and marker for the first, second, ... plot on the same axes
LOOKS = [(BLUE, "-", "o"), (RED, "--", "s"), (GREEN, "-.", "^"), (INK, ":", "D")]
MOST_MARKERS = 2000


def probability_plot(
    fit: Fit | LifeData,
    ax: Axes | None = None,
    *,
    shifted: bool = True,
    level: float | None = None,
    method: str | None = None,
    label: str | None = None,
    quantity: str = "Time",
) -> Axes:
    """Draw a fit, or life data alone, on Weibull paper. The axes are in time and fraction failed.

    shifted: subtract the threshold, so that the model is a straight line. False keeps the times as recorded.
    level: add a band of two-sided bounds on the B-lives, found by `method` as in confidence_bounds.
    label: a short legend entry in place of the conventions, for several plots on the same axes.
    quantity: what the horizontal axis measures, such as "Distance".
    """
    from . import paper
    from .style import literal

    model_fit = fit if isinstance(fit, Fit) else None
    data = model_fit.data if model_fit else life_data(fit)
    if level is not None and (not model_fit or not number("level", level, above=0, below=1)):
        raise FitError("A confidence band needs a fit, not data alone.")
    points = _points(data, model_fit)
    shift = model_fit.threshold if model_fit and shifted else 0.0
    times = _extent(data, points, model_fit, shift)
    fractions = paper.fraction_range(points.fractions if points else np.empty(0))
    heights = np.linspace(*paper.to_height(np.array(fractions)), 13)
    band = life_band(model_fit, heights, level, method) if model_fit and level else None
    if band:  # show where the band crosses B10, but let no runaway bound squeeze the data
        ends = np.array([np.interp(-2.25, heights, side) for side in band[:2]]) - shift
        times = np.append(times, np.clip(ends, times.min() / 4, times.max() * 4))

    ax = _new_axes() if ax is None else ax
    earlier = sum(line.get_gid() == "failures" for line in ax.lines)
    name = literal(quantity) + (f" minus the threshold {shift:.6g}" if shift else "")
    if earlier:
        times, fractions = np.append(times, ax.get_xlim()), paper.fraction_range(np.array([]))
        fractions = min(fractions[0], ax.get_ylim()[0]), max(fractions[1], ax.get_ylim()[1])
        if ax.get_xlabel() != axis_label(name, data.unit) and (shift or "minus the" in ax.get_xlabel()):
            name = f"{literal(quantity)} minus each fit's threshold"
    paper.rule_paper(ax, paper.time_range(times, 0.02 if earlier else 0.08), fractions, axis_label(name, data.unit))

    colour, dashes, marker = LOOKS[earlier % len(LOOKS)]
    label = None if label is None else literal(label)
    _draw_points(ax, data, points, shift, colour, marker, label, bool(model_fit))
    if model_fit:
        along = paper.to_fraction(np.linspace(-16, 3, 400))
        lives = model_fit.model.b_life(100 * along) - shift
        ax.plot(
            lives[lives > 0],
            along[lives > 0],
            color=colour,
            linestyle=dashes,
            label=label or _legend(model_fit),
        )
    if band and level:
        lower, upper = (np.clip(side - shift, ax.get_xlim()[0] / 100, ax.get_xlim()[1] * 100) for side in band[:2])
        text = f"{100 * level:g}% bounds on each B-life, by {METHODS[band[2]]}"
        ax.fill_betweenx(paper.to_fraction(heights), lower, upper, color=colour, alpha=0.16, linewidth=0, label=text)
    ax.legend(loc="upper left", fontsize=8.5, framealpha=0.85)
    return ax


def _new_axes() -> Axes:
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=(7, 4.5), layout="constrained")[1]


def _points(data: LifeData, fit: Fit | None) -> Points | None:
    if fit and fit.method == "regression":
        return plotting_points(data, positions=fit.positions, ties=fit.ties)
    if fit and data.has_intervals and not data.is_grouped:
        return None
    # the likelihood knows a class's count at its upper limit, and its threshold may pass the midpoint
    ties = "highest" if fit and data.is_grouped else "mean" if data.n_failures > 1_000_000 else None
    points = plotting_points(data, ties=ties)
    require_points(points, 1)
    return points


def _extent(data: LifeData, points: Points | None, fit: Fit | None, shift: float) -> Array:
    """The times that must be on the paper."""
    ends = points.times[[0, -1]] if points else data.upper[data.upper < np.inf]
    times = np.concatenate([ends, data.lower[data.upper == np.inf]]) - shift
    times = times[times > 0]
    if fit and fit.threshold > shift and first_failure(data) < 3 * fit.threshold:
        times = np.append(times, fit.model.b_life(0.5))  # the curve's plunge towards its threshold
    return times


def _draw_points(
    ax: Axes,
    data: LifeData,
    points: Points | None,
    shift: float,
    colour: str,
    marker: str,
    label: str | None,
    fitted: bool,
) -> None:
    if points is None:
        ax.plot([], [], " ", gid="failures", label=f"n = {data.n}; overlapping intervals have no plotted points")
    else:
        text = f"{data.n_failures} failed of {data.n}; {ranking(points.positions, points.ties)}"
        ends = np.geomspace(1, points.times.size, MOST_MARKERS).astype(int)  # thinned least in the tails
        few = np.union1d(ends - 1, points.times.size - ends) if points.times.size > MOST_MARKERS else slice(None)
        (dots,) = ax.plot(points.times[few] - shift, points.fractions[few], marker, color=colour, gid="failures")
        dots.set(markersize=5.5 if points.times.size < 80 else 3, zorder=3)
        if label is None or not fitted:
            dots.set_label(label or text)
    left = data.lower[data.upper == np.inf] - shift
    if left.size and not any(line.get_gid() == "suspensions" for line in ax.lines):
        hidden = int(data.count[data.upper == np.inf][left <= 0].sum())
        text = f"{data.n_suspensions} suspended" + f" ({hidden} at or before the axis starts)" * (hidden > 0)
        left = left[left > 0][:: 1 + left.size // MOST_MARKERS]
        foot = ax.get_xaxis_transform()
        ax.plot(
            left,
            np.full(left.size, 0.025),
            ">",
            color=GREY,
            mfc="none",
            transform=foot,
            gid="suspensions",
            label=text,
        )


def _legend(fit: Fit) -> str:
    method = "Likelihood" if fit.method == "likelihood" else "X on Y" if fit.direction == "x_on_y" else "Y on X"
    text = f"{method}: shape {fit.shape:.3g}{' (held)' * fit.shape_held}, scale {fit.scale:.5g}"
    if fit.threshold or fit.threshold_rule != "held":
        return f"{text},\nthreshold {fit.threshold:.5g} ({THRESHOLD_RULES[fit.threshold_rule]})"
    return text
