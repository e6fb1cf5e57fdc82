"""The Weibull distribution with a shape, a scale and a threshold."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .errors import CALENDAR, DataError, FitError, is_calendar, number, whole_number


@dataclass(frozen=True, kw_only=True)
class Weibull:
    """F(t) = 1 - exp(-((t - threshold) / scale) ** shape). Methods take a number or an array."""

    shape: float
    scale: float
    threshold: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "shape", number("shape", self.shape, above=0))
        object.__setattr__(self, "scale", number("scale", self.scale, above=0))
        object.__setattr__(self, "threshold", number("threshold", self.threshold))

    def cdf(self, t: ArrayLike) -> Any:
        """The fraction that has failed by t."""
        return _plain(-np.expm1(-self._power(t, self.shape)))

    def reliability(self, t: ArrayLike) -> Any:
        """The fraction that survives t."""
        return _plain(np.exp(-self._power(t, self.shape)))

    def hazard(self, t: ArrayLike) -> Any:
        """The failure rate at t among the units that have survived to t."""
        rate = self.shape / self.scale * self._power(t, self.shape - 1)
        return _plain(np.where(_numbers(t) < self.threshold, 0.0, rate))

    def pdf(self, t: ArrayLike) -> Any:
        """The density of the time to failure."""
        surviving = self.reliability(t)
        return _plain(np.where(surviving == 0, 0.0, self.hazard(t)) * surviving)

    def b_life(self, percent: ArrayLike) -> Any:
        """The time by which this percentage has failed: b_life(10) is the B10 life."""
        fraction = _numbers(np.nan if isinstance(percent, str) else percent) / 100
        if not ((fraction >= 0) & (fraction <= 1)).all():
            raise FitError(f"A B-life needs a percentage from 0 to 100, such as 10, not {percent!r}.")
        with np.errstate(divide="ignore", over="ignore"):
            return _plain(self.threshold + self.scale * (-np.log1p(-fraction)) ** (1 / self.shape))

    def sample(self, size: int | tuple[int, ...], *, seed: int = 0) -> Any:
        """Simulated lives. They come from the inverse CDF, so a seed means the same on any NumPy."""
        return self.b_life(100 * np.random.default_rng(whole_number("seed", seed, 0)).random(size))

    @property
    def mean(self) -> float:
        return self.threshold + self.scale * float(special.gamma(1 + 1 / self.shape))

    def _power(self, t: ArrayLike, exponent: float) -> Any:
        age = np.maximum(_numbers(t) - self.threshold, 0)
        with np.errstate(divide="ignore", over="ignore"):
            return (age / self.scale) ** exponent

    def __repr__(self) -> str:
        return f"Weibull(shape={self.shape:.6g}, scale={self.scale:.6g}, threshold={self.threshold:.6g})"


def _numbers(values: ArrayLike) -> Any:
    if is_calendar(np.asarray(values)):
        raise DataError(f"A model takes plain numbers: {CALENDAR}.")
    return np.asarray(values, dtype=float)


def _plain(values: Any) -> Any:
    return float(values) if np.ndim(values) == 0 else values
