"""Life tables and inspections: counts of failures, beside counts from which the suspensions follow."""

import numpy as np

from ...core.data.life_data import Array
from ...core.data.rows import Label
from .advice import suggest
from .casting import STOCKS, Casting, Columns, Key
from .cells import Cell
from .columns import Column
from .remarks import tells_of_survival
from .service import LEFT_OUT, counts_removals
from .values import COUNT, LOWER, SOURCE, UPPER, Values, rows_of
from .words import bare_words, names_group


def cast_stocks(cast: Casting) -> None:
    """Keep the roles of a life table only where the table is one. Beside one row for each unit they add nothing."""
    roles = cast.roles
    failures = roles.get("failures")
    if not cast.was_told("cumulative") and (not cast.time or cast.has("failures", "state") or _counts_up(cast)):
        roles.pop("cumulative", None)
    for role in [role for role in STOCKS if cast.has(role) and not cast.was_told(role)]:
        is_one_each = failures and failures.is_flags and roles[role].numbers.max() <= failures.rows
        if not cast.time or not cast.has("failures", "cumulative") or is_one_each or sum(map(cast.has, STOCKS)) > 1:
            del roles[role]
        elif failures:
            _check_stock(cast, role)
    for column in cast.spare if cast.has("at_risk") and not cast.was_told("suspensions") else ():
        if column.is_tally and tells_of_survival(bare_words(str(column.key))):  # Withdrawn
            roles.setdefault("suspensions", column)
    if cast.has("cumulative", *STOCKS) and not cast.time:
        raise cast.ask("A life table needs a column of times.", *({"time": c.key} for c in cast.spare or cast.columns))


def _check_stock(cast: Casting, role: str) -> None:
    """The numbers may fit another role exactly, whatever the header says."""
    column = cast.roles[role]
    fitting = [other for other in ("at_risk", "survivors") if _follows_exactly(cast, column, other)]
    if fitting and role not in fitting:
        cause = f"Column {column.key!r} falls as the units that remain on test would."
        raise cast.ask(cause, {fitting[0]: column.key}, {role: column.key})


def _counts_up(cast: Casting) -> bool:
    """Whether the cumulative failures are the running total of a column of counts."""
    count, total = cast.roles.get("count"), cast.roles.get("cumulative")
    return bool(count and total and np.array_equal(count.numbers.cumsum(), total.numbers))


def stock_choices(cast: Casting, column: Column) -> list[Columns]:
    """The roles that whole numbers beside the failures can have, the likeliest first."""
    failures = _failures(cast)
    if not cast.time or not column.is_tally or not column.full or np.array_equal(column.numbers, failures.cumsum()):
        return []
    stock = column.numbers
    roles = [role for role in ("at_risk", "survivors") if _follows_exactly(cast, column, role)]
    if (stock >= failures).all() and (stock > failures).any():
        is_the_total = cast.has("cumulative") and len(column.cells) == 1
        can_be_at_risk = is_the_total or (stock[1:] <= (stock - failures)[:-1]).all()
        roles += ["at_risk", "inspected"] if can_be_at_risk else ["inspected"]
    return [{role: column.key} for role in dict.fromkeys(roles)]


def _failures(cast: Casting) -> Array:
    if cast.has("failures"):
        return np.nan_to_num(cast.roles["failures"].numbers)
    if cast.has("cumulative"):
        return np.diff(cast.roles["cumulative"].numbers, prepend=0)
    return np.zeros(cast.columns[0].numbers.size)


def _follows_exactly(cast: Casting, column: Column, role: str) -> bool:
    """Whether each fall is a row's losses: of the row above for numbers at risk, and of its own for survivors."""
    losses = _failures(cast)
    if cast.has("suspensions"):
        losses = losses + np.nan_to_num(cast.roles["suspensions"].numbers)
    expected = losses[:-1] if role == "at_risk" else losses[1:]
    return losses.size > 1 and bool(losses.any()) and np.array_equal(-np.diff(column.numbers), expected)


def tally_rows(values: Values, rows: Array) -> list[Array]:
    """The failures and the suspensions of each row of a life table."""
    if values.has("inspected") and not values.has("cumulative") and not _are_classes(rows):
        return _inspected_once(values, rows)
    order, is_first = _sequence(values, rows)
    is_last = np.roll(is_first, -1)
    failures = _failure_counts(values, order, is_first)
    stock = next((role for role in STOCKS if values.has(role)), None)
    stated = values.counts("suspensions", gaps=True)[order] if values.has("suspensions") else np.zeros(order.size)
    leaving = _leaving(values, stock, order, is_last, failures, stated) if stock else stated
    if not stock and not leaving.any():
        advice = "If others were still running, add a column 'At risk' with the number of units tested."
        values.note("The table counts only failures, so every unit was read as failed.", advice)
    if values.has("time") and not _are_classes(rows):
        if not values.has("failures") and failures.max() > 1:
            rows = since_last_row(values, rows)
        elif failures.max() > 1 or not values.has("failures"):
            inspections = {"upper": values.key("time"), "lower": None}
            advice = suggest("If they were only found then,", {"columns": inspections})
            values.note("The failures on each row were dated exactly at its time.", advice)
    lower, upper, _, source, _ = rows[order].T
    last_seen = np.where(upper < np.inf, upper, lower)
    withdrawn = np.where(is_last, np.minimum(stated, leaving) * counts_removals(values), leaving)
    if withdrawn.any():
        values.note(f"Units that were withdrawn before the table's end were read as out of service. {LEFT_OUT}")
    return [
        rows_of(lower, upper, failures, source)[order.argsort()],
        rows_of(last_seen, np.inf, withdrawn, source, np.nan),
        rows_of(last_seen, np.inf, leaving - withdrawn, source)[is_last],
    ]


