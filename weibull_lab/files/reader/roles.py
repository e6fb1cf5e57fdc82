"""Which column plays which role. Where two answers are possible, the reader is asked."""

from collections.abc import Mapping

from ...core.errors import DataError
from .cells import ENDLESS, MISSING, flag, is_state, shown
from .columns import MOST_CELLS, Column, column_of
from .table import FoundTable
from .words import bare_words, names_time

ROLES = ("time", "lower", "upper", "state", "count", "failures", "suspensions")
_OUTCOMES = ("failures", "suspensions")
Columns = Mapping[str, str | int | None]
_ROLE = {
    "failure time": "time",
    "suspension time": "suspensions",
    "failure count": "failures",
    "suspension count": "suspensions",
    "number": "count",
}


def _ask(cause: str, *choices: Mapping[str, object]) -> DataError:
    return DataError(f"{cause} Say which: {' or '.join(f'columns={dict(c)!r}' for c in choices[:4])}.")


def assign_roles(table: FoundTable, given: Columns) -> dict[str, int]:
    """The index of the column for each role: as given, else by its header, else by what it holds."""
    columns = [column_of(table, index) for index in range(len(table.header))]
    roles = {role: columns[_index(table, key)] for role, key in given.items() if key is not None}
    if len({column.index for column in roles.values()}) < len(roles):
        raise DataError(f"columns={dict(given)!r} gives one column two roles.")

    def spare() -> list[Column]:
        return [column for column in columns if column not in roles.values()]

    _by_header(roles, spare(), given)
    _settle_limits(roles)
    if not roles.keys() & {"time", "lower"}:
        _find_times(roles, spare(), given)
    _settle_lists(roles, given)
    timed = roles.keys() & {"time", "lower"}
    for role in _OUTCOMES:
        if timed and role in roles and role not in given:
            _settle_outcome(roles, role, given)
    _check_rivals(roles)
    if timed:
        _find_state(roles, spare(), given)
        _find_count(roles, spare(), given, len(table.rows))
        _check_suspension_counts(roles, spare(), given)
    return {role: roles[role].index for role in ROLES if role in roles}


def _index(table: FoundTable, key: str | int) -> int:
    if isinstance(key, str) or (table.place == "Row" and str(key) in table.header):
        exact = [i for i, name in enumerate(table.header) if name == str(key).strip()]
        found = exact or [i for i, name in enumerate(table.header) if name and bare_words(name) == bare_words(str(key))]
        if len(found) == 1:
            return found[0]
    elif 1 <= key <= len(table.header):
        return key - 1
    keys = [table.key(index) for index in range(min(len(table.header), 30))]
    raise DataError(f"columns= names {key!r}, but the columns are {keys}. Their numbers start at 1.")


def _by_header(roles: dict[str, Column], spare: list[Column], given: Columns) -> None:
    rivals: dict[str, list[Column]] = {}
    for column in spare:
        role = _ROLE.get(column.meaning or "", column.meaning or "")
        if column.meaning == "inexact" and column.cells:
            raise DataError(f"Give the units in column {column.key!r} as rows with a start and an end.")
        if column.meaning in ("failures", "suspensions") and column.cells and not column.has_values:
            described = role == "failures" and len(column.cells) > 1 and not column.is_flags
            role = column.meaning = "mode" if described and not column.has_states else "state"
        if column.meaning == "number" and column.is_units:
            continue  # Units: h
        if role in ("lower", "upper") and not column.has_values and not _is_open(column):
            continue  # the dates of the test
        if role in ROLES and role not in given:
            rivals.setdefault(role, []).append(column)
    if "time" in roles or {"failures", "suspensions"} <= roles.keys():
        rivals = {role: found for role, found in rivals.items() if role not in ("lower", "upper")}
    if roles.keys() >= {"lower", "upper"}:
        rivals.pop("time", None)
    for role, found in rivals.items():
        if len(found) > 1:  # a time of day beside the hours, or a running number beside the counts
            kept = [c for c in found if c.cells and (role == "state" or c.has_values)]
            found = [c for c in kept if not (c.meaning == "number" and c.is_serial)] or found
        if len(found) > 1:
            keys = [column.key for column in found]
            raise _ask(f"Each of the columns {keys} may hold the {role}.", *({role: key} for key in keys))
        roles[role] = found[0]


