"""The lognormal by maximum likelihood: the model at the peak of `log_likelihood`."""

from dataclasses import dataclass

import numpy as np

from ..advice import Advice
from ..data.life_data import LifeData, life_data, refuse_shared_failures
from ..data.parts import was_seen_running
from ..engine.climb import most_likely_lines
from ..errors import FitError, Note
from ..models.families import NORMAL
from ..models.fit import tally
from ..models.likelihood import log_likelihood
from ..models.lognormal import Lognormal
from ..wording import describe, with_unit


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LognormalFit:
    """What fit_lognormal returns: the `model`, its `mu` and `sigma`, the `log_likelihood`, the `data` and `notes`.

    >>> import weibull_lab as wl
    >>> round(wl.fit_lognormal(wl.load_example("alloy")).log_likelihood, 2)
    -367.01
    """

    model: Lognormal
    data: LifeData
    log_likelihood: float
    notes: tuple[Note, ...]

    conventions = "Lognormal, by maximum likelihood"
    n_parameters = 2

    @property
    def mu(self) -> float:
        return self.model.mu

    @property
    def sigma(self) -> float:
        return self.model.sigma

    def __repr__(self) -> str:
        rows = {
            "data": tally(self.data),
            "mu": f"{self.mu:.5g}",
            "sigma": f"{self.sigma:.5g}",
            "median": with_unit(self.model.b_life(50), self.data.unit),
            "log-likelihood": f"{self.log_likelihood:.3f}",
        }
        return describe(self.conventions, rows, self.notes)


def fit_lognormal(data: LifeData) -> LognormalFit:
    """Fit a lognormal by maximum likelihood to failures, suspensions and intervals, with their entry ages.

    Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998), whose alloy this is.

    >>> import weibull_lab as wl
    >>> fit = wl.fit_lognormal(wl.load_example("alloy"))
    >>> print(f"mu {fit.mu:.3f}, sigma {fit.sigma:.4f}, B10 {fit.model.b_life(10):.0f}")
    mu 5.128, sigma 0.3276, B10 111
    """
    _require_a_peak(life_data(data))
    refuse_shared_failures(data)
    line = most_likely_lines(NORMAL, [data])
    if line is None:
        cause = "The lognormal's likelihood has no maximum: the ages that were watched do not fix its sigma."
        raise FitError(cause, Advice.USE_WEIBULL_WITH_HELD_SHAPE)
    model = Lognormal(mu=float(line.locations[0]), sigma=line.spread)
    notes = list(data.notes)
    if model.mu > np.log(10 * data.oldest):
        beyond = f"The median lies far beyond the oldest unit, at {with_unit(data.oldest, data.unit)}."
        notes.append(Note(f"{beyond} Longer lives rest on the model alone."))
    if data.n_failures < 10:
        notes.append(Note("With fewer than 10 failures the likelihood's sigma is rough, and too low on average."))
    return LognormalFit(model=model, data=data, log_likelihood=log_likelihood(model, data), notes=tuple(notes))


def _require_a_peak(data: LifeData) -> None:
    if not data.n_failures:
        raise FitError("There are no failures, so the likelihood has no maximum.")
    if not was_seen_running(data):
        raise FitError(
            "No unit was seen running, so ever shorter lives fit ever better.",
            "Add the units that were still running when they were inspected.",
        )
    if data.lower[data.count > 0].max() <= data.first_failure:
        cause = "One instant fits every failure, and no unit outlives it, so the most likely sigma is 0."
        raise FitError(cause, Advice.USE_WEIBULL_WITH_HELD_SHAPE)
