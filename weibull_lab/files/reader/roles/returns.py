"""The columns of warranty returns: in a Nevada chart, or in long form."""

import re
from itertools import pairwise

from ....core.errors import DataError
from ..dates import month_in
from ..table.column import Column
from ..words import date_meaning, has_word
from .casting import Casting, Choice


def cast_chart(cast: Casting) -> bool:
    """Whether this is a Nevada chart: a row for each shipment, and a column for each period of returns."""
    if cast.was_told("time", "upper", "failures", "count", "state") or cast.options.given.get("shipped", "") is None:
        return False
    sizes = [column for column in cast.free if column.meaning in ("shipped", "count", "number") and column.is_whole]
    shipped = cast.roles.get("shipped") or min(sizes, key=lambda column: column.meaning != "shipped", default=None)
    returns = [column for column in cast.free if column is not shipped and _is_a_period(column)]
    if shipped is None or len(returns) < 2 or any(c.meaning == "state" and c.has_states for c in cast.free):
        return False
    is_said = shipped.meaning == "shipped" or cast.has("shipped")
    has_the_shape = all(month_in(column.header) for column in returns) or any(column.has_gaps for column in returns)
    if not is_said and (not has_the_shape or any(c.meaning == "time" for c in cast.free if c not in returns)):
        return False
    cast.roles["shipped"], cast.returns = shipped, _in_order(returns)
    periods = [c for c in cast.free if c.is_months] or [c for c in cast.free if c.index < returns[0].index]
    if periods and not cast.was_told("installed"):
        cast.roles["installed"] = periods[0]
    return True


def _is_a_period(column: Column) -> bool:
    is_summed = has_word(column.header, r"total sum remaining surviv\w* rate percent") or "%" in column.header
    is_named = month_in(column.header) or re.search(r"\d", column.header)
    return bool(is_named and not is_summed and (column.is_whole or column.is_empty))


def _in_order(returns: list[Column]) -> list[Column]:
    """The latest period may come first."""
    first, second = month_in(returns[0].header), month_in(returns[1].header)
    numbers = [[int(part) for part in re.findall(r"\d{1,9}", column.header)] for column in returns]
    if first and second:
        return returns[::-1] if (first[1] - second[1]) % 12 == 1 else returns
    return returns[::-1] if all(later < earlier for earlier, later in pairwise(numbers)) else returns


def cast_cohorts(cast: Casting) -> bool:
    """Whether these are returns in long form: a row for each shipment and period."""
    roles = cast.roles
    if (shipped := roles.get("shipped")) is None:
        return False
    if not cast.has("failures", "state") and cast.has("count") and (cast.was_told("shipped") or cast.has("removed")):
        roles["failures"] = roles.pop("count")
    if not cast.has("failures") or not roles["failures"].is_whole:
        if cast.was_told("shipped"):
            raise DataError("Beside the units shipped, the table needs the returns and their ages or periods.")
        del roles["shipped"]
        return False
    cohorts = [c for c in cast.free if "" not in c.distinct and c.repeats and _fixes(c, shipped)]
    if cohorts and not cast.has("installed"):
        roles["installed"] = max(cohorts, key=lambda c: (date_meaning(c.header) == "made", len(c.sample)))
    periods = [column for column in _periods(cast) if date_meaning(column.header) in ("failure", "removed")]
    if len(periods) == 1 and cast.has("installed") and not cast.has("time", "upper", "removed"):
        roles["removed"] = periods[0]
    return True


def _fixes(cohort: Column, shipped: Column) -> bool:
    """Whether the rows of one cohort all have the same number shipped."""
    return len({(name, size) for name, size in zip(cohort.cells, shipped.cells) if size != ""}) == len(cohort.distinct)


def _periods(cast: Casting) -> list[Column]:
    return [column for column in cast.free if column.is_whole or column.is_months]


def ask_about_returns(cast: Casting) -> DataError | None:
    shipped = cast.roles.get("shipped")
    if shipped and (entry := cast.roles.get("entry")):
        cause = f"Warranty returns are counted from shipment, so column {entry.key!r} cannot be used."
        lead = "For late entry, give a row for each age, state and count. If the column holds no entry ages,"
        return cast.ask(cause, {"entry": None}, lead=lead)
    if shipped is None or cast.returns:
        return None
    if not cast.has("time", "upper", "removed"):
        cause = "The table does not say at what age the returns came."
        choices: list[Choice] = [{"time": column} for column in _periods(cast) if column.is_whole]
        choices += [{"removed": column} for column in _periods(cast) if cast.has("installed")]
        if choices:
            return cast.ask(cause, *choices[:5], more="'time' is an age, and 'removed' the period of a return.")
        return DataError(
            cause, "Give the returns of each shipment and each month, as a Nevada chart or a row for each."
        )
    if not cast.has("installed") or cast.has("upper") != cast.has("lower"):
        cause = f"Column {shipped.key!r} may count other units on each row, or those that remain of the same ones."
        return cast.ask(cause, {"inspected": shipped}, {"at_risk": shipped}, {"shipped": None})
    return None