def _is_open(column: Column) -> bool:
    return all(shown(cell).lower() in MISSING | ENDLESS for cell in column.cells)


def _settle_limits(roles: dict[str, Column]) -> None:
    """Leave a time, or a lower and an upper limit, or neither."""
    timed = {role: roles[role].key for role in ("time", "lower", "upper") if role in roles}
    words = bare_words(" ".join(map(str, timed.values())))
    if list(timed) == ["time", "lower"] and "inspect" in words:
        roles["upper"] = roles.pop("time")
    elif list(timed) == ["upper"] and names_time(words) and "upper" not in words:  # End time
        roles["time"] = roles.pop("upper")
    elif list(timed) == ["lower"] and words.endswith("min"):  # minutes
        roles["time"] = roles.pop("lower")
    elif list(timed) not in ([], ["time"], ["lower", "upper"]):
        time = timed.get("time") or timed.get("upper") or timed["lower"]
        limits = {"lower": timed.get("lower", "..."), "upper": timed.get("upper", timed.get("time", "..."))}
        raise _ask("The table may hold times, or intervals with a start and an end.", {"time": time}, limits)


def _find_times(roles: dict[str, Column], spare: list[Column], given: Columns) -> None:
    """With no header that names a time: lists of failures and suspensions, or the one column of numbers."""
    lists = [roles[role] for role in _OUTCOMES if role in roles]
    lists = [c for c in lists if not c.is_flags and not str(c.meaning).endswith("count")]
    found = [c for c in spare if c.meaning is None and (c.has_values or len(spare) + len(roles) == 1)]
    tallied = bool(lists) and all(c.whole_numbers for c in lists)  # Period, Failures
    if len(found) > 1 or (lists and not tallied):
        found = [c for c in found if c.has_classes] or [c for c in found if not _is_index(c)]
    found = [c for c in found if not (lists and c.counts_rows)]
    if not found and (tallied or not lists):
        found = [c for c in spare if c.meaning == "condition" and c.has_values]
    keys = [column.key for column in found]
    if lists and (not found or given.keys() & _OUTCOMES or not all(c.full for c in lists)):
        return
    if len(found) == 1 and "time" not in given and (not lists or found[0].has_classes):
        roles["time"] = found[0]
    elif lists:
        listed = {role: roles[role].key for role in _OUTCOMES if role in roles}
        raise _ask("It is not clear which column holds the times.", {"time": keys[0]}, listed)
    elif len(keys) > 1:
        raise DataError(
            f"It is not clear what the columns {keys[:10]} hold. Give their roles, such as "
            f"columns={dict(time=keys[0], count=keys[1])!r}; the roles are {', '.join(ROLES)}. "
            "If each line is one number, give decimal=',' or decimal='.'."
        )
    else:
        raise DataError(
            "No column holds times. Name it, as in columns={'time': 1}. If the table has dates, "
            "add a column with each unit's age."
        )


def _is_index(column: Column) -> bool:
    return column.is_serial and (isinstance(column.key, str) or column.counts_rows)


def _settle_lists(roles: dict[str, Column], given: Columns) -> None:
    """Failure times are a list beside suspension times, and every unit's time beside states or counts."""
    time, left = roles.get("time"), roles.get("suspensions")
    if "time" in given:
        return
    if time and left and time.meaning == "failure time" and not roles.keys() & {"failures", "state"}:
        if left.meaning == "suspension time" or (left.meaning == "suspensions" and not left.full):
            roles["failures"] = roles.pop("time")
    elif "failures" in roles and not roles.keys() & {"time", "lower"} and "failures" not in given:
        flagged = left is not None and left.is_flags and "suspensions" not in given
        if flagged or (left is None and roles.keys() & {"state", "count"}):
            roles["time"] = roles.pop("failures")


