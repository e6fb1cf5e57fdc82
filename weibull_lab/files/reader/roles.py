"""Which column plays which role, by its header. Where two answers are possible, the reader is asked."""

from collections.abc import Collection

import numpy as np

from ...core.errors import DataError
from .ages import cast_dates
from .casting import OUTCOMES, ROLES, STOCKS, Casting, Columns, Key, keys_in
from .cells import flag
from .cohorts import cast_cohorts
from .columns import Column, column_of
from .doubts import check_spare_columns
from .grid import FoundTable
from .lives import check_life, either_or, failed_or_current, find_life, meter_choices, paired_with_times, side_by_side
from .nevada import cast_chart
from .tallies import cast_stocks, stock_choices
from .words import bare_words, counts_survivors, header_words, names_time

_ROLE = {
    "failure time": "time",
    "suspension time": "suspensions",
    "failure count": "failures",
    "suspension count": "suspensions",
    "number": "count",
}


def assign_roles(table: FoundTable, given: Columns, failed: Collection[str] = ()) -> Casting:
    """A column gets its role as given, else by its header, else by what it holds."""
    indices = given_indices(table, given)
    later_groups = {index for found in indices.values() for index in found[1:]}
    columns = {index: column_of(table, index) for index in range(len(table.header)) if index not in later_groups}
    cast = Casting(table, list(columns.values()), given, {role: columns[found[0]] for role, found in indices.items()})
    cast.failed = failed
    if cast_chart(cast):
        return cast
    cast_dates(cast)
    _by_header(cast)
    _settle_limits(cast)
    if cast_cohorts(cast):
        return cast
    if not cast.has("time", "upper", "installed"):
        find_life(cast)
    _settle_lists(cast)
    cast_stocks(cast)
    for role in OUTCOMES:
        if cast.time and cast.has(role) and not cast.was_told(role):
            _settle_outcome(cast, role, cast.time)
    _check_rivals(cast)
    check_life(cast)
    check_spare_columns(cast)
    return cast


def given_indices(table: FoundTable, given: Columns) -> dict[str, list[int]]:
    """For each role, its column; or one for each group, if the groups stand side by side."""
    keys = {role: keys_in(key) for role, key in given.items() if key is not None}
    indices = {role: [_index(table, key) for key in listed] for role, listed in keys.items()}
    every = [index for found in indices.values() for index in found]
    if len(set(every)) < len(every):
        raise DataError(f"columns={dict(given)!r} gives one column two roles.")
    if len({len(found) for found in indices.values()} - {1}) > 1:
        raise DataError(f"The lists in columns={dict(given)!r} differ in length.", "Name one column for each group.")
    return indices


def _index(table: FoundTable, key: Key) -> int:
    if isinstance(key, str) or (table.place == "Row" and str(key) in table.header):
        exact = [i for i, name in enumerate(table.header) if name == str(key).strip()]
        found = exact or [i for i, name in enumerate(table.header) if name and bare_words(name) == bare_words(str(key))]
        if len(found) == 1:
            return found[0]
    elif 1 <= key <= len(table.header):
        return key - 1
    keys = [table.key(index) for index in range(min(len(table.header), 30))]
    raise DataError(f"columns= names {key!r}, but the columns are {keys}.", "Their numbers start at 1.")


def _by_header(cast: Casting) -> None:
    rivals: dict[str, list[Column]] = {}
    for column in cast.spare:
        role = _role_of(column)
        if role in ROLES and not cast.was_told(role) and not cast.has(role):
            rivals.setdefault(role, []).append(column)
    if cast.has("time", "installed") or {"failures", "suspensions"} <= cast.roles.keys():
        rivals.pop("lower", None)
        rivals.pop("upper", None)
    if cast.has("installed", "upper") or {"failures", "suspensions"} <= cast.roles.keys():
        rivals.pop("time", None)
    _flags_beside_counts(cast, rivals)
    for role, found in rivals.items():
        if len(found) > 1:  # a time of day beside the hours, or a running number beside the counts
            kept = [c for c in found if c.cells and (role == "state" or c.has_values)]
            rivals[role] = [c for c in kept if not (c.meaning == "number" and c.is_serial)] or found
    for role, found in sorted(rivals.items(), key=lambda rival: rival[0] != "time"):
        if len(found) > 1 and role not in (*STOCKS, "cumulative", "shipped"):
            raise _which(cast, role, rivals)
        cast.roles[role] = found[0]


