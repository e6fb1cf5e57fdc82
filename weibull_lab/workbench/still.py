"""One worked example as a picture, for where the workbench cannot run: a stored notebook, or a web page."""

import matplotlib.style
from matplotlib.figure import Figure

from ..views.stills import DPI, RUN_ALL, Bundle, picture_bundle
from .figure import png
from .questions import answered
from .questions.answer import Answer
from .questions.query import Query
from .report import TEMPLATES, results
from .sources import FIRST_EXAMPLE, DataSource

WORKED_ALT = "The ball bearings on Weibull paper, with the fitted line and a band of bounds."


def _example() -> tuple[Answer, Figure]:
    answer = answered(DataSource("example", FIRST_EXAMPLE), Query())
    assert answer.figure
    return answer, answer.figure


def worked_page() -> tuple[str, Figure]:
    """For the HTML edition, where the results can be text, and the plot is drawn again to suit the screen."""
    answer, figure = _example()
    page = TEMPLATES.fill("worked.html", results=results(answer))
    figure.set_layout_engine("constrained")  # as it will be drawn in other sizes
    return page, figure


def worked_still() -> Bundle:
    answer, figure = _example()
    estimates = answer.sections[0]
    text = "\n".join([*estimates.remarks, "", str(estimates.table), "", *answer.cautions])
    with matplotlib.style.context("default"):
        figure.set_size_inches(7, 6.8)
        figure.set_layout_engine("constrained", rect=(0, 0.29, 1, 0.71))
        figure.text(0.02, 0.275, text, family="monospace", fontsize=8.5, va="top")
        figure.text(0.02, 0.01, f"Still picture of an example. {RUN_ALL}", color="#444444", fontsize=9)
        alt = "The workbench's result for the ball bearings: a probability plot with a band, and a table of bounds."
        data, metadata = picture_bundle(png(figure, DPI), alt)
    data["text/plain"] += f"\n{text}"  # nbval compares this text, so it checks the numbers
    return data, metadata
