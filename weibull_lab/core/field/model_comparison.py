"""Which distribution? Fit the usual four by likelihood, and rank them by Akaike's information criterion:

    AIC = 2 * parameters - 2 * log-likelihood

Lower is better, and only differences count. The best of four may still fit badly, so look at the plot too.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..data.life_data import LifeData, life_data
from ..errors import FitError, Note, note_lines
from ..fitting.checks import no_failures
from ..fitting.lognormal import LognormalFit, fit_lognormal
from ..fitting.mle import fit_mle
from ..models.fit import Fit, tally
from ..wording import columns, in_unit, rounded

MODELS: dict[str, Callable[[LifeData], Fit | LognormalFit]] = {
    "exponential": lambda data: fit_mle(data, shape=1),
    "weibull": fit_mle,
    "weibull3": lambda data: fit_mle(data, threshold="estimate"),
    "lognormal": fit_lognormal,
}
TITLES = {
    "exponential": "exponential",
    "weibull": "Weibull",
    "weibull3": "three-parameter Weibull",
    "lognormal": "lognormal",
}
CLOSE = 4  # a model whose AIC is this near the best one's cannot be ruled out
DISAGREEMENT = 1.25  # the ratio of two B-lives from which a caution is worth giving


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ModelComparison:
    """What compare_models returns: `fits` and `aic` by model, the `best` one's key, and the keys `close` to it.

    >>> import weibull_lab as wl
    >>> wl.compare_models(wl.load_example("tubes")).close
    ('exponential', 'lognormal', 'weibull', 'weibull3')
    """

    fits: Mapping[str, Fit | LognormalFit]
    aic: Mapping[str, float]
    best: str
    close: tuple[str, ...]  # best first
    data: LifeData
    notes: tuple[Note, ...]

    def __repr__(self) -> str:
        rows = [["model", "log-likelihood", "AIC", "over best", "B1", "B10"]]
        for name, fit in self.fits.items():
            scores = [
                f"{fit.log_likelihood:.2f}",
                f"{self.aic[name]:.2f}",
                f"{self.aic[name] - self.aic[self.best]:.2f}",
            ]
            rows.append([name, *scores, rounded(fit.model.b_life(1)), rounded(fit.model.b_life(10))])
        title = f"Models by likelihood; {tally(self.data)}{in_unit(self.data.unit)}"
        return "\n".join([title, *columns(rows), *note_lines(self.notes)])


def compare_models(data: LifeData) -> ModelComparison:
    """Fit the "exponential", "weibull", "weibull3" (with a threshold) and "lognormal" models, and rank them by AIC.

    A model that cannot be fitted is left out, with a note.

    >>> import weibull_lab as wl
    >>> models = wl.compare_models(wl.load_example("alloy"))
    >>> print(f"The lognormal leads the Weibull by {models.aic['weibull'] - models.aic['lognormal']:.0f}")
    The lognormal leads the Weibull by 18
    """
    notes = list(life_data(data).notes)
    if not data.n_failures:
        raise no_failures("no model can be fitted")
    fits = {"exponential": MODELS["exponential"](data)}  # if this has no fit, none has, and its error says why
    for name, fit_model in list(MODELS.items())[1:]:
        try:
            fits[name] = fit_model(data)
        except FitError as error:
            notes.append(Note(f"The {TITLES[name]} is left out. {error.cause}"))
    aic = {name: 2 * fit.n_parameters - 2 * float(fit.log_likelihood or 0) for name, fit in fits.items()}
    ranked = sorted(aic, key=lambda name: aic[name])
    close = tuple(name for name in ranked if aic[name] <= aic[ranked[0]] + CLOSE)
    notes += _disagreement_notes({name: fits[name] for name in close})
    if close == ("weibull3",):  # a threshold can win by mimicking another distribution, so it never stands alone
        close = tuple(ranked[:2])
    if ranked[0] == "weibull3":
        notes.append(_threshold_note(fits["weibull3"], ranked[1], fits[ranked[1]]))
    if data.n_failures < 15:
        notes.append(Note("With fewer than 15 failures, AIC often ranks the wrong model first."))
    return ModelComparison(fits=fits, aic=aic, best=ranked[0], close=close, data=data, notes=tuple(notes))


def _threshold_note(fit: Fit | LognormalFit, name: str, runner_up: Fit | LognormalFit) -> Note:
    cause = (
        "A threshold can win by mimicking another distribution, and it promises that nothing fails before it: "
        f"B0.1 is {rounded(fit.model.b_life(0.1), 3)} with it, and {rounded(runner_up.model.b_life(0.1), 3)} "
        f"by the {TITLES[name]}."
    )
    return Note(cause, "Unless the physics gives a reason for a threshold, let a decision hold under both.")


def _disagreement_notes(fits: Mapping[str, Fit | LognormalFit]) -> list[Note]:
    """Models that fit alike may still give different answers."""
    for percent in 10, 1, 0.1:
        lives = {name: fit.model.b_life(percent) for name, fit in fits.items()}
        low = min(lives, key=lambda name: lives[name])
        high = max(lives, key=lambda name: lives[name])
        if lives[high] > DISAGREEMENT * lives[low]:
            cause = (
                f"The data cannot rule out the {TITLES[low]} or the {TITLES[high]}, yet they disagree: "
                f"B{percent} is {rounded(lives[low], 3)} by the one and {rounded(lives[high], 3)} by the other."
            )
            return [Note(cause, "Let a decision hold under both.")]
    return []
