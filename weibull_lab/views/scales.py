"""The two scales of Weibull paper, and how much of each to show. No matplotlib is needed for these."""

import numpy as np

from ..core.life_data import Array
from ..core.ranks import height


def to_height(fraction: Array | float) -> Array:
    return height(np.clip(fraction, 1e-300, 1 - 1e-16))


def to_fraction(y: Array | float) -> Array:
    return -np.expm1(-np.exp(np.minimum(y, 3.6)))


def time_range(times: Array, margin: float = 0.08) -> tuple[float, float]:
    low, high = float(np.min(times)), float(np.max(times))
    factor = float(np.exp(margin * (np.log(high) - np.log(low)))) if high > low else 2.0
    return low / factor, high * factor


def fraction_range(fractions: Array) -> tuple[float, float]:
    """From under 1% to 99%, or further if the points reach there."""
    heights = to_height(np.concatenate([fractions, [0.011, 0.97]]))
    return float(to_fraction(heights.min() - 0.35)), float(to_fraction(heights.max() + 0.3))
