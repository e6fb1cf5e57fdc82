"""How many of the running units will fail in the next period? A unit of the age a does so with the chance

    p = 1 - R(a + period) / R(a)

and the expected number is the sum of these. The count that comes is uncertain twice over: by chance, even if the model
were known, and because the model is only an estimate. So its distribution is worked out under each plausible model
(see plausible.py), and these are averaged by their weights. The bounds are percentiles of that average.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 12.
"""

import bisect
from dataclasses import dataclass

import numpy as np
import scipy

from ..advice import Advice
from ..bounds.field_cautions import forecast_notes
from ..bounds.plausible import FieldFit, Plausible, plausible_models
from ..data.life_data import Array, LifeData
from ..errors import FitError, Note
from ..models.families import EXTREME_VALUE, NORMAL
from ..models.fit import Fit
from ..models.lognormal import Lognormal
from ..models.series import Series
from ..options import number, one_of
from ..wording import describe, with_unit
from .stress import FitAtStress

MOST_AGES = 100


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Forecast:
    """What forecast returns: the `expected` failures among the `running` units, and whole numbers that bound them.

    >>> import weibull_lab as wl
    >>> spares = wl.forecast(wl.fit_mle(wl.load_example("bearing_cage")), 300, sides="upper")
    >>> spares.running, spares.upper
    (1697, 10)
    """

    expected: float
    lower: int
    upper: int
    running: int
    period: float
    level: float
    sides: str
    fit: Fit | FieldFit
    notes: tuple[Note, ...]

    def __repr__(self) -> str:
        bounds = {"both": f"{self.lower} to {self.upper}", "lower": f"{self.lower} or more"}
        rows = {
            "expected": f"{self.expected:.3g}" if self.expected < 100 else f"{self.expected:.0f}",
            f"{100 * self.level:.10g}% prediction": bounds.get(self.sides, f"{self.upper} or fewer"),
            "fit": self.fit.conventions,
        }
        period = with_unit(self.period, self.fit.data.unit)
        title = f"Failures among {self.running} running units in the next period ({period})"
        return describe(title, rows, self.notes)


def forecast(fit: Fit | FieldFit, period: float, *, level: float = 0.9, sides: str = "both") -> Forecast:
    """The failures to expect in the next `period`, with prediction bounds that include the fit's own uncertainty.

    fit: of fit_mle with a held threshold, of fit_lognormal or of fit_modes.
    sides: "both", "lower" or "upper".

    Every suspension is taken to be a unit that is still running, and will run for the whole period. Units that fail
    are not replaced.

    >>> import weibull_lab as wl
    >>> cages = wl.forecast(wl.fit_mle(wl.load_example("bearing_cage")), 300)
    >>> print(f"{cages.expected:.2f} expected, and {cages.lower} to {cages.upper} at 90%")
    5.06 expected, and 1 to 12 at 90%
    """
    data = _fleet(fit)
    period = number("The period", period, above=0)
    level = number("level", level, above=0, below=1)
    one_of("sides", sides, ("both", "lower", "upper"))
    threshold = fit.threshold if isinstance(fit, Fit) else 0.0
    ages = data.lower[data.is_suspended] - threshold
    count = data.count[data.is_suspended]
    expected = float(_chances(_as_exact(fit), ages, period)[0] @ count)

    models = plausible_models(fit)
    ages, count = _thinned(ages, count)
    chances = _chances(models, ages, period)
    risk = (1 - level) / 2 if sides == "both" else 1 - level
    running = data.n_suspensions
    return Forecast(
        expected=expected,
        lower=0 if sides == "upper" else _percentile(chances, count, models.weights, risk),
        upper=running if sides == "lower" else _percentile(chances, count, models.weights, 1 - risk),
        running=running,
        period=period,
        level=level,
        sides=sides,
        fit=fit,
        notes=tuple(_notes(fit, data, period, models.is_open)),
    )


def _fleet(fit: object) -> LifeData:
    if not isinstance(fit, Fit | FieldFit):
        raise FitError(f"A forecast needs the result of fit_mle, fit_lognormal or fit_modes, not {type(fit).__name__}.")
    if isinstance(fit, Fit) and not (fit.method == "likelihood" and fit.threshold_held):
        cause = "A forecast's bounds need a likelihood fit whose threshold was not estimated."
        raise FitError(cause, Advice.USE_MLE_WITH_HELD_THRESHOLD)
    data = fit.law.groups.get(fit.stress) if isinstance(fit, FitAtStress) else fit.data
    if data is None or not data.n_suspensions:
        cause = "No unit is still running, so there is nothing to forecast."
        raise FitError(cause, "Add the units in service as suspensions, each at its present age.")
    return data


def _as_exact(fit: Fit | FieldFit) -> Plausible:
    """The fitted model as the only plausible one."""
    model = fit.model
    if isinstance(model, Lognormal):
        return Plausible(NORMAL, np.array([[model.mu]]), np.array([[model.sigma]]), np.ones(1), False)
    modes = model.modes if isinstance(model, Series) else [model]
    locations = np.log([[mode.scale for mode in modes]])
    spreads = np.array([[1 / mode.shape for mode in modes]])
    return Plausible(EXTREME_VALUE, locations, spreads, np.ones(1), False)


def _chances(models: Plausible, ages: Array, period: float) -> Array:
    """p, with a row for each model and a column for each age. R = exp(-H)."""
    now = np.minimum(models.cumulative_hazard(np.maximum(ages, 0)), 1e300)
    then = models.cumulative_hazard(np.maximum(ages + period, 0))
    return -np.expm1(np.minimum(now - then, 0))


def _percentile(chances: Array, count: Array, weights: Array, share: float) -> int:
    """The least number of failures that is not passed with this probability.

    Under one model, the count is taken as the binomial that has its mean and its variance.
    """
    mean = np.maximum(chances @ count, 1e-300)
    p = np.clip(chances**2 @ count / mean, 1e-12, 1)
    n = mean / p

    def at_most(failures: int) -> float:
        more = scipy.special.betainc(failures + 1, np.maximum(n - failures, 1e-300), p)
        return float(weights @ np.where(n > failures, 1 - more, 1))

    return bisect.bisect_left(range(int(count.sum())), share, key=at_most)


def _thinned(ages: Array, count: Array) -> tuple[Array, Array]:
    """Many ages, each run of neighbours replaced by its mean."""
    if ages.size <= MOST_AGES:
        return ages, count
    by_rank = np.arange(ages.size) / ages.size
    by_age = (ages - ages[0]) / max(ages[-1] - ages[0], 1e-300)
    runs = np.unique(np.floor((by_rank + by_age) * MOST_AGES / 2), return_inverse=True)[1]
    totals = np.bincount(runs, count)
    return np.bincount(runs, count * ages) / totals, totals


def _notes(fit: Fit | FieldFit, data: LifeData, period: float, is_open: bool) -> list[Note]:
    notes = list(fit.notes if isinstance(fit, FitAtStress) else data.notes)
    reach = data.lower[data.is_suspended].max() + period
    if reach > 1.5 * data.oldest:
        cause = (
            f"The oldest units will reach {with_unit(reach, data.unit)}, "
            f"and the data ends at {with_unit(data.oldest, data.unit)}. The bounds assume that the model still holds."
        )
        notes.append(Note(cause, "See what another distribution would give."))
    fits = getattr(fit, "fits", {0: fit}).values()
    if any(getattr(each, "shape_held", False) for each in fits):
        notes.append(Note("These bounds take the held shape as known. They are too narrow if it is in doubt."))
    return notes + forecast_notes(fit.data, is_open)
