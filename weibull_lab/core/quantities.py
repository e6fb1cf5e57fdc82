"""The quantities on which confidence bounds can be put."""

import re
from typing import NamedTuple

import numpy as np

from .errors import FitError, number
from .life_data import Array
from .ranks import height

Parameters = tuple[Array, Array, Array]  # shape, scale and threshold of many models


class Quantity(NamedTuple):
    kind: str  # "shape", "scale", "threshold", "life" or "reliability"
    at: float = 0.0  # a life's height on Weibull paper, or a reliability's time

    @classmethod
    def named(cls, name: str, at: float | None) -> "Quantity":
        if name == "reliability":
            if at is None:
                raise FitError("Bounds on reliability need a time: at=...")
            if number("at", at) < 0:
                raise FitError(f"The time at={at!r} cannot be negative.")
            return cls(name, float(at))
        if at is not None:
            raise FitError(f"at= goes with 'reliability', not with {name!r}.")
        if name in ("shape", "scale", "threshold"):
            return cls(name)
        life = re.fullmatch(r"[Bb](\d+\.?\d*|\.\d+)", str(name))
        if not life or not 0 < float(life[1]) < 100:
            raise FitError(
                "The quantity must be 'shape', 'scale', 'threshold', 'reliability' or a B-life "
                f"between 0 and 100, such as 'B10', not {name!r}."
            )
        return cls("life", float(height(float(life[1]) / 100)))

    @property
    def ceiling(self) -> float:
        return 1.0 if self.kind == "reliability" else np.inf

    def of(self, models: Parameters) -> Array:
        shape, scale, threshold = models
        if self.kind == "life":
            return threshold + scale * np.exp(self.at / shape)
        if self.kind == "reliability":
            return np.exp(-((np.maximum(self.at - threshold, 0) / scale) ** shape))
        return {"shape": shape, "scale": scale, "threshold": threshold}[self.kind]
