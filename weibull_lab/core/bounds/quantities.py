"""The quantities on which confidence bounds can be put."""

import re
from typing import Any, NamedTuple

import numpy as np

from ..data.ranks import height
from ..errors import FitError
from ..models.weibull import Weibull, Weibulls, life_at
from ..options import number


class Quantity(NamedTuple):
    kind: str  # "shape", "scale", "threshold", "life" or "reliability"
    y: float = 0.0  # a life's height on Weibull paper. The scale is the age at height 0
    time: float = 0.0  # of a reliability

    @classmethod
    def named(cls, name: str, at: float | None) -> "Quantity":
        if name == "reliability":
            if at is None:
                raise FitError("Bounds on reliability need a time: at=...")
            if number("at", at) < 0:
                raise FitError(f"The time at={at!r} cannot be negative.")
            return cls(name, time=float(at))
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
        return cls("life", y=float(height(float(life[1]) / 100)))

    def of(self, model: Weibull | Weibulls) -> Any:
        """Its value under a model, or under each of many."""
        if self.kind == "life":
            return life_at(model, self.y)
        if self.kind == "reliability":
            age = np.maximum(self.time - model.threshold, 0)
            return np.exp(-((age / model.scale) ** model.shape))
        return getattr(model, self.kind)
