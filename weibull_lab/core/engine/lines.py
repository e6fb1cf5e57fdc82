"""Least-squares lines on Weibull paper, and the threshold that straightens them, for a batch of samples."""

import numpy as np

from ..life_data import Array
from . import search
from .search import dot


class Plots:
    """Probability plots, one per row of `times` and `y`. Points where `shown` is false are left out."""

    def __init__(self, times: Array, y: Array, shown: Array | None = None) -> None:
        self.masked = shown is not None
        shown = np.ones((1, times.shape[1]), bool) if shown is None else shown
        self.first = np.where(shown, times, np.inf).min(axis=1)
        self.beyond = (times - self.first[:, None]) * shown
        weight = shown / shown.sum(axis=1, keepdims=True)
        self.y_mean = dot(weight, y)
        centred = y - self.y_mean[:, None]
        self.y_variance = dot(weight * centred, centred)
        # one matrix product with these two columns gives a mean and a covariance with y
        self.weights = np.empty((*centred.shape, 2))
        self.weights[..., 0], self.weights[..., 1] = weight, weight * centred

    def fit(self, threshold: Array | float, direction: str, shape: float | None) -> tuple[Array, Array, Array]:
        """The shape, scale and R² of each plot at its threshold."""
        gap = self.first - threshold
        x_mean, xx, xy = self._moments(slice(None), gap)
        if shape is None:
            slope = self.y_variance / xy if direction == "x_on_y" else xy / xx
        else:
            slope = np.full(gap.shape, shape)
        r_squared = np.minimum(xy**2 / (xx * self.y_variance), 1)
        return slope, gap * np.exp(x_mean - self.y_mean / slope), r_squared

    def threshold(self, rule: str, limit: Array, free: bool = False) -> Array:
        """The straightest threshold in [0, limit) for each plot. If `free`, it may go below 0."""
        span = self.beyond.max(axis=1)
        margin = self.first - limit  # half a class for grouped data, else 0
        widest = span * search.FAR_BELOW if free else limit
        nearest = np.where(self.beyond > 0, self.beyond, np.inf).min(axis=1)
        grid = search.gap_grid(widest / span, nearest / span)
        criterion = self._r_squared_slope if rule == "max_r2" else self._curvature

        def slope(rows: Array, u: Array) -> Array:
            gap = np.exp(u) * span[rows, None] + margin[rows, None]
            return criterion(rows, self.beyond[rows, None, :] * (1 / gap)[:, :, None])

        slopes = search.scan(slope, grid, self.beyond.shape[1])
        rows, u = search.peaks(slope, grid, slopes)
        near, far = np.flatnonzero(slopes[:, 0] <= 0), np.flatnonzero(slopes[:, -1] > 0)
        rows, u = np.concatenate([rows, near, far]), np.concatenate([u, grid[near, 0], grid[far, -1]])
        _, xx, xy = self._moments(rows, np.exp(u) * span[rows] + margin[rows])
        u = search.best(rows, u, xy**2 / xx, span.size)
        return limit - np.where(u >= grid[:, -1], widest, np.minimum(np.exp(u) * span, widest))

    def distinct(self) -> Array:
        """The number of distinct times on each plot."""
        return 1 + np.count_nonzero(np.diff(self.beyond, axis=1) > 0, axis=1)

    def _weights(self, rows: Array | slice) -> Array:
        return self.weights if len(self.weights) == 1 else self.weights[rows]

    def _moments(self, rows: Array | slice, gap: Array) -> tuple[Array, Array, Array]:
        x = np.log1p(self.beyond[rows] / gap[:, None])  # ln(t - threshold), less the first point's
        weights = self._weights(rows)
        mean = dot(x, weights[..., 0])
        x -= mean[:, None]
        return mean, dot(x * x, weights[..., 0]), dot(x, weights[..., 1])

    def _r_squared_slope(self, rows: Array, ratio: Array) -> Array:
        """d ln(R²) / du, but for a positive factor. As u rises, each x falls at the rate v."""
        weights = self._weights(rows)
        x = np.log1p(ratio)
        v = np.divide(ratio, ratio + 1, out=ratio)
        x_sums, v_sums = x @ weights, v @ weights
        weighted = x * weights[:, None, :, 0] if self.masked else x
        share = 1 if self.masked else 1 / x.shape[-1]
        xx = np.einsum("kgm,kgm->kg", weighted, x) * share - x_sums[..., 0] ** 2
        xv = np.einsum("kgm,kgm->kg", weighted, v) * share - x_sums[..., 0] * v_sums[..., 0]
        return xv / xx - v_sums[..., 1] / x_sums[..., 1]

    def _curvature(self, rows: Array, ratio: Array) -> Array:
        """The x² coefficient of the least-squares parabola, but for a positive factor."""
        weights = self._weights(rows)
        x = np.log1p(ratio)
        x -= x @ weights[..., :1]
        square = x * x
        xx, xxy = np.moveaxis(square @ weights, -1, 0)
        skew, xy = ((square * x) @ weights)[..., 0], (x @ weights)[..., 1]
        return (xxy - skew * xy / xx) / xx