def _are_classes(rows: Array) -> bool:
    return bool(((rows[:, LOWER] > 0) & (rows[:, LOWER] < rows[:, UPPER])).any())


def _inspected_once(values: Values, rows: Array) -> list[Array]:
    inspected = values.counts("inspected")
    if values.has("failures"):
        failures = values.counts("failures", gaps=True)
    elif values.has("suspensions"):
        failures = inspected - values.counts("suspensions", gaps=True)
    else:
        raise values.table.bad_cell(0, values.roles["inspected"], "needs a column of failures beside it.")
    values.refuse("inspected", (failures > inspected) | (failures < 0), "is fewer than the other counts on its row.")
    at_risk: dict[str, Key | None] = {"at_risk": values.key("inspected")}
    ends = {"upper": values.key("time"), "lower": None} if values.has("time") else {}
    advice = suggest("If the same units were inspected again and again,", {"columns": at_risk | ends})
    values.note("Each unit was taken as inspected once, so that a failure may have come at any age before.", advice)
    ages, source = rows[:, UPPER], rows[:, SOURCE]
    failed = rows_of(0, np.where(failures > 0, ages, 0), failures, source)  # an end of 0 drops a row without failures
    return [failed, rows_of(ages, np.inf, inspected - failures, source)]


def _sequence(values: Values, rows: Array) -> tuple[Array, Array]:
    """The rows in the order of time, and which of them start a table. Several groups' tables may follow each other."""
    ends = rows[:, UPPER]
    table = values.table
    for index in values.spare_indices():
        groups = _groups(table.header[index], table.column(index), ends)
        if groups is not None:
            cause = f"The rows of each {table.key(index)!r} were read as a table of their own, with other units."
            values.note(cause, "If the whole table follows the same units, remove that column.")
            order = np.lexsort((ends, groups))
            return order, np.diff(groups[order], prepend=-1) != 0
    return ends.argsort(kind="stable"), np.arange(ends.size) == 0


def _groups(header: str, cells: list[Cell], ends: Array) -> Array | None:
    """Each row's group, if the times start afresh where this column changes, or if its header names groups."""
    changes = [row for row in range(1, len(cells)) if cells[row] not in (cells[row - 1], "")]
    restarts = np.flatnonzero(ends[1:] < ends[:-1]) + 1
    blocks = np.isin(np.arange(len(cells)), changes).cumsum()
    if restarts.size and changes == restarts.tolist() and len(changes) < len(cells) - 1:
        return blocks
    names = [cells[row] for row in (0, *changes)]
    if not names_group(header) or not 1 < len(set(names)) < len(cells):
        return None
    follow_each_other = len(set(names)) == len(names)
    share_times = np.unique(ends).size < ends.size
    return Label.of(names).codes[blocks] if follow_each_other or share_times else None


def since_last_row(values: Values, rows: Array) -> Array:
    """The same rows, each as an interval from the time before it."""
    order, is_first = _sequence(values, rows)
    spans = rows.copy()
    spans[order, LOWER] = np.where(is_first, 0, np.roll(rows[order, UPPER], 1))
    repeated = (spans[:, LOWER] == spans[:, UPPER]) & (spans[:, UPPER] > 0)
    role = "time" if values.has("time") else "upper"
    values.refuse(role, repeated, "comes twice.", "Give one row for each inspection, or a start and an end for each.")
    values.note("The failures on each row were placed between the time before it and its own. The first are from 0.")
    spans[:, COUNT] = 1
    return spans


def _failure_counts(values: Values, order: Array, is_first: Array) -> Array:
    if values.has("failures"):
        return values.counts("failures", gaps=True)[order]
    role = next(role for role in ("cumulative", *STOCKS) if values.has(role))
    totals = values.counts(role)[order]
    if role == "cumulative":
        failures = totals - np.where(is_first, 0, np.roll(totals, 1))
    else:
        failures = np.where(is_first, 0, np.roll(totals, 1) - totals)
        if values.has("suspensions"):
            failures -= values.counts("suspensions", gaps=True)[order]
        values.note(
            "Every fall in the number of units was read as failures, and the first row as the start of the test."
        )
    values.refuse(role, (failures < 0)[order.argsort()], "would take back a failure of the row before it.")
    return failures


def _leaving(values: Values, stock: str, order: Array, is_last: Array, failures: Array, stated: Array) -> Array:
    """The units that left unfailed at each row: all those who neither failed then nor were there at the next."""
    units = values.counts(stock)[order]
    if stock == "survivors" or not values.has("failures", "cumulative"):
        units = units + failures + stated
    elif values.has("cumulative") and (is_last | (units == np.roll(units, -1))).all():  # the number that started
        units = units - values.counts("cumulative")[order] + failures
    leaving = units - failures - np.where(is_last, 0, np.roll(units, -1))
    advice = suggest("If each row is other units, inspected once,", {"columns": {"inspected": values.key(stock)}})
    values.refuse(stock, (leaving < 0)[order.argsort()], "is too few for its failures and the rows after it.", advice)
    if (leaving != stated)[~is_last].any():
        values.note("Units that left between two rows without failing were suspended at the end of the earlier row.")
    return leaving
