"""The checks and cautions that both ways of fitting share."""

import math

from ..advice import Advice
from ..data.life_data import LifeData
from ..errors import FitError, Note
from ..models.weibull import Weibull
from ..options import number
from ..wording import with_unit


def no_failures(consequence: str) -> FitError:
    return FitError(f"There are no failures, so {consequence}.", Advice.HOLD_SHAPE_FOR_SURVIVORS)


def held_threshold(threshold: object, first: float) -> float:
    value = number("threshold", threshold)
    if value >= first:
        raise FitError(f"The threshold {value:g} must lie below the first failure, at {first:g}.")
    return value


def fitted_model(shape: float, scale: float, threshold: float) -> Weibull:
    if not (0 < shape < math.inf and 0 < scale < math.inf):
        raise FitError("The fit overflows: the times are too close or too far apart for this shape and threshold.")
    return Weibull(shape=shape, scale=scale, threshold=threshold)


def model_notes(model: Weibull, data: LifeData) -> list[Note]:
    notes = list(data.notes)
    if model.threshold < 0:
        notes.append(Note("A negative threshold makes some lives negative. It has no physical meaning."))
    if model.threshold + model.scale > 10 * data.oldest:
        beyond = f"The scale lies far beyond the oldest unit, at {with_unit(data.oldest, data.unit)}."
        notes.append(Note(f"{beyond} Longer lives rest on the model alone."))
    return notes
