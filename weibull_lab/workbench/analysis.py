"""One analysis of one data set. A part that cannot be done holds the reason, as text, and the rest goes on."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from matplotlib.figure import Figure

from .. import fit_mle, fit_regression, probability_plot, threshold_test
from ..core.advice import Advice
from ..core.bounds.bootstrap import usual_samples
from ..core.bounds.confidence import Bounds, Uncertainty
from ..core.data.life_data import LifeData, shared_failures
from ..core.engine.refits import lives_per_sample
from ..core.engine.tallies import BINS
from ..core.errors import DataError, FitError, Note
from ..core.models.fit import Fit
from ..core.testing.goodness import Verdict, kolmogorov_test, pearson_test, romanovsky_test
from ..core.testing.threshold import ThresholdTest
from ..files.reader.reading import Reading
from .advice import HOLD_THRESHOLD, for_controls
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
ENTANGLED = "It takes one mode by itself, and this one can be fitted only together with the others."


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

    @property
    def of_the_fit(self) -> "Choices":
        """Without those that bear only on the bounds."""
        return replace(self, level=Choices.level, bounds=None, age=None)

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
    threshold_test: ThresholdTest | str = ""
    figure: Figure | str = ""
    band: dict[str, Any] = field(default_factory=dict)  # the options with which the plot's band was drawn
    waiting: float = 0.0  # seconds of work that were put off

    @property
    def title(self) -> str:
        return titled(self.source.title, self.choices.parts)

    @property
    def plot_title(self) -> str:
        return plot_title(self.title)


def needs_likelihood(data: LifeData) -> bool:
    return data.has_late_entry or shared_failures(data) is not None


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
    """Parts that would take more than `patience` seconds are put off. The tests of an `earlier` one may be kept."""
    data = picked(reading.data, choices.parts)
    fit = _fit(data, choices)
    analysis = Analysis(source=source, reading=reading, choices=choices, data=data, fit=fit)
    if not data.n_failures:
        analysis.figure, analysis.threshold_test = NO_FAILURES, "There are no failures."
        return analysis
    if earlier and (earlier.source is not source or earlier.choices.parts != choices.parts):
        earlier = None
    if isinstance(fit, Fit):
        _add_bounds(analysis, fit, patience, progress)
        progress(0.5, "Testing the fit")
        analysis.verdicts = _verdicts(analysis, fit, patience, earlier)
    progress(0.7, "Drawing the plot")
    analysis.figure = _figure(analysis)
    progress(0.9, "Testing the threshold")
    analysis.threshold_test = _threshold_test(data, choices, earlier)
    return analysis


def _fit(data: LifeData, choices: Choices) -> Fit | str:
    if not data.n_failures:
        return NO_FAILURES
    fitter: Callable[..., Fit] = fit_mle if choices.likelihood else fit_regression
    try:
        return fitter(data, threshold=choices.threshold, shape=choices.shape, **choices.conventions)
    except (DataError, FitError) as error:
        if data.has_late_entry and error.advice is Advice.USE_REGRESSION_OR_HOLD:
            return Note(error.cause, HOLD_THRESHOLD)  # regression is not on offer for this data
        return for_controls(error, choices.parts)


def _verdicts(analysis: Analysis, fit: Fit, patience: float, earlier: Analysis | None) -> dict[str, Verdict | str]:
    is_the_same = earlier and earlier.choices.of_the_fit == analysis.choices.of_the_fit
    if earlier and is_the_same and any(isinstance(verdict, Verdict) for verdict in earlier.verdicts.values()):
        return earlier.verdicts
    if reason := _put_off(analysis, _tests_seconds(fit), patience, "Call wl.pearson_test(fit) in a cell."):
        return dict.fromkeys(TESTS, reason)
    verdicts = {name: attempt(test, fit) for name, test in TESTS.items()}
    return verdicts if fit.data.has_rank_order else verdicts | {"Kolmogorov": UNRANKED}


def _threshold_test(data: LifeData, choices: Choices, earlier: Analysis | None) -> ThresholdTest | str:
    if earlier and earlier.choices.ranking == choices.ranking and isinstance(earlier.threshold_test, ThresholdTest):
        return earlier.threshold_test
    if shared_failures(data):
        return ENTANGLED
    if not data.has_rank_order:
        return UNRANKED
    try:
        return threshold_test(data, **choices.ranking)
    except (DataError, FitError) as error:
        # other advice is for the regressions inside the test, which no control reaches
        return for_controls(error) if isinstance(error.advice, Advice) else error.cause


def _add_bounds(analysis: Analysis, fit: Fit, patience: float, progress: Callable[[float, str], None]) -> None:
    choices = analysis.choices
    left_out = {"shape": fit.shape_held, "threshold": fit.threshold_held, "reliability": choices.age is None}
    quantities = [name for name in ("shape", "scale", "threshold", *B_LIVES, "reliability") if not left_out.get(name)]
    try:
        uncertainty = Uncertainty(fit, choices.bounds)
        method = uncertainty.method
        advice = "Leave the bounds on automatic, or call wl.confidence_bounds in a cell."
        reason = _put_off(analysis, _bounds_seconds(fit, method, len(quantities)), patience, advice)
    except FitError as error:
        reason = for_controls(error)
    if reason:
        analysis.bounds = dict.fromkeys(quantities, reason)
        return
    analysis.band = {"level": choices.level, "method": method}
    for done, name in enumerate(quantities):
        progress(0.5 * done / len(quantities), f"Finding bounds on {name}")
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
    if method in ("conditional", "fisher"):
        return 0
    searched = not fit.threshold_held
    if method == "likelihood_ratio":
        return fit.data.count.size * (6e-5 if searched else 3e-6) * (quantities + 13)
    lives = 2 * usual_samples(fit) * lives_per_sample(fit)  # once for the table, and once for the plot
    if fit.method == "regression":
        return lives * (8e-7 if searched else 5e-8)
    return lives * (4e-6 if searched else 1e-7)


def _tests_seconds(fit: Fit) -> float:
    """The tests of fit are slow only if each simulated table of classes needs a likelihood's search for a threshold."""
    data = fit.data
    if fit.method == "regression" or fit.threshold_held or not data.is_grouped or data.has_late_entry:
        return 0
    return 0.04 * min(data.count.size, BINS)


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
