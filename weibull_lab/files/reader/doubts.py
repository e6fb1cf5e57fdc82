"""The columns that are left over. Where passing one over could make the result wrong, the reader is asked."""

from itertools import product

import numpy as np

from ...core.errors import Note
from .advice import suggest
from .casting import OUTCOMES, STOCKS, Casting, Columns
from .cells import MISSING, flag, is_state
from .columns import MOST_CELLS, Column
from .questions import ask
from .remarks import sounds_unfailed
from .tallies import stock_choices
from .words import (
    FAILED,
    INTERVAL,
    LEFT,
    SUSPENDED,
    bare_words,
    counts_those_left,
    date_meaning,
    names_reason,
    names_remarks,
    names_start,
)


def check_spare_columns(cast: Casting) -> None:
    time = cast.time or cast.roles.get("installed")
    if time:
        _check_inspections(cast)
        _find_state(cast)
        _check_entries(cast, time)
        _check_entry_dates(cast)
        _find_count(cast, time)
        _check_tally(cast)


def _check_inspections(cast: Casting) -> None:
    """Two columns of whole numbers, one never above the other, may be units and how many of them had failed."""
    if not cast.time or cast.has("state", "cumulative", *OUTCOMES) or cast.was_told("state", "count", *STOCKS):
        return
    tallies = [c for c in cast.columns if c is not cast.time and c.is_tally and c.full and not c.identifies]
    unknown = [c for c in tallies if c.meaning is None and not c.is_label and c in cast.spare][:10]
    named = [c for c in tallies if c.meaning in ("count", "number", "some count", *STOCKS)]
    for units, failed in product(named + unknown, unknown):
        is_said = units.meaning in STOCKS
        if failed.precedes(units) and (is_said or (failed.numbers.min() < 4 and not failed.is_codes)):
            can_remain = (units.numbers[1:] <= (units.numbers - failed.numbers)[:-1]).all()
            stocks = ["at_risk", "inspected"] if can_remain else ["inspected"]
            choices: list[Columns] = [{role: units.key, "failures": failed.key} for role in stocks]
            others: list[Columns] = [] if is_said else [{"count": units.key}]
            cause = f"Column {failed.key!r} may count how many of the units in {units.key!r} had failed."
            raise cast.ask(cause, *choices, *others, {"count": None})


def _find_state(cast: Casting) -> None:
    """To pass over a column of states would turn every suspension into a failure."""
    if cast.was_told("state") or cast.has("state", "cumulative", "survivors", *OUTCOMES):
        return
    removed = cast.roles.get("removed")
    if removed and date_meaning(str(removed.key)) == "failure":
        return
    spare = [column for column in cast.spare if column.cells and not column.counts_rows]
    if plain := [column for column in spare if _names_states(column) or _names_modes_and_survivors(column)]:
        cast.roles["state"] = plain[0]
        return
    likely = [c for c in spare if c.may_be_states or _says_why_removed(cast, c) or _marks_the_end(c, cast.time)]
    named = [c for c in likely if not c.has_values and any(flag(cell) in cast.failed for cell in c.cells)]
    if len(named) == 1:  # only this one holds a word of failed=
        cast.roles["state"] = named[0]
    elif found := [c.key for c in likely]:  # all are offered, since the answer None dismisses them all
        cause = f"Column {' or '.join(map(repr, found[:4]))} may say which units failed."
        raise cast.ask(cause, *({"state": key} for key in found[:4]), {"state": None})


def _says_why_removed(cast: Casting, column: Column) -> bool:
    name = bare_words(str(column.key))
    return column.meaning == "mode" and "fail" not in name and (cast.has("removed") or "remov" in name)


def _marks_the_end(column: Column, time: Column | None) -> bool:
    """In any language, a word that stands only beside the longest time, and often, may mark the end of the test."""
    describes = column.meaning == "mode" or names_remarks(str(column.key)) or not (column.meaning or column.is_label)
    if time is None or not describes or column.has_values or np.isnan(time.numbers).any():
        return False
    is_last = time.numbers == time.numbers.max()
    words = np.array([flag(cell) for cell in column.head])
    marks = set(words[is_last])
    return is_last.sum() > 1 and not is_last.all() and len(marks) == 1 and marks.isdisjoint(words[~is_last])


def _names_states(column: Column) -> bool:
    """Left alone may be a side. Beside Interval, it is a kind of censoring."""
    words = set(map(flag, column.cells))
    has_intervals = "interval" in words and words <= FAILED | SUSPENDED | LEFT | INTERVAL
    is_plain = all(map(is_state, column.cells)) or has_intervals
    return is_plain and column.meaning != "other" and not column.is_label


def _names_modes_and_survivors(column: Column) -> bool:
    """Seal, Rod, Censored."""
    words = set(map(flag, column.cells))
    survivors = {word for word in words if word in SUSPENDED and len(word) > 2 and word != "right"}
    unclear = [word for word in words - survivors if word in MISSING or sounds_unfailed(word)]
    return (
        column.meaning == "mode"
        and "reason" not in str(column.key).lower()
        and not names_reason(str(column.key))
        and column.full
        and bool(survivors)
        and not unclear
    )


