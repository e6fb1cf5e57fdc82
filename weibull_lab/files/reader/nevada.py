"""Warranty returns as a Nevada chart: a row for each shipment, and a column for each period or age."""

import re
from itertools import pairwise

import numpy as np

from ...core.data.life_data import Array
from ...core.errors import DataError
from .casting import Casting
from .cells import MISSING, as_number, form, shown
from .columns import Column
from .dates import month_in
from .values import Values, not_counts
from .warranty import Returns, dated, month_numbers, note_unused_dating, return_rows, starts_at_once
from .words import bare_words, period_in

_SUMMED = re.compile(r"\b(total|sum|cumulative|remaining|surviv\w*|rate|percent)\b")


def cast_chart(cast: Casting) -> bool:
    """Whether this is a Nevada chart: a row for each shipment, and a column for each period of returns."""
    if cast.was_told("time", "upper", "failures", "count", "state") or cast.given.get("shipped", "") is None:
        return False
    named = [c for c in cast.spare if c.meaning in ("shipped", "count", "number", "some count") and c.has_values]
    named = [c for c in named if c.has_no_fractions and not c.has_dates]
    shipped = cast.roles.get("shipped") or min(named, key=lambda c: c.meaning != "shipped", default=None)
    if shipped is None:
        return False
    returns = [c for c in cast.spare if c is not shipped and _is_a_period(cast.table.header[c.index], c)]
    headers = [cast.table.header[column.index] for column in returns]
    if len(returns) < 2 or not all(c.has_no_fractions for c in returns):
        return False
    is_said = shipped.meaning == "shipped" or cast.has("shipped")
    has_the_shape = all(map(month_in, headers)) or not all(c.full for c in returns)
    if not is_said and (any(c.meaning == "time" for c in cast.spare) or not has_the_shape):
        return False
    if any(c.meaning == "state" and c.has_states for c in cast.spare):
        return False
    cast.roles["shipped"], cast.returns = shipped, returns[::-1] if _runs_backwards(headers) else returns
    dated = [c for c in cast.spare if c.cells and all(map(month_in, c.cells))]
    if not cast.was_told("installed") and (periods := dated or [c for c in cast.spare if c.index < returns[0].index]):
        cast.roles["installed"] = periods[0]
    return True


def _is_a_period(header: str, column: Column) -> bool:
    is_summed = _SUMMED.search(bare_words(header)) or "%" in header
    is_named = month_in(header) or re.search(r"\d", header)
    return bool(is_named and not is_summed and (column.has_values or column.is_open))


def _runs_backwards(headers: list[str]) -> bool:
    first, second = month_in(headers[0]), month_in(headers[1])
    if first and second:
        return (first[1] - second[1]) % 12 == 1
    numbers = [[int(part) for part in re.findall(r"\d{1,9}", header)] for header in headers]
    return all(later < earlier for earlier, later in pairwise(numbers))


def chart_rows(values: Values, indices: list[int], dating: str) -> Array:
    table = values.table
    returns = np.column_stack([_returns(values, index) for index in indices])
    survivors = values.counts("shipped") - np.nansum(returns, axis=1)
    values.refuse("shipped", survivors < 0, "is fewer than the returns on its row.")
    if (classes := _classes(values, indices)) is not None:
        note_unused_dating(values, dating)
        return _class_chart_rows(values, classes, returns, survivors)
    ages = _ages_by_month(values, indices)
    if ages is None:
        ages = _ages_by_shape(returns)
    for place, index in enumerate(indices):
        if (early := (ages[:, place] < 0) & (returns[:, place] > 0)).any():
            raise table.bad_cell(int(early.argmax()), index, "counts returns from before the shipment.")
    counts = _counts(ages, ages, returns, survivors, _ages_today(values, ages.max(axis=1), 1))
    if (late := ages[:, 0] + starts_at_once(counts) > 1).any():
        why = "was shipped too long before the first column of returns."
        raise table.bad_cell(int(late.argmax()), values.roles["shipped"], why, "Add the returns that came before.")
    return return_rows(values, dated(values, counts, dating, by_calendar=True))


