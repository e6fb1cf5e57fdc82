"""Repair logs and wear logs. They have ages, and may have states, but their rows are no lives."""

import numpy as np

from ....core.errors import DataError
from ..options import OUTCOMES, STOCKS
from ..table.column import Column
from ..words import has_word, names_identity
from .casting import Casting, quoted
from .life import are_alike
from .unknown import is_in_order


def ask_about_a_log(cast: Casting) -> DataError | None:
    time = cast.roles.get("time")
    if time is None or cast.has("entry", "shipped", "cumulative", *STOCKS) or cast.groups or time.has_classes:
        return None
    found = [column for column in cast.free if _names_units(column) and _ages_rise(cast, column, time)]
    sign = f"Names in column {quoted(found, ' and ')} come again with a higher {time.key!r}."
    if not found:
        found = [column for column in cast.free if column.meaning is None and column.is_numeric and not column.is_codes]
        sign = f"The columns {quoted(found, ', ')} each give a number at every {time.key!r}."
        if len(found) < 3 or not are_alike(found) or not is_in_order(cast) or cast.has("state", *OUTCOMES):
            return None
    cause = (
        f"{sign} This may be a repair log, which follows each machine through its repairs, or a wear log, which "
        "measures each unit again and again. Its rows would then be no lives, and a Weibull fit would mean nothing."
    )
    lead = "Such a log needs another analysis. If each row is the life of a part of its own,"
    return cast.ask(cause, {"labels": found}, lead=lead)


def _names_units(column: Column) -> bool:
    is_coded = column.meaning is None and not column.has_dates and all(map(_is_a_code, column.words))
    return (names_identity(column.header) or is_coded) and column.repeats


def _is_a_code(word: str) -> bool:
    return any(map(str.isdigit, word)) and any(map(str.isalpha, word))


def _ages_rise(cast: Casting, names: Column, time: Column) -> bool:
    """Or all fall, if the latest entry comes first. Names may start afresh in each lot, or at each stress."""
    owner = np.where(names.each(lambda cell: cell == ""), -1 - np.arange(len(names.cells)), names.codes)
    for group in (c for c in cast.spare if c.meaning in ("label", "condition", "stress") and c.is_levels):
        if has_word(group.header, "lot batch group sheet heading supplier design") or group.meaning != "label":
            owner = np.unique(owner * len(group.distinct) + group.codes, return_inverse=True)[1]
    order = owner.argsort(kind="stable")
    steps = np.diff(time.numbers[order])[np.diff(owner[order]) == 0]
    return bool(steps.any() and ((steps >= 0).all() or (steps.size > 3 and (steps <= 0).all())))
