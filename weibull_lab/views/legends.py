"""A legend below the axes, where it hides no point."""

from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.transforms import ScaledTranslation

BELOW = 0.5  # inches, which the ticks and the label of the axis take
LONGEST_LINE = 96  # letters
LONGEST_PAIR = 86  # letters of two columns together


def move_below(ax: Axes) -> Legend:
    """Put the axes' legend under them. The figure must make room for it."""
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
