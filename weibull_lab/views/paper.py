"""Probability paper. The axes keep times and fractions, so a reader can draw on them."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, Locator, LogLocator, MaxNLocator, NullFormatter

from ..core.data.life_data import Array
from .scales import PAPERS, Paper
from .style import GREY, GRID, plain

# in order of importance: a label is dropped if it would touch an earlier one
PERCENTS = [10, 1, 90, 99, 0.1, 30, 5, 2, 20, 50, 99.9, 0.5, 0.2, 80, 99.99, 40, 0.01]
PERCENTS += [0.05, 0.02, *10.0 ** -np.arange(3, 15)]


class _Ticks(Locator):
    """The first candidates that leave room for each other's labels."""

    def __init__(self, ax: Axes) -> None:
        self.ax = ax

    def spaced(self, candidates: Sequence[float], places: Array, room: Array) -> list[float]:
        kept: list[int] = []
        for i in np.flatnonzero((places >= 0) & (places <= 1)):
            if all(abs(places[i] - places[j]) >= (room[i] + room[j]) / 2 for j in kept):
                kept.append(int(i))
        return sorted(candidates[i] for i in kept)


class _PercentTicks(_Ticks):
    def __init__(self, ax: Axes, paper: Paper) -> None:
        super().__init__(ax)
        self.paper = paper

    def __call__(self) -> list[float]:
        to_height = self.paper.to_height
        fractions = np.append(self.paper.anchor, np.array(PERCENTS) / 100)
        low, high = to_height(np.array(self.ax.get_ylim()))
        room = 0.2 * self.ax.figure.dpi / self.ax.bbox.height
        places = (to_height(fractions) - low) / (high - low)
        return self.spaced(fractions.tolist(), places, np.full(fractions.size, room))


class _TimeTicks(_Ticks):
    def __call__(self) -> list[float]:
        low, high = sorted(self.ax.get_xlim())
        if high / low < 4:
            times = np.array(MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(low, high))
            times = times[times > 0]
        else:
            decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
            times = np.outer(_steps_in_a_decade(high / low), decades).ravel()
        room = np.array([0.09 * len(plain(time)) + 0.15 for time in times]) * self.ax.figure.dpi / self.ax.bbox.width
        return self.spaced(times.tolist(), np.log(times / low) / np.log(high / low), room)


def _steps_in_a_decade(span: float) -> list[float]:
    """In order of importance. The wider the span of times, the fewer."""
    if span > 3000:
        return [1]
    if span > 15:
        return [1, 2, 5]
    return [1, 2, 5, 3, 7, 4, 1.5]


def rule_paper(
    ax: Axes, times: tuple[float, float], fractions: tuple[float, float], label: str, paper: str = "weibull"
) -> None:
    scales = PAPERS[paper]
    ax.set_xscale("log")
    ax.set_yscale("function", functions=(scales.to_height, scales.to_fraction))
    ax.set(xlim=times, ylim=fractions, xlabel=label, ylabel=scales.label)
    ax.xaxis.set_major_locator(_TimeTicks(ax))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: plain(time)))
    ax.xaxis.set_minor_locator(LogLocator(subs=range(2, 10)))
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.yaxis.set_major_locator(_PercentTicks(ax, scales))
    ax.yaxis.set_major_formatter(FuncFormatter(lambda p, _: f"{100 * p:.{3 if p < 0.9 else 4}g}%"))
    ax.grid(color=GRID, linewidth=0.7)
    ax.set_axisbelow(True)
    for line in [line for line in ax.lines if line.get_gid() == "anchor"]:
        line.remove()
    ax.axhline(scales.anchor, color=GREY, linewidth=0.9, linestyle=":", gid="anchor")
