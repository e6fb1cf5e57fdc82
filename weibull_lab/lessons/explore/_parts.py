"""Pieces that the widgets share."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ...core.data.life_data import Array, LifeData, life_data, refuse_late_entry
from ...core.data.ranks import Points, plotting_points
from ...core.fitting.regression import fit_regression
from ...core.models.fit import Fit, a_fit
from ...core.models.weibull import Weibull
from ...views import narrow
from ...views.paper import rule_paper
from ...views.scales import fraction_range, time_range, to_fraction
from ...views.style import BLUE, GREY, GRID, INK, RED
from ...views.widget import Control

Look = dict[str, Any]
DOTS: Look = {"color": BLUE, "marker": "o", "linestyle": "", "markersize": 5, "zorder": 3}
RINGS: Look = {"color": GREY, "marker": "o", "linestyle": "", "markersize": 5, "markerfacecolor": "none"}
HERE: Look = {"color": RED, "marker": "D", "linestyle": "", "markersize": 7, "zorder": 4}
LINE: Look = {"color": BLUE, "linewidth": 1.8}
RIVAL: Look = {"color": RED, "linestyle": "--", "linewidth": 1.8}
FAINT: Look = {"color": GREY, "linestyle": "-.", "linewidth": 1.2}
TRUTH: Look = {"color": INK, "linestyle": ":", "linewidth": 1.8}
SHADE: Look = {"color": BLUE, "alpha": 0.2, "linewidth": 0}
HEIGHTS = to_fraction(np.linspace(-10, 2.6, 120))
PLAIN_WORDS = {
    "benard": "Benard",
    "exact": "exact median",
    "mean": "mean rank",
    "hazen": "Hazen",
    "x_on_y": "X on Y",
    "y_on_x": "Y on X",
    "fisher": "Fisher matrix",
    "likelihood_ratio": "likelihood ratio",
}
TIE_WORDS = {"each": "a rank each", "highest": "highest rank", "mean": "average rank"}


def buttons(name: str, values: Iterable[str], start: str) -> Control:
    """A choice among an option's values, in plain words."""
    return Control(name, name, list(values), start, words=TIE_WORDS if name == "ties" else PLAIN_WORDS)


def key(figure: Figure, entries: dict[str, Look]) -> None:
    """A legend above the axes, where nothing that moves can cover it."""
    handles = [Line2D([], [], label=name, **look) for name, look in entries.items()]
    for handle in handles:
        handle.set_linewidth(handle.get_linewidth() or 9)  # a shaded area has no outline
    columns = min(4, len(handles))
    if figure.get_figwidth() <= narrow.WIDTH:
        columns = 2 if max(map(len, entries)) <= 23 else 1
    figure.legend(handles=handles, loc="outside upper center", ncols=columns, frameon=False, fontsize=9)


def panel(ax: Axes, x: tuple[str, float, float], y: tuple[str, float, float]) -> Axes:
    """Plain axes, each given as its label and its limits."""
    ax.set(xlabel=x[0], xlim=x[1:], ylabel=y[0], ylim=y[1:], axisbelow=True)
    ax.grid(color=GRID, linewidth=0.7)
    return ax


def padded(values: Any) -> tuple[float, float]:
    low, high = float(np.min(values)), float(np.max(values))
    margin = 0.08 * (high - low) or 0.5
    return low - margin, high + margin


def paper_for(ax: Axes, times: Any, fractions: Any, label: str) -> Axes:
    rule_paper(ax, time_range(np.asarray(times)), fraction_range(np.asarray(fractions)), label)
    return ax


def draw_model(ax: Axes, model: Weibull, look: Look, shift: float = 0.0) -> None:
    ax.plot(np.maximum(model.b_life(100 * HEIGHTS) - shift, ax.get_xlim()[0] / 10), HEIGHTS, **look)


def draw_points(ax: Axes, points: Points, look: Look = DOTS, shift: float = 0.0) -> None:
    ax.plot(points.times - shift, points.fractions, **look)


def round_values(low: float, high: float, about: int) -> Array:
    """Round numbers from `low` up to but not including `high`."""
    values = np.array(MaxNLocator(about, steps=[1, 2, 5, 10]).tick_values(low, high))
    return values[(values >= low) & (values < high * (1 - 1e-9))]


def watched_from_new(data: LifeData) -> LifeData:
    refuse_late_entry(life_data(data), "This widget", "Use fit_mle, with confidence_bounds and probability_plot.")
    return data


def points_of(fit: Fit) -> Points:
    return plotting_points(watched_from_new(a_fit(fit).data), positions=fit.positions, ties=fit.ties)


def refit(fit: Fit, **changes: Any) -> Fit:
    """A regression with the conventions of `fit`, but for `changes`."""
    rule = {"held": fit.threshold, "estimate": "max_r2"}.get(fit.threshold_rule, fit.threshold_rule)
    options: dict[str, Any] = {"data": fit.data, "threshold": rule, "positions": fit.positions, "ties": fit.ties}
    options["direction"] = fit.direction or "x_on_y"
    return fit_regression(**options | changes)


def figures(value: float, digits: int = 3) -> str:
    """A number to so many significant digits, without an exponent at everyday sizes."""
    return f"{float(f'{value:.{digits}g}'):,.10g}"


def summary(fit: Fit, always: bool = False) -> str:
    text = f"shape {fit.shape:.2f}, scale {figures(fit.scale)}"
    if always or fit.n_parameters == 3 or fit.threshold != 0:
        return f"threshold {figures(fit.threshold, 4)}, {text}"
    return text
