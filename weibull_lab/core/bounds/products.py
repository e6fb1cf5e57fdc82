"""The plausible models of competing modes: one of each mode, side by side."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..data.life_data import LifeData
from ..data.rows import Name
from ..fitting.competing import ModeFit
from ..models.families import EXTREME_VALUE
from ..models.fit import Fit
from ..models.series import Series
from .cases import cases, weighed_lines
from .conditional import Prior, priors_for
from .plausible import DRAWS, DrawnModels, Tangents, Weighing


def product_cases(fits: Sequence[Fit], whole: LifeData, next_may_be_due: bool) -> Sequence[Weighing]:
    """Of a product with these modes, whose units are the `whole` data."""
    priors = priors_for([whole], 0, next_may_be_due)
    if isinstance(fits[0], ModeFit):
        together = fits[0].together
        columns = [list(together.parts).index(fit.name) for fit in fits if isinstance(fit, ModeFit)]
        moved = [together.moved(*each) for each in _side_by_side(together.parts, together.shapes, priors)]
        drawn = [DrawnModels(EXTREME_VALUE, locations[:, columns], spreads[:, columns]) for locations, spreads in moved]
    elif len(fits) > 1:
        parts: dict[Name, LifeData] = {place: fit.data for place, fit in enumerate(fits)}
        shapes: dict[Name, float] = {place: fit.shape for place, fit in enumerate(fits) if fit.shape_held}
        drawn = [DrawnModels(EXTREME_VALUE, *each) for each in _side_by_side(parts, shapes, priors)]
    else:
        return cases(fits[0], next_may_be_due)
    if len(fits) == 1:
        return drawn
    return [*drawn, *(Tangents(each, Series(tuple(fit.model for fit in fits))) for each in drawn)]


@cases.register
def _of_one_mode(fit: ModeFit, next_may_be_due: bool) -> Sequence[Weighing]:
    return product_cases([fit], fit.data, next_may_be_due)


def _side_by_side(
    parts: Mapping[Name, LifeData], shapes: Mapping[Name, float], priors: Sequence[Prior]
) -> list[tuple[np.ndarray, np.ndarray]]:
    """The locations and the spreads, for each case."""
    failures = sum(data.n_failures for data in parts.values())
    random = np.random.default_rng(0)
    modes = []
    for name, data in parts.items():
        # Only the sum of the modes' failures can have been planned, and one failure more is one for all of them.
        share = data.n_failures / failures
        own = [Prior(max(prior.by_date, 1 - share), prior.more_failures * share) for prior in priors]
        spread = 1 / shapes[name] if name in shapes else None
        shuffled = random.random(DRAWS).argsort()
        drawn = [lines.draws() for lines in weighed_lines(EXTREME_VALUE, data, own, spread=spread)]
        modes.append([np.hstack([each.locations, each.spreads])[shuffled] for each in drawn])
    most = max(map(len, modes))  # tied times and late entry add cases
    found = [np.stack([mode[case % len(mode)] for mode in modes], axis=-1) for case in range(most)]
    return [(each[:, 0], each[:, 1]) for each in found]