def _role_of(column: Column) -> str:
    role = _ROLE.get(column.meaning or "", column.meaning or "")
    if column.meaning == "inexact" and column.cells:
        raise DataError(f"Give the units in column {column.key!r} as rows with a start and an end.")
    if column.has_dates and role != "time":
        return ""
    if role == "time" and column.is_flags and len(column.cells) == 2 and len(bare_words(str(column.key))) == 1:
        column.meaning = None  # d is not always days
        return ""
    if role in OUTCOMES and role == column.meaning and column.cells and not column.has_values:
        described = role == "failures" and len(column.cells) > 1 and not column.is_flags and not column.has_states
        if described and "event" in bare_words(str(column.key)):  # an event may be the end of the test
            column.meaning = "event"
        else:
            column.meaning = "mode" if described else "state"
        return column.meaning
    if role == "state" and column.is_tally and not column.is_codes and counts_survivors(str(column.key)):
        column.meaning = "suspension count"
        return "suspensions"
    if column.meaning == "number" and column.is_units:
        return ""  # Units: h
    if role in ("lower", "upper") and not column.has_values and not column.is_open:
        return ""  # the clock times of the test
    if role == "entry" and (not column.has_values or column.numbers_entries):
        return ""
    if role in (*STOCKS, "cumulative", "shipped") and not (column.has_values and column.has_no_fractions):
        return ""
    return role


def _flags_beside_counts(cast: Casting, rivals: dict[str, list[Column]]) -> None:
    """Beside a state, a `number of events` that is never 0 counts the suspensions as well."""
    found = rivals.get("failures", [])
    counts = [c for c in found if c.meaning == "failure count" and min(c.whole_numbers, default=0) > 0]
    flags = [c for c in found if c.meaning == "failures" and c.is_flags]
    if len(counts) == 1 and len(found) == len(flags) + 1 and not (cast.was_told("count") or "count" in rivals):
        states = [*flags, *rivals.get("state", []), *(c for role, c in cast.roles.items() if role == "state")]
        if len(states) == 1 and "suspensions" not in rivals:
            rivals.pop("state", None)
            del rivals["failures"]
            cast.roles |= {"state": states[0], "count": counts[0]}


def _which(cast: Casting, role: str, rivals: dict[str, list[Column]]) -> DataError:
    found = rivals[role]
    keys = [column.key for column in found]
    cause = f"Each of the columns {keys[:10]} may hold the {role}."
    choices: list[Columns] = [{role: key} for key in keys[:4]]
    needs_states = role == "time" and "state" not in rivals and not cast.has("state")
    if role == "time" and (meters := meter_choices(found)):
        cause += " With 'installed' and 'removed', the life is their difference."
        choices = [*meters, *choices[::-1]]
    elif needs_states and (currents := failed_or_current(found)):
        cause += " As the state, an age at failure says that its unit failed, and when."
        choices = [*currents, {"time": keys}]
    elif needs_states and (lists := either_or(found)):
        cause += " Each row fills one of them, so they may list the failures and the suspensions."
        choices = lists
    elif role in ("time", "failures") and (groups := side_by_side(found, rivals)):
        cause += " A list reads them all, as groups that stand side by side."
        paired = [{each: listed[place] for each, listed in groups.items()} for place in range(len(choices))]
        share_a_state = len(rivals.get("state", [])) == 1 or cast.has("state")
        choices = [*paired, groups] if share_a_state else [groups, *paired]
    elif role in ("state", "count") and (pairs := paired_with_times(cast, role, found)):
        cause += " A list reads them all, as groups that stand side by side."
        choices = pairs
    return cast.ask(cause, *choices)


def _settle_limits(cast: Casting) -> None:
    """Leave a time, or an upper limit with or without a lower one, or neither."""
    roles = cast.roles
    timed: dict[str, Key] = {role: roles[role].key for role in ("time", "lower", "upper") if role in roles}
    words = bare_words(" ".join(map(str, timed.values())))
    if list(timed) == ["time", "lower"] and "inspect" in words:
        roles["upper"] = roles.pop("time")
    elif list(timed) == ["upper"] and cast.was_told("upper") and cast.was_told("lower"):
        return
    elif list(timed) == ["upper"] and (cast.has("entry") or (names_time(words) and "upper" not in words)):  # End time
        roles["time"] = roles.pop("upper")
    elif list(timed) == ["lower"] and words.endswith("min"):  # minutes
        roles["time"] = roles.pop("lower")
    elif list(timed) not in ([], ["time"], ["lower", "upper"]):
        raise cast.ask("The table may hold times, or intervals with a start and an end.", *_limit_choices(cast, timed))


def _limit_choices(cast: Casting, timed: dict[str, Key]) -> list[Columns]:
    if list(timed) == ["upper"]:
        return [{"upper": timed["upper"], "lower": None}, {"time": timed["upper"]}]
    if "lower" not in timed:
        return [{"time": timed["time"]}, {"lower": timed["time"], "upper": timed["upper"]}, {"time": timed["upper"]}]
    start = cast.roles["lower"]
    later = [c for c in (cast.roles.get("upper"), cast.roles.get("time")) if c]
    later = later or [c for c in cast.columns if c is not start and c.has_values and start.precedes(c)]
    if not later:
        return [{"time": start.key}]
    end = later[0].key
    entered: Columns = {"entry": start.key, "time": end}
    interval: Columns = {"lower": start.key, "upper": end}
    alone: Columns = {"time": timed.get("time", end), "entry": None}
    if len(timed) == 3 or not start.precedes(later[0]):
        return [alone, interval, entered]
    return [entered, interval, alone] if cast.has("state", "failures") else [interval, entered, alone]


