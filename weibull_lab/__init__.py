"""Weibull analysis, small enough to read: the helper behind the Weibull Lab lessons."""

from .core.distribution import Weibull
from .core.errors import DataError, FitError
from .core.life_data import LifeData

__all__ = ["DataError", "FitError", "LifeData", "Weibull"]
