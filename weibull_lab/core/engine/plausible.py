"""Draw the plausible models of core/plausible.py, by importance sampling.

Along a grid of b = 1 / spread, the best a and its curvature give nearly the weight of each b. So b is drawn from those
weights, and a from around its best value. Each draw is then weighted by its true density over the one it was drawn
from. The draws are evenly spread points, not random ones, so a few thousand are enough.
"""

import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from ..data.life_data import Array
from ..models.families import NORMAL
from .surface import Peak, Surface, Terms, squares

FURTHEST = (-6.0, 3.0)  # of ln b from the peak
WIDTH = 0.65  # of the logistic from which a is drawn: its tails are longer than the likelihood's
MOST_TERMS = 3000  # with more, the likelihood is as good as normal
BINS = 400
STRIDES = np.array([(5**0.5 - 1) / 2, 2**0.5 - 1, 3**0.5 - 1])  # far from any fraction, so the points never line up


class Draws(NamedTuple):
    theta: Array
    weights: Array  # add up to 1
    is_open: bool  # the weights do not die out within the grid of b


class Allowance(NamedTuple):
    """The weight of a model is its likelihood times b ** power * exp(tilt·θ)."""

    power: float
    tilt: Array


def allowance(surface: Surface, peak: Peak) -> Allowance:
    """For a test stopped by count, the power is -(1 + the number of columns of x), and the bounds are exact.

    Units that left by date make the number of failures a matter of chance, as in a Poisson count. For that, the best
    weight is the root of the information J on a, which is like half a failure more, and the power is -1. Each such
    unit adds its own part: the gradient of ln(det J) / 2 that is due to it, and its share of J.
    """
    by_date = _by_date(surface)
    u = surface.survivals.u[:, by_date]
    count = surface.survivals.units[by_date]
    z = peak.theta @ u
    _, hazard, rise = surface.hazards(z)
    bend = rise * (hazard - z) + hazard * (rise - 1) if surface.family is NORMAL else hazard  # h''
    leverage = np.sum(u[:-1] * np.linalg.solve(peak.information[:-1, :-1], u[:-1]), axis=0)
    share = float(np.sum(count * rise * leverage))
    return Allowance(share - len(u), u @ (count * bend * leverage) / 2)


def _beyond_the_tilt(surface: Surface, peak: Peak, allowed: Allowance, theta: Array) -> Array:
    """The rest of ln(det J) / 2, of which the tilt is the tangent at the peak.

    It matters for a law. A level with no failure adds little to J at the peak, and much under a shorter life.
    """
    by_date = _by_date(surface)
    u = surface.survivals.u[:, by_date]
    rises = surface.hazards(theta @ u)[2] - surface.hazards(peak.theta @ u)[2]
    information = peak.information[:-1, :-1] + squares(u[:-1], surface.survivals.units[by_date] * rises)
    sign, log_det = np.linalg.slogdet(information)
    return np.where((sign > 0) & (log_det < np.inf), log_det / 2 - theta @ allowed.tilt, -np.inf)


def _by_date(surface: Surface) -> Array:
    """The survival terms of units that were suspended, but not at the last failure of a test stopped by count."""
    is_by_count = np.array([data.is_stopped_by_count for data in surface.groups])
    rows = surface.survival_rows
    return surface.is_suspended[rows] & ~is_by_count[surface.group[rows]]


def trial_b(peak: Peak, size: int = 44) -> Array:
    steps = 2 * np.sinh(np.linspace(-2.5, 1.8, size))  # from -12 to 6 standard errors, finest at the peak
    b = peak.theta[-1]
    error = np.sqrt(np.linalg.inv(peak.information)[-1, -1]) / b  # of ln b
    low, high = np.clip(error * steps[[0, -1]], *FURTHEST) / steps[[0, -1]]
    return b * np.exp(steps * np.where(steps < 0, low, high))


def along_ridge(surface: Surface, peak: Peak, b: Array) -> tuple[Array, Array, Array]:
    """The best θ at each b, the log-likelihood there, and the information on a."""
    drift = -np.linalg.solve(peak.information[:-1, :-1], peak.information[:-1, -1])
    starts = np.column_stack([peak.theta[:-1] + np.outer(b - peak.theta[-1], drift), b])
    with np.errstate(all="ignore"):  # models that overflow get no weight
        return surface.ridge(starts)


