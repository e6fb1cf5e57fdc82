"""Ages from dates of installation and removal."""

import datetime
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...core.data.life_data import Array
from ...core.errors import DataError
from .casting import Casting, Columns
from .cells import MISSING, Cell, flag, shown
from .columns import Column
from .dates import Date, date_in_number, days_in, is_date, read_date
from .questions import Question, ask
from .remarks import sounds_unfailed
from .states import NO_DATE, State, states_of
from .values import Values, rows_of
from .words import SUSPENDED, date_meaning, names_life

_TIMED = ("time", "failure time", "suspension time", "lower", "upper")


def cast_dates(cast: Casting) -> None:
    """Ages come from dates only where no column gives them."""
    roles = cast.roles
    if not cast.has("installed") and cast.was_told("installed", "time", "upper", "failures"):
        return
    dated: dict[str | None, list[Column]] = {}
    for column in (column for column in cast.spare if column.has_dates or column.has_dates_as_numbers):
        dated.setdefault(date_meaning(str(column.key)), []).append(column)
    starts = dated.get("installed") or dated.get("start") or dated.get("made") or dated.get("entry", [])
    failures, ends = dated.get("failure", []), dated.get("removed", [])
    if not cast.has("installed"):
        if not starts or not (failures or ends or cast.has("removed")) or _has_ages(cast, starts[0], failures + ends):
            return
        roles["installed"] = _only(cast, "installed", starts)
    if cast.has("shipped") or any(c.meaning == "shipped" and c.is_tally for c in cast.spare):
        ends = failures + ends
    elif failures and (ends or cast.has("removed")) and not cast.was_told("state"):
        if not any(c.meaning == "state" for c in cast.spare):
            roles["state"] = _only(cast, "state", failures)
        else:
            raise cast.ask("Two columns may say which units failed.", {"state": failures[0].key})
    if not cast.was_told("removed") and (ends or failures):
        roles["removed"] = _only(cast, "removed", ends or failures)
    if not cast.was_told("entry") and dated.get("entry") and dated["entry"][0] is not roles["installed"]:
        roles["entry"] = dated["entry"][0]


def _only(cast: Casting, role: str, found: list[Column]) -> Column:
    if len(found) > 1:
        keys = [column.key for column in found]
        raise cast.ask(f"Each of the columns {keys} may have the role {role!r}.", *({role: key} for key in keys))
    return found[0]


def _has_ages(cast: Casting, start: Column, ends: list[Column]) -> bool:
    numeric = [c for c in cast.spare if c.has_values and not (c.has_dates or c.has_dates_as_numbers)]
    timed = [c for c in numeric if c.meaning in _TIMED or (c.meaning == "failures" and not c.is_tally)]
    timed = timed or [c for c in numeric if names_life(str(c.key))]
    if len(timed) == 1 and not timed[0].full:  # days to failure, with nothing for the running units
        return False
    doubtful = [c for c in timed if len(timed) == len(c.cells) == 1 and c.rows > 2]
    if not timed and date_meaning(str(start.key)) == "start":  # these may be the dates of a test of strength
        if any(c.may_be_strengths for c in numeric):
            return True
        doubtful = [c for c in numeric if c.meaning is None and not c.identifies and not c.is_codes and not c.is_label]
    if doubtful and ends:
        by_dates: Columns = {"installed": start.key, "removed": ends[0].key}
        cause = f"The lives may be in column {doubtful[0].key!r}, or follow from the dates."
        raise cast.ask(cause, by_dates, {"time": doubtful[0].key})
    return bool(timed)


@dataclass(frozen=True)
class Calendar:
    """The options that dates need."""

    as_of: float | None  # a Date's day
    day_first: bool | None

    @classmethod
    def of(cls, as_of: object, day_first: object) -> "Calendar":
        if day_first is not None and not isinstance(day_first, bool):
            raise DataError(f"day_first= must be True or False, not {day_first!r}.")
        if as_of is None:
            return cls(None, day_first)
        orders = (True, False) if day_first is None else (day_first,)
        dates = {date for first in orders if (date := read_date(str(as_of).strip(), first))}
        if len(dates) != 1 or min(dates).span > 1:
            raise DataError(f"as_of={as_of!r} is not one clear day.", "Write the year first, as in as_of='2024-06-30'.")
        return cls(dates.pop().day, day_first)

    def ages(self, values: Values, failed: Collection[str] | None) -> tuple[Array, Array]:
        """The rows, and their entry ages, in days."""
        roles = [role for role in ("installed", "removed", "entry", "state") if values.has(role)]
        if values.has("state") and not any(map(is_date, set(values.cells("state")))):
            roles.remove("state")
        day_first = self._order(values, roles)
        days, spans = zip(*(_days(values, role, day_first) for role in roles))
        dates = dict(zip(roles, days))
        start = dates["installed"]
        values.refuse("installed", np.isnan(start), "is not a date.")
        end = dates.get("removed", start * np.nan)
        if "state" in dates:
            states = np.where(np.isnan(dates["state"]), State.SUSPENDED, State.FAILED)
            end = np.where(states == State.FAILED, dates["state"], end)
        else:
            states = _states(values, failed, np.isnan(end))
        values.refuse("removed" if "removed" in dates else "state", end < start, "is before the installation.")
        ages = self._with_running(values, start, end) - start
        values.meet("days")
        entries = np.nan_to_num(np.maximum(dates.get("entry", start) - start, 0))
        return _rows(values, ages, states, max(spans)), entries

    def _order(self, values: Values, roles: list[str]) -> bool:
        """Whether the day comes first. One date that reads only one way settles it for all."""
        if self.day_first is not None:
            return self.day_first
        doubtful = ""
        for role in roles:
            cells = values.cells(role)
            for cell in (cell for cell in dict.fromkeys(cells) if not shown(cell)[:4].isdigit()):
                first, second = read_date(cell, True), read_date(cell, False)
                if bool(first) != bool(second):
                    return bool(first)
                if first != second and not doubtful:
                    doubtful, is_slashed = values.table.cell(cells.index(cell), values.roles[role]), "/" in shown(cell)
        if doubtful:
            answers = [{"day_first": not is_slashed}, {"day_first": is_slashed}]
            raise ask(f"{doubtful} may have the day or the month first, and no other date tells.", *answers)
        return True

    def _with_running(self, values: Values, start: Array, end: Array) -> Array:
        running = np.isnan(end)
        if not running.any():
            if self.as_of is not None:
                values.note("as_of= was not used, since every unit has a date of its own.")
            return end
        if self.as_of is None:
            line = f"{values.table.place} {values.table.lines[int(running.argmax())]}"
            cause = f"{line} has no date of removal, so its unit is still running. Its age depends on the date."
            raise _which_day(values, cause, np.nanmax([start, end]))
        values.refuse("installed", running & (start > self.as_of), "is after as_of.", "Check both dates.")
        if (end >= self.as_of + 1).any():
            cause = "Some units were removed after as_of, so the running units may be older than they were read."
            values.note(cause, "Check as_of=.")
        return np.where(running, self.as_of, end)


