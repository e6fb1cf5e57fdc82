"""The global search for a threshold, over a batch of samples, so one fit and 1,000 refits are the same code.

The search runs over u = ln(gap), where the gap is the distance from the threshold up to the first failure,
in units of the sample's range. That makes it unit-free, and opens up the narrow peaks just under the first
failure. A grid finds every place where the criterion's slope turns from rising to falling.
"""

from collections.abc import Callable

import numpy as np

from ..life_data import Array

Slope = Callable[[Array, Array], Array]  # (sample numbers [k], u [k, g]) -> slope [k, g]

STEPS = np.linspace(0, 1, 47)
JUST_INSIDE = 1e-13  # the smallest gap, as a share of the first failure: a float still resolves it
FAR_BELOW = 1e3  # the widest gap for a threshold that may go negative; the model has stopped changing there
BLOCK = 20_000  # numbers in one step of the scan, which keeps it in the cache and bounds its memory


def dot(a: Array, b: Array) -> Array:
    """Row-by-row sums of products. On long rows np.vecdot starts BLAS threads, which crawl on a busy machine."""
    return np.vecdot(a, b) if a.shape[-1] < 5000 else np.einsum("...i,...i", a, b)


def gap_grid(widest: Array, nearest: Array) -> Array:
    """48 values of u for each sample. `nearest` is the smallest distance from the first failure to another.

    Once the gap is far smaller than that, only the first point still moves, so one cell covers the rest.
    """
    top = np.log(widest)
    bottom = top + np.log(JUST_INSIDE)
    knee = np.maximum(np.log(np.minimum(nearest, widest)) - 5, bottom + 0.5)
    grid = np.empty((top.size, STEPS.size + 1))
    grid[:, 0], grid[:, 1:] = bottom, top[:, None] - (top - knee)[:, None] * STEPS[::-1]
    return grid


def scan(slope: Slope, grid: Array, size: int) -> Array:
    """The slope at every grid point, for samples of `size` numbers each."""
    samples, points = grid.shape
    across = max(1, min(points, BLOCK // size))
    down = max(1, BLOCK // (size * across))
    slopes = np.empty(grid.shape)
    for i in range(0, samples, down):
        rows = np.arange(i, min(i + down, samples))
        for j in range(0, points, across):
            slopes[i : i + down, j : j + across] = slope(rows, grid[i : i + down, j : j + across])
    return slopes


def peaks(slope: Slope, grid: Array, slopes: Array) -> tuple[Array, Array]:
    """The sample number and the u of every interior maximum."""
    rows, cell = np.nonzero((slopes[:, :-1] > 0) & (slopes[:, 1:] <= 0))
    ends = grid[rows, cell], grid[rows, cell + 1], slopes[rows, cell], slopes[rows, cell + 1]
    return rows, roots(lambda which, u: slope(rows[which], u[:, None])[:, 0], *ends)


def best(rows: Array, u: Array, score: Array, samples: int) -> Array:
    """Each sample's candidate with the highest score, or NaN if it has none."""
    order = np.argsort(np.nan_to_num(score, nan=-np.inf))[::-1]
    found, first = np.unique(rows[order], return_index=True)
    chosen = np.full(samples, np.nan)
    chosen[found] = u[order[first]]
    return chosen


def roots(f: Callable[[Array, Array], Array], a: Array, b: Array, fa: Array, fb: Array) -> Array:
    """One root in each bracket [a, b], by the Anderson-Björck secant method. f takes (brackets, x).

    SciPy's solvers take one bracket at a time, or cost more per call than a whole small fit.
    """
    found, which = b.copy(), np.arange(a.size)
    for step in range(100):
        if not which.size:
            break
        # bisecting now and then guarantees an end where the secant crawls
        c = (a + b) / 2 if step > 8 and step % 2 else b - fb * (b - a) / (fb - fa)
        fc = f(which, c)
        found[which] = c
        going = (np.abs(c - b) > 1e-9) & (fc != 0)
        crossed = (fc > 0) != (fb > 0)
        shrink = 1 - fc / np.where(fb == 0, 1, fb)
        a, fa = np.where(crossed, b, a), np.where(crossed, fb, fa * np.where(shrink > 0, shrink, 0.5))
        which, a, fa, b, fb = which[going], a[going], fa[going], c[going], fc[going]
    return found
