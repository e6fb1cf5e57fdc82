"""The figure of a result. Its margins are fixed, since Matplotlib's own layout would take as long as all the rest."""

import io
from collections.abc import Callable

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..views.legends import BELOW, move_below

WIDTH, PAPER = 7, 3.4  # inches: the figure's width, and the height of the axes
LEFT, RIGHT, TOP = 0.95, 0.3, 0.32


def figure_of(drawing: Callable[[Axes], object], title: str) -> Figure:
    """The legend goes below the axes, where it can hide nothing, and the figure grows to hold it."""
    with matplotlib.style.context("default"):
        figure = Figure()
        FigureCanvasAgg(figure)
        _lay_out(figure, WIDTH, BELOW)
        ax = figure.subplots()
        drawing(ax)
        ax.set_title(title, fontsize=10, y=1)
        legend = move_below(ax).get_window_extent().transformed(figure.dpi_scale_trans.inverted())
        _lay_out(figure, max(WIDTH, LEFT + legend.width + RIGHT), BELOW + legend.height + 0.1)
    return figure


def _lay_out(figure: Figure, width: float, below: float) -> None:
    height = TOP + PAPER + below
    figure.set_size_inches(width, height)
    figure.subplots_adjust(LEFT / width, below / height, 1 - RIGHT / width, 1 - TOP / height)


def png(figure: Figure, dpi: int) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=dpi, facecolor="white")
    return file.getvalue()
