"""Fisher bounds: take the likelihood's peak for a parabola, so that an estimate is a normal variable.

    limit = estimate + z * standard error

Except for the threshold, this is applied to a logarithm, so that no limit is negative. The standard error comes from
the covariance of the parameters, which is the inverse of the information matrix, by error propagation:

    standard error² = slopes · covariance · slopes

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998).
"""

import numpy as np
import scipy

from ..advice import Advice
from ..engine.peak import covariance
from ..errors import FitError
from ..models.fit import Fit
from .quantities import Quantity


class Fisher:
    def __init__(self, fit: Fit) -> None:
        # Up to a shape of 2 the density starts so steeply that the threshold's estimate is never normal.
        if not fit.threshold_held and (fit.shape <= 2 or fit.threshold == 0):
            raise FitError(
                "Fisher bounds with a fitted threshold need a shape above 2 and a threshold above 0.",
                Advice.USE_DEFAULT_OR_RATIO,
            )
        self.fit = fit
        self.covariance = covariance(fit)  # of the shape, ln(scale), and the threshold in scales

    def limit(self, quantity: Quantity, share: float) -> float:
        """The value that has this share of the confidence below it."""
        fit = self.fit
        z = scipy.special.ndtri(share)  # the normal's quantile: -1.645 for 5%
        if quantity.kind == "threshold":
            return fit.threshold + z * fit.scale * self._standard_error(by_threshold=1)
        if quantity.kind == "shape":
            return fit.shape * np.exp(z * self._standard_error(by_shape=1 / fit.shape))
        if quantity.kind == "scale":
            return fit.scale * np.exp(z * self._standard_error(by_log_scale=1))
        if quantity.kind == "life":
            return self._life(quantity.y, z)
        return self._reliability(quantity.time, z)

    def _life(self, y: float, z: float) -> float:
        """life = threshold + age, and ln(age) = ln(scale) + y / shape."""
        fit = self.fit
        age = fit.scale * np.exp(y / fit.shape)
        if fit.threshold_held:
            error = self._standard_error(by_shape=-y / fit.shape**2, by_log_scale=1)
            return fit.threshold + age * np.exp(z * error)
        life = fit.threshold + age
        error = self._standard_error(  # the slopes of ln(life) are those of the life, divided by the life
            by_shape=-y / fit.shape**2 * age / life, by_log_scale=age / life, by_threshold=fit.scale / life
        )
        return life * np.exp(z * error)

    def _reliability(self, time: float, z: float) -> float:
        """The normal variable is the height of the line at this time, y = shape * ln(age in scales)."""
        fit = self.fit
        age = (time - fit.threshold) / fit.scale
        if age <= 0 and fit.threshold_held:
            return 1.0
        if age <= 0:
            raise FitError("Fisher bounds cannot reach below a fitted threshold.", Advice.USE_DEFAULT_BOUNDS)
        error = self._standard_error(by_shape=np.log(age), by_log_scale=-fit.shape, by_threshold=-fit.shape / age)
        y = fit.shape * np.log(age) - z * error  # a higher line means a lower reliability
        return np.exp(-np.exp(y))

    def _standard_error(self, by_shape: float = 0, by_log_scale: float = 0, by_threshold: float = 0) -> float:
        """Of a value that has these slopes along the three parameters."""
        slopes = np.array([by_shape, by_log_scale, by_threshold])
        return np.sqrt(slopes @ self.covariance @ slopes)
