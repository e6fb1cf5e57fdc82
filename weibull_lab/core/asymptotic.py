"""Bounds from the shape of the likelihood's peak: its curvature (Fisher) or its contour (likelihood ratio)."""

from collections.abc import Callable

import numpy as np
from scipy import special

from .engine import search
from .engine.likelihood import Likelihood, Records
from .errors import FitError
from .life_data import Array
from .mle import Profile
from .quantities import Parameters, Quantity
from .results import Fit


class Peak:
    """The peak of the likelihood over shape and scale, at one threshold."""

    def __init__(self, fit: Fit, threshold: float) -> None:
        self.likelihood = Likelihood(Records.of(fit.data), np.array([threshold]))
        self.a, self.b = self.likelihood.maximum(fit.shape if fit.shape_held else None)
        self.level = float(self.likelihood.value(self.a, self.b)[0])
        aa, ab, bb = (term[0] for term in self.likelihood.derivatives(self.a, self.b)[2:])
        # the columns are two independent moves of one standard error in (a, b)
        error = 0.0 if fit.shape_held else 1 / np.sqrt(aa - ab**2 / bb)
        self.axes = np.array([[error, 0], [-error * ab / bb, 1 / np.sqrt(bb)]])

    def moved(self, steps: Array) -> tuple[Array, Array]:
        da, db = self.axes @ steps
        return self.a + da, self.b + db

    def models(self, steps: Array) -> Parameters:
        return self.likelihood.parameters(*self.moved(steps))


class Fisher:
    """Normal bounds on the logarithm of a quantity, with its variance from the information matrix."""

    def __init__(self, fit: Fit) -> None:
        self.fit, self.peak = fit, Peak(fit, fit.threshold)
        small = 1e-4
        # pairs of models a small share of a standard error to either side, in independent directions
        pairs = [self.peak.models(np.outer(axis, [-small, small])) for axis in np.eye(2)]
        self.pairs = [(pair, small) for pair in pairs]
        if fit.threshold_rule != "held":
            self.pairs.append(self._along_profile())

    def _along_profile(self) -> tuple[Parameters, float]:
        fit = self.fit
        if fit.shape <= 2 or fit.threshold == 0:
            raise FitError(
                "Fisher bounds with a fitted threshold need a shape above 2 and a threshold above 0. "
                "Leave method=None, or use 'likelihood_ratio'."
            )
        records = Records.of(fit.data)
        step = 1e-4 * (records.first_failure()[0] - fit.threshold)
        likelihood = Likelihood(records, fit.threshold + np.array([-step, step]))
        a, b = likelihood.maximum(fit.shape if fit.shape_held else None)
        before, after = likelihood.threshold_slope(a, b)
        return likelihood.parameters(a, b), float(np.sqrt((before - after) * step / 2))

    def limit(self, quantity: Quantity, share: float) -> float:
        """The value that has this share of the confidence below it."""
        origin = self.fit.threshold if quantity.kind == "life" and self.fit.threshold_rule == "held" else 0.0
        if quantity.kind == "reliability" and quantity.at <= self.fit.threshold:
            if self.fit.threshold_rule == "held":
                return 1.0
            raise FitError("Fisher bounds cannot reach below a fitted threshold. Leave method=None.")

        def straightened(models: Parameters) -> Array:
            if quantity.kind == "reliability":
                return -models[0] * np.log((quantity.at - models[2]) / models[1])
            return quantity.of(models) if quantity.kind == "threshold" else np.log(quantity.of(models) - origin)

        error = np.sqrt(sum((np.diff(straightened(pair))[0] / (2 * step)) ** 2 for pair, step in self.pairs))
        end = straightened(self.peak.models(np.zeros((2, 1))))[0] + special.ndtri(share) * error
        if quantity.kind == "threshold":
            return float(end)
        return float(np.exp(-np.exp(-end)) if quantity.kind == "reliability" else origin + np.exp(end))


