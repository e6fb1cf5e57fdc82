"""What confidence_bounds reads off the plausible models of a lognormal, a product or a stress law."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..advice import Advice
from ..data.life_data import Array
from ..engine.plausible import allowance, draws
from ..errors import FitError, Note
from ..field.modes import ModesFit
from ..field.stress import FitAtStress, LifeStressFit
from ..models.lognormal import Lognormal
from ..models.series import Series
from ..options import whole_number
from .field_cautions import bound_notes
from .plausible import SAMPLES, FieldFit, Plausible, plausible_models, weighted_quantile
from .quantities import Quantity


class Spread(NamedTuple):
    """One quantity's estimate, and its value under each plausible model."""

    estimate: float
    values: Array
    weights: Array
    ends: tuple[float, float]  # what it can be at all
    notes: list[Note]

    def limit(self, share: float) -> float:
        return weighted_quantile(self.values, self.weights, share)


def spread_of(
    fit: FieldFit | LifeStressFit, name: str, at: float | None, method: str | None, samples: int | None, seed: int
) -> Spread:
    if method not in (None, "conditional"):
        raise FitError(f"This fit has only conditional bounds, not {method!r}.", Advice.USE_DEFAULT_BOUNDS)
    samples = SAMPLES if samples is None else whole_number("samples", samples, 200)
    seed = whole_number("seed", seed, 0)
    if at is not None and name != "reliability":
        raise FitError(f"at= goes with 'reliability', not with {name!r}.")
    if isinstance(fit, LifeStressFit):
        return _of_a_law(fit, name, samples, seed)
    models = plausible_models(fit, samples, seed)
    with np.errstate(over="ignore"):
        estimate, values, ends = _read_off(fit, models, name, at)
    notes = [*_model_notes(fit), *bound_notes(fit.data, models.is_open)]
    return Spread(estimate, np.minimum(values, 1e300), models.weights, ends, notes)


def _read_off(
    fit: FieldFit, models: Plausible, name: str, at: float | None
) -> tuple[float, Array, tuple[float, float]]:
    model = fit.model
    location, spread = models.locations[:, 0], models.spreads[:, 0]
    parameters: dict[str, Callable[[], Array]] = {}
    if isinstance(model, Lognormal):
        parameters = {"mu": lambda: location, "sigma": lambda: spread}
    elif not isinstance(model, Series):
        parameters = {"shape": lambda: 1 / spread, "scale": lambda: np.exp(location)}
    if name in parameters:
        return getattr(model, name), parameters[name](), (-np.inf if name == "mu" else 0, np.inf)
    if name != "reliability" and str(name)[:1] not in ("B", "b"):
        known = ", ".join(map(repr, [*parameters, "reliability"]))
        raise FitError(f"For this fit, the quantity must be {known} or a B-life such as 'B10', not {name!r}.")
    quantity = Quantity.named(name, at)
    if quantity.kind == "reliability":
        hazards = models.cumulative_hazard(np.array([quantity.time]))
        return model.reliability(quantity.time), np.exp(-hazards[:, 0]), (0, 1)
    percent = float(name[1:])
    return model.b_life(percent), np.exp(models.log_life(percent / 100)), (0, np.inf)


def _of_a_law(law: LifeStressFit, name: str, samples: int, seed: int) -> Spread:
    surface, peak, _, span = law._solution
    spread_name = "sigma" if law.shape is None else "shape"
    if name not in ("slope", spread_name):
        cause = f"A law has bounds on 'slope' and {spread_name!r}, not on {name!r}."
        raise FitError(cause, "For a life or a reliability, name the stress: law.at(stress).")
    theta, weights, is_open = draws(surface, peak, allowance(surface, peak), samples, seed)
    spread = surface.spread(theta)
    values = {"slope": theta[:, 1] * spread / span, "shape": 1 / spread, "sigma": spread}[name]
    ends = (-np.inf if name == "slope" else 0, np.inf)
    return Spread(getattr(law, name), values, weights, ends, [*law.notes, *bound_notes(law.data, is_open)])


def _model_notes(fit: FieldFit) -> list[Note]:
    if isinstance(fit, FitAtStress):
        return [note for note in fit.notes if note not in fit.data.notes]
    if isinstance(fit, ModesFit) and any(mode.shape_held for mode in fit.fits.values()):
        return [Note("These bounds take each held shape as known. They are too narrow if it is in doubt.")]
    return []