def _check_entries(cast: Casting, time: Column) -> None:
    """Ages that never pass the life, and are 0 for some units or named as a start, look like late entry."""
    entry = cast.roles.get("entry")
    if entry and entry.is_serial and not entry.repeats and not cast.was_told("entry") and not cast.has("lower"):
        cause = f"Column {entry.key!r} may number the rows, or give the ages at which they came under observation."
        raise cast.ask(cause, {"entry": None}, {"entry": entry.key})
    if cast.was_told("entry") or cast.has("entry", "installed", *OUTCOMES):
        return
    for column in (c for c in cast.spare if c.meaning is None and not c.is_label and not c.identifies):
        starts = 0 in column.numbers or names_start(str(column.key))
        is_an_age = len(column.cells) > 2 and starts and column.precedes(time)
        if is_an_age and np.nanmax(column.numbers) > max(np.nanmin(time.numbers, initial=np.inf) / 10, 2):
            cause = f"Column {column.key!r} may give the age at which each unit came under observation."
            counted: list[Columns] = [{"count": column.key}] if column.whole_numbers and not cast.has("count") else []
            neither = {"entry": None, "count": None} if counted else {"entry": None}
            raise cast.ask(cause, {"entry": column.key}, *counted, neither)


def _check_entry_dates(cast: Casting) -> None:
    """Where the lives are ages, the dates of installation and of entry are not used, though they show late entry."""
    dated = {date_meaning(str(column.key)): column for column in cast.spare if column.has_dates}
    if {"installed", "entry"} <= dated.keys() and not cast.has("entry") and not cast.was_told("entry"):
        cause = f"Column {dated['entry'].key!r} may give the date from which each unit was watched."
        lead = "If it does, add a column 'Entry age' with each unit's age on that date. If it does not,"
        raise ask(cause, cast.answer({"entry": None}), lead=lead)


def _find_count(cast: Casting, time: Column) -> None:
    if cast.was_told("count") or cast.has("cumulative", "survivors", *OUTCOMES):
        return
    if count := cast.roles.get("count"):
        _check_numbering(cast, count, time)
        return
    spare = [c for c in cast.spare if not c.has_dates]
    _check_remaining(cast, spare)
    found = [c for c in spare if c.meaning is None and c.whole_numbers and c.full]
    if time.has_classes and len(found) == 1 and found[0].index > time.index:
        cast.roles["count"] = found[0]
        return
    found = [c for c in spare if c.may_be_counts(time, cast.is_grouped)]
    if time.has_classes and not found and len(time.cells) == time.rows:
        found = [c for c in spare if c.has_values and not c.is_serial]
    if found := (found or [c for c in spare if c.meaning == "some count" and c.has_values])[:4]:
        choices: list[Columns] = [{"count": column.key} for column in found]
        is_unlikely = all(0 in column.numbers for column in found) and not cast.is_grouped
        choices.insert(0 if is_unlikely else len(choices), {"count": None})
        cause = f"Column {' or '.join(repr(column.key) for column in found)} may count the units on each row, or not."
        raise cast.ask(cause, *choices)


def _check_remaining(cast: Casting, spare: list[Column]) -> None:
    """With nothing else to tell of failures, falling numbers under a header such as Still working are survivors."""
    if cast.has("state") or cast.was_told("survivors", "at_risk"):
        return
    for column in spare:
        if column.is_tally and column.falls and counts_those_left(str(column.key)):
            cause = f"Column {column.key!r} may count the units still working at each time."
            raise cast.ask(cause, {"survivors": column.key}, {"count": column.key}, {"count": None})


def _check_numbering(cast: Casting, count: Column, time: Column) -> None:
    """Under a header such as Number, whole numbers that never repeat may be the units' own."""
    values = count.whole_numbers
    if count.meaning != "number" or cast.is_grouped or not len(values) == min(count.rows, MOST_CELLS) > 2:
        return
    is_dense = max(values) - min(values) < count.rows or min(values) > 999
    is_bare = bare_words(str(count.key)) in ("number", "num")
    leads = count.index < time.index
    if is_dense or (leads and (is_bare or values == sorted(values))) or (is_bare and count.rows > 7):
        cause = f"Column {count.key!r} may count the units on each row, or number them."
        raise cast.ask(cause, {"count": None}, {"count": count.key})
    if is_bare:
        cause = f"Column {count.key!r} was read as the count of units on each row."
        cast.table.notes.append(Note(cause, suggest("If it numbers them,", {"columns": {"count": None}})))


def _check_tally(cast: Casting) -> None:
    """Beside counts of failures, other whole numbers may tell of the units that did not fail."""
    if not cast.has("failures", "cumulative") or cast.has("suspensions", *STOCKS):
        return
    if cast.was_told("suspensions", *STOCKS):
        return
    for column in cast.spare:
        may_count = column.meaning in (None, "some count") and not column.identifies and not column.has_dates
        choices = stock_choices(cast, column) if may_count and (column.meaning or not column.is_label) else []
        if choices:
            cause = f"Column {column.key!r} may count the units on test, those inspected, or those taken off."
            raise cast.ask(cause, *choices, {"suspensions": column.key}, {"suspensions": None})
        if column.may_be_suspension_counts:
            cause = f"Column {column.key!r} may count the units taken off test, or not."
            raise cast.ask(cause, {"suspensions": column.key}, {"suspensions": None})
