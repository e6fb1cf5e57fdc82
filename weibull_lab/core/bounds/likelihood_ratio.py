"""Likelihood-ratio bounds: accept every model whose log-likelihood lies less than z²/2 below the peak.

A parabola drops by z²/2 at z standard errors from its top. These bounds keep that drop, but follow the real hill.
The limits are the lowest and the highest value that the quantity takes among the accepted models.
They are where its profile crosses that drop: a value lies within the drop exactly when some accepted model has it.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998).
"""

import scipy

from ..engine.contour import Contours
from ..models.fit import Fit
from .quantities import Quantity


class LikelihoodRatio:
    def __init__(self, fit: Fit) -> None:
        self.contours = Contours(fit)

    def limit(self, quantity: Quantity, share: float) -> float:
        """The value that has this share of the confidence below it."""
        z = scipy.special.ndtri(share)  # the normal's quantile: -1.645 for 5%
        drop = z**2 / 2
        if z <= 0:
            return self.contours.lowest(quantity.of, within=drop)
        return self.contours.highest(quantity.of, within=drop)
