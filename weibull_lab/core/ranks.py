"""From life data to plotted points: ranks, the rule for ties, and plotting positions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from .errors import DataError, FitError, one_of
from .life_data import Array, LifeData

POSITIONS: dict[str, Callable[[Array, int], Array]] = {
    "benard": lambda rank, n: (rank - 0.3) / (n + 0.4),
    "mean": lambda rank, n: rank / (n + 1),
    "hazen": lambda rank, n: (rank - 0.5) / n,
    "exact": lambda rank, n: special.betaincinv(rank, n + 1 - rank, 0.5),
}
TIES = ("each", "highest", "mean")
MOST_POINTS = 5_000_000


@dataclass(frozen=True, eq=False)
class Points:
    """The failures as they are plotted: a time, a rank and an estimated fraction failed for each."""

    times: Array
    ranks: Array
    fractions: Array
    positions: str
    ties: str

    @property
    def y(self) -> Array:
        """The heights on Weibull paper, ln(-ln(1 - F))."""
        return height(self.fractions)


def height(fraction: Array | float) -> Array:
    return np.log(-np.log1p(-fraction))


def life_data(data: object) -> LifeData:
    if not isinstance(data, LifeData):
        advice = "fit.data" if isinstance(getattr(data, "data", None), LifeData) else "LifeData(failures=...)"
        raise DataError(f"Expected LifeData, not {type(data).__name__}. Pass {advice}.")
    return data


def plotting_points(data: LifeData, *, positions: str | None = None, ties: str | None = None) -> Points:
    """Rank the failures and give each its plotting position.

    The defaults are Benard and "each", or Hazen and "mean" for grouped data. A class is plotted at its
    midpoint, or at its upper limit with ties="highest", since only there have all its units failed.
    """
    grouped = life_data(data).is_grouped
    if data.has_intervals and not grouped:
        raise FitError("Intervals that overlap, or mix with exact times, have no rank order. Use fit_mle.")
    usual = ("hazen", "mean") if grouped else ("benard", "each")
    positions = one_of("positions", usual[0] if positions is None else positions, POSITIONS)
    ties = one_of("ties", usual[1] if ties is None else ties, TIES)
    times, count, at_risk = failure_rows(data, at_upper=ties == "highest")
    ranks, step = johnson_ranks(at_risk, count, data.n)
    if ties == "mean":
        ranks = ranks - step * (count - 1) / 2
    elif ties == "each" and (count > 1).any():
        if count.sum() > MOST_POINTS:
            raise FitError(f"{count.sum():,} failures are too many to plot one by one. Use ties='mean'.")
        times, ranks = np.repeat(times, count), np.repeat(step, count).cumsum()
    return Points(times, ranks, POSITIONS[positions](ranks, data.n), positions, ties)


def failure_rows(data: LifeData, at_upper: bool = False) -> tuple[Array, Array, Array]:
    """The time, the count and the units still on test for each row of failures, in order."""
    suspended = data.upper == np.inf
    rows = ~suspended & (data.count > 0)
    times = data.upper[rows] if at_upper else data.lower[rows] / 2 + data.upper[rows] / 2
    count = data.count[rows]
    # a unit suspended at the time of a failure is taken to have outlived it
    withdrawn = np.concatenate([[0], data.count[suspended].cumsum()])
    gone = count.cumsum() - count + withdrawn[data.lower[suspended].searchsorted(times)]
    return times, count, data.n - gone


def johnson_ranks(at_risk: Array, count: Array, n: int) -> tuple[Array, Array]:
    """The highest adjusted rank in each row, and the step between its ranks. Without suspensions that is 1."""
    room = np.empty(np.shape(count))
    room[..., :1] = n + 1
    room[..., 1:] = (at_risk - count)[..., :-1] + 1
    step = (room / (at_risk + 1)).cumprod(axis=-1)
    return (step * count).cumsum(axis=-1), step
