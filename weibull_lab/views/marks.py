"""Draw the layers of a probability plot: points, suspensions, lines and bands."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.data.life_data import Array, LifeData
from ..core.fitting.kaplan_meier import METHODS, KaplanMeier
from .layers import Dots, Layer
from .scales import to_fraction, to_height
from .style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY, literal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# colour, dashes and marker for the first, second, ... layer on the same axes
LOOKS = [(BLUE, "-", "o"), (RED, "--", "s"), (GREEN, "-.", "^"), (INK, ":", "D")]
LOOKS += [(ORANGE, "--", "v"), (PURPLE, "-.", "P"), (SKY, ":", "X"), (RED, "-", "*"), (GREEN, "--", "<")]
MOST_MARKERS = 2000
AT_THE_FOOT = "suspended, at the foot"


@dataclass(frozen=True)
class Band:
    heights: Array
    lower: Array  # the bounds on the life at each height, less the shift
    upper: Array
    label: str


def draw_layer(ax: Axes, layer: Layer, dots: Dots, shift: float, band: Band | None, lowest: float, place: int) -> None:
    colour, dashes, marker = LOOKS[place % len(LOOKS)]
    label = _entry(layer.label)
    data = layer.data
    if layer.is_a_part:
        dots_label = None if layer.model else label
    else:
        tally = _entry(f"{data.n_failures} failed of {data.n}; {dots.rule}") if data and data.n_failures else None
        dots_label = tally if layer.model else label or tally
    _draw_failures(ax, dots, shift, {"color": colour, "marker": marker}, dots_label)
    if data and layer.is_a_part:
        _draw_suspensions(ax, data, shift, colour, 0.025 + 0.025 * (place % 4), AT_THE_FOOT)
    elif data:
        _draw_suspensions(ax, data, shift, GREY, 0.025, _suspended(data, shift))
    if layer.estimate:
        _draw_limits(ax, layer.estimate, colour)
    if layer.model:
        look: dict[str, Any] = {"color": colour, "linestyle": dashes}
        if layer.is_a_part and dots.times.size:
            look |= {"marker": marker, "markevery": []}  # the marker shows in the legend alone
        elif dots.times.size > 500:  # so many dots would hide their own colour
            look["color"] = INK
        along = to_fraction(np.linspace(min(-16, float(to_height(lowest))), 3.5, 400))
        lives = layer.model.b_life(100 * along) - shift
        ax.plot(lives[lives > 0], along[lives > 0], label=label, **look)
    if band:
        _draw_band(ax, band, colour, layer.is_a_part)


def _entry(text: str) -> str:
    """Matplotlib would drop an entry that starts with an underscore."""
    lines = "\n".join(map(literal, text.split("\n")))
    return f" {lines}" if lines.startswith("_") else lines


def _draw_failures(ax: Axes, dots: Dots, shift: float, look: dict[str, Any], label: str | None) -> None:
    pairs = np.column_stack([dots.times - shift, dots.fractions])
    if len(pairs) > MOST_MARKERS:  # thinned least in the tails
        ends = np.geomspace(1, len(pairs), MOST_MARKERS // 2).astype(int)
        pairs = pairs[np.union1d(ends - 1, len(pairs) - ends)]
    if pairs.size and any(np.array_equal(line.get_xydata(), pairs) for line in ax.lines):
        ax.plot([], [], gid="failures")  # another fit to the same points
        return
    # a crowd of points is small and pale, and lies under the line
    look = look | ({"markersize": 5.5, "zorder": 3} if len(pairs) < 80 else {"markersize": 4, "alpha": 0.5, "mew": 0})
    ax.plot(*pairs.T, linestyle="", gid="failures", label=label, **look)


def _suspended(data: LifeData, shift: float) -> str:
    text = f"{data.n_suspensions} suspended"
    if hidden := int(data.count[data.is_suspended & (data.lower <= shift)].sum()):
        text += f" ({hidden} at or before the axis starts)"
    return text


def _draw_suspensions(ax: Axes, data: LifeData, shift: float, colour: str, height: float, label: str) -> None:
    if not data.is_suspended.any():
        return
    times = data.lower[data.is_suspended] - shift
    stride = 1 + times.size // MOST_MARKERS
    times = times[times > 0][::stride]
    namesakes = [line for line in ax.lines if line.get_label() == label]
    if colour == GREY and any(np.array_equal(line.get_xdata(), times) for line in namesakes):
        return  # another fit to the same data has drawn them
    is_named = namesakes and colour != GREY
    look: dict[str, Any] = {"color": colour, "mfc": "none", "transform": ax.get_xaxis_transform()}
    ax.plot(times, np.full(times.size, height), ">", label=None if is_named else label, **look)


def _draw_limits(ax: Axes, estimate: KaplanMeier, colour: str) -> None:
    label = f"{METHODS[estimate.method]} at {100 * estimate.level:g}%"
    lower, upper = (np.clip(limit, 1e-15, 1 - 1e-15) for limit in (estimate.lower, estimate.upper))
    if estimate.data.has_intervals:  # between the points, the curve is unknown
        ax.vlines(estimate.times, lower, upper, color=colour, alpha=0.5, label=label)
        return
    times = np.append(estimate.times, estimate.data.oldest)
    fractions, lower, upper = (np.append(each, each[-1]) for each in (estimate.fractions, lower, upper))
    ax.step(times, fractions, where="post", color=colour, linewidth=1)
    ax.fill_between(times, lower, upper, step="post", color=colour, alpha=0.16, linewidth=0, label=label)


def _draw_band(ax: Axes, band: Band, colour: str, is_a_part: bool) -> None:
    left, right = ax.get_xlim()
    lower, upper = (np.clip(side, left / 100, right * 100) for side in (band.lower, band.upper))
    is_named = is_a_part and any(area.get_label() == band.label for area in ax.collections)
    label = None if is_named else band.label
    ax.fill_betweenx(to_fraction(band.heights), lower, upper, color=colour, alpha=0.16, linewidth=0, label=label)
