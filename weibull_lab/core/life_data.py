"""Life data: what is known about each unit's time to failure. All input is validated here."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import CALENDAR, DataError, is_calendar

if TYPE_CHECKING:
    import pandas as pd

Array = NDArray[Any]
MOST_UNITS = 2**53  # beyond this a float cannot count in ones


@dataclass(frozen=True, init=False, eq=False, repr=False)
class LifeData:
    """Failures, suspensions (units that had not failed) and failures known only to an interval.

    Each row says that `count` units fail between `lower` and `upper`. A failure has lower == upper
    and a suspension has upper == inf. Rows are sorted, and equal rows are merged.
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
        failed = _times("failure", failures)
        if suspension_counts is None:
            _refuse_flags(failed, suspensions)
        survived = _times("suspension", suspensions)
        _refuse("failure", failed, failed == 0, _ZERO)
        start, end = _intervals(intervals)
        lower = np.concatenate([failed, survived, start]) + 0.0  # + 0.0 turns -0.0 into 0.0
        upper = np.concatenate([failed, np.full(survived.size, np.inf), end])
        count = np.concatenate(
            [
                _counts("failure", failure_counts, failed.size),
                _counts("suspension", suspension_counts, survived.size),
                _counts("interval", interval_counts, start.size),
            ]
        )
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
        """Failures counted in classes. There is one more edge than counts; a last edge of inf is open."""
        limits = _column("class edge", edges)
        _refuse("class edge", limits[1:], ~(limits[1:] > limits[:-1]), "but the edges must rise.", first=2)
        tally = _column("class count", counts)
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
    def first_failure(self) -> float:
        """The time by which some unit had certainly failed, or inf if none has."""
        return float(self.upper[self.count > 0].min())

    @cached_property
    def earliest_possible_failure(self) -> float:
        """The time before which no unit is known to have failed: the start of the first occupied class."""
        return float(self.lower[self.is_failed & (self.count > 0)].min(initial=np.inf))

    @property
    def n(self) -> int:
        """The number of units tested."""
        return int(self.count.sum())

    @property
    def n_failures(self) -> int:
        """The number of units that failed, at a known time or within an interval."""
        return int(self.count[self.upper < np.inf].sum())

    @property
    def n_suspensions(self) -> int:
        return self.n - self.n_failures

    @cached_property
    def oldest(self) -> float:
        """The highest age that the data speaks of."""
        last_seen = np.where(self.upper == np.inf, self.lower, self.upper)
        return float(last_seen[self.count > 0].max())

    @property
    def failures(self) -> Array:
        """The exact failure times in order, one for each unit."""
        return self._each(self.lower == self.upper)

    @property
    def suspensions(self) -> Array:
        """The suspension times in order, one for each unit."""
        return self._each(self.upper == np.inf)

    @cached_property
    def has_intervals(self) -> bool:
        return bool(((self.lower < self.upper) & (self.upper < np.inf) & (self.count > 0)).any())

    @cached_property
    def is_grouped(self) -> bool:
        """Whether all failures lie in intervals that do not overlap."""
        closed = self.upper < np.inf
        lower, upper = self.lower[closed], self.upper[closed]
        return self.has_intervals and bool((lower < upper).all() and (lower[1:] >= upper[:-1]).all())

    def to_frame(self) -> pd.DataFrame:
        """The rows as a table with the columns lower, upper and count."""
        import pandas as pd

        return pd.DataFrame({"lower": self.lower, "upper": self.upper, "count": self.count})

    def _each(self, rows: Array) -> Array:
        if self.count[rows].sum() > 50_000_000:
            raise DataError("There are too many units to list one by one. Use to_frame(), which has counts.")
        return np.repeat(self.lower[rows], self.count[rows])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LifeData):
            return NotImplemented
        pairs = (self.lower, other.lower), (self.upper, other.upper), (self.count, other.count)
        return self.unit == other.unit and all(np.array_equal(*pair) for pair in pairs)

    def __repr__(self) -> str:
        where = " in classes" if self.is_grouped else " (with intervals)" if self.has_intervals else ""
        unit = f"; unit: {self.unit}" if self.unit else ""
        return f"LifeData: n = {self.n}, {self.n_failures} failed{where}, {self.n_suspensions} suspended{unit}"


_ZERO = (
    "and a Weibull life cannot be exactly zero. If the unit failed before the first reading, give it as an "
    "interval from 0 to that reading. If it was dead on arrival, remove the row yourself and report it."
)