def _counts(lower: Array, upper: Array, returns: Array, survivors: Array, age_today: Array) -> Returns:
    """The filled cells. `lower` and `upper` give the ages of every cell, or of every column."""
    is_filled = ~np.isnan(returns)
    row = np.nonzero(is_filled)[0]
    lower, upper = (np.broadcast_to(ages, returns.shape)[is_filled] for ages in (lower, upper))
    return Returns(lower, upper, returns[is_filled], row, row, survivors, age_today, np.arange(survivors.size))


def _ages_today(values: Values, reached: Array, width: float) -> Array:
    """Under columns of ages, all the oldest rows end in the last column. The younger ones tell what day it is."""
    is_in_months = values.has("installed") and period_in(values.unit(None) or "months") == "months"
    months = month_numbers(values.cells("installed"), []) if is_in_months else None
    starts = [months[0]] if months else []
    if reached.min() < reached.max():  # a staircase, on which each row may be one column younger
        starts.append(width * np.arange(reached.size))
    for start in starts:
        ages = (start + reached).max() - start
        if np.array_equal(np.minimum(ages, reached.max()), reached):
            return ages
    return reached


def _classes(values: Values, indices: list[int]) -> Array | None:
    """The limits of each column's ages, if the headers are classes that follow each other."""
    headers = [values.table.header[index] for index in indices]
    found = [parts for name, parts in filter(None, map(form, headers)) if name in ("class", "bracketed")]
    limits = np.array([[as_number(parts[end], values.decimal) for end in "ab"] for parts in found])
    if len(found) < len(headers) or any(map(month_in, headers)) or not (np.diff(limits.ravel()) >= 0).all():
        return None
    for parts in found:
        values.meet(parts["unit"])
    return limits


def _class_chart_rows(values: Values, classes: Array, returns: Array, survivors: Array) -> Array:
    """Each shipment was watched to the end of its last filled class."""
    lower, upper = classes.T
    reached = np.where(np.isnan(returns), 0, upper).max(axis=1)
    age_today = _ages_today(values, reached, upper[0] - lower[0])
    values.meet(values.unit(None) or "periods")
    values.note(
        "The units that did not come back were taken as in use up to the end of their row's last filled class.",
        "Enter 0 for a class without returns, and leave empty those that a shipment has not reached.",
    )
    return return_rows(values, _counts(lower, upper, returns, survivors, age_today))


def _returns(values: Values, index: int) -> Array:
    cells = values.table.column(index)
    is_blank = np.array([shown(cell).lower() in MISSING for cell in cells])
    counts = np.array([as_number(cell, values.decimal) for cell in cells])
    if (bad := not_counts(counts) & ~is_blank).any():
        raise values.table.bad_cell(int(bad.argmax()), index, "is not a count, which is a whole number, 0 or more.")
    return counts


def _ages_by_month(values: Values, indices: list[int]) -> Array | None:
    """The age of each cell, if both the rows and the columns are named by their months."""
    if not values.has("installed"):
        return None
    months = month_numbers(values.cells("installed"), [values.table.header[index] for index in indices])
    if months is None or (np.diff(months[1]) != 1).any():
        return None
    return months[1] - months[0][:, None]


def _ages_by_shape(returns: Array) -> Array:
    """Columns of calendar periods leave the lower left empty, and columns of ages the lower right."""
    row, column = np.indices(returns.shape)
    is_filled = ~np.isnan(returns)
    beyond = column + row >= returns.shape[1]
    is_calendar = not (returns[column < row] > 0).any() and (is_filled[beyond].any() or len(returns) == 1)
    if is_calendar and (not is_filled[column < row].any() or (returns[beyond] > 0).any()):
        return np.where(column < row, -1, column - row + 1)
    if not is_filled.all() and (is_filled[:, 1:] <= is_filled[:, :-1]).all():
        return np.where(is_filled, column + 1, -1)
    if not is_calendar and len(returns) > 2 and not (returns[beyond] > 0).any():
        return np.where(beyond, -1, column + 1)
    raise DataError(
        "It is not clear in which period each shipment's returns begin.",
        "Name the rows and the columns by their months, or leave the cells empty in which no return was possible.",
    )
