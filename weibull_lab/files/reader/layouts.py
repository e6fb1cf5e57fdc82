"""From a table and the roles of its columns to life data."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from ...core.errors import DataError
from ...core.life_data import MOST_UNITS, Array, LifeData
from .cells import ENDLESS, MISSING, Cell, as_number, form, shown
from .states import failed_rows
from .table import FoundTable
from .words import UNITS, unit_in

SIGNED = {"positive"}  # failed="positive": a minus sign marks a suspension
_DATE = re.compile(r"\d[-/.]\d\d?[-/.]\d|\d:\d\d")
_NEGATIVE = "is negative, and a time cannot be. If a minus sign marks a suspension, give failed='positive'."
_ZERO = (
    "is a failure at zero, and a Weibull life cannot be exactly zero. If the unit failed before the first "
    "reading, give the interval from 0 to that reading, such as 0-1. If it was dead on arrival, remove the "
    "row yourself and report it."
)


@dataclass
class Layout:
    """Reads the columns into rows of lower, upper and count."""

    table: FoundTable
    roles: dict[str, int]
    decimal: str
    failed: Collection[str] | None
    forms: set[str] = field(default_factory=set)  # in which the times were written
    units: dict[str, str] = field(default_factory=dict)  # each spelling met, by the unit that it means

    def data(self, unit: str | None) -> LifeData:
        if self.failed is not None and "state" not in self.roles and self.failed != SIGNED:
            raise DataError("failed= needs a column of states. Name it, as in columns={'state': 2}.")
        if "time" in self.roles or "lower" in self.roles:
            rows = self._times("time") if "time" in self.roles else self._intervals()
            rows = self._with_counts(self._with_states(rows))
        else:
            rows = self._lists()
        return LifeData(intervals=rows[:, :2], interval_counts=rows[:, 2], unit=self._unit(unit))

    def name(self) -> str:
        if "lower" in self.roles:
            parts = ["start and end"]
        elif "time" not in self.roles:
            return " and ".join(f"{role[:-1]} times" for role in self.roles)
        elif self.forms & {"class", "bracketed"}:
            parts = ["classes"]
        else:
            parts = ["value*count list" if "repeated" in self.forms else "times"]
        more = {
            "state": "states",
            "count": "counts",
            "failures": "failure counts",
            "suspensions": "suspension counts",
        }
        parts += [words for role, words in more.items() if role in self.roles]
        return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))

    def _refuse(self, role: str, bad: Array, why: str) -> None:
        if bad.any():
            raise self.table.bad_cell(int(bad.argmax()), self.roles[role], why)

    def _time(self, cell: Cell) -> tuple[float, float, float]:
        value = as_number(cell, self.decimal)
        if not math.isnan(value) or not isinstance(cell, str) or not (found := form(cell)):
            return value, value, 1
        name, parts = found
        self.forms.add(name)
        self._meet(parts["unit"])
        a, b = as_number(parts["a"], self.decimal), as_number(parts.get("b", ""), self.decimal)
        if name in ("class", "bracketed"):
            return a, b, 1
        if name in ("above", "plus"):
            return a, math.inf, 1
        return (0, a, 1) if name == "below" else (a, a, b if name == "repeated" else 1)

    def _read(self, role: str, gaps: Collection[str] = ()) -> tuple[Array, Array]:
        """The rows of a column of times, and where it has one of the `gaps` instead."""
        cells = self.table.column(self.roles[role])
        rows = np.fromiter(map(self._time, cells), dtype=(float, 3), count=len(cells))
        gap = np.isnan(rows).any(axis=1)
        for row in np.flatnonzero(gap).tolist():
            if (text := shown(cells[row])).lower() not in gaps:
                why = "is not a number."
                if _DATE.search(text[:100]):
                    why = "is a date or a clock time. Give each unit's age as a number, such as hours."
                elif form(text) and ("," in text or "." in text):
                    why = f"does not fit the decimal mark {self.decimal!r}. Correct it, or give decimal=."
                raise self.table.bad_cell(row, self.roles[role], why)
        return rows, gap

    def _times(self, role: str, gaps: Collection[str] = ()) -> Array:
        rows, _ = self._read(role, gaps)
        if self.failed == SIGNED and "state" not in self.roles:
            minus = rows[:, 0] < 0
            rows[minus, 0], rows[minus, 1] = -rows[minus, 0], np.inf
        self._refuse(role, rows[:, 0] < 0, _NEGATIVE)
        self._refuse(role, rows[:, 1] < rows[:, 0], "ends before it starts.")
        self._refuse(role, _not_counts(rows[:, 2]) & ~np.isnan(rows[:, 0]), "needs a whole number as its count.")
        return rows

    def _intervals(self) -> Array:
        ends = []
        for role, gaps in (("lower", MISSING | {"-inf"}), ("upper", MISSING | ENDLESS)):
            rows, gap = self._read(role, gaps)
            self._refuse(role, ~gap & ((rows[:, 0] != rows[:, 1]) | (rows[:, 2] != 1)), "is not one number.")
            self._refuse(role, rows[:, 0] < 0, "is negative, and a time cannot be.")
            cells = self.table.column(self.roles[role])
            marks = {shown(cells[row]).lower() for row in np.flatnonzero(gap)}
            if (sure := marks & ({"*"} | ENDLESS)) and marks - sure:
                lost = np.array([shown(cell).lower() in marks - sure for cell in cells])
                self._refuse(role, lost, f"may be a lost value, as open ends are written {min(sure)!r} here.")
            ends.append(rows[:, 0])
        lower, upper = ends
        self._refuse("lower", np.isnan(lower) & np.isnan(upper), "leaves the row with no start and no end.")
        self._refuse("upper", upper < lower, "is less than the start.")
        return np.column_stack([lower, np.where(np.isnan(upper), np.inf, upper), np.ones(lower.size)])

    def _with_states(self, rows: Array) -> Array:
        if "state" in self.roles:
            failed = failed_rows(self.table, self.roles["state"], self.failed, "lower" in self.roles)
            self._refuse("state", failed & (rows[:, 1] == np.inf), "is a failure, but its time has no end.")
            rows[~failed] = self._suspended(rows, ~failed, "state")[~failed]
        return rows

    def _suspended(self, rows: Array, used: Array, role: str) -> Array:
        lower, upper, count = rows.T
        inspected = "lower" in self.roles and "inspect" in self.table.header[self.roles["lower"]].lower()
        why = "marks a suspension within an interval. Give the one time at which it was last seen working."
        self._refuse(role, used & (lower < upper) & (upper < np.inf) & (not inspected), why)
        return np.column_stack([np.where(upper < np.inf, upper, lower), np.full(lower.size, np.inf), count])

    def _with_counts(self, rows: Array) -> Array:
        parts = []
        counted: list[str] = [role for role in ("count", "failures", "suspensions") if role in self.roles]
        for role in counted or [""]:
            part = rows.copy()
            if role:
                self._refuse(role, rows[:, 2] != 1, "is a second count for a row that has one.")
                counts = self._counts(role, gaps=len(counted) > 1)
                part = self._suspended(rows, counts > 0, role) if role == "suspensions" else part
                part[:, 2] = counts
            endless = part[:, 1] == np.inf
            if role == "failures" and part[endless, 2].any():
                self.table.notes.append("Units in an open class were read as suspended at its lower limit.")
            self._refuse("time" if "time" in self.roles else "upper", (part[:, 1] == 0) & (part[:, 2] > 0), _ZERO)
            parts.append(part[part[:, 1] > 0])
        rows = np.concatenate(parts)
        rows[np.isnan(rows[:, 0]), 0] = 0  # an open start
        return rows

    def _counts(self, role: str, gaps: bool) -> Array:
        cells = self.table.column(self.roles[role])
        values = {c: 0.0 if gaps and c in ("", "-") else as_number(c, self.decimal) for c in set(cells)}
        counts = np.array([values[cell] for cell in cells])
        self._refuse(role, _not_counts(counts), "is not a count, which is a whole number, 0 or more.")
        return counts

    def _lists(self) -> Array:
        parts, empty = [], np.ones(len(self.table.rows), dtype=bool)
        for role in self.roles:
            rows = self._times(role, gaps=("",))
            filled = ~np.isnan(rows[:, 0])
            if role == "suspensions":
                rows = self._suspended(rows, filled, role)
            self._refuse(role, rows[:, 1] == 0, _ZERO)
            parts.append(rows[filled])
            empty &= ~filled
        self._refuse(role, empty, "leaves the row without a time.")
        return np.concatenate(parts)

    def _meet(self, unit: str | None) -> None:
        if unit:
            self.units.setdefault(UNITS.get(unit.lower(), unit.lower()), unit)

    def _unit(self, given: str | None) -> str:
        timed: list[str] = [role for role in ("time", "lower", "upper") if role in self.roles] or list(self.roles)
        for index in (self.roles[role] for role in timed):
            self._meet(self.table.units[index] or unit_in(self.table.header[index]))
        for index, name in enumerate(self.table.header):
            if name.lower() in ("unit", "units", "uom", "einheit", "") and index not in self.roles.values():
                cells = dict.fromkeys(map(shown, self.table.column(index)))
                if all(cell.lower() in UNITS for cell in cells):
                    for cell in cells:
                        self._meet(cell)
        found = list(self.units.values())
        if len(found) > 1 and given is None:
            raise DataError(
                f"The times are in different units: {found[:5]}. Convert them to one. "
                f"If these all mean the same, give unit={found[0]!r}."
            )
        return given if given is not None else "".join(found)


def _not_counts(values: Array) -> Array:
    return ~((values >= 0) & (values < MOST_UNITS) & (values == np.floor(values)))
