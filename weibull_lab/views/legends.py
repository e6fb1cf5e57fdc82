"""The legend of a probability plot, placed where it hides no point."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

from .marks import AT_THE_FOOT

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend

MOST_INSIDE, MOST_NAMED = 6, 18  # entries
UPPER_LEFT: dict[str, Any] = {"loc": "upper left"}
LOWER_RIGHT: dict[str, Any] = {"loc": "lower right", "bbox_to_anchor": (1, 0.04)}  # above the suspensions
BELOW = 0.5  # inches, which the ticks and the label of the axis take
LONGEST_LINE = 96  # letters
LONGEST_PAIR = 76  # letters of two columns together


def draw_legend(ax: Axes, is_crowded: bool) -> None:
    """In a free corner, or else outside the paper. `is_crowded` if lines cross the upper left corner."""
    entries = list(zip(*ax.get_legend_handles_labels()))
    entries.sort(key=lambda entry: entry[1] == AT_THE_FOOT)
    title = f"The first {MOST_NAMED} of {len(entries)}" if len(entries) > MOST_NAMED else None
    handles, labels = zip(*entries[:MOST_NAMED])
    look: dict[str, Any] = {"title": title, "fontsize": 8.5, "framealpha": 0.85}
    if len(entries) > MOST_INSIDE:
        ax.legend(handles, [textwrap.fill(label, 34) for label in labels], bbox_to_anchor=(1, 1), **UPPER_LEFT, **look)
        return
    for corner in (LOWER_RIGHT, UPPER_LEFT) if is_crowded else (UPPER_LEFT, LOWER_RIGHT):
        if not _hides_a_point(ax, ax.legend(handles, labels, **corner, **look)):
            return
    move_below(ax)


def _hides_a_point(ax: Axes, legend: Legend) -> bool:
    box = legend.get_window_extent()
    points = [line for line in ax.lines if line.get_linestyle() == "None"]
    return any(box.count_contains(line.get_transform().transform(line.get_xydata())) for line in points)


def move_below(ax: Axes) -> Legend:
    """Put the axes' legend under them. The figure must make room for it."""
    from matplotlib.transforms import ScaledTranslation

    old = ax.get_legend()
    assert old is not None
    handles = [handle for handle in old.legend_handles if handle]
    labels = [_shortened(text.get_text()) for text in old.get_texts()]
    half = (len(labels) + 1) // 2
    pair = max(map(len, labels[:half])) + max(map(len, labels[half:]), default=0)
    return ax.legend(
        handles,
        labels,
        title=old.get_title().get_text(),
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=ax.transAxes + ScaledTranslation(0, -BELOW, ax.figure.dpi_scale_trans),
        borderaxespad=0,
        ncols=2 if pair <= LONGEST_PAIR else 1,
        fontsize=9,
        frameon=False,
    )


def _shortened(label: str) -> str:
    """On one line. A name may be of any length, and its two ends are the likeliest to tell it from the others."""
    line = label.replace("\n", " ").replace(r"\$", "$")
    if len(line) > LONGEST_LINE:
        line = f"{line[: LONGEST_LINE // 3]}…{line[-2 * LONGEST_LINE // 3 :]}"
    return line.replace("$", r"\$")
