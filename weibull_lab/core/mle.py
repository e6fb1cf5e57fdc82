"""Maximum likelihood with one, two or three parameters."""

import numpy as np

from .engine import search
from .engine.likelihood import Likelihood, Records
from .errors import FitError, number, one_of
from .life_data import Array, LifeData
from .ranks import life_data
from .regression import fit_regression, fitted_model, held_threshold
from .results import Fit, model_notes

NO_MAXIMUM = (
    "The three-parameter likelihood has no interior maximum: it keeps rising as the threshold nears the first failure."
)


def fit_mle(data: LifeData, *, threshold: float | str = 0.0, shape: float | None = None) -> Fit:
    """Fit a Weibull by maximum likelihood to failures, suspensions and intervals.

    threshold: a number holds it; "estimate" takes the best local maximum below the first failure.
    shape: a number holds it (Weibayes).
    """
    shape = None if shape is None else number("shape", shape, above=0)
    rule = one_of("A likelihood's threshold search", threshold, ["estimate"]) if isinstance(threshold, str) else "held"
    records = Records.of(life_data(data))
    value = held_threshold(threshold, records.first_failure()[0]) if rule == "held" else 0.0
    _require_information(data, shape, rule, value)
    with np.errstate(all="ignore"):  # a fit that runs away is caught below
        if rule == "estimate":
            value = float(Profile(records, shape).threshold()[0])
            if np.isnan(value):
                raise FitError(f"{NO_MAXIMUM} {_without_a_maximum(data)}")
        likelihood = Likelihood(records, np.array([value]))
        a, b = likelihood.maximum(shape)
        if np.isnan(a[0]):
            hold = "Hold the shape, as in shape=2." if shape is None else "No unit is known to outlive the threshold."
            raise FitError(f"These intervals are too coarse for the likelihood to have a maximum. {hold}")
        model = fitted_model(float(a[0]), float(likelihood.parameters(a, b)[1][0]), value)
        level = float(likelihood.value(a, b)[0])
    notes = model_notes(model, data)
    if rule == "estimate" and value == 0:
        notes.append("The likelihood falls as the threshold rises from 0, so this is the two-parameter fit.")
    if shape is None and data.n_failures < 10:
        notes.append("With fewer than 10 failures the likelihood's shape is rough, and too high on average.")
    return Fit(
        model=model,
        data=data,
        method="likelihood",
        threshold_rule=rule,
        shape_held=shape is not None,
        notes=tuple(notes),
        log_likelihood=level,
    )


def _without_a_maximum(data: LifeData) -> str:
    try:
        fit_regression(data, threshold="max_r2")
    except FitError:
        return "Hold the threshold at a value you can defend."
    return "Use fit_regression(data, threshold='max_r2'), or hold the threshold at a value you can defend."


def _require_information(data: LifeData, shape: float | None, rule: str, threshold: float) -> None:
    if not data.n_failures:
        raise FitError("There are no failures, so the likelihood has no maximum. Lesson 11 shows what to do.")
    lower, upper = data.lower[data.count > 0], data.upper[data.count > 0]
    if lower.max() <= max(threshold, 0):
        start = "the threshold" if lower.max() > 0 else "the start"
        raise FitError(
            f"Every failure is known only to precede some time, and no unit was seen running after {start}. "
            "Ever shorter lives fit such data ever better, whatever the shape, so it has no estimate. "
            "Add the units that were still running when they were inspected."
        )
    if shape is None and lower.max() <= upper.min():
        if data.has_intervals:
            cause = "One instant fits every interval, and no unit outlives it"
        elif data.n_failures > 1:
            cause = "All failure times are equal, and no unit outlives them"
        else:
            cause = "There is only one failure, and no unit outlives it"
        raise FitError(f"{cause}, so the most likely shape is infinite. Hold the shape, as in shape=2.")
    distinct, needed = int((upper < np.inf).sum()), 3 if shape is None else 2
    if rule == "estimate" and distinct < needed:
        raise FitError(f"Too few points: a threshold needs {needed} distinct failures, not {distinct}. Hold it.")


class Profile:
    """The best log-likelihood at each threshold, for a batch of samples. If `free`, it may go below 0."""

    def __init__(self, records: Records, shape: float | None, free: bool = False) -> None:
        self.records, self.shape = records, shape
        self.first = records.first_failure()
        beyond = np.hstack([records.times, records.upper]) - self.first[:, None]
        self.span = beyond.max(axis=1)
        self.widest = self.span * search.FAR_BELOW if free else self.first
        nearest = np.where(beyond > 0, beyond, np.inf).min(axis=1)
        self.grid = search.gap_grid(self.widest / self.span, nearest / self.span)

    def at(self, rows: Array, u: Array) -> tuple[Likelihood, Array, Array]:
        likelihood = Likelihood(self.records.take(rows), self.first[rows] - np.exp(u) * self.span[rows])
        return likelihood, *likelihood.maximum(self.shape)

    def slope(self, rows: Array, u: Array) -> Array:
        likelihood, a, b = self.at(np.repeat(rows, u.shape[1]), u.ravel())
        return -likelihood.threshold_slope(a, b).reshape(u.shape) * np.exp(u) * self.span[rows, None]

    def threshold(self) -> Array:
        """The best interior maximum; failing that the lowest threshold, if the profile falls from it; else NaN."""
        slopes = search.scan(self.slope, self.grid, self.records.times.shape[1])
        rows, u = search.peaks(self.slope, self.grid, slopes)
        if rows.size > np.unique(rows).size:
            likelihood, a, b = self.at(rows, u)
            score = likelihood.value(a, b)
        else:
            score = np.zeros(rows.size)
        gap = np.minimum(np.exp(search.best(rows, u, score, self.first.size)) * self.span, self.widest)
        return self.first - np.where(np.isnan(gap) & (slopes[:, -1] > 0), self.widest, gap)
