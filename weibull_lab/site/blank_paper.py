"""A sheet of Weibull paper to print. A unit of x is as long as a unit of y, so a ruler reads the shape."""

import io
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from ..core.data.ranks import height
from .pictures import Picture, store

SHEET = (8.27, 11)  # inches: as wide as A4 and as tall as US Letter, so it fits both
UNIT = 0.92  # inches
PERCENTS = [0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 20, 30, 40, 50, 63.2, 80, 90, 95, 99, 99.9]
FINE_PERCENTS = [*np.arange(0.3, 1, 0.1), 1.5, *range(4, 10), 12, 14, 16, 18, 25, 35, 45, 55, 60, 70, 75, 85]
STEPS = [1, 2, 3, 5]
FINE_STEPS = [1.2, 1.4, 1.6, 1.8, 2.5, 3.5, 4, 4.5, 6, 7, 8, 9]
DECADES = [1, 10, 100]


def blank_paper() -> Figure:
    figure = Figure(figsize=SHEET)
    across, up = (0, np.log(1000)), (height(0.001), height(0.999))
    size = UNIT * np.array([np.ptp(across), np.ptp(up)]) / SHEET
    ax = figure.add_axes((0.115, 0.1, size[0], size[1]), xlim=across, ylim=up)
    _rule(ax)
    ax.set(xlabel="Life, in units of ____________", ylabel="Failed (%)")
    ax.secondary_yaxis("right").set(ylabel="y = ln[−ln(1 − F)]", yticks=range(-6, 2))
    figure.text(0.115, 0.91, "Weibull paper", fontsize=16)
    figure.text(0.115, 0.87, f"Part {'_' * 24}    Number tested {'_' * 7}    Shape {'_' * 9}    Scale {'_' * 12}")
    figure.text(0.115, 0.035, "Shape: the line's rise over its run, by ruler. Scale: its life at 63.2%.", fontsize=9)
    return figure


def _rule(ax: Axes) -> None:
    times = [*np.outer(DECADES, STEPS).ravel(), 1000]
    ax.set_xticks(np.log(times), [f"{time:g}" for time in times])
    ax.set_xticks(np.log(np.outer(DECADES, FINE_STEPS).ravel()), minor=True)
    ax.set_yticks(height(np.array(PERCENTS) / 100), [f"{percent:g}" for percent in PERCENTS])
    ax.set_yticks(height(np.array(FINE_PERCENTS) / 100), minor=True)
    ax.grid(which="major", color="0.45", linewidth=0.6)
    ax.grid(which="minor", color="0.75", linewidth=0.35)
    ax.tick_params(which="minor", length=0)
    ax.axhline(0, color="black", linewidth=1.2, linestyle="--")


def write_blank_paper(downloads: Path, pictures: Path) -> Picture:
    """Write the PDF, and return a preview of it."""
    figure, png = blank_paper(), io.BytesIO()
    figure.savefig(downloads / "weibull-paper.pdf", metadata={"Title": "Weibull paper", "CreationDate": None})
    figure.savefig(png, format="png", dpi=100, facecolor="white")
    return store([Image.open(png).convert("RGB")], pictures, 560, colours=32)[0]
