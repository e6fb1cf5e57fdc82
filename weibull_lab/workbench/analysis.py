"""One analysis of one data set. A part that cannot be done holds the reason, as text, and the rest goes on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from matplotlib.figure import Figure

from .. import fit_mle, fit_regression, probability_plot, threshold_test
from ..core.advice import Advice
from ..core.bounds.bootstrap import usual_samples
from ..core.bounds.confidence import Bounds, Uncertainty
from ..core.data.life_data import LifeData
from ..core.engine.refits import lives_per_sample
from ..core.errors import DataError, FitError, Note
from ..core.models.fit import Fit
from ..core.testing.goodness import Verdict, kolmogorov_test, pearson_test, romanovsky_test
from ..core.testing.threshold import ThresholdTest
from ..files.reader.reading import Reading
from .advice import FOR_CONTROLS, HOLD_THRESHOLD, for_controls
from .figure import figure_of
from .parts import Part, picked, plot_title, titled
from .sources import DataSource

T = TypeVar("T")
B_LIVES = {"B1": 1, "B10": 10, "B50": 50}
TESTS: dict[str, Callable[[Fit], Verdict]] = {
    "Kolmogorov": kolmogorov_test,
    "Pearson": pearson_test,
    "Romanovsky": romanovsky_test,
}
AT_ONCE, LONGEST = 3, 120  # seconds: quicker work starts unasked, and slower work is left to the reader's own code
WAITING = "With this much data that takes a while, so it has not been run."
NO_FAILURES = Note(
    "There are no failures, so nothing can be fitted.",
    "If you can defend a shape, type it into “Hold shape at”. The survivors then give lower bounds on the life.",
)
UNRANKED = "It needs ranks, and intervals that overlap or mix with exact times have none."


@dataclass(frozen=True, kw_only=True)
class Choices:
    parts: tuple[Part, ...] = ()  # the failure mode and the group to analyse alone
    likelihood: bool = False
    threshold: float | str = 0.0
    shape: float | None = None
    conventions: dict[str, str] = field(default_factory=dict)  # of a regression: positions, ties, direction
    level: float = 0.9
    bounds: str | None = None
    age: float | None = None  # at which to give the reliability

    @property
    def ranking(self) -> dict[str, Any]:
        return {name: value for name, value in self.conventions.items() if name != "direction"}

    def at(self, quantity: str) -> float | None:
        return self.age if quantity == "reliability" else None


@dataclass(kw_only=True)
class Analysis:
    source: DataSource
    reading: Reading
    choices: Choices
    data: LifeData  # the part of the reading that was picked
    fit: Fit | str
    bounds: dict[str, Bounds | str] = field(default_factory=dict)
    verdicts: dict[str, Verdict | str] = field(default_factory=dict)
    threshold_test: ThresholdTest | str = WAITING
    figure: Figure | str = ""
    band: dict[str, Any] = field(default_factory=dict)  # the options with which the plot's band was drawn
    waiting: float = 0.0  # seconds of work that were put off

    @property
    def title(self) -> str:
        return titled(self.source.title, self.choices.parts)

    @property
    def plot_title(self) -> str:
        return plot_title(self.title)


def attempt(step: Callable[..., T], *arguments: Any, **options: Any) -> T | str:
    try:
        return step(*arguments, **options)
    except (DataError, FitError) as error:
        return for_controls(error)


def analyse(
    source: DataSource,
    reading: Reading,
    choices: Choices,
    patience: float = AT_ONCE,
    progress: Callable[[float, str], None] = lambda share, step: None,
    earlier: Analysis | None = None,
) -> Analysis:
    """Parts that would take more than `patience` seconds are put off. An `earlier` threshold test may be kept."""
    data = picked(reading.data, choices.parts)
    fit = _fit(data, choices)
    analysis = Analysis(source=source, reading=reading, choices=choices, data=data, fit=fit)
    if not data.n_failures:
        analysis.figure, analysis.threshold_test = NO_FAILURES, "There are no failures."
        return analysis
    unranked = not data.has_rank_order
    if isinstance(fit, Fit):
        analysis.verdicts = {name: attempt(test, fit) for name, test in TESTS.items()}
        if unranked:
            analysis.verdicts["Kolmogorov"] = UNRANKED
        _add_bounds(analysis, fit, patience, progress)
    progress(0.6, "Drawing the plot")
    analysis.figure = _figure(analysis)
    is_the_same = earlier and earlier.data is data and earlier.choices.ranking == choices.ranking
    if earlier and is_the_same and isinstance(earlier.threshold_test, ThresholdTest):
        analysis.threshold_test = earlier.threshold_test
        return analysis
    progress(0.8, "Testing the threshold")
    advice = "Call wl.threshold_test(data, progress=True) in a cell."
    reason = UNRANKED if unranked else _put_off(analysis, _test_seconds(data), patience, advice)
    analysis.threshold_test = reason or attempt(threshold_test, data, **choices.ranking)
    return analysis


def _fit(data: LifeData, choices: Choices) -> Fit | str:
    if not data.n_failures:
        return NO_FAILURES
    fitter = fit_mle if choices.likelihood else fit_regression
    fit = attempt(fitter, data, threshold=choices.threshold, shape=choices.shape, **choices.conventions)
    if data.has_late_entry and isinstance(fit, Note) and fit.advice == FOR_CONTROLS[Advice.USE_REGRESSION_OR_HOLD]:
        return Note(fit.cause, HOLD_THRESHOLD)  # regression is not on offer for this data
    return fit


def _add_bounds(analysis: Analysis, fit: Fit, patience: float, progress: Callable[[float, str], None]) -> None:
    choices = analysis.choices
    left_out = {"shape": fit.shape_held, "threshold": fit.threshold_held, "reliability": choices.age is None}
    quantities = [name for name in ("shape", "scale", "threshold", *B_LIVES, "reliability") if not left_out.get(name)]
    try:
        uncertainty = Uncertainty(fit, choices.bounds)
        method = uncertainty.method
        advice = "Try maximum likelihood with Fisher bounds, or call wl.confidence_bounds in a cell."
        reason = _put_off(analysis, _bounds_seconds(fit, method, len(quantities)), patience, advice)
    except FitError as error:
        reason = for_controls(error)
    if reason:
        analysis.bounds = dict.fromkeys(quantities, reason)
        return
    analysis.band = {"level": choices.level, "method": method}
    for done, name in enumerate(quantities):
        progress(0.6 * done / len(quantities), f"Finding bounds on {name}")
        analysis.bounds[name] = attempt(uncertainty.bounds, name, at=choices.at(name), level=choices.level)


def _put_off(analysis: Analysis, seconds: float, patience: float, advice: str) -> str:
    """Why work of this length is not done now; or nothing."""
    if seconds > LONGEST:
        return f"With this much data that would take too long here. {advice}"
    if seconds > patience:
        analysis.waiting += seconds
        return WAITING
    return ""


# Rough times on one core. They come from sizes, not from a clock, so the same data always gives the same page.
def _bounds_seconds(fit: Fit, method: str, quantities: int) -> float:
    data = fit.data
    searched = not fit.threshold_held
    if method == "fisher":
        return 0
    passes = 2  # the table's and the plot's
    if method == "conditional":
        return passes * data.count.size * (1e-4 if data.has_intervals else 1e-5)
    if method == "likelihood_ratio":
        return data.count.size * (6e-5 if searched else 3e-6) * (quantities + 13)
    lives = passes * usual_samples(fit) * lives_per_sample(fit)
    if fit.method == "regression":
        return lives * (8e-7 if searched else 5e-8)
    return lives * (4e-6 if searched else 1e-7)


def _test_seconds(data: LifeData) -> float:
    if data.has_late_entry:  # refused at once
        return 0
    return 4e-4 * (data.n if data.is_grouped else data.n_failures)


def _figure(analysis: Analysis) -> Figure | str:
    """The fit with its band; failing that without; and with no fit, the points alone."""
    shown = analysis.fit if isinstance(analysis.fit, Fit) else analysis.data

    def draw() -> Figure:
        options = {"quantity": analysis.source.quantity, **analysis.band}
        return figure_of(lambda ax: probability_plot(shown, ax, **options), analysis.plot_title)

    figure = attempt(draw)
    if isinstance(figure, str) and analysis.band:
        analysis.band = {}
        return attempt(draw)
    return figure
