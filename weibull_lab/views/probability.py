"""The probability plot. Matplotlib is loaded only when one is drawn."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..core.bounds.confidence import METHODS, life_band
from ..core.data.life_data import Array
from ..core.errors import FitError
from ..core.field.model_comparison import ModelComparison
from ..core.fitting.kaplan_meier import KaplanMeier
from ..core.models.fit import Fit
from ..core.models.lognormal import Lognormal
from ..core.options import one_of
from .layers import Dots, Layer, Plottable, dots_of, layers_of
from .legends import MOST_INSIDE, draw_legend
from .marks import Band, draw_layer
from .scales import PAPERS, fraction_range, time_range, to_height
from .style import axis_label, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def probability_plot(
    fit: Plottable,
    ax: Axes | None = None,
    *,
    shifted: bool = True,
    level: float | None = None,
    method: str | None = None,
    label: str | None = None,
    quantity: str = "Time",
    paper: str | None = None,
) -> Axes:
    """Draw a fit, or life data alone, on probability paper. The axes are in time and fraction failed.

    fit: life data, any fit or comparison, the result of kaplan_meier, or a dict of life data or of fits.
    shifted: subtract the threshold, so that the model is a straight line. False keeps the times as recorded.
    level: add a band of two-sided bounds on the B-lives, found by `method` as in confidence_bounds.
    label: a short legend entry for the line, for several fits on the same axes.
    quantity: what the horizontal axis measures, such as "Distance".
    paper: "weibull" or "lognormal". None keeps the paper of `ax`, or takes the one on which the fit is straight.

    >>> import weibull_lab as wl
    >>> fit = wl.fit_regression(wl.load_example("rivets"))
    >>> ax = wl.probability_plot(fit)
    >>> ax.get_xlabel()
    'Time (min)'
    >>> print(ax.get_legend().get_texts()[-1].get_text())
    X on Y: shape 2.02, scale 94.998
    """
    earlier = 0 if ax is None else sum(line.get_gid() == "failures" for line in ax.lines)
    layers = layers_of(fit, is_first=not earlier)
    if level is not None and not any(layer.fit for layer in layers):
        raise _no_band(fit)
    if label is not None:
        layers[0] = replace(layers[0], label=label)
    paper = _paper(paper, layers, ax if earlier else None, isinstance(fit, ModelComparison))
    shifts = [layer.fit.threshold if shifted and isinstance(layer.fit, Fit) else 0.0 for layer in layers]
    dots = [dots_of(layer) for layer in layers]
    fractions = fraction_range(np.concatenate([each.fractions for each in dots]))
    bands = [_band(layer, fractions, shift, level, method) for layer, shift in zip(layers, shifts)]
    times = np.concatenate([_extent(*parts) for parts in zip(layers, dots, shifts, bands)])

    ax = _new_axes(len(layers)) if ax is None else ax
    name = _time_label(literal(quantity), _unit(layers), shifts, ax.get_xlabel() if earlier else None)
    _rule(ax, times, fractions, name, paper, earlier)
    for place, parts in enumerate(zip(layers, dots, shifts, bands), start=earlier):
        draw_layer(ax, *parts, lowest=fractions[0], place=place)
    draw_legend(ax, is_crowded=isinstance(fit, ModelComparison))
    return ax


def _no_band(subject: Plottable) -> FitError:
    if hasattr(subject, "fits"):
        return FitError("A comparison has no band of its own.", "Plot its .fits, or one of them.")
    if isinstance(subject, KaplanMeier):
        return FitError("This estimate is drawn with its own limits.", "Pass the level to kaplan_meier.")
    return FitError("A confidence band needs a fit, not data alone.")


def _paper(paper: str | None, layers: list[Layer], ruled: Axes | None, is_a_contest: bool) -> str:
    if paper is not None:
        return one_of("paper", paper, PAPERS)
    if ruled:
        return "lognormal" if ruled.get_ylabel() == PAPERS["lognormal"].label else "weibull"
    models = [layer.model for layer in layers if layer.model]
    is_lognormal = models and all(isinstance(model, Lognormal) for model in models)
    return "lognormal" if is_lognormal and not is_a_contest else "weibull"


def _unit(layers: list[Layer]) -> str:
    sources = [layer.fit.data if layer.fit else layer.data for layer in layers]
    units = sorted({data.unit for data in sources if data} - {""})
    if len(units) > 1:
        raise FitError(f"The parts have different units: {', '.join(units)}.", "Convert them to one.")
    return "".join(units)


def _band(
    layer: Layer, fractions: tuple[float, float], shift: float, level: float | None, method: str | None
) -> Band | None:
    if level is None or layer.fit is None:
        return None
    heights = np.linspace(to_height(fractions[0]), to_height(fractions[1]), 19)
    lower, upper, used = life_band(layer.fit, heights, level, method)
    return Band(heights, lower - shift, upper - shift, f"{100 * level:g}% bounds on each B-life, by {METHODS[used]}")


def _extent(layer: Layer, dots: Dots, shift: float, band: Band | None) -> Array:
    """The times that must be on the paper."""
    data, fit = layer.data, layer.fit
    if data is None:
        times = layer.model.b_life([1, 63]) if layer.model and layer.is_a_part else np.empty(0)
    else:
        ends = dots.times[[0, -1]] if dots.times.size else data.upper[data.is_failed]
        times = np.concatenate([ends, data.lower[data.is_suspended]]) - shift
        if layer.model and not data.n_failures:
            times = np.append(times, layer.model.b_life(5))
        if isinstance(fit, Fit) and fit.threshold > shift and ends.min(initial=np.inf) < 3 * fit.threshold:
            times = np.append(times, fit.model.b_life(0.5))  # the curve's plunge towards its threshold
    times = times[(times > 0) & (times < np.inf)]
    if band and times.size:  # show where the band crosses B10, but let no runaway bound squeeze the data
        at_b10 = [np.interp(to_height(0.1), band.heights, side) for side in (band.lower, band.upper)]
        times = np.append(times, np.clip(at_b10, times.min() / 4, times.max() * 4))
    return times


def _new_axes(n_layers: int) -> Axes:
    import matplotlib.pyplot as plt

    width = 9 if n_layers >= MOST_INSIDE else 7  # a long legend stands beside the paper
    return plt.subplots(figsize=(width, 4.5), layout="constrained")[1]


def _time_label(quantity: str, unit: str, shifts: list[float], earlier_label: str | None) -> str:
    name = axis_label(quantity + (f" minus the threshold {shifts[0]:.6g}" if shifts[0] else ""), unit)
    is_another = earlier_label not in (None, name) and (shifts[0] or " minus " in str(earlier_label))
    if is_another or len(set(shifts)) > 1:
        return axis_label(f"{quantity} minus each fit's threshold", unit)
    return name


def _rule(ax: Axes, times: Array, fractions: tuple[float, float], name: str, paper: str, earlier: int) -> None:
    """Rule the paper, keeping room for the plots that are already on it."""
    from .paper import rule_paper

    limits = time_range(times)
    if earlier:
        limits = min(limits[0], ax.get_xlim()[0]), max(limits[1], ax.get_xlim()[1])
        fractions = min(fractions[0], ax.get_ylim()[0]), max(fractions[1], ax.get_ylim()[1])
    rule_paper(ax, limits, fractions, name, paper)
