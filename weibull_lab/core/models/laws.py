"""The laws by which life falls with stress: ln scale = intercept + slope * x, where x is a function of the stress.

Reference: Nelson, Accelerated Testing (1990).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

KELVIN_PER_EV = 11605  # 1 / Boltzmann's constant
# For each scale of temperature: its absolute zero, and the kelvins in one of its degrees
SCALES = {"°C": (-273.15, 1.0), "°F": (-459.67, 5 / 9), "K": (0.0, 1.0)}


class Law(NamedTuple):
    title: str
    x: Callable[[float], float]
    formula: str
    above: float  # every stress must be


def arrhenius(scale: str) -> Law:
    zero, degree = SCALES[scale]
    return Law("Arrhenius law", lambda level: KELVIN_PER_EV / ((level - zero) * degree), "11605 / kelvin", zero)


def converted(level: float, scale: str, to: str) -> float:
    (zero, degree), (new_zero, new_degree) = SCALES[scale], SCALES[to]
    return level if scale == to else new_zero + (level - zero) * degree / new_degree


LAWS = {
    "power": Law("power law", lambda stress: float(np.log(stress)), "ln(stress)", 0),
    "exponential": Law("exponential law", lambda stress: stress, "stress", -np.inf),
    "arrhenius": arrhenius("°C"),
}


def law_named(name: str, scale: str | None) -> Law:
    return arrhenius(scale) if name == "arrhenius" and scale else LAWS[name]
