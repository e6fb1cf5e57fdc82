"""Parametric bootstrap bounds: refit simulated samples, and learn from their errors how far off the fit may be.

Each error is divided by that refit's own measure of spread ("studentised"). The ratio then depends little on
the unknown parameters. With a held threshold and a complete sample it does not depend on them at all.
"""

import numpy as np
from scipy import optimize

from .distribution import Weibull
from .errors import FitError
from .life_data import Array
from .likelihood import Likelihood, Records
from .lines import Plots
from .mle import Profile
from .quantities import Parameters, Quantity
from .ranks import plotting_points
from .results import Fit
from .simulation import Replica, batches


class Bootstrap:
    def __init__(self, fit: Fit, samples: int, seed: int, progress: bool) -> None:
        self.fit, self.free = fit, fit.threshold_rule != "held"
        self.held_shape = fit.shape if fit.shape_held else None
        self.centre = self._centre()
        shape, scale, threshold = (float(column[0]) for column in self.centre)
        replica = Replica(fit.data, Weibull(shape=shape, scale=scale, threshold=threshold), seed)
        if fit.method == "regression":
            sizes = batches(samples, fit.data.n_failures, progress)
            parts = [self._regress(replica.plots(size, str(fit.positions), str(fit.ties))[0]) for size in sizes]
        else:
            parts = [self._maximise(replica.records(size)) for size in batches(samples, fit.data.n, progress)]
        refits = np.hstack(parts)
        refits = refits[:, np.isfinite(refits).all(axis=0) & (refits[:2] > 0).all(axis=0)]
        self.refits: Parameters = (refits[0], refits[1], refits[2])
        self.kept = refits.shape[1]
        if self.kept < samples / 5:
            raise FitError("Most simulated samples cannot be fitted in this way. Hold the threshold or the shape.")
        self.notes = []
        if self.kept < 0.95 * samples:
            lost = 1 - self.kept / samples
            self.notes.append(f"{lost:.0%} of the simulated samples had no fit and are left out. The bounds are rough.")
        if self.free and fit.method == "likelihood" and fit.data.n_failures < 100:
            self.notes.append(
                "With a likelihood threshold, these bounds are too narrow. Those of 'max_r2' hold better."
            )
        if replica.step:
            self.notes.append(f"Many times are tied, so simulated times are rounded to steps of {replica.step:g}.")

    def limits(self, quantity: Quantity, tail: float) -> tuple[float, float]:
        """The lower and the upper limit, each of which misses with probability `tail`."""
        if min(tail, 1 - tail) * (self.kept + 1) < 1:
            raise FitError(f"{self.kept} simulated samples are too few for this level. Raise samples=...")
        if quantity.kind == "reliability":
            return self._reliability(quantity.at, tail), self._reliability(quantity.at, 1 - tail)
        lower, upper = np.quantile(self._plausible(quantity), [tail, 1 - tail], method="weibull")
        return lower, upper

    def _plausible(self, quantity: Quantity) -> Array:
        """For each refit: the truth, had the real fit made the same studentised error."""
        (shape, scale, threshold), (shapes, scales, _) = self.centre, self.refits
        if not self.free:
            if quantity.kind == "shape":
                return shape**2 / shapes
            error = (np.log(scales / scale) + quantity.at * (1 / shapes - 1 / shape)) * shapes / shape
            age = scale * np.exp(np.minimum(quantity.at / shape - error, 230))
            return age if quantity.kind == "scale" else threshold + age
        if quantity.kind in ("shape", "scale"):  # with a free threshold, plain percentiles cover these best
            return quantity.of(self.refits)
        # far below the first failure the spread vanishes, so it is measured no lower than this
        y = max(quantity.at if quantity.kind == "life" else -np.inf, np.log(0.25 / self.fit.data.n))
        estimate, ratio = quantity.of(self.centre), _spread(self.centre, y) / _spread(self.refits, y)
        return estimate - (quantity.of(self.refits) - estimate) * ratio

    def _reliability(self, time: float, tail: float) -> float:
        """Read the band of B-lives the other way, so that the two always agree."""

        def miss(y: float) -> float:
            return float(np.quantile(self._plausible(Quantity("life", y)), tail, method="weibull")) - time

        if time == 0 or miss(-37) >= 0:
            return 1.0
        return 0.0 if miss(6) <= 0 else float(np.exp(-np.exp(optimize.brentq(miss, -37, 6))))

    def _centre(self) -> Parameters:
        """The model to simulate. Refits let a threshold go negative, so a fit that stopped at 0 is let go too."""
        fit = self.fit
        if not self.free or fit.threshold > 0:
            return np.array([fit.shape]), np.array([fit.scale]), np.array([fit.threshold])
        if fit.method == "likelihood":
            return self._maximise(Records.of(fit.data))
        points = plotting_points(fit.data, positions=fit.positions, ties=fit.ties)
        return self._regress(Plots(points.times[None], points.y[None]))

    def _regress(self, plots: Plots) -> Parameters:
        fit = self.fit
        if self.free:
            threshold = plots.threshold(fit.threshold_rule, plots.first, free=True)
        else:
            threshold = np.full(plots.first.shape, fit.threshold)
        shape, scale, _ = plots.fit(threshold, str(fit.direction), self.held_shape)
        return np.where(plots.distinct() >= fit.n_parameters, shape, np.nan), scale, threshold

    def _maximise(self, records: Records) -> Parameters:
        if self.free:
            threshold = Profile(records, self.held_shape, free=True).threshold()
        else:
            threshold = np.full(len(records.times), self.fit.threshold)
        likelihood = Likelihood(records, threshold)
        return likelihood.parameters(*likelihood.maximum(self.held_shape))


def _spread(models: Parameters, y: float) -> Array:
    """The distance between the lives at 2.5 times less and 2.5 times more hazard than exp(y)."""
    shape, scale, _ = models
    return scale * np.exp(y / shape) * np.sinh(np.log(2.5) / shape)