def _settle_outcome(roles: dict[str, Column], role: str, given: Columns) -> None:
    """Beside the times, a column named for failures or suspensions holds flags or counts."""
    column, time = roles[role], roles.get("time") or roles["upper"]
    alone = not roles.keys() >= set(_OUTCOMES)
    grouped = "lower" in roles or time.has_classes
    name = bare_words(str(column.key))
    if alone and column.meaning == role and not name.endswith("s") and (column.is_flags or not grouped):
        if "state" in roles and "state" not in given:
            raise _ask("Two columns may hold the state.", {"state": roles["state"].key}, {"state": column.key})
        del roles[role]
        if "state" not in given:
            roles["state"] = column
    elif column.meaning == "suspension time" or (alone and role == "suspensions"):
        lists = {"failures": time.key, "suspensions": column.key}
        raise _ask(f"Column {column.key!r} may hold times or flags.", lists, {"state": column.key})
    elif role == "suspensions" and ("surviv" in name or "running" in name):
        cause = f"Column {column.key!r} may count the units taken off test, or those still on it."
        raise _ask(cause, {role: column.key}, {role: None})
    elif alone and column.meaning == role and not grouped and set(map(flag, column.cells)) == {"0", "1"}:
        raise _ask(f"Column {column.key!r} may hold flags or counts.", {"state": column.key}, {role: column.key})


def _check_rivals(roles: dict[str, Column]) -> None:
    outcomes = [role for role in _OUTCOMES if role in roles]
    for role in ("state", "count"):
        if outcomes and role in roles:
            cause = f"The columns {roles[role].key!r} and {roles[outcomes[0]].key!r} cannot both be used."
            raise _ask(cause, {role: None}, dict.fromkeys(outcomes))


def _find_state(roles: dict[str, Column], spare: list[Column], given: Columns) -> None:
    """To pass over a column of states would turn every suspension into a failure."""
    if "state" in given or roles.keys() & {"state", *_OUTCOMES}:
        return
    for column in (column for column in spare if column.cells and not column.counts_rows):
        if all(map(is_state, column.cells)) and column.meaning != "other" and not column.is_label:
            roles["state"] = column
            return
        if column.may_be_states:
            cause = f"Column {column.key!r} may say which units failed."
            raise _ask(cause, {"state": column.key}, {"state": None})


def _find_count(roles: dict[str, Column], spare: list[Column], given: Columns, rows: int) -> None:
    if "count" in given or roles.keys() & {"failures", "suspensions"}:
        return
    time = roles.get("time") or roles["upper"]
    grouped = "lower" in roles or time.has_classes
    if count := roles.get("count"):
        values = count.whole_numbers
        serial = len(values) == min(rows, MOST_CELLS) > 2 and (max(values) - min(values) < rows or min(values) > 999)
        if count.meaning != "number" or grouped or not serial:
            return
        found = [count]
    else:
        found = [c for c in spare if c.meaning is None and c.whole_numbers and c.full]
        if time.has_classes and len(found) == 1 and found[0].index > time.index:
            roles["count"] = found[0]
            return
        found = [c for c in spare if c.may_be_counts(time, grouped)]
        if time.has_classes and not found and len(time.cells) == rows:
            found = [c for c in spare if c.has_values and not c.is_serial]
    if found := found or [c for c in spare if c.meaning == "some count" and c.has_values]:
        key = found[0].key
        raise _ask(f"Column {key!r} may count the units on each row, or not.", {"count": key}, {"count": None})


def _check_suspension_counts(roles: dict[str, Column], spare: list[Column], given: Columns) -> None:
    if "failures" in roles and "suspensions" not in roles and "suspensions" not in given:
        for column in (column for column in spare if column.may_be_suspension_counts):
            cause = f"Column {column.key!r} may count the units taken off test, or not."
            raise _ask(cause, {"suspensions": column.key}, {"suspensions": None})
