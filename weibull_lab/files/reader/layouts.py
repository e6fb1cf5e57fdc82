"""From a table and the roles of its columns to rows of lower, upper and count."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from ...core.data.life_data import Array
from ...core.errors import DataError
from .advice import suggest
from .ages import Calendar, meter_rows
from .casting import OUTCOMES, STOCKS, Casting
from .cells import ENDLESS, MISSING, shown
from .cohorts import cohort_rows
from .nevada import chart_rows
from .questions import ask
from .service import mark_out_of_service
from .states import State, states_of
from .tallies import since_last_row, tally_rows
from .values import COUNT, LOWER, SOURCE, UPPER, Values, not_counts, rows_of

SIGNED = {"positive"}  # failed="positive": a minus sign marks a suspension
_ZERO = (
    "is a failure at zero, and a Weibull life cannot be exactly zero.",
    "If the unit failed before the first reading, give the interval from 0 to that reading, such as 0-1. "
    "If it was dead on arrival, remove the row yourself and report it.",
)
_WORDS = {
    "state": "states",
    "count": "counts",
    "failures": "failure counts",
    "suspensions": "suspension counts",
    "left_censored": "counts found failed",
    "cumulative": "cumulative failures",
    "inspected": "numbers inspected",
    "at_risk": "numbers at risk",
    "survivors": "survivors",
    "entry": "entry ages",
}


@dataclass
class Layout:
    cast: Casting
    values: Values
    failed: Collection[str] | None
    calendar: Calendar
    dating: str

    def rows(self) -> tuple[Array, Array]:
        """The rows, and the entry age of each."""
        values = self.values
        if self.failed is not None and not values.has("state") and self.failed != SIGNED:
            raise DataError("failed= needs a column of states.", "Name it as 'state' in columns=.")
        if values.has("shipped") and values.has("entry"):
            cause = f"Warranty returns are counted from shipment, so column {values.key('entry')!r} cannot be used."
            lead = "For late entry, give a row for each age, state and count. If the column holds no entry ages,"
            raise ask(cause, self.cast.answer({"entry": None}), lead=lead)
        entries = np.zeros(len(values.table.rows))
        if self.cast.returns:
            rows = chart_rows(values, [column.index for column in self.cast.returns], self.dating)
        elif values.has("shipped"):
            rows = cohort_rows(values, self.dating)
        elif values.has("installed") and self.cast.has_meter:
            rows = self._with_counts(meter_rows(values, self.failed))
        elif values.has("installed"):
            rows, entries = self.calendar.ages(self._dated(), self.failed)
            rows = self._with_counts(rows)
        else:
            rows = self._with_counts(self._with_states(self._spans())) if self.cast.time else self._lists()
        if not values.has("shipped"):
            mark_out_of_service(self.cast, values, rows)
        if self._has_entry_ages():
            entries = self._entries()
        rows[np.isnan(rows[:, LOWER]), LOWER] = 0  # an open start
        entries = entries[rows[:, SOURCE].astype(int)]
        self._check_entries(rows, entries)
        return rows, entries

    def name(self) -> str:
        values = self.values
        if values.has("shipped"):
            return "a Nevada chart" if self.cast.returns else "warranty returns"
        if values.has("installed"):
            parts = ["meter readings" if self.cast.has_meter else "dates"]
        elif values.has("upper"):
            parts = ["start and end" if values.has("lower") else "inspection times"]
        elif not values.has("time"):
            return " and ".join(f"{role.removesuffix('s')} times".replace("_", "-") for role in values.roles)
        elif values.forms & {"class", "bracketed"}:
            parts = ["classes"]
        else:
            parts = ["value*count list" if "repeated" in values.forms else "times"]
        parts += [words for role, words in _WORDS.items() if values.has(role)]
        return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))

    def _spans(self) -> Array:
        """When each row's units failed, if they did."""
        values = self.values
        if values.has("time"):
            return self._times("time")
        if values.has("lower"):
            return self._intervals()
        ends = values.numbers("upper")
        rows = rows_of(0, ends, 1, np.arange(ends.size))
        is_a_tally = values.has("failures", "cumulative", "survivors", "count") and not values.has("state", "inspected")
        if is_a_tally:
            return since_last_row(values, rows)
        values.note("Each failure was read as found at an inspection: it may have come at any age before.")
        return rows

    def _times(self, role: str, gaps: Collection[str] = ()) -> Array:
        values = self.values
        rows = values.times(role, gaps)
        minus = rows[:, LOWER] < 0
        if self.failed == SIGNED and not values.has("state"):
            rows[minus, LOWER], rows[minus, UPPER] = -rows[minus, LOWER], np.inf
        elif minus.any():
            cause = f"{values.table.cell(int(minus.argmax()), values.roles[role])} is negative, and a time cannot be."
            if values.has("state"):
                raise DataError(cause)
            raise ask(cause, {"failed": "positive"}, lead="If a minus sign marks a suspension,")
        values.refuse(role, rows[:, UPPER] < rows[:, LOWER], "ends before it starts.")
        is_filled = ~np.isnan(rows[:, LOWER])
        values.refuse(role, not_counts(rows[:, COUNT]) & is_filled, "needs a whole number as its count.")
        return rows

    def _intervals(self) -> Array:
        values = self.values
        ends = []
        for role, gaps in (("lower", MISSING | {"-inf"}), ("upper", MISSING | ENDLESS)):
            ends.append(values.numbers(role, gaps))
            cells = values.cells(role)
            marks = {shown(cells[row]).lower() for row in np.flatnonzero(np.isnan(ends[-1]))}
            if (sure := marks & ({"*"} | ENDLESS)) and marks - sure:
                lost = np.array([shown(cell).lower() in marks - sure for cell in cells])
                values.refuse(role, lost, f"may be a lost value, as open ends are written {min(sure)!r} here.")
        lower, upper = ends
        values.refuse("lower", np.isnan(lower) & np.isnan(upper), "leaves the row with no start and no end.")
        values.refuse("upper", upper < lower, "is less than the start.")
        return rows_of(lower, np.where(np.isnan(upper), np.inf, upper), 1, np.arange(lower.size))

    def _with_states(self, rows: Array) -> Array:
        values = self.values
        if not values.has("state"):
            return rows
        if self.cast.roles["state"].has_failure_ages and values.has("time"):
            return self._with_failure_ages(rows)
        states = states_of(values.table, values.roles["state"], self.failed)
        has_one_time = (rows[:, LOWER] == rows[:, UPPER]) | (rows[:, UPPER] == np.inf)
        left = (states == State.LEFT) & has_one_time
        rows[left, UPPER], rows[left, LOWER] = rows[left, LOWER], 0
        if values.has("time"):
            advice = "Write the time as 30-60, or use start and end columns."
            values.refuse("state", (states == State.INTERVAL) & has_one_time, "needs an interval.", advice)
        suspended = states == State.SUSPENDED
        values.refuse("state", ~suspended & (rows[:, UPPER] == np.inf), "is a failure, but its time has no end.")
        rows[suspended] = self._suspended(rows, suspended, "state")[suspended]
        could_be_entries = (states == State.FAILED).all() and (rows[:, LOWER] < rows[:, UPPER]).all()
        if could_be_entries and self._has_unexplained_start():
            cause = f"Each unit was read as failing between {values.key('lower')!r} and {values.key('upper')!r}."
            entered = {"entry": values.key("lower"), "time": values.key("upper")}
            values.note(cause, suggest("If it was watched from the one and failed at the other,", {"columns": entered}))
        return rows

    def _with_failure_ages(self, rows: Array) -> Array:
        """A unit with an age at failure failed then. Any other is suspended at its time."""
        values = self.values
        ages = values.numbers("state", MISSING)
        is_running = np.isnan(ages)
        values.refuse("state", ages == 0, *_ZERO)
        values.refuse("state", ages > rows[:, LOWER], "is later than the unit's time.")
        values.note(f"Units with nothing in column {values.key('state')!r} were read as still running.")
        rows = self._suspended(rows, is_running, "time")
        rows[~is_running, LOWER] = rows[~is_running, UPPER] = ages[~is_running]
        return rows

    def _has_unexplained_start(self) -> bool:
        """Whether the start could be an entry age, as well as the last inspection that a unit passed."""
        start = self.cast.roles.get("lower")
        return start is not None and not self.cast.was_told("lower") and "inspect" not in str(start.key).lower()

    def _suspended(self, rows: Array, used: Array, role: str) -> Array:
        """A unit that survived an interval is suspended at its end, but only if the table is one of inspections."""
        values = self.values
        lower, upper, count, source, _ = rows.T
        unclear = used & (lower < upper) & (upper < np.inf)
        why = "marks a suspension within an interval."
        if not values.has("upper"):
            values.refuse(role, unclear, why, "Give the one time at which it was last seen working.")
        elif unclear.any() and self._has_unexplained_start():
            ends = {"lower": values.key("lower"), "upper": values.key("upper")}
            entered = [{"entry": ends["lower"], "time": ends["upper"]}] if role == "state" else []
            metered = [{"installed": ends["lower"], "removed": ends["upper"]}] if role == "state" else []
            cause = f"{values.table.cell(int(unclear.argmax()), values.roles[role])} {why}"
            more = "With 'lower' and 'upper', a suspension is at the end, and a failure anywhere in between."
            more += " With 'installed' and 'removed', the life is their difference." if metered else ""
            raise self.cast.ask(cause, *entered, ends, *metered, more=more)
        return rows_of(np.where(upper < np.inf, upper, lower), np.inf, count, source)

    def _with_counts(self, rows: Array) -> Array:
        values = self.values
        counted = [role for role in ("count", *OUTCOMES, *STOCKS, "cumulative") if values.has(role)]
        for role in counted:
            values.refuse(role, rows[:, COUNT] != 1, "is a second count for a row that has one.")
        if values.has("cumulative", *STOCKS):
            parts = tally_rows(values, rows)
        else:
            parts = [self._counted(rows, role, gaps=len(counted) > 1) for role in counted] or [rows]
        for part in parts:
            at_zero = (part[:, UPPER] == 0) & (part[:, COUNT] > 0)
            if at_zero.any():
                values.refuse("time" if values.has("time") else "upper", at_zero, *_ZERO)
        rows = np.concatenate(parts)
        return rows[rows[:, UPPER] > 0]

    def _counted(self, rows: Array, role: str, gaps: bool) -> Array:
        counts = self.values.counts(role, gaps)
        part = self._suspended(rows, counts > 0, role) if role == "suspensions" else rows.copy()
        part[:, COUNT] = counts
        if role == "left_censored":
            part[:, LOWER] = 0
            self.values.refuse(role, (counts > 0) & (part[:, UPPER] == np.inf), "counts failures before no time.")
            part[counts == 0, UPPER] = 0  # which drops the row, since it is no class
        if role == "failures" and counts[part[:, UPPER] == np.inf].any():
            self.values.note("Units in an open class were read as suspended at its lower limit.")
        return part

    def _lists(self) -> Array:
        values = self.values
        parts, empty = [], np.ones(len(values.table.rows), dtype=bool)
        for role in filter(values.has, OUTCOMES):
            rows = self._times(role, gaps=("",))
            filled = ~np.isnan(rows[:, LOWER])
            if role == "suspensions":
                rows = self._suspended(rows, filled, role)
            elif role == "left_censored":
                rows[:, LOWER] = 0
            values.refuse(role, rows[:, UPPER] == 0, *_ZERO)
            parts.append(rows[filled])
            empty &= ~filled
        if not parts:
            raise DataError("No column holds times.", "Name one as 'time' in columns=.")
        values.refuse(role, empty, "leaves the row without a time.")
        return np.concatenate(parts)

    def _has_entry_ages(self) -> bool:
        """Beside dates of installation, the entries may be dates as well."""
        entry = self.cast.roles.get("entry")
        if entry and self.values.has("installed") and not self.cast.has_meter:
            return entry.has_values and not (entry.has_dates or entry.has_dates_as_numbers)
        return entry is not None

    def _dated(self) -> Values:
        """The values without a column of entry ages, which holds no dates."""
        roles = dict(self.values.roles)
        if self._has_entry_ages():
            del roles["entry"]
        return replace(self.values, roles=roles)

    def _entries(self) -> Array:
        entries = self.values.numbers("entry", MISSING)
        if self.values.has("installed"):
            ages = "ages, and not as meter readings" if self.cast.has_meter else "ages in days"
            cause = f"Column {self.values.key('entry')!r} was read as {ages}."
            self.values.note(cause, "If it holds something else, convert it to the ages since installation.")
        if np.isnan(entries).any():
            cause = f"Units with nothing in column {self.values.key('entry')!r} were taken as watched from new."
            self.values.note(cause, "If they were not, fill in their entry ages.")
        return np.nan_to_num(entries)

    def _check_entries(self, rows: Array, entries: Array) -> None:
        has_no_start = (rows[:, LOWER] == 0) & (rows[:, UPPER] < np.inf)
        too_late = (entries >= rows[:, UPPER]) | ((entries > rows[:, LOWER]) & ~has_no_start)
        if too_late.any():
            cell = self.values.table.cell(int(rows[too_late.argmax(), SOURCE]), self.values.roles["entry"])
            lead = "Count both ages from when the unit was new. If the column holds no entry ages,"
            cause = f"{cell} is an entry that does not come before the unit's failure or suspension."
            raise ask(cause, self.cast.answer({"entry": None}), lead=lead)