def _refuse(kind: str, values: Array, bad: Array, why: str, first: int = 1) -> None:
    if bad.any():
        row = int(bad.argmax())
        shown = f"{values[row]:g}" if values.ndim == 1 else "({:g}, {:g})".format(*values[row])
        raise DataError(f"{kind.capitalize()} {row + first} is {shown.replace('nan', 'NaN')}, {why}")


def _numbers(kind: str, values: Any) -> Array:
    if values is None:
        return np.empty(0)
    if np.ma.is_masked(values):
        raise DataError(f"Some {kind}s are masked. Remove them yourself, or fill them in.")
    try:
        raw = np.asarray(list(values) if hasattr(values, "__next__") else values)
        if is_calendar(raw):
            raise TypeError(CALENDAR)
        if raw.dtype.kind in "bc":  # NumPy would turn flags into numbers without a word
            raise TypeError(f"these are of type {raw.dtype}")
        return raw.astype(float)
    except (TypeError, ValueError, OverflowError) as error:
        raise DataError(f"Each {kind} must be given in plain numbers: {error}.") from None


def _refuse_flags(times: Array, second: Any) -> None:
    """Other packages take (times, flags). Here that would count every unit twice."""
    if not hasattr(second, "__len__") or getattr(second, "ndim", 1) != 1 or len(second) != times.size:
        return
    if times.size < 3 or not all(isinstance(value, Real | np.bool_) and value in (0, 1, 2) for value in second):
        return
    if 0 < min(second) == max(second) >= times.max():  # a test that was stopped at the time 1 or 2
        return
    if min(second) > 0 and max(second) == 2 and times.max() < 20:  # among short lives these are likely times
        return
    raise DataError(
        "The second argument is the times of the suspensions, but these look like a flag for each unit. Split the "
        "times by the flag that means failed, as in LifeData(times[flags == 1], times[flags != 1]) with NumPy "
        "arrays. If they really are times, add suspension_counts=[1] * len(suspensions)."
    )


def _column(kind: str, values: ArrayLike | None) -> Array:
    column = np.atleast_1d(_numbers(kind, values))
    if column.ndim > 1:
        raise DataError(f"Give the {kind}s as one flat list, not as a table of shape {column.shape}.")
    return column


def _times(kind: str, values: ArrayLike | None) -> Array:
    times = _column(kind, values)
    _refuse(kind, times, ~np.isfinite(times), "but a time must be a finite number.")
    _refuse(kind, times, times < 0, "but a time cannot be negative. A survivor belongs in the suspensions.")
    return times


def _intervals(values: ArrayLike | None) -> tuple[Array, Array]:
    pairs = _numbers("interval", values)
    if pairs.size == 0:
        return np.empty(0), np.empty(0)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise DataError("Give the intervals as pairs, such as [(0, 30), (30, 60)].")
    start, end = pairs.T
    _refuse("interval", pairs, ~np.isfinite(start) | np.isnan(end), "but its ends must be numbers.")
    _refuse("interval", pairs, start < 0, "but a time cannot be negative.")
    _refuse("interval", pairs, end < start, "which ends before it starts.")
    _refuse("interval", pairs, end == 0, _ZERO)
    return start, end


def _counts(kind: str, values: ArrayLike | None, rows: int) -> Array:
    if values is None:
        return np.ones(rows)
    counts = _column(f"{kind} count", values)
    if counts.size != rows:
        raise DataError(f"There are {rows} {kind}s but {counts.size} {kind} counts.")
    whole = np.isfinite(counts) & (counts >= 0) & (counts == np.floor(counts))
    _refuse(f"{kind} count", counts, ~whole, "but a count must be a whole number, 0 or more.")
    return counts


def _merged(lower: Array, upper: Array, count: Array) -> tuple[Array, Array, Array]:
    # An empty class is a fact about the test. A time at which no unit failed or left is not.
    rows = np.flatnonzero((count > 0) | ((lower < upper) & (upper < np.inf)))
    rows = rows[lower[rows].argsort()]
    if (lower[rows[1:]] == lower[rows[:-1]]).any():  # the second key costs time, so only when needed
        rows = rows[np.lexsort((upper[rows], lower[rows]))]
    lower, upper = lower[rows], upper[rows]
    new = np.flatnonzero(np.concatenate([[True], (lower[1:] != lower[:-1]) | (upper[1:] != upper[:-1])]))
    return lower[new], upper[new], np.add.reduceat(count[rows], new)
