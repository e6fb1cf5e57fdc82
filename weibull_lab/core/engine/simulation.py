"""Repeat a test on a computer: the same units, withdrawn and recorded in the same way, with new lives."""

from collections.abc import Iterator

import numpy as np

from ..distribution import Weibull
from ..errors import FitError, whole_number
from ..grouped import classes
from ..life_data import Array, LifeData
from ..ranks import POSITIONS, failure_rows, height, johnson_ranks
from ..rounding import Rounding
from .likelihood import Records
from .lines import Plots

MOST_SIMULATED = 1_000_000  # units in one sample
BATCH = 200_000  # lives drawn at a time, which bounds the memory


def batches(samples: int, size: int, progress: bool) -> Iterator[int]:
    """The number of samples to draw in each batch."""
    whole_number("samples", samples, 20)
    if size > MOST_SIMULATED:
        raise FitError(f"{size:,} units are too many to simulate. Use fit_mle with method='likelihood_ratio'.")
    step = max(1, min(BATCH // size, samples // 10 if progress else samples))
    sizes = [min(step, samples - start) for start in range(0, samples, step)]
    if progress:
        from tqdm import tqdm

        return iter(tqdm(sizes, desc="Simulating", unit="batch", leave=False))
    return iter(sizes)


def stopped_by_count(data: LifeData) -> bool:
    """Whether the times are exact and the test ran to its last failure, with no unit taken out before."""
    suspended = data.upper == np.inf
    return not data.has_intervals and bool((data.lower[suspended] == data.lower[~suspended].max()).all())


class Replica:
    """Draws samples from `model` that are censored, grouped and rounded as `data` was."""

    def __init__(self, data: LifeData, model: Weibull, seed: int) -> None:
        if data.has_intervals and not data.is_grouped:
            raise FitError(
                "Overlapping or mixed intervals do not tell when each unit was inspected, so they cannot be "
                "simulated. Use fit_mle with method='likelihood_ratio'."
            )
        self.data, self.model = data, model
        self.random = np.random.default_rng(whole_number("seed", seed, 0))
        self.coin = np.random.default_rng([seed, 1])  # a stream of its own, so that a tie changes no simulated life
        self.rounding = Rounding.of(data)
        self.by_count = data.n_suspensions > 0 and stopped_by_count(data)

    def plots(self, samples: int, positions: str, ties: str) -> tuple[Plots, Array]:
        """Probability plots of new samples, and the limit of each one's threshold."""
        n = self.data.n
        if self.data.is_grouped:
            lives, failed = self._timed(samples)
            edges, cell = self._classes(lives, failed)
            starts, ends = edges[cell], edges[cell + 1]
            times = np.where(failed, ends if ties == "highest" else (starts + ends) / 2, lives)
            order = np.lexsort((~failed, times))
            times, failed = np.take_along_axis(times, order, 1), np.take_along_axis(failed, order, 1)
            ranks = johnson_ranks(n - np.arange(n), failed, n)[0]
            plots = _tied_plots(times, ranks, failed, n, positions, ties)
            return plots, plots.first if ties == "highest" else edges[edges.searchsorted(plots.first) - 1]
        times, at_risk = self._in_order(samples)  # that order is all that a regression sees
        ranks = johnson_ranks(at_risk, np.ones(at_risk.size), n)[0][None]
        if self.rounding.belief:
            times = self._rounded(times, up=ties == "highest")
            plots = _tied_plots(times, ranks, np.ones(times.shape, bool), n, positions, ties)
        else:
            plots = Plots(times, height(POSITIONS[positions](ranks, n)))
        return plots, plots.first

    def ordered_records(self, samples: int) -> Records:
        """New samples for the likelihood, in which each suspended unit leaves at the failure before it."""
        times, at_risk = self._in_order(samples)
        leaving = -np.diff(at_risk, append=0).astype(float)
        none = np.empty((samples, 0))
        return Records(self._rounded(times), np.ones(times.shape), np.tile(leaving, (samples, 1)), none, none, none)

    def records(self, samples: int) -> Records:
        """New samples for the likelihood, in which each suspended unit keeps its time."""
        if self.by_count:
            return self.ordered_records(samples)
        times, failed = self._timed(samples)
        if not self.data.is_grouped:
            times = np.where(failed, self._rounded(times), times)
            none = np.empty((samples, 0))
            return Records(times, failed.astype(float), np.ones(times.shape), none, none, none)
        edges, cell = self._classes(times, failed)
        stops = self.data.lower[self.data.upper == np.inf]
        columns = np.concatenate([np.where(edges[:-1] == 0, -np.inf, edges[:-1]), stops])
        column = np.where(failed, cell, edges.size - 1 + stops.searchsorted(times))
        units = np.zeros((samples, columns.size))
        np.add.at(units, (np.arange(samples)[:, None], column), 1)
        starts, ends = np.tile(columns, (samples, 1)), np.tile(edges[1:], (samples, 1))
        return Records(starts, 0 * units, units, starts[:, : edges.size - 1], ends, units[:, : edges.size - 1])

    def _exponential(self, samples: int, size: int) -> Array:
        return -np.log1p(-self.random.random((samples, size)))

    def _life(self, hazard: Array) -> Array:
        return self.model.threshold + self.model.scale * hazard ** (1 / self.model.shape)

    def _timed(self, samples: int) -> tuple[Array, Array]:
        """Each unit's last age and whether it failed, when each has the time on test that it had in the data."""
        data = self.data
        lives = self._life(self._exponential(samples, data.n))
        if not data.n_suspensions:
            return lives, np.ones(lives.shape, bool)
        suspended = np.repeat(data.upper == np.inf, data.count)
        ages = np.repeat(np.where(data.upper == np.inf, data.lower, data.upper), data.count)
        # When a failed unit would have been withdrawn is unknown: draw it from the Kaplan-Meier
        # estimate of the withdrawal times, given that the unit stayed until it failed.
        order = np.lexsort((suspended, ages))
        ages, suspended = ages[order], suspended[order]
        staying = np.cumprod(1 - suspended / (data.n - np.arange(data.n)))
        drawn = np.searchsorted(-staying, -staying * (1 - self.random.random(lives.shape)), side="right")
        stops = np.where(suspended, ages, np.append(ages, np.inf)[drawn])
        return np.minimum(lives, stops), lives <= stops

    def _classes(self, lives: Array, failed: Array) -> tuple[Array, Array]:
        """The data's class edges, continued at the outer classes' widths, and the class of each life."""
        edges, _ = classes(self.data)
        below = edges[0] - (edges[1] - edges[0]) * np.arange(50, 0, -1)
        above = edges[-1] + (edges[-1] - edges[-2]) * np.arange(1, 51)
        edges = np.union1d(np.maximum(below, 0), np.concatenate([edges, above]))
        cell = np.clip(edges.searchsorted(lives) - 1, 0, edges.size - 2)
        low, high = cell.min(), cell[failed].max(initial=cell.min())
        return edges[low : high + 2], np.minimum(cell, high) - low

    def _in_order(self, samples: int) -> tuple[Array, Array]:
        """New failure times that keep the order of failures and suspensions, and the units at risk at each.

        The cumulative hazard between two failures is exponential, divided by the units at risk. So only the
        failures need be drawn, however many units there are.
        """
        _, count, at_risk = failure_rows(self.data)
        at_risk = np.repeat(at_risk + count.cumsum() - count, count) - np.arange(count.sum())
        hazard = (self._exponential(samples, at_risk.size) / at_risk).cumsum(axis=1)
        return self._life(hazard), at_risk

    def _rounded(self, times: Array, up: bool = False) -> Array:
        """Round as large a share of the samples as the belief that the real times were rounded."""
        if not self.rounding.belief:
            return times
        chosen = self.coin.random((len(times), 1)) < self.rounding.belief
        return np.where(chosen, self.rounding.applied(times, up), times)


def _tied_plots(times: Array, ranks: Array, failed: Array, n: int, positions: str, ties: str) -> Plots:
    """Apply the rule for ties to sorted samples that have one column for each unit."""
    shown = failed.copy()
    if ties != "each":
        tied = (times[:, 1:] == times[:, :-1]) & failed[:, 1:]
        shown[:, :-1] &= ~tied
        if ties == "mean":
            opens = np.hstack([np.ones((len(times), 1), bool), ~tied])
            ranks = (ranks + np.maximum.accumulate(ranks * opens, axis=1)) / 2
    ranks = np.where(shown, ranks, 1)
    keep = np.argsort(~shown, axis=1, kind="stable")[:, : max(1, shown.sum(axis=1).max())]
    times, ranks, shown = (np.take_along_axis(column, keep, 1) for column in (times, ranks, shown))
    return Plots(times, height(POSITIONS[positions](ranks, n)), shown)