def _which_day(values: Values, cause: str, latest: float) -> Question:
    """A title or a footnote may give the day of the export, which cannot be before the table's latest date."""
    advice = "Give the day on which the running units were last seen"
    days = [day for text in values.table.asides for day in days_in(text) if day.toordinal() >= int(latest)]
    if not days:
        return Question(cause, f"{advice}, as in as_of='2024-06-30'.")
    answers = ({"as_of": day.isoformat()} for day in days[:3])
    return ask(cause, *answers, lead=f"{advice}. Going by the text around the table,")


def meter_rows(values: Values, failed: Collection[str] | None) -> Array:
    """Each life is the difference of two readings, as of an odometer."""
    ages = values.numbers("removed") - values.numbers("installed")
    states = _states(values, failed, np.zeros(ages.size, bool))
    is_suspended = states == State.SUSPENDED
    values.refuse("removed", (ages < 0) | ((ages == 0) & ~is_suspended), "is not above the reading at installation.")
    lower = np.where(states == State.LEFT, 0, ages)
    return rows_of(lower, np.where(is_suspended, np.inf, ages), 1, np.arange(ages.size))


def _days(values: Values, role: str, day_first: bool) -> tuple[Array, int]:
    """Each row's day, or NaN; and the most days that one of these dates covers."""
    cells = values.cells(role)
    dates: dict[Cell, Date] = {}
    for cell in dict.fromkeys(cells):
        date = read_date(cell, day_first) or date_in_number(cell)
        if not date and not (flag(cell) in NO_DATE | SUSPENDED or sounds_unfailed(flag(cell))):
            order = "day" if day_first else "month"
            why = f"does not have the {order} first, as the others do." if is_date(cell) else "is not a date."
            raise values.table.bad_cell(cells.index(cell), values.roles[role], why, "Write it like 2024-06-30.")
        dates[cell] = date or Date(np.nan)
    if numbers := [cell for cell in dates if len(shown(cell)) > 4 and date_in_number(cell)]:
        day = datetime.date.fromordinal(int(dates[numbers[0]].day))
        values.note(f"The numbers in column {values.key(role)!r} were read as dates: {shown(numbers[0])} as {day}.")
    return np.array([dates[cell].day for cell in cells]), max(date.span for date in dates.values())


def _states(values: Values, failed: Collection[str] | None, running: Array) -> Array:
    if not values.has("state"):
        if values.has("removed") and date_meaning(str(values.key("removed"))) != "failure":
            cause = f"Every unit with an entry in {values.key('removed')!r} was read as failed."
            values.note(cause, "If some were taken out unfailed, add a column of states.")
        return np.where(running, State.SUSPENDED, State.FAILED)
    has_no_state = running & np.array([shown(cell).lower() in MISSING for cell in values.cells("state")])
    stated = np.flatnonzero(~has_no_state).tolist()
    states = np.full(running.size, State.SUSPENDED)
    if stated:
        states[stated] = states_of(values.table.only(stated), values.roles["state"], failed)
    values.refuse("state", running & (states != State.SUSPENDED), "is a failure, but the row has no date for it.")
    values.refuse("state", states == State.INTERVAL, "needs an interval.", "Give the ages at its start and its end.")
    return states


def _rows(values: Values, ages: Array, states: Array, span: int) -> Array:
    is_suspended = states == State.SUSPENDED
    at_once = ~is_suspended & (ages == 0)
    period = {1: "day", 30: "month", 365: "year"}[span]
    if at_once.any():
        cause = f"A failure in the {period} of installation was read as a life of at most one {period}."
        values.note(cause, "If the unit was dead on arrival, remove its row and report it.")
    if span > 1:
        values.note(f"Dates that give only the {period} were read as its middle.")
    upper = np.where(is_suspended, np.inf, np.where(at_once, span, ages))
    return rows_of(np.where(states == State.LEFT, 0, ages), upper, 1, np.arange(ages.size))
