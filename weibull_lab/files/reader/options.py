"""What the user may tell the reader, and the roles that columns can play."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from ...core.errors import DataError
from .cells import flag
from .words import bare_words

ROLES = {
    "time": "Life or age",
    "lower": "Start of interval",
    "upper": "End of interval",
    "state": "Failed or not",
    "count": "Number of units",
    "failures": "Failures",
    "suspensions": "Suspensions",
    "left_censored": "Found failed",
    "entry": "Age at entry",
    "installed": "Installed",
    "removed": "Removed",
    "inspected": "Units inspected",
    "at_risk": "Units at risk",
    "survivors": "Units left",
    "cumulative": "Failures so far",
    "shipped": "Units shipped",
}
OUTCOMES = ("failures", "suspensions", "left_censored")  # lists of times; or counts, beside a time
STOCKS = ("inspected", "at_risk", "survivors")  # counts of units, from which the suspensions follow
DATINGS = ("within", "end")
Key = str | int
Columns = Mapping[str, Key | Sequence[Key] | None]
States = str | float | Iterable[str | float]


@dataclass(frozen=True, kw_only=True)
class Options:
    """As `read_life_data` describes them."""

    columns: Columns | None = None
    labels: Key | Sequence[Key] | None = None
    failed: States | None = None
    running: States | None = None
    decimal: str | None = None
    sheet: str | Sequence[str] | None = None
    unit: str | None = None
    as_of: str | datetime.date | None = None
    day_first: bool | None = None
    last_line: int | None = None
    dating: str = "within"

    def __post_init__(self) -> None:
        if not isinstance(self.dating, str) or self.dating not in DATINGS:
            raise DataError(
                f"dating= must be 'within' or 'end', not {self.dating!r}.",
                "A warranty return lies anywhere within its period, or is dated at its end.",
            )
        if self.decimal not in (None, ".", ","):
            raise DataError(f"decimal= must be '.' or ',', not {self.decimal!r}.")
        if self.day_first is not None and not isinstance(self.day_first, bool):
            raise DataError(f"day_first= must be True or False, not {self.day_first!r}.")
        if self.last_line is not None and not (isinstance(self.last_line, Integral) and self.last_line > 0):
            raise DataError(f"last_line= must be the number of a line, not {self.last_line!r}.")
        if not _are_keys(as_list(self.labels)):
            raise DataError(f"labels= lists headers or numbers of columns, not {self.labels!r}.")
        is_a_mapping = isinstance(self.given, Mapping) and set(self.given) <= set(ROLES)
        if not is_a_mapping or not all(self.named.values()) or not _are_keys(self.keys):
            raise DataError(
                f"columns= gives a header or a number for each role, as in {{'time': 'Hours'}}, not {self.columns!r}.",
                f"The roles are {', '.join(ROLES)}.",
            )

    @property
    def given(self) -> Columns:
        return {} if self.columns is None else self.columns

    @property
    def named(self) -> dict[str, list[Any]]:
        """For each role that was given a column: that one, or one for each group."""
        return {role: as_list(keys) for role, keys in self.given.items() if keys is not None}

    @property
    def keys(self) -> list[Any]:
        """Every column that was named."""
        return [*(key for keys in self.named.values() for key in keys), *as_list(self.labels)]

    @property
    def names(self) -> set[str]:
        return {bare_words(key) for key in self.keys if isinstance(key, str)} - {""}

    @property
    def one_column(self) -> bool:
        keys = self.keys
        return self.decimal is not None and len(keys) < 2 and all(key == 1 or isinstance(key, str) for key in keys)

    @property
    def failed_words(self) -> set[str] | None:
        return _flags(self.failed)

    @property
    def running_words(self) -> set[str] | None:
        return _flags(self.running)


def as_list(given: Any) -> list[Any]:
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _are_keys(keys: list[Any]) -> bool:
    return all(isinstance(key, str | Integral) for key in keys)


def _flags(states: States | None) -> set[str] | None:
    return None if states is None else {flag(str(state).strip()) for state in as_list(states)}