class LikelihoodRatio:
    """The extremes of a quantity over all models whose log-likelihood is within z²/2 of the best."""

    def __init__(self, fit: Fit) -> None:
        self.fit, self.peak = fit, Peak(fit, fit.threshold)

    def limit(self, quantity: Quantity, share: float) -> float:
        """The value that has this share of the confidence below it."""
        floor = self.peak.level - special.ndtri(share) ** 2 / 2
        sign = -1 if share <= 0.5 else 1
        if self.fit.threshold_rule == "held":
            return self._extreme(self.peak, quantity, floor, sign)
        first, gaps = self._gaps(floor)

        def extremes(u: Array) -> Array:
            peaks = [Peak(self.fit, first - gap) for gap in np.exp(u)]
            return np.array([sign * self._extreme(peak, quantity, floor, sign, 2) for peak in peaks])

        return sign * _highest(extremes, np.linspace(*gaps, 9), 4)

    def _extreme(self, peak: Peak, quantity: Quantity, floor: float, sign: int, rounds: int = 5) -> float:
        """Walk round the contour at `floor`. It is convex, so each direction meets it once."""
        radius = np.sqrt(2 * max(peak.level - floor, 0))

        def on_contour(angles: Array) -> Array:
            way = np.array([np.cos(angles), np.sin(angles)])

            def excess(which: Array, distance: Array) -> Array:
                drop = peak.level - peak.likelihood.value(*peak.moved(way[:, which] * distance))
                return np.minimum(np.sqrt(2 * np.maximum(drop, 0)), 10 + radius) - radius

            towards_zero = np.maximum(-(peak.axes @ way)[0] / peak.a, 1e-4)  # the shape must stay positive
            far, every = np.minimum(0.999999 / towards_zero, 50 * radius), np.arange(angles.size)
            outside = np.nan_to_num(excess(every, far), nan=10)
            near = np.zeros(angles.size)
            distance = search.roots(excess, near, far, near - radius, np.maximum(outside, 0))
            return sign * quantity.of(peak.models(way * distance))

        if radius < 1e-6:
            return float(quantity.of(peak.models(np.zeros((2, 1))))[0])
        if self.fit.shape_held:
            return sign * float(on_contour(np.array([-np.pi / 2, np.pi / 2])).max())
        return sign * _highest(on_contour, np.linspace(-1.25 * np.pi, 1.25 * np.pi, 31), rounds)

    def _gaps(self, floor: float) -> tuple[float, tuple[float, float]]:
        """The first failure, and ln(gap) at both ends of the thresholds that belong to the fit's own peak."""
        profile = Profile(Records.of(self.fit.data), self.fit.shape if self.fit.shape_held else None)
        first, span = float(profile.first[0]), float(profile.span[0])

        def above(_: Array, u: Array) -> Array:
            return np.array([Peak(self.fit, first - gap).level - floor for gap in np.exp(u)])

        start, grid = np.log(first - self.fit.threshold), profile.grid[0] + np.log(span)
        ends = []
        for path in (grid[grid < start - 1e-9][::-1], grid[grid > start + 1e-9]):
            u, level = np.array([start]), np.array([self.peak.level - floor])
            for step in path[:, None]:
                next_level = above(u, step)
                if next_level < 0:
                    u = search.roots(above, u, step, level, next_level)
                # towards the first failure the likelihood may rise again without limit: stop in the valley
                if not next_level >= 0 or (step < start and next_level > level):
                    break
                u, level = step, next_level
            ends.append(float(u[0]))
        return first, (ends[0], ends[1])


def _highest(f: Callable[[Array], Array], grid: Array, rounds: int) -> float:
    """The maximum of f, by zooming in on the best point of a grid."""
    for _ in range(rounds):
        values = np.nan_to_num(f(grid), nan=-np.inf, posinf=np.inf)
        top = int(values.argmax())
        grid = np.linspace(grid[max(top - 1, 0)], grid[min(top + 1, grid.size - 1)], min(grid.size, 15))
    return float(values[top])
