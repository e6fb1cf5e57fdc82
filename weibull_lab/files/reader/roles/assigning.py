"""A column gets its role as given; or else if it is the only one whose header and type fit. The rest is left open."""

import numpy as np

from ..cells import MISSING, is_state
from ..options import OUTCOMES, ROLES, STOCKS
from ..remarks import sounds_unfailed, tells_of_removal, tells_of_survival
from ..table.column import Column
from ..words import FAILED, INTERVAL, LEFT, SUSPENDED, bare_words, date_meaning, has_word, names_reason, names_time
from .casting import Casting
from .life import find_life, life_candidates
from .returns import cast_chart, cast_cohorts

_ROLE = {
    "failure time": "time",
    "suspension time": "suspensions",
    "failure count": "failures",
    "suspension count": "suspensions",
}


def assign_roles(cast: Casting) -> None:
    if cast_chart(cast):
        return
    _by_dates(cast)
    _by_header(cast)
    _settle_limits(cast)
    if cast.rivals or cast_cohorts(cast):
        return
    find_life(cast)
    _settle_lists(cast)
    _settle_stocks(cast)
    _settle_flags(cast)
    _by_cells(cast)


def _offer(cast: Casting, role: str, found: list[Column]) -> None:
    if cast.was_told(role) or not found:
        return
    found = [*filter(None, [cast.roles.pop(role, None)]), *found]
    if len(found) > 1:
        cast.rivals[role] = found
    else:
        cast.roles[role] = found[0]


def _by_dates(cast: Casting) -> None:
    """Ages come from dates only where no column gives one for every unit."""
    dated: dict[str | None, list[Column]] = {}
    for column in (column for column in cast.free if column.is_dated):
        dated.setdefault(date_meaning(column.header), []).append(column)
    failures, ends, entries = (dated.get(said, []) for said in ("failure", "removed", "entry"))
    if not cast.has("installed"):
        starts = dated.get("installed") or dated.get("start") or dated.get("made") or entries
        if cast.was_told("installed", "time", "upper", "failures") or _has_ages(cast):
            return
        if not starts or not (failures or ends or cast.has("removed")):
            return
        _offer(cast, "installed", starts)
    has_returns = cast.has("shipped") or any(column.meaning == "shipped" for column in cast.free)
    if failures and (ends or cast.has("removed")) and not has_returns:
        _offer(cast, "state", failures)
    _offer(cast, "removed", failures + ends if has_returns else ends or failures)
    _offer(cast, "entry", [column for column in entries if column in cast.free])


def _has_ages(cast: Casting) -> bool:
    """Days to failure with nothing for the running units will not do, and nor will a time that is the same for all."""
    numeric = [column for column in cast.free if column.has_values and not column.is_dated]
    timed = [c for c in numeric if _role_of(c) in ("time", "lower", "upper") or c.meaning == "suspension time"]
    timed += [column for column in numeric if column.meaning == "failures" and not column.is_whole]
    return len(timed) > 1 or any(not c.has_gaps and (len(c.sample) > 1 or len(c.cells) < 3) for c in timed)


def _by_header(cast: Casting) -> None:
    found: dict[str, list[Column]] = {}
    for column in cast.free:
        if (role := _role_of(column)) in ROLES and (role != "entry" or not cast.has(role)):
            found.setdefault(role, []).append(column)
    is_dated = cast.has("installed") or "installed" in cast.rivals
    if is_dated or cast.has("time") or {"failures", "suspensions"} <= cast.roles.keys():
        found.pop("lower", None)
        found.pop("upper", None)
    if is_dated or cast.has("upper") or {"failures", "suspensions"} <= cast.roles.keys():
        found.pop("time", None)
    if "time" in found and any(column.is_load for column in cast.free):  # a fatigue test has a frequency
        found["count"] = [column for column in found.get("count", []) if not has_word(column.header, "^freq(uency)?$")]
    if len(failures := found.get("failures", [])) == 2 and "state" not in found:  # event, and number of events
        flags = [column for column in failures if _holds_flags(column)]
        found |= {"state": flags, "failures": [c for c in failures if c not in flags]} if len(flags) == 1 else {}
    for role, columns in found.items():  # a time of day beside the hours is no rival
        _offer(cast, role, [c for c in columns if c.sample and (role == "state" or c.has_values)] or columns)


def _role_of(column: Column) -> str:
    role = _ROLE.get(column.meaning or "", column.meaning or "")
    if column.has_dates:
        return role if role == "time" else ""
    if role in ("lower", "upper"):
        return role if column.has_values or column.is_empty else ""  # not the clock times of the test
    if role in ("inspected", "at_risk", "cumulative", "shipped"):
        return role if column.is_whole else ""
    if role == "entry":
        return role if column.has_values else ""
    return "" if role == "survivors" else role  # which may as well be units that were taken off test


def _settle_limits(cast: Casting) -> None:
    """Some headers sound like one end of an interval, and are none."""
    roles = cast.roles
    timed = [role for role in ("time", "lower", "upper") if role in roles]
    words = " ".join(roles[role].header for role in timed)
    if timed == ["time", "lower"] and has_word(words, r"inspect\w*"):
        roles["upper"] = roles.pop("time")
    elif timed == ["upper"] and not (cast.was_told("upper") and cast.was_told("lower")):
        if cast.has("entry") or (names_time(words) and not has_word(words, "upper")):  # End time
            roles["time"] = roles.pop("upper")
    elif timed == ["lower"] and has_word(words, "min$"):  # minutes
        roles["time"] = roles.pop("lower")


