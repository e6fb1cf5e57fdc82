"""Parametric bootstrap bounds: refit simulated samples, and learn from their errors how far off the fit may be.

Each error is measured as a height on that refit's own Weibull paper, which divides it by the refit's own scatter
("studentised"). It then depends little on the unknown parameters. With a held threshold, and a sample that is
complete or stopped by count, it does not depend on them at all.
"""

import numpy as np
from scipy import optimize

from .distribution import Weibull
from .engine.likelihood import Likelihood, Records
from .engine.lines import Plots
from .engine.simulation import Replica, batches
from .errors import FitError, whole_number
from .life_data import Array
from .mle import Profile
from .quantities import Parameters, Quantity
from .ranks import height, plotting_points
from .results import Fit

RIVAL_SHAPE = 3.0
# Below a fitted threshold the paper has no height, so from this many expected failures down it is continued along
# its tangent. The two values, for lower and for upper limits, were chosen by simulation.
LOWER_KNEE, UPPER_KNEE = 0.7, 0.35


class Bootstrap:
    def __init__(self, fit: Fit, samples: int | None, seed: int, progress: bool) -> None:
        self.fit = fit
        self.searched = fit.threshold_rule != "held"
        self.held_shape = fit.shape if fit.shape_held else None
        self.samples = usual_samples(fit) if samples is None else whole_number("samples", samples, 20)
        self.last_height = float(height(fit.data.n_failures / (fit.data.n + 1)))
        self.centre = self._centre()
        # With a fitted threshold the errors do depend on the true shape, of which a small sample says little.
        # So a rival shape is simulated too, and the more cautious limit is kept.
        has_rival = self.searched and not fit.shape_held
        self.truths = [self.centre, self._rival()] if has_rival else [self.centre]
        replicas = [Replica(fit.data, truth, seed) for truth in self.truths]
        self.rounding = replicas[0].rounding
        self.refits = [self._refits(replica, progress) for replica in replicas]
        self.kept = min(shapes.size for shapes, _, _ in self.refits)
        if self.kept < self.samples / 10:
            raise FitError("Most simulated samples cannot be fitted in this way. Hold the threshold or the shape.")

    def limit(self, quantity: Quantity, share: float) -> float:
        """The value that has this share of the confidence below it."""
        if min(share, 1 - share) * (self.kept + 1) < 1:
            raise FitError(f"{self.kept} simulated samples are too few for this level. Raise samples=...")
        if quantity.kind == "reliability":
            return self._reliability(quantity.at, share)
        if not self.searched:
            return _quantile(self._with_threshold_held(quantity), share)
        if quantity.kind in ("shape", "scale"):  # with a fitted threshold, plain percentiles cover these best
            return _quantile(quantity.of(self.refits[0]), share)
        y = quantity.at if quantity.kind == "life" else -np.inf  # the threshold is the life at 0% failed
        knee = np.log((LOWER_KNEE if share <= 0.5 else UPPER_KNEE) / self.fit.data.n)
        own, *rival = (_quantile(self._lives(*world, y, knee), share) for world in zip(self.truths, self.refits))
        if share <= 0.5:
            return min([own, *rival])
        return max([own, *rival]) if y > self.last_height else own

    def _with_threshold_held(self, quantity: Quantity) -> Array:
        """For each refit: the truth, had the real fit made the same studentised error."""
        fit, (shapes, scales, _) = self.fit, self.refits[0]
        if quantity.kind == "shape":
            return fit.shape**2 / shapes
        error = np.log(scales / fit.scale) + quantity.at * (1 / shapes - 1 / fit.shape)  # in ln(age)
        studentised = error * shapes
        age = fit.scale * np.exp(np.minimum((quantity.at - studentised) / fit.shape, 230))
        return age if quantity.kind == "scale" else fit.threshold + age

    def _lives(self, truth: Weibull, refits: Parameters, y: float, knee: float) -> Array:
        """For each refit: the true life at the height y, had the real fit made the same error in height."""
        life, centre = Quantity("life", y), _parameters(self.centre)
        errors = _height(refits, life.of(refits), knee) - _height(refits, life.of(_parameters(truth)), knee)
        return _life(centre, _height(centre, life.of(centre), knee) - errors, knee)

    def _reliability(self, time: float, share: float) -> float:
        """Read the band of B-lives the other way, so that the two always agree."""

        def miss(y: float) -> float:
            gap = self.limit(Quantity("life", y), share) - time
            return float(np.arcsinh(gap / time))  # lives grow exponentially with y, which would slow the search

        if time == 0 or miss(-37) >= 0:
            return 1.0
        return 0.0 if miss(6) <= 0 else float(np.exp(-np.exp(optimize.brentq(miss, -37, 6, xtol=1e-8))))

    def _centre(self) -> Weibull:
        """The model to simulate. Refits let a threshold go negative, so a fit that stopped at 0 is let go too."""
        fit = self.fit
        if not self.searched or fit.threshold > 0:
            return fit.model
        if fit.method == "likelihood":
            shape, scale, threshold = self._maximise(Records.of(fit.data))
        else:
            points = plotting_points(fit.data, positions=fit.positions, ties=fit.ties)
            shape, scale, threshold = self._regress(Plots(points.times[None], points.y[None]))
        return Weibull(shape=shape[0], scale=scale[0], threshold=threshold[0])

    def _rival(self) -> Weibull:
        """The model of the rival shape that agrees with the fit at its first and its last failure."""
        heights = np.array([height(1 / (self.fit.data.n + 1)), self.last_height])
        first, last = self.centre.threshold + self.centre.scale * np.exp(heights / self.centre.shape)
        low, high = np.exp(heights / RIVAL_SHAPE)
        scale = (last - first) / (high - low)
        return Weibull(shape=RIVAL_SHAPE, scale=scale, threshold=first - scale * low)

    def _refits(self, replica: Replica, progress: bool) -> Parameters:
        fit, data = self.fit, self.fit.data
        if fit.method == "regression":
            sizes = batches(self.samples, data.n if data.is_grouped else data.n_failures, progress)
            parts = [self._regress(replica.plots(size, str(fit.positions), str(fit.ties))[0]) for size in sizes]
        elif replica.by_count or (self.searched and not data.is_grouped):
            sizes = batches(self.samples, data.n_failures, progress)
            parts = [self._maximise(replica.ordered_records(size)) for size in sizes]
        else:
            parts = [self._maximise(replica.records(size)) for size in batches(self.samples, data.n, progress)]
        shapes, scales, thresholds = np.hstack(parts)
        fitted = np.isfinite(shapes + scales + thresholds) & (shapes > 0) & (scales > 0)
        return shapes[fitted], scales[fitted], thresholds[fitted]

    def _regress(self, plots: Plots) -> Parameters:
        fit = self.fit
        if self.searched:
            threshold = plots.threshold(fit.threshold_rule, plots.first, free=True)
        else:
            threshold = np.full(plots.first.shape, fit.threshold)
        shape, scale, _ = plots.fit(threshold, str(fit.direction), self.held_shape)
        return np.where(plots.distinct() >= fit.n_parameters, shape, np.nan), scale, threshold

    def _maximise(self, records: Records) -> Parameters:
        if self.searched:
            threshold = Profile(records, self.held_shape, free=True).threshold()
        else:
            threshold = np.full(len(records.times), self.fit.threshold)
        likelihood = Likelihood(records, threshold)
        return likelihood.parameters(*likelihood.maximum(self.held_shape))


