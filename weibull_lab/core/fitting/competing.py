"""Competing modes that must be fitted together.

If each failure has a known age and one known mode, the likelihood splits into a factor for each mode, in which the
other modes' failures are suspensions. It does not split if a unit failed within an interval, since the other modes
could strike it for an unknown time, nor if a failure may be of several modes. Then

    ln L = log_likelihood(the whole product) + the sum over the failures of ln(the chance of their label)

The search starts from the fits of the split likelihood, and counts its steps in their standard errors.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 15.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from ..advice import Advice
from ..data.causes import possible_modes
from ..data.life_data import Array, LifeData
from ..data.parts import named, whole_product
from ..data.rows import Name
from ..engine.climb import drift, most_likely_lines, sharpness
from ..errors import FitError
from ..models.families import EXTREME_VALUE
from ..models.fit import Fit
from ..models.likelihood import log_likelihood, mode_chances
from ..models.series import Series
from ..models.weibull import Weibull
from .checks import fitted_model, model_notes


class Alone(NamedTuple):
    """Each mode's fit by itself. Its line is given by its height at a pivot, where that is independent of its shape."""

    log_pivots: Array
    peak: Array  # the heights, and then the logs of the shapes
    errors: Array  # of these; 0 for a held shape

    def steps(self, locations: Array, spreads: Array) -> Array:
        """How many standard errors these lines lie from the peak."""
        free = self.errors > 0
        point = np.hstack([(self.log_pivots - locations) / spreads, -np.log(spreads)])
        return (point - self.peak)[..., free] / self.errors[free]

    def lines(self, steps: Array) -> tuple[Array, Array]:
        """The inverse of `steps`."""
        point = self.peak + steps @ np.diag(self.errors)[self.errors > 0]
        heights, log_shapes = np.split(point, 2, axis=-1)
        spreads = np.exp(-log_shapes.clip(-300, 300))
        return self.log_pivots - heights * spreads, spreads

    def models(self, steps: Array) -> list[Weibull]:
        return [fitted_model(1 / spread, np.exp(location), 0) for location, spread in zip(*self.lines(steps))]


class Together(NamedTuple):
    parts: Mapping[Name, LifeData]  # of the modes
    shapes: Mapping[Name, float]  # those that are held
    alone: Alone
    peak: Array  # in steps
    stretch: Array  # the root of the covariance there

    def moved(self, locations: Array, spreads: Array) -> tuple[Array, Array]:
        """Plausible models of the modes alone, moved to the joint peak and stretched to its width."""
        return self.alone.lines(self.peak + self.alone.steps(locations, spreads) @ self.stretch)


@dataclass(frozen=True, kw_only=True, repr=False)
class ModeFit(Fit):
    """One mode of a joint fit. Its `log_likelihood` is that of all the modes."""

    name: Name
    together: Together


def are_entangled(parts: Mapping[Name, LifeData]) -> bool:
    failed = {name: data for name, data in parts.items() if data.n_failures}
    is_shared = any(modes != (name,) for name, modes in possible_modes(failed).items())
    return is_shared or (len(failed) > 1 and any(data.has_intervals for data in failed.values()))


def fit_together(parts: Mapping[Name, LifeData], shapes: Mapping[Name, float]) -> dict[Name, ModeFit]:
    """`parts` has the data of every label that failures have."""
    parts = {name: data for name, data in parts.items() if data.n_failures}
    possible = possible_modes(parts)
    modes = {name: data for name, data in parts.items() if possible[name] == (name,)}
    whole = whole_product(list(parts.values()))
    alone = _alone(modes, shapes)

    def depth(steps: Array) -> float:
        try:
            models = alone.models(steps)
        except FitError:
            return np.inf
        total = log_likelihood(Series(tuple(models)), whole)
        for label, data in parts.items():
            rows = data.is_failed & (data.count > 0)
            chances = mode_chances(models, data.lower[rows], data.upper[rows])
            total += data.count[rows] @ np.log(chances[[name in possible[label] for name in modes]].sum(axis=0))
        return -total if np.isfinite(total) else np.inf

    with np.errstate(all="ignore"):  # a step that overflows is taken back
        best = scipy.optimize.minimize(depth, np.zeros(np.count_nonzero(alone.errors)), jac="3-point", tol=1e-5)
        bends = _second_derivatives(depth, best.x)
    curvatures, axes = np.linalg.eigh(np.nan_to_num(bends, posinf=0, neginf=0))
    if curvatures[0] < 1e-6:
        raise FitError("The failures are too few or too coarsely timed to fit these modes.", Advice.HOLD_MODE_SHAPE)
    together = Together(modes, shapes, alone, best.x, axes / np.sqrt(curvatures) @ axes.T)
    return {
        name: ModeFit(
            model=fitted_model(shapes.get(name, model.shape), model.scale, 0),
            data=data,
            method="likelihood",
            threshold_rule="held",
            shape_held=name in shapes,
            notes=tuple(model_notes(model, data)),
            log_likelihood=-float(best.fun),
            name=name,
            together=together,
        )
        for (name, data), model in zip(modes.items(), alone.models(best.x))
    }


def _alone(modes: Mapping[Name, LifeData], shapes: Mapping[Name, float]) -> Alone:
    rows = []
    for name, data in modes.items():
        lines = most_likely_lines(EXTREME_VALUE, [data], spread=1 / shapes[name] if name in shapes else None)
        if lines is None:
            cause = f"The mode {named(name)} has no fit. Its failures are too few or too coarsely timed."
            raise FitError(cause, Advice.HOLD_MODE_SHAPE)
        sums, b = lines.peak.sums, lines.peak.b[0]
        log_pivot = lines.surface.centre + lines.surface.width * drift(sums, None)[0, 0]
        height = (log_pivot - lines.locations[0]) / lines.spread
        shape_error = 0 if name in shapes else 1 / (b * np.sqrt(sharpness(sums, None)[0]))
        rows.append([log_pivot, height, -np.log(lines.spread), 1 / np.sqrt(sums.aa[0, 0]), shape_error])
    columns = np.transpose(rows)
    return Alone(columns[0], columns[1:3].ravel(), columns[3:].ravel())


def _second_derivatives(f: Callable[[Array], float], point: Array, step: float = 0.02) -> Array:
    moves, level = step * np.eye(point.size), f(point)

    def bend(move: Array) -> float:
        return (f(point + move) + f(point - move) - 2 * level) / step**2

    along = np.array([bend(move) for move in moves])
    matrix = np.diag(along)
    for i, j in zip(*np.triu_indices(point.size, 1)):
        matrix[i, j] = matrix[j, i] = (bend(moves[i] + moves[j]) - along[i] - along[j]) / 2
    return matrix
