"""The models that bounds/conditional.py weighs: a grid of spreads, each with the likelihood along its lines' lifts.

A law has a slope as well. Each of its trial spreads is paired with one slope, so that the pairs fill the plane evenly.
"""

from typing import NamedTuple

import numpy as np
import scipy

from ..data.life_data import Array
from ..models.families import NORMAL
from .climb import Parallel, drift, information, sharpness
from .surface import Sums, Surface

STEPS = np.linspace(-3.2, 2.2, 161)  # 2 sinh(step) is a number of standard errors: from -24 to 9, finest at the peak
PAIRS = 2048
GOLDEN = (5**0.5 - 1) / 2  # far from any fraction, so that its multiples never line up
FURTHEST = 14  # of ln b from the peak
MOST_STEPS = 40


class Trials(NamedTuple):
    """A row for each model. The lines are the groups' own, or the one line that a law gives them all."""

    a: Array  # of each group, at the best lift
    b: Array
    log_likelihood: Array  # there, with the log of the model's share of the grid
    bend: Array  # of each line's lift
    skew: Array
    sharpness: Array  # the information on b
    # J is the information on the locations, of which only the suspended units' part is let vary with the model.
    log_det: Array  # ln det J
    rise: Array  # its slope along each line's lift
    suspended_share: float  # of J at the peak, summed over the locations


def trials_around(lines: Parallel, is_held: bool) -> Trials:
    peak, x = lines.peak, lines.x
    surface = lines.surface.thinned(peak.a, peak.b)
    with np.errstate(all="ignore"):  # models that overflow get no weight
        a, b, log_spacing = (peak.a, peak.b, np.zeros(1)) if is_held else _grid(lines)
        a, sums, is_sound = _best_lifts(surface, x, a, b)
        bend = _by_line(sums.aa, x)
        reach = np.minimum(1 / np.sqrt(bend), 1)
        above, below = surface.sums(a - reach, b), surface.sums(a + reach, b)
        skew = np.log(_by_line(above.aa, x) / _by_line(below.aa, x)) / (2 * reach)

        of_failures = np.maximum(peak.sums.aa - peak.sums.running, 0)
        growth = np.where(sums.running > 0, np.log(above.running / below.running) / (2 * reach), 0)
        log_det, leverage = _log_det(of_failures + sums.running, x)
        rise = _by_line(leverage * sums.running * np.nan_to_num(growth, posinf=0, neginf=0), x)
        suspended_share = float(np.sum(_log_det(peak.sums.aa, x)[1] * peak.sums.running))
        columns = a, b, sums.value.sum(axis=1) + log_spacing, bend, skew, sharpness(sums, x), log_det, rise
    for column in columns:
        is_sound &= np.isfinite(column).reshape(b.size, -1).all(axis=1)
    a, b, log_likelihood, bend, skew, on_b, log_det, rise = (column[is_sound] for column in columns)
    return Trials(a, b, log_likelihood, bend, skew, on_b, log_det, rise, suspended_share)


def even_shares(size: int) -> Array:
    """Numbers from 0 to 1, of which any run fills that range evenly."""
    return (0.5 + np.arange(size) * GOLDEN) % 1


def _grid(lines: Parallel) -> tuple[Array, Array, Array]:
    """a and b along the ridge, and the log of the space that each model stands for."""
    peak, x = lines.peak, lines.x
    steps, log_spacing = STEPS, np.zeros(STEPS.size)
    tilts = np.zeros((STEPS.size, 1))
    if x is not None:
        # Both are spaced as a logistic, whose tails are longer than the likelihood's.
        shares = np.array([(np.arange(PAIRS) + 0.5) / PAIRS, even_shares(PAIRS)])
        along, across = scipy.special.logit(shares)
        steps, log_spacing = 0.4 * along, -np.log(shares * (1 - shares)).sum(axis=0)
        covariance = np.linalg.inv(information(peak.sums.aa, x)[0])
        tilts = 0.8 * np.outer(across, x @ covariance[1] / np.sqrt(covariance[1, 1]))
    error = min(1 / (peak.b[0] * np.sqrt(sharpness(peak.sums, x)[0])), 1.5)  # of ln b
    log_ratios = 2 * error * np.sinh(steps)
    b = peak.b * np.exp(log_ratios)
    a = peak.a + np.outer(b - peak.b, drift(peak.sums, x)[0]) + tilts
    near = abs(log_ratios) < FURTHEST
    return a[near], b[near], (log_spacing + np.log(b * np.cosh(steps)))[near]


def _by_line(of_groups: Array, x: Array | None) -> Array:
    return of_groups if x is None else of_groups.sum(axis=1, keepdims=True)


def _best_lifts(surface: Surface, x: Array | None, a: Array, b: Array) -> tuple[Array, Sums, Array]:
    """Newton's steps, taken for a Weibull in exp(lift), where one is enough unless there are intervals."""
    a = a.copy()
    sums = np.array(surface.sums(a, b))
    going = np.arange(b.size)
    found = np.zeros(b.size, bool)
    for _ in range(MOST_STEPS):
        here = Sums(*sums[:, going])
        step = -_by_line(here.a, x) / _by_line(here.aa, x)
        size = abs(step).max(axis=1)
        found[going] = size < 1e-5
        if surface.family is not NORMAL:
            step = np.log1p(np.maximum(step, 1e-9 - 1))
        is_open = size >= 1e-5
        going = going[is_open]
        if not going.size:
            break
        a[going] -= step[is_open].clip(max=3)
        sums[:, going] = surface.sums(a[going], b[going])
    return a, Sums(*sums), found


def _log_det(weights: Array, x: Array | None) -> tuple[Array, Array]:
    """Of the information on the locations, and its slope along each group's weight."""
    if x is None:
        return np.log(weights).sum(axis=1), 1 / weights
    (p, q), (_, r) = information(weights, x).transpose(1, 2, 0)[..., None]
    det = p * r - q**2
    return np.log(det[:, 0]), (r - 2 * q * x[:, 1] + p * x[:, 1] ** 2) / det
