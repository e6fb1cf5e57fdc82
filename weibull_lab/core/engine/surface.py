"""The peak of core/location_scale.py's likelihood, where the location is linear in a few columns x.

With y = ln t, centred and scaled, write b = 1 / spread and a = coefficients / spread. Then

    z = b y - x·a = u·θ,   with u = (-x, y) and θ = (a, b)

is linear in the parameters. Both families have a concave ln f, so without late entry the log-likelihood is concave in
θ, and Newton's method finds its one peak. A term g(z) adds g' u to the gradient and -g'' u uᵀ to the information:

    a failure      g = ln f + ln b
    a suspension   g = ln R,   g' = -h,   g'' = -h (h + (ln f)'),   where h = f / R
    an entry       the same, with a negative count
    an interval    g = ln P, with P = R(z₁) - R(z₂). With p = f / P at each end, the gradient is p₂ u₂ - p₁ u₁,
                   and the information is its square less p₂ (ln f)'₂ u₂ u₂ᵀ, plus the same of the start
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..data.life_data import Array, LifeData
from ..models.families import NORMAL, Family

FAR_BELOW = -1000.0  # a z at which nothing has failed: the start of an interval from the age 0
MOST_STEPS = 80


class Terms(NamedTuple):
    u: Array  # a column for each term
    units: Array


class Peak(NamedTuple):
    theta: Array
    information: Array
    log_likelihood: float


class Surface:
    """The log-likelihood of some groups, each with its row of `x`, whose first column is 1 or picks the group.

    θ may be one vector, or a row for each of many models.
    """

    def __init__(self, family: Family, groups: Sequence[LifeData], x: Array, threshold: float = 0.0) -> None:
        self.family = family
        self.groups = groups
        self.group = np.repeat(np.arange(len(groups)), [data.count.size for data in groups])
        self.minus_x = -x.T
        count = np.concatenate([data.count for data in groups]).astype(float)
        lower = np.concatenate([data.lower for data in groups]) - threshold
        upper = np.concatenate([data.upper for data in groups]) - threshold
        entry = np.concatenate([data.entry for data in groups]) - threshold

        self.is_suspended = upper == np.inf
        last_seen = np.where(self.is_suspended, lower, upper)
        counts = (count > 0) & (last_seen > 0)
        logs = np.log(np.where(counts, last_seen, 1))
        seen = logs[counts]
        self.centre = float(seen.sum() / seen.size)
        self.width = float(np.sqrt((seen - self.centre) @ (seen - self.centre) / seen.size))
        if self.width < 1e-12:  # all were last seen at one age
            self.width = 1.0

        exact = np.flatnonzero(lower == upper)
        self.failures = Terms(self._u(exact, logs[exact]), count[exact])
        self.n_exact = float(self.failures.units.sum())
        self.constant = -float(self.failures.units @ logs[exact]) - self.n_exact * np.log(self.width)

        suspended = np.flatnonzero(self.is_suspended & counts)
        late = np.flatnonzero((entry > max(0, -threshold)) & counts)
        self.survival_rows = np.concatenate([suspended, late])
        survival_logs = np.concatenate([logs[suspended], np.log(entry[late])])
        survival_counts = np.concatenate([count[suspended], -count[late]])
        self.survivals = Terms(self._u(self.survival_rows, survival_logs), survival_counts)

        interval = np.flatnonzero((lower < upper) & ~self.is_suspended & counts)
        self.ends = Terms(self._u(interval, logs[interval]), count[interval])
        if interval.size:
            is_open = lower[interval] <= max(0, -threshold)
            self.starts = self._u(interval, np.log(np.where(is_open, upper[interval], lower[interval])))
            self.start_shift = np.where(is_open, FAR_BELOW, 0)

    def _u(self, rows: Array, logs: Array) -> Array:
        u = np.empty((len(self.minus_x) + 1, rows.size))
        u[:-1] = self.minus_x.take(self.group[rows], axis=1)
        u[-1] = (logs - self.centre) / self.width
        return u

    @property
    def n_terms(self) -> int:
        return self.failures.units.size + self.survivals.units.size + 2 * self.ends.units.size

    def spread(self, theta: Array) -> Any:
        return self.width / theta[..., -1]

    def location(self, theta: Array, x: Array) -> Any:
        return self.centre + (theta[..., :-1] @ x) * self.spread(theta)

    def value(self, theta: Array) -> Any:
        family = self.family
        total = self.constant + family.log_density(theta @ self.failures.u) @ self.failures.units
        total += self.n_exact * np.log(theta[..., -1])
        total += family.log_reliability(theta @ self.survivals.u) @ self.survivals.units
        if self.ends.units.size:
            total += self._intervals(theta)[2] @ self.ends.units
        return total

    def _intervals(self, theta: Array) -> tuple[Array, Array, Array]:
        """z at both ends, and ln P."""
        start = theta @ self.starts + self.start_shift
        end = theta @ self.ends.u
        at_start = self.family.log_reliability(start)
        return start, end, at_start + np.log(-np.expm1(self.family.log_reliability(end) - at_start))

    def density_slopes(self, z: Array) -> tuple[Array, Any]:
        """(ln f)' and -(ln f)''."""
        if self.family is NORMAL:
            return -z, 1.0
        hazard = np.exp(z)
        return 1 - hazard, hazard

    def hazards(self, z: Array) -> tuple[Array, Array, Array]:
        """ln R, h and h'."""
        log_reliability = self.family.log_reliability(z)
        if self.family is not NORMAL:
            return log_reliability, -log_reliability, -log_reliability
        hazard = np.exp(self.family.log_density(z) - log_reliability)
        return log_reliability, hazard, hazard * (hazard - z)

    def expansion(self, theta: Array) -> tuple[Any, Array, Array]:
        """The value, the gradient and the information."""
        b = theta[..., -1]
        u, count = self.failures
        z = theta @ u
        slope, bend = self.density_slopes(z)
        value = self.constant + self.family.log_density(z) @ count + self.n_exact * np.log(b)
        gradient = (slope * count) @ u.T
        information = squares(u, bend * count)
        u, count = self.survivals
        log_reliability, hazard, rise = self.hazards(theta @ u)
        value += log_reliability @ count
        gradient -= (hazard * count) @ u.T
        information = information + squares(u, rise * count)
        gradient[..., -1] += self.n_exact / b
        information[..., -1, -1] += self.n_exact / b**2
        if self.ends.units.size:
            more = self._interval_expansion(theta)
            return value + more[0], gradient + more[1], information + more[2]
        return value, gradient, information

    def _interval_expansion(self, theta: Array) -> tuple[Any, Array, Array]:
        ends, count = self.ends
        start, end, log_chance = self._intervals(theta)
        at_start = np.exp(self.family.log_density(start) - log_chance)
        at_end = np.exp(self.family.log_density(end) - log_chance)
        scores = at_end[..., None, :] * ends - at_start[..., None, :] * self.starts
        end_slope = np.where(at_end > 0, self.density_slopes(end)[0], 0)  # where the density is 0, this overflows
        information = squares(scores, count) - squares(ends, count * at_end * end_slope)
        information += squares(self.starts, count * at_start * self.density_slopes(start)[0])
        return log_chance @ count, scores @ count, information

    def peak(self, spread: float | None = None) -> Peak | None:
        """The maximum, or None if there is none. A `spread` is held."""
        with np.errstate(all="ignore"):  # a step that overflows is taken back
            try:
                return self._climb(self._start(spread), free=slice(None if spread is None else -1))
            except np.linalg.LinAlgError:
                return None

    def _start(self, spread: float | None) -> Array:
        """Least squares of y on x, which is the answer for a complete lognormal sample."""
        u = np.concatenate([self.failures.u, self.ends.u, self.survivals.u], axis=1)
        sums = u @ u.T
        line = np.append(-np.linalg.solve(sums[:-1, :-1], sums[:-1, -1]), 1)
        residuals = line @ u
        # no residual is over 6, lest exp(z) overflow
        scatter = max(np.sqrt(residuals @ residuals / residuals.size), residuals.max() / 6, 1e-3)
        theta = line / scatter if spread is None else line * self.width / spread
        n_failures = self.n_exact + self.ends.units.sum()
        n_suspensions = np.maximum(self.survivals.units, 0).sum()
        lift = np.log1p(n_suspensions / n_failures)  # survivors put the location above the ages that were seen
        if self.family is NORMAL:
            lift = lift / np.sqrt(1 + lift / 2)
        else:
            lift += max(0.5, theta[-1] * residuals.max() - 3)
        ones = -self.minus_x[0] if self.minus_x[0].all() else None
        theta[slice(-1) if ones is None else 0] += lift
        return theta

    def _climb(self, theta: Array, free: slice) -> Peak | None:
        value, gradient, information = self.expansion(theta)
        step = np.zeros(theta.size)
        for _ in range(MOST_STEPS):
            step[free] = _uphill(gradient[free], information[free, free])
            size = abs(step).max() / (1 + abs(theta).max())
            if size < 1e-6:  # Newton's error is the square of this
                curvatures = np.linalg.eigvalsh(information[free, free])
                is_a_peak = curvatures[0] > 1e-13 * max(curvatures[-1], 1) and theta[-1] > 1e-5
                return Peak(theta + step, information, float(value + gradient @ step / 2)) if is_a_peak else None
            if size > 2:
                step *= 2 / size
            for _ in range(40):
                trial = self.expansion(theta + step)
                if trial[0] >= value - 1e-11 * abs(value) and np.isfinite(trial[2].sum()):
                    break
                step /= 2
            else:
                return None
            theta = theta + step
            value, gradient, information = trial
        return None

    def ridge(self, theta: Array) -> tuple[Array, Array, Array]:
        """From each row of θ, climb with b held. Returns the new rows, their values and the information on a."""
        theta = theta.copy()
        tiny = 1e-9 * np.eye(theta.shape[1] - 1)  # keeps a flat direction solvable
        for _ in range(MOST_STEPS):
            values, gradient, information = self.expansion(theta)
            is_sound = np.isfinite(values) & np.isfinite(information).all(axis=(1, 2))
            on_a = np.where(is_sound[:, None, None], information[:, :-1, :-1], 0)
            on_a = on_a + tiny * (1 + abs(on_a).max(axis=(1, 2), keepdims=True))
            step = np.linalg.solve(on_a, np.where(is_sound[:, None], gradient[:, :-1], 0)[..., None])[..., 0]
            sizes = abs(step).max(axis=1, keepdims=True)
            if sizes.max() < 1e-5:
                break
            longest = np.inf if self.family is NORMAL and not self.ends.units.size else 2
            theta[:, :-1] += step * np.minimum(1, longest / np.maximum(sizes, 1e-300))
        return theta, np.where(is_sound, values, -np.inf), on_a


def squares(u: Array, weights: Array) -> Array:
    """The sum of weight * u uᵀ over the terms."""
    return (u * weights[..., None, :]) @ u.swapaxes(-1, -2)


def _uphill(gradient: Array, information: Array) -> Array:
    """Newton's step. Late entry can bend the surface upwards, and the step is then turned round in that direction."""
    step = np.linalg.solve(information, gradient)
    if step @ gradient >= 0 and information[-1, -1] > 0:
        return step
    curvatures, axes = np.linalg.eigh(information)
    return axes @ (gradient @ axes / abs(curvatures))