def _settle_lists(cast: Casting) -> None:
    """Failure times are a list beside suspension times, and every unit's time beside states or counts."""
    roles = cast.roles
    if cast.was_told("time") or cast.has("installed"):
        return
    if (cast.has("left_censored") or (cast.has("failures") and not cast.time)) and not cast.has("suspensions"):
        _offer(cast, "suspensions", [column for column in cast.free if column.meaning == "survivors"])
    time, left = roles.get("time"), roles.get("suspensions")
    if time and left and time.meaning == "failure time" and not cast.has("failures", "state"):
        if left.meaning == "suspension time" or (left.meaning == "suspensions" and left.has_gaps):
            roles["failures"] = roles.pop("time")
    elif (failures := cast.guessed("failures")) and not cast.time and not _holds_flags(failures):
        is_flagged = left is not None and left.is_flags and not failures.has_gaps and not cast.was_told("suspensions")
        is_counted = left is None and cast.has("state", "count") and not life_candidates(cast)
        if is_flagged or (is_counted and failures.meaning == "failures"):
            roles["time"] = roles.pop("failures")


def _settle_stocks(cast: Casting) -> None:
    """Keep the roles of a life table only where the table is one. Beside one row for each unit they add nothing."""
    roles = cast.roles
    count, failures, total = roles.get("count"), roles.get("failures"), cast.guessed("cumulative")
    adds_up_counts = count and total and np.array_equal(count.numbers.cumsum(), total.numbers)
    if total and (not cast.time or cast.has("failures", "state") or adds_up_counts):
        del roles["cumulative"]
    for role in filter(cast.guessed, STOCKS):
        is_one_each = failures and failures.is_flags and roles[role].numbers.max() <= len(failures.cells)
        if not cast.time or not cast.has("failures", "cumulative") or is_one_each or sum(map(cast.has, STOCKS)) > 1:
            del roles[role]
    if cast.has("at_risk") and not cast.has("suspensions"):  # Withdrawn
        withdrawn = [c for c in cast.free if c.is_whole and tells_of_survival(bare_words(c.header))]
        _offer(cast, "suspensions", withdrawn)


def _settle_flags(cast: Casting) -> None:
    """Beside the times, one column such as Failed or Censored gives the states, and not counts."""
    roles = cast.roles
    for role in filter(cast.guessed, OUTCOMES) if cast.time and cast.has("state", "count") else ():
        if not roles[role].sample:
            del roles[role]
    counting = [role for role in (*OUTCOMES, *STOCKS, "cumulative") if role in roles]
    if cast.has("installed"):
        flags = [column for column in map(roles.pop, filter(cast.guessed, counting)) if column.is_flags]
        _offer(cast, "state", [] if cast.has("state") else flags[:1])
    elif cast.time and len(counting) == 1 and (column := cast.guessed(counting[0])):
        is_coded = is_singular(column) and cast.has("count") and len(column.sample) <= 4 and column.numbers.max() < 4
        if _holds_flags(column) or is_coded:
            _offer(cast, "state", [roles.pop(counting[0])])
        elif column.meaning == "failure count" and cast.has("state") and not cast.has("count") and column.numbers.all():
            _offer(cast, "count", [roles.pop("failures")])  # never 0, so it counts the suspensions as well


def is_singular(column: Column) -> bool:
    """Failed and Event speak of one unit, and Failures of several."""
    return column.meaning in ("failures", "suspensions") and not has_word(column.header, r"\w+s$")


def _holds_flags(column: Column) -> bool:
    return is_singular(column) and column.is_flags


def _by_cells(cast: Casting) -> None:
    """Under an unknown header, words for states are states, and the one tally beside classes is their count."""
    if not (cast.time or cast.has("installed")) or cast.has("cumulative", "survivors", *OUTCOMES):
        return
    if not cast.has("state") and "state" not in cast.rivals:
        worded = [column for column in cast.free if column.sample and not column.has_values]
        named = [column for column in worded if not column.words.isdisjoint(cast.options.failed_words or ())]
        plain = [column for column in worded if _names_states(column) or _names_modes_and_survivors(column)]
        if cast.time and cast.time.meaning == "failure time":  # OK may then say that the life was long enough
            plain = [column for column in plain if column.words.isdisjoint({"ok", "pass", "passed"})]
        _offer(cast, "state", plain or (named if len(named) == 1 else []))
    tallies = [c for c in cast.free if c.meaning in (None, "number") and c.is_whole and not c.has_gaps]
    time = cast.roles.get("time")
    if time and time.has_classes and not cast.has("count") and len(tallies) == 1 and tallies[0].index > time.index:
        _offer(cast, "count", tallies)


def _names_states(column: Column) -> bool:
    """Left alone may be a side. Beside Interval, it is a kind of censoring."""
    has_intervals = "interval" in column.words and column.words <= FAILED | SUSPENDED | LEFT | INTERVAL
    return (all(map(is_state, column.sample)) or has_intervals) and (
        column.meaning in (None, "mode") or column.header == "Heading"
    )


def _names_modes_and_survivors(column: Column) -> bool:
    """Seal, Rod, Censored."""
    survivors = {word for word in column.words & SUSPENDED if len(word) > 2 and word != "right"}
    is_clear = not any(
        word in MISSING or sounds_unfailed(word) or tells_of_removal(word) for word in column.words - survivors
    )
    is_modes = column.meaning == "mode" and not has_word(column.header, "reason") and not names_reason(column.header)
    return is_modes and bool(survivors) and is_clear and not column.has_gaps