def _settle_lists(cast: Casting) -> None:
    """Failure times are a list beside suspension times, and every unit's time beside states or counts."""
    roles = cast.roles
    time, left = roles.get("time"), roles.get("suspensions")
    if cast.was_told("time") or cast.has("installed"):
        return
    if time and left and time.meaning == "failure time" and not cast.has("failures", "state"):
        if left.meaning == "suspension time" or (left.meaning == "suspensions" and not left.full):
            roles["failures"] = roles.pop("time")
    elif cast.has("failures") and not cast.time and not cast.was_told("failures"):
        flagged = left is not None and left.is_flags and roles["failures"].full and not cast.was_told("suspensions")
        if flagged or (left is None and cast.has("state", "count")):
            roles["time"] = roles.pop("failures")


def _settle_outcome(cast: Casting, role: str, time: Column) -> None:
    """Beside the times, a column named for failures or suspensions holds flags or counts."""
    roles, column = cast.roles, cast.roles[role]
    alone = sum(map(cast.has, (*OUTCOMES, *STOCKS, "cumulative"))) == 1
    name = " ".join(header_words(str(column.key)))
    if role == "left_censored" and alone:
        raise DataError(f"Column {column.key!r} does not say what became of the other units.", _ONE_STATE_COLUMN)
    is_counts = column.is_tally and not (alone and column.is_codes)
    if role == "suspensions" and counts_survivors(name) and is_counts and not cast.has(*STOCKS):
        del roles[role]
        raise _which_survivors(cast, column)
    if role == "failures" and alone and is_counts and not cast.has("state"):
        _check_failure_counts(cast, column, name)
    if alone and column.meaning == role and not name.endswith("s") and (column.is_flags or not cast.is_grouped):
        if cast.has("state") and not cast.was_told("state"):
            raise cast.ask("Two columns may hold the state.", {"state": roles["state"].key}, {"state": column.key})
        del roles[role]
        if not cast.was_told("state"):
            roles["state"] = column
    elif column.meaning == "suspension time" or (alone and role == "suspensions"):
        choices: list[Columns] = [{"failures": time.key, "suspensions": column.key}, {"state": column.key}]
        raise cast.ask(f"Column {column.key!r} may hold times or flags.", *choices[:: -1 if column.is_codes else 1])
    elif alone and column.meaning == role and not cast.is_grouped and set(map(flag, column.cells)) == {"0", "1"}:
        raise cast.ask(f"Column {column.key!r} may hold flags or counts.", {"state": column.key}, {role: column.key})


def _check_failure_counts(cast: Casting, column: Column, name: str) -> None:
    rises = column.rows > 1 and bool((np.diff(column.numbers) >= 0).all())
    each: Columns = {"failures": column.key}
    so_far: list[Columns] = [{"cumulative": column.key}] if rises else []
    if rises and "total" in name:
        raise cast.ask(f"Column {column.key!r} may count the failures so far, or those of each row.", *so_far, each)
    if column.meaning == "failures" and not name.endswith("s") and not cast.is_grouped:
        raise cast.ask(f"Column {column.key!r} may hold counts or codes.", each, *so_far, {"state": column.key})


def _which_survivors(cast: Casting, column: Column) -> DataError:
    cause = f"Column {column.key!r} may count the units taken off test, or those still on it."
    choices: list[Columns] = [{"suspensions": column.key}]
    if cast.has("failures") and not cast.is_grouped:
        once = {"suspensions": column.key, "left_censored": cast.roles["failures"].key}
        choices.insert(0 if (column.numbers > 0).all() else 1, once)
        cause += " With 'left_censored', each row is other units, which were inspected once."
    is_a_life_table = {"survivors": column.key} in stock_choices(cast, column) or not cast.has("failures")
    if column.falls:
        choices.insert(0 if is_a_life_table else len(choices), {"survivors": column.key})
    return cast.ask(cause, *choices)


_ONE_STATE_COLUMN = "Give one column of states, with the words Left, Failed and Suspended."


def _check_rivals(cast: Casting) -> None:
    roles = cast.roles
    for role in OUTCOMES if cast.time and cast.has("count", "state") else ():
        if role in roles and not roles[role].cells:
            del roles[role]
    outcomes = [role for role in (*OUTCOMES, "cumulative") if role in roles]
    if outcomes and cast.has("installed"):
        for role in outcomes:  # beside dates, these are flags
            column = roles.pop(role)
            if column.is_flags and not cast.has("state") and not cast.was_told("state"):
                roles["state"] = column
        return
    for role in ("state", "count"):
        if outcomes and role in roles:
            cause = f"The columns {roles[role].key!r} and {roles[outcomes[0]].key!r} cannot both be used."
            stocks = stock_choices(cast, roles[role]) if role == "count" else []
            if stocks:
                cause = f"Column {roles[role].key!r} may count the units still on test, or those inspected once."
            raise cast.ask(cause, *stocks, {role: None}, dict.fromkeys(outcomes))