def draws(surface: Surface, peak: Peak, allowed: Allowance, samples: int, seed: int, is_held: bool = False) -> Draws:
    points = even_points(samples, peak.theta.size, seed)
    whole, surface = surface, thinned(surface)
    if surface.n_terms > MOST_TERMS:
        return _normal_draws(peak, points, is_held)
    if is_held:
        log_b = np.full(samples, np.log(peak.theta[-1]))
        centres = np.tile(peak.theta[:-1], (samples, 1))
        roots = np.tile(np.linalg.cholesky(np.linalg.inv(peak.information[:-1, :-1])), (samples, 1, 1))
        log_density, is_open = np.zeros(samples), False
    else:
        log_b, log_density, centres, roots, is_open = _draw_b(surface, peak, allowed, points[:, 0])
    chances = points[:, 1:]
    a = centres + (roots @ (WIDTH * scipy.special.logit(chances))[..., None])[..., 0]
    log_density += np.log(chances * (1 - chances) / roots.diagonal(axis1=1, axis2=2)).sum(axis=1)
    theta = np.column_stack([a, np.exp(log_b)])
    with np.errstate(all="ignore"):
        values = np.concatenate([surface.value(block) for block in np.array_split(theta, 8)])  # blocks stay in cache
        is_a_law = peak.theta.size > 2
        if is_a_law and whole is surface:  # so many suspensions that they are thinned leave the tangent good enough
            values += _beyond_the_tilt(surface, peak, allowed, theta)
    log_weights = values + (allowed.power + 1) * log_b + theta @ allowed.tilt - log_density  # db = b d(ln b)
    return Draws(theta, normalised(log_weights), is_open)


def _draw_b(
    surface: Surface, peak: Peak, allowed: Allowance, chances: Array
) -> tuple[Array, Array, Array, Array, bool]:
    """ln b, the log of its density, and for each the best a and the root of its covariance."""
    ridge, values, information = along_ridge(surface, peak, trial_b(peak))
    is_sound = np.isfinite(values) & (np.linalg.eigvalsh(information)[:, 0] > 0)
    ridge, values, information = ridge[is_sound], values[is_sound], information[is_sound]
    grid = np.log(ridge[:, -1])
    roots = np.linalg.cholesky(np.linalg.inv(information))
    heights = values - np.linalg.slogdet(information)[1] / 2 + (allowed.power + 1) * grid + ridge @ allowed.tilt
    edges = np.interp(np.linspace(0, grid.size - 1, 600), np.arange(grid.size), grid)
    cell_heights = np.interp((edges[1:] + edges[:-1]) / 2, grid, heights)
    shares = np.append(0, normalised(cell_heights + np.log(np.diff(edges))).cumsum())
    log_b = np.interp(chances, shares, edges)
    log_density = cell_heights[np.clip(edges.searchsorted(log_b) - 1, 0, cell_heights.size - 1)]

    def at_draws(columns: Array) -> Array:
        return np.column_stack([np.interp(np.exp(log_b), ridge[:, -1], column) for column in columns.T])

    drawn_roots = at_draws(roots.reshape(grid.size, -1)).reshape(-1, *roots.shape[1:])
    is_open = bool(max(heights[0], heights[-1]) > heights.max() - 3)
    return log_b, log_density, at_draws(ridge[:, :-1]), drawn_roots, is_open


def _normal_draws(peak: Peak, points: Array, is_held: bool) -> Draws:
    free = slice(-1 if is_held else None)
    root = np.linalg.cholesky(np.linalg.inv(peak.information[free, free]))
    theta = np.tile(peak.theta, (len(points), 1))
    theta[:, free] += scipy.special.ndtri(points[:, free]) @ root.T
    return Draws(theta, normalised(np.where(theta[:, -1] > 0, 0, -np.inf)), False)


def thinned(surface: Surface) -> Surface:
    """Thousands of suspensions and entries, each replaced by the mean of its close neighbours."""
    u, count = surface.survivals
    if count.size <= 2 * BINS:
        return surface
    spans = np.maximum(np.ptp(u, axis=1, keepdims=True), 1e-300)
    cells = np.rint((u - u.min(axis=1, keepdims=True)) / spans * BINS).astype(np.int64)
    keys = (BINS + 1) ** np.arange(len(u)) @ cells * 2 + (count > 0)
    bins = np.unique(keys, return_inverse=True)[1]
    totals = np.bincount(bins, count)
    thin = copy.copy(surface)
    thin.survivals = Terms(np.array([np.bincount(bins, count * row) / totals for row in u]), totals)
    return thin


@lru_cache(maxsize=16)
def even_points(samples: int, dimensions: int, seed: int) -> Array:
    """Points that fill the unit cube evenly. The seed shifts them all."""
    index = np.arange(samples)[:, None]
    shift = np.random.default_rng(seed).random(dimensions - 1)
    others = (shift + index * STRIDES[: dimensions - 1]) % 1
    return np.hstack([(index + 0.5) / samples, np.clip(others, 1e-9, 1 - 1e-9)])


def normalised(log_weights: Array) -> Array:
    log_weights = np.where(np.isnan(log_weights), -np.inf, log_weights)
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()
