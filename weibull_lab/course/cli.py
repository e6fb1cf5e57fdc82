"""The `weibull-lab` script of a clone that was installed at release 0.1.0, and pulled since, imports this."""

from ..cli import main

__all__ = ["main"]
