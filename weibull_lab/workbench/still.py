"""One worked example as a picture, for where the workbench cannot run: a stored notebook, or a web page."""

import matplotlib.style
from matplotlib.figure import Figure

from ..core.models.fit import Fit
from ..views.stills import DPI, RUN_ALL, Bundle, picture_bundle
from . import findings
from .analysis import Analysis, Choices, analyse
from .forms import FIRST_EXAMPLE
from .report import TEMPLATES, png, results
from .sources import DataSource

WORKED_ALT = "The ball bearings on Weibull paper, with the fitted line and a band of bounds."


def _example() -> Analysis:
    source = DataSource("example", FIRST_EXAMPLE)
    return analyse(source, source.read(), Choices())


def worked_page() -> tuple[str, Figure]:
    """For the HTML edition, where the results can be text, and the plot is drawn again to suit the screen."""
    analysis = _example()
    assert isinstance(analysis.figure, Figure)
    analysis.figure.set_layout_engine("constrained")  # as it will be drawn in other sizes
    return TEMPLATES.fill("worked.html", results=results(analysis)), analysis.figure


def worked_still() -> Bundle:
    analysis = _example()
    fit, figure = analysis.fit, analysis.figure
    assert isinstance(fit, Fit) and isinstance(figure, Figure)
    lines = [
        f"{fit.conventions}; {findings.bounds_in_words(analysis)}.\n",
        f"{findings.estimate_table(analysis, fit)}\n",
        *findings.cautions(analysis, fit),
    ]
    text = "\n".join(lines)
    with matplotlib.style.context("default"):
        figure.set_size_inches(7, 6.3)
        figure.set_layout_engine("constrained", rect=(0, 0.31, 1, 0.69))
        figure.text(0.02, 0.295, text, family="monospace", fontsize=8.5, va="top")
        figure.text(0.02, 0.01, f"Still picture of an example. {RUN_ALL}", color="#444444", fontsize=9)
        alt = "The workbench's result for the ball bearings: a probability plot with a band, and a table of bounds."
        data, metadata = picture_bundle(png(figure, DPI), alt)
    data["text/plain"] += f"\n{text}"  # nbval compares this text, so it checks the numbers
    return data, metadata
