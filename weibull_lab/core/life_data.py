"""Life data: what is known about each unit's time to failure."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import validation
from .errors import DataError
from .validation import Array as Array

if TYPE_CHECKING:
    import pandas as pd

MOST_UNITS = 2**53  # beyond this a float cannot count in ones


@dataclass(frozen=True, init=False, eq=False, repr=False)
class LifeData:
    """Failures, suspensions (units that had not failed) and failures known only to an interval.

    Each row says that `count` units fail between `lower` and `upper`. A failure has lower == upper
    and a suspension has upper == inf. Rows are sorted, and equal rows are merged.

    >>> import weibull_lab as wl
    >>> data = wl.LifeData(failures=[300, 120], suspensions=[500], suspension_counts=[8], unit="h")
    >>> data
    LifeData: n = 10, 2 failed, 8 suspended; unit: h
    >>> data.lower[data.is_exact].tolist()
    [120.0, 300.0]
    """

    lower: Array
    upper: Array
    count: Array
    unit: str

    def __init__(
        self,
        failures: ArrayLike | None = None,
        suspensions: ArrayLike | None = None,
        intervals: ArrayLike | None = None,
        *,
        failure_counts: ArrayLike | None = None,
        suspension_counts: ArrayLike | None = None,
        interval_counts: ArrayLike | None = None,
        unit: str | None = "",
    ) -> None:
        failed = validation.failure_times(failures)
        if suspension_counts is None:
            validation.refuse_flags(failed, suspensions)
        survived = validation.suspension_times(suspensions)
        start, end = validation.interval_ends(intervals)
        lower = np.concatenate([failed, survived, start]) + 0.0  # + 0.0 turns -0.0 into 0.0
        upper = np.concatenate([failed, np.full(survived.size, np.inf), end])
        counts = [
            validation.unit_counts("failure", failure_counts, failed.size),
            validation.unit_counts("suspension", suspension_counts, survived.size),
            validation.unit_counts("interval", interval_counts, start.size),
        ]
        count = np.concatenate(counts)
        if not count.any():
            raise DataError("The data is empty: give at least one failure, suspension or interval.")
        if count.sum() >= MOST_UNITS:
            raise DataError(f"The counts add up to {count.sum():.3g} units, too many to count exactly.")
        if unit is not None and not isinstance(unit, str):
            raise DataError(f"The unit must be text, such as 'h', not {unit!r}.")
        for name, column in zip(("lower", "upper", "count"), _merged(lower, upper, count.astype(np.int64))):
            column.setflags(write=False)
            object.__setattr__(self, name, column)
        object.__setattr__(self, "unit", unit or "")

    @classmethod
    def grouped(cls, edges: ArrayLike, counts: ArrayLike, *, unit: str | None = "") -> LifeData:
        """Failures counted in classes. There is one more edge than counts; a last edge of inf is open.

        >>> LifeData.grouped([0, 30, 60, float("inf")], [9, 7, 4])
        LifeData: n = 20, 16 failed in classes, 4 suspended
        """
        limits = validation.class_edges(edges)
        tally = validation.column("class count", counts)
        if limits.size != tally.size + 1:
            raise DataError(f"{tally.size} class counts need {tally.size + 1} edges, not {limits.size}.")
        return cls(intervals=np.column_stack([limits[:-1], limits[1:]]), interval_counts=tally, unit=unit)

    @property
    def is_exact(self) -> Array:
        """The rows of units that failed at a known time."""
        return self.lower == self.upper

    @property
    def is_suspended(self) -> Array:
        """The rows of units that were still running when last seen."""
        return self.upper == np.inf

    @property
    def is_failed(self) -> Array:
        """The rows of failures, exact or within an interval. An empty class is one of them."""
        return ~self.is_suspended

    @property
    def is_interval(self) -> Array:
        """The rows of units that failed somewhere between `lower` and `upper`."""
        return self.is_failed & ~self.is_exact

    @cached_property
    def n(self) -> int:
        """The number of units tested."""
        return int(self.count.sum())

    @cached_property
    def n_failures(self) -> int:
        """The number of units that failed, at a known time or within an interval."""
        return int(self.count[self.is_failed].sum())

    @property
    def n_suspensions(self) -> int:
        """The number of units that had not failed."""
        return self.n - self.n_failures

    @cached_property
    def first_failure(self) -> float:
        """The time by which some unit had certainly failed, or inf if none has."""
        return float(self.upper[self.count > 0].min())

    @cached_property
    def earliest_possible_failure(self) -> float:
        """The time before which no unit can have failed: the first failure, or the start of its interval."""
        return float(self.lower[self.is_failed & (self.count > 0)].min(initial=np.inf))

    @cached_property
    def oldest(self) -> float:
        """The highest age that the data speaks of."""
        last_seen = np.where(self.is_suspended, self.lower, self.upper)
        return float(last_seen[self.count > 0].max())

    @property
    def failures(self) -> Array:
        """The exact failure times in order, one for each unit."""
        return self._each(self.is_exact)

    @property
    def suspensions(self) -> Array:
        """The suspension times in order, one for each unit."""
        return self._each(self.is_suspended)

    @cached_property
    def has_intervals(self) -> bool:
        """Whether some failure is known only to an interval."""
        return bool(self.count[self.is_interval].any())

    @cached_property
    def is_grouped(self) -> bool:
        """Whether all failures lie in intervals that do not overlap."""
        if not self.has_intervals or self.is_exact.any():
            return False
        starts, ends = self.lower[self.is_interval], self.upper[self.is_interval]
        return bool((starts[1:] >= ends[:-1]).all())

    @property
    def has_rank_order(self) -> bool:
        """Whether the failures can be put in order: they are all exact, or all in classes."""
        return self.is_grouped or not self.has_intervals

    @property
    def is_stopped_by_count(self) -> bool:
        """Whether the times are exact and the test ran to its last failure, with no unit taken out before."""
        last_failure = self.lower[self.is_exact].max(initial=-np.inf)
        return not self.has_intervals and bool((self.lower[self.is_suspended] == last_failure).all())

    def to_frame(self) -> pd.DataFrame:
        """The rows as a table with the columns lower, upper and count.

        >>> LifeData([120, 120], [500]).to_frame().to_dict("list")
        {'lower': [120.0, 500.0], 'upper': [120.0, inf], 'count': [2, 1]}
        """
        import pandas as pd

        return pd.DataFrame({"lower": self.lower, "upper": self.upper, "count": self.count})

    def _each(self, rows: Array) -> Array:
        if self.count[rows].sum() > 50_000_000:
            raise DataError("There are too many units to list one by one.", "Use to_frame(), which has counts.")
        return np.repeat(self.lower[rows], self.count[rows])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LifeData):
            return NotImplemented
        pairs = (self.lower, other.lower), (self.upper, other.upper), (self.count, other.count)
        return self.unit == other.unit and all(np.array_equal(*pair) for pair in pairs)

    def __repr__(self) -> str:
        failed = f"{self.n_failures} failed"
        if self.has_intervals:
            failed += " in classes" if self.is_grouped else " (with intervals)"
        unit = f"; unit: {self.unit}" if self.unit else ""
        return f"LifeData: n = {self.n}, {failed}, {self.n_suspensions} suspended{unit}"


def life_data(data: object) -> LifeData:
    """The argument itself, if it is life data."""
    if isinstance(data, LifeData):
        return data
    is_a_fit = isinstance(getattr(data, "data", None), LifeData)
    advice = "Pass fit.data." if is_a_fit else "Pass LifeData(failures=...)."
    raise DataError(f"Expected LifeData, not {type(data).__name__}.", advice)


def _sorted(lower: Array, upper: Array, count: Array) -> tuple[Array, Array, Array]:
    if (count == 1).all() and (lower == upper).all():  # sorting a plain list is far quicker than sorting rows
        times = np.sort(lower)
        return times, times, count
    # An empty class is a fact about the test. A time at which no unit failed or left is not.
    is_a_class = (lower < upper) & (upper < np.inf)
    rows = np.flatnonzero((count > 0) | is_a_class)
    rows = rows[lower[rows].argsort()]
    if (lower[rows[1:]] == lower[rows[:-1]]).any():  # the second key costs time, so only when needed
        rows = rows[np.lexsort((upper[rows], lower[rows]))]
    return lower[rows], upper[rows], count[rows]


def _merged(lower: Array, upper: Array, count: Array) -> tuple[Array, Array, Array]:
    """The rows in order, with equal ones added up."""
    lower, upper, count = _sorted(lower, upper, count)
    differs = (lower[1:] != lower[:-1]) | (upper[1:] != upper[:-1])
    if differs.all():
        return lower, upper, count
    firsts = np.flatnonzero(np.append(True, differs))
    return lower[firsts], upper[firsts], np.add.reduceat(count, firsts)
