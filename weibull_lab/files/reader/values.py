"""The numbers in a column: times in any of their forms, counts, and the unit that they are in."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from ...core.data.life_data import MOST_UNITS, Array
from ...core.errors import DataError, Note
from .advice import suggest
from .cells import Cell, as_number, form, shown
from .dates import is_date, seconds_in
from .grid import FoundTable
from .questions import ask
from .words import UNITS, unit_in

# The columns of an array of rows. The source is the row of the table.
# Unseen is how long a suspension has run since it was last seen, or NaN if it is out of service.
LOWER, UPPER, COUNT, SOURCE, UNSEEN = range(5)
_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400}


@dataclass
class Values:
    table: FoundTable
    roles: dict[str, int]
    decimal: str
    forms: set[str] = field(default_factory=set)  # in which the times were written
    units: dict[str, str] = field(default_factory=dict)  # each spelling met, by the unit that it means
    warranty: float | None = None  # the age at which a table of returns stops counting

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def spare_indices(self) -> list[int]:
        """The columns that have no role."""
        return [index for index in range(len(self.table.header)) if index not in self.roles.values()]

    def cells(self, role: str) -> list[Cell]:
        return self.table.column(self.roles[role])

    def key(self, role: str) -> str | int:
        return self.table.key(self.roles[role])

    def note(self, cause: str, advice: str = "") -> None:
        self.table.notes.append(Note(cause, advice))

    def refuse(self, role: str, bad: Array, why: str, advice: str = "") -> None:
        if bad.any():
            raise self.table.bad_cell(int(bad.argmax()), self.roles[role], why, advice)

    def times(self, role: str, gaps: Collection[str] = ()) -> Array:
        """The rows of a column of times. They hold NaN where it has one of the `gaps`."""
        cells = self.cells(role)
        rows = np.fromiter(map(self._time, cells), dtype=(float, 3), count=len(cells))
        unread = np.flatnonzero(np.isnan(rows).any(axis=1)).tolist()
        durations = {row: seconds for row in unread if (seconds := seconds_in(cells[row])) is not None}
        if durations and rows[:, UPPER][~np.isnan(rows[:, UPPER])].any():
            why = "is a duration among plain numbers."
            raise self.table.bad_cell(min(durations), self.roles[role], why, "Write all times in one way.")
        if durations:
            in_a_unit = self._duration_unit(role, [shown(cells[row]) for row in durations])
            rows[list(durations), :COUNT] = np.array(list(durations.values()))[:, None] / in_a_unit
        else:
            self.meet(self.table.units[self.roles[role]] or unit_in(self.table.header[self.roles[role]]))
        for row in unread:
            if row not in durations and shown(cells[row]).lower() not in gaps:
                raise self._not_a_time(role, row, shown(cells[row]))
        return np.column_stack([rows, np.arange(len(cells)), np.zeros(len(cells))])

    def numbers(self, role: str, gaps: Collection[str] = ()) -> Array:
        """Times that are neither classes nor lists."""
        rows = self.times(role, gaps)
        is_gap = np.isnan(rows[:, LOWER])
        self.refuse(role, ~is_gap & ((rows[:, LOWER] != rows[:, UPPER]) | (rows[:, COUNT] != 1)), "is not one number.")
        self.refuse(role, rows[:, LOWER] < 0, "is negative, and a time cannot be.")
        return rows[:, LOWER]

    def counts(self, role: str, gaps: bool = False) -> Array:
        cells = self.cells(role)
        values = {c: 0.0 if gaps and c in ("", "-") else as_number(c, self.decimal) for c in set(cells)}
        counts = np.array([values[cell] for cell in cells])
        self.refuse(role, not_counts(counts), "is not a count, which is a whole number, 0 or more.")
        return counts

    def _time(self, cell: Cell) -> tuple[float, float, float]:
        value = as_number(cell, self.decimal)
        if not math.isnan(value) or not isinstance(cell, str) or not (found := form(cell)):
            return value, value, 1
        name, parts = found
        self.forms.add(name)
        self.meet(parts["unit"])
        a, b = as_number(parts["a"], self.decimal), as_number(parts.get("b", ""), self.decimal)
        if name in ("class", "bracketed"):
            return a, b, 1
        if name in ("above", "plus"):
            return a, math.inf, 1
        return (0, a, 1) if name == "below" else (a, a, b if name == "repeated" else 1)

    def _not_a_time(self, role: str, row: int, text: str) -> DataError:
        why, advice = "is not a number.", ""
        if is_date(text):
            why = "is a date."
            advice = "Give each unit's age as a number, or two columns of dates with the roles installed and removed."
        elif form(text) and ("," in text or "." in text):
            why, advice = f"does not fit the decimal mark {self.decimal!r}.", "Correct it, or give decimal=."
        return self.table.bad_cell(row, self.roles[role], why, advice)

    def _duration_unit(self, role: str, texts: list[str]) -> float:
        """The seconds in the header's unit. Without one, the unit is the hour."""
        header = self.table.header[self.roles[role]]
        unit = self.table.units[self.roles[role]] or unit_in(header)
        is_short = all(text.count(":") == 1 for text in texts)
        if is_short and ("m:s" in header.lower() or UNITS.get(unit) == "min") and "h:" not in header.lower():
            self.meet("min")
            return 3600  # since the minutes were taken for hours
        unit = unit if UNITS.get(unit.lower()) in _SECONDS else "h"
        self.meet(unit)
        if is_short:
            self.note(
                f"{texts[0]} was read as hours and minutes.", suggest("If it is minutes and seconds,", {"unit": "min"})
            )
        return _SECONDS[UNITS[unit.lower()]]

    def meet(self, unit: str | None) -> None:
        if unit:
            self.units.setdefault(UNITS.get(unit.lower(), unit.lower()), unit)

    def unit(self, given: str | None) -> str:
        found = list(self.units.values())
        if len(found) > 1 and given is None:
            cause = f"The times are in different units: {found[:5]}."
            raise ask(cause, {"unit": found[0]}, lead="Convert them to one. If these all mean the same,")
        return given if given is not None else "".join(found)


def not_counts(values: Array) -> Array:
    return ~((values >= 0) & (values < MOST_UNITS) & (values == np.floor(values)))


def rows_of(
    lower: Array | float, upper: Array | float, count: Array | float, source: Array, unseen: Array | float = 0
) -> Array:
    return np.column_stack(np.broadcast_arrays(lower, upper, count, source, unseen)).astype(float)