def usual_samples(fit: Fit) -> int:
    """A seed's own luck moves a 90% bound's coverage by about 1 point with 1,000 samples, so cheap refits get more."""
    if fit.method == "likelihood" or fit.data.n_failures > 1000:
        return 1000
    return 4000 if fit.threshold_rule == "held" else 2000


def _quantile(values: Array, share: float) -> float:
    """The value of rank share * (count + 1). With that rank, a pivot's bound keeps its level at any count."""
    ordered = np.sort(values)
    return float(np.interp(share * (ordered.size + 1), np.arange(1, ordered.size + 1), ordered))


def _parameters(model: Weibull) -> Parameters:
    return np.array([model.shape]), np.array([model.scale]), np.array([model.threshold])


def _height(models: Parameters, life: Array, knee: float) -> Array:
    """The height at which each model plots this life, continued along the tangent below the height `knee`."""
    shape, scale, threshold = models
    ratio = (life - threshold) / (scale * np.exp(knee / shape))  # 1 at the knee
    return knee + shape * np.where(ratio > 1, np.log(np.maximum(ratio, 1)), ratio - 1)


def _life(models: Parameters, y: Array, knee: float) -> Array:
    """The inverse of `_height`."""
    shape, scale, threshold = models
    rise = np.minimum((y - knee) / shape, 230)
    return threshold + scale * np.exp(knee / shape) * np.where(rise > 0, np.exp(rise), 1 + rise)
