"""The Weibull log-likelihood and its maximum at a given threshold, for a batch of samples.

With x = ln(t - threshold), write z = a x - b, where a is the shape and b = a ln(scale). The cumulative hazard
is exp(z), and the log-likelihood is concave in (a, b), so there is one peak and Newton's method climbs to it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import special

from ..life_data import Array, LifeData
from .search import dot


class Records(NamedTuple):
    """One sample per row. An interval counts as a survivor to its lower end that then fails in the interval."""

    times: Array
    failed: Array  # units that failed exactly then
    units: Array  # units last seen running then, failed or not
    lower: Array
    upper: Array
    within: Array  # units that failed between lower and upper

    @classmethod
    def of(cls, data: LifeData) -> Records:
        rows = data.count > 0
        lower, upper, count = data.lower[rows], data.upper[rows], data.count[rows].astype(float)
        inside = (lower < upper) & (upper < np.inf)
        # a lower end of 0 means "at some time before the upper end", whatever the threshold
        lower = np.where(inside & (lower == 0), -np.inf, lower)
        columns = lower, count * (lower == upper), count, lower[inside], upper[inside], count[inside]
        return cls(*(column[None] for column in columns))

    def take(self, rows: Array) -> Records:
        return self if len(self.times) == 1 else Records(*(column[rows] for column in self))

    def first_failure(self) -> Array:
        """The time by which some unit has certainly failed."""
        exact = np.where(self.failed > 0, self.times, np.inf).min(axis=1)
        return np.minimum(exact, np.where(self.within > 0, self.upper, np.inf).min(axis=1, initial=np.inf))


class Likelihood:
    """The log-likelihood of each sample at its own threshold, or of one sample at many thresholds."""

    def __init__(self, records: Records, threshold: Array) -> None:
        self.threshold = threshold
        ages, ends = records.times - threshold[:, None], records.upper - threshold[:, None]
        self.failed, self.within, self.units = records.failed, records.within, records.units
        # x is measured from the oldest age, so that x <= 0 and exp(a x) cannot overflow in any unit
        self.oldest = np.maximum(ages.max(axis=1), ends.max(axis=1, initial=0))
        oldest = self.oldest[:, None]
        if ages.min() <= 0:  # a unit that left before the threshold was never at risk
            self.units, ages = self.units * (ages > 0), np.where(ages > 0, ages, oldest)
        self.ages = np.divide(ages, oldest, out=ages)
        self.x = np.log(self.ages)
        self.r, self.x_failed = self.failed.sum(axis=1), dot(self.failed, self.x)
        self.has_intervals = bool(ends.size)
        if self.has_intervals:
            starts = records.lower - threshold[:, None]
            self.bounded = starts > 0
            self.x_end = np.log(np.where(ends > 0, ends, oldest) / oldest)
            widths = np.where(self.bounded, records.upper - records.lower, 1) / np.where(self.bounded, starts, 1)
            self.width = np.log1p(widths)

    def parameters(self, a: Array, b: Array) -> tuple[Array, Array, Array]:
        return a, self.oldest * np.exp(b / a), self.threshold + 0 * a

    def value(self, a: Array, b: Array) -> Array:
        total = self.r * (np.log(a / self.oldest) - b) + (a - 1) * self.x_failed
        total -= dot(self.units, self._hazard(a, b))
        if self.has_intervals:
            log_rise = self._log_rise(a, b)
            total += dot(self.within, log_rise + np.log(special.exprel(-np.exp(log_rise))))
        return total

    def derivatives(self, a: Array, b: Array) -> tuple[Array, Array, Array, Array, Array]:
        """The gradient (a, b) and the information matrix (aa, ab, bb), which is minus the Hessian."""
        hazard = self.units * self._hazard(a, b)
        h, hx, hxx = hazard.sum(axis=1), dot(hazard, self.x), dot(hazard * self.x, self.x)
        terms = [self.r / a + self.x_failed - hx, h - self.r, self.r / a**2 + hxx, -hx, h]
        if self.has_intervals:
            rise, share, odds = self._interval_terms(a, b)
            first = self.x_end + odds * self.width
            second = self.x_end**2 + odds * self.width * (2 * self.x_end - self.width)
            bend = share * (share + rise)
            extra = (
                share * first,
                -share,
                bend * first**2 - share * second,
                (share - bend) * first,
                bend - share,
            )
            terms = [term + dot(self.within, more) for term, more in zip(terms, extra)]
        return terms[0], terms[1], terms[2], terms[3], terms[4]

    def threshold_slope(self, a: Array, b: Array) -> Array:
        """d(log-likelihood) / d(threshold). At the best (a, b) this is also the slope of the profile."""
        inverse = 1 / self.ages
        total = a * dot(self.units, self._hazard(a, b) * inverse) - (a - 1) * dot(self.failed, inverse)
        if self.has_intervals:
            _, share, odds = self._interval_terms(a, b)
            total -= a * dot(self.within, share * np.exp(-self.x_end) * (1 - odds * np.expm1(self.width)))
        return total / self.oldest

    def maximum(self, shape: float | Array | None = None) -> tuple[Array, Array]:
        """The best (a, b) for each sample; NaN where Newton's method finds no peak."""
        if not self.has_intervals:
            return _exact_maximum(self.x, self.units, self.x_failed / self.r, self.r, shape)
        middle, r = self.x_end - self.width / 2, self.r + self.within.sum(axis=1)
        within = np.broadcast_to(self.within, middle.shape)
        x, units = np.hstack([self.x, middle]), np.hstack([np.broadcast_to(self.units, self.x.shape), within])
        return self._climb(*_exact_maximum(x, units, (self.x_failed + dot(within, middle)) / r, r, shape), shape)

    def _climb(self, a: Array, b: Array, shape: float | Array | None) -> tuple[Array, Array]:
        level = self.value(a, b)
        for _ in range(60):
            ga, gb, aa, ab, bb = self.derivatives(a, b)
            da = (ga * bb - gb * ab) / (aa * bb - ab**2) if shape is None else 0 * a
            db = (gb - ab * da) / bb
            size = np.maximum(np.abs(da / a), np.abs(db) / (1 + np.abs(b)))
            step = np.minimum(1, 0.9 / np.maximum(size, 1e-300))
            for _ in range(30):
                trial = self.value(a + step * da, b + step * db)
                worse = ~(trial >= level - 1e-12 * np.abs(level)) & (size > 1e-6)
                if not worse.any():
                    break
                step = np.where(worse, step / 2, step)
            a, b, level = a + step * da, b + step * db, trial
            if not (size > 1e-7).any():
                break
        return np.where(size <= 1e-7, a, np.nan), b

    def _hazard(self, a: Array, b: Array) -> Array:
        z = a[:, None] * self.x
        z -= b[:, None]
        return np.exp(z, out=z)

    def _log_rise(self, a: Array, b: Array) -> Array:
        """The logarithm of the rise in cumulative hazard across each interval."""
        lost = np.log(-np.expm1(-a[:, None] * self.width))
        return np.minimum(a[:, None] * self.x_end - b[:, None] + np.where(self.bounded, lost, 0), 300)

    def _interval_terms(self, a: Array, b: Array) -> tuple[Array, Array, Array]:
        rise = np.exp(self._log_rise(a, b))
        return rise, 1 / special.exprel(rise), self.bounded / np.expm1(a[:, None] * self.width)


def _exact_maximum(
    x: Array, units: Array, x_failed: Array, r: Array, shape: float | Array | None
) -> tuple[Array, Array]:
    """Without intervals b has a closed form, and s = 1/shape solves s = (mean of x, weighted by t^a) - x_failed."""
    if shape is None:
        low, high = np.zeros(x_failed.shape), -x_failed
        s = high / 2
        for _ in range(60):
            weights = np.exp(x * (1 / s)[:, None])
            total = dot(units, weights)
            weights *= x
            mean = dot(units, weights) / total
            weights *= x
            excess = s + x_failed - mean
            step = excess / (1 + (dot(units, weights) / total - mean * mean) / (s * s))
            low, high = np.where(excess < 0, s, low), np.where(excess > 0, s, high)
            s = s - step
            if not (np.abs(step) > 1e-6 * s).any():  # the next step would be the square of this one
                break
            s = np.where((s >= low) & (s <= high), s, (low + high) / 2)
        a = 1 / s
    else:
        a = np.full(x_failed.shape, shape)
    return a, np.log(dot(units, np.exp(a[:, None] * x)) / r)
