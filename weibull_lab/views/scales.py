"""The scales of probability paper, and how much of each to show. No matplotlib is needed for these."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from ..core.data.life_data import Array
from ..core.data.ranks import height


def to_height(fraction: Array | float) -> Array:
    return height(np.clip(fraction, 1e-300, 1 - 1e-16))


def to_fraction(y: Array | float) -> Array:
    return -np.expm1(-np.exp(np.minimum(y, 3.6)))


class Paper(NamedTuple):
    to_height: Callable[[Array], Array]
    to_fraction: Callable[[Array], Array]
    anchor: float  # the fraction failed at the height 0, where the scale or the median is read off
    label: str


PAPERS = {
    "weibull": Paper(to_height, to_fraction, 1 - np.exp(-1), "Fraction failed"),
    "lognormal": Paper(
        to_height=lambda fraction: scipy.special.ndtri(np.clip(fraction, 1e-300, 1 - 1e-16)),
        to_fraction=lambda z: scipy.special.ndtr(np.minimum(z, 8)),
        anchor=0.5,
        label="Fraction failed, on lognormal paper",
    ),
}


def time_range(times: Array, margin: float = 0.08) -> tuple[float, float]:
    low, high = float(np.min(times)), float(np.max(times))
    factor = float(np.exp(margin * (np.log(high) - np.log(low)))) if high > low else 2.0
    return low / factor, high * factor


def fraction_range(fractions: Array) -> tuple[float, float]:
    """From under 1% to 99%, or further if the points reach there."""
    heights = to_height(np.concatenate([fractions, [0.011, 0.97]]))
    return float(to_fraction(heights.min() - 0.35)), float(to_fraction(heights.max() + 0.3))
