"""Which questions the data can answer, with which of its columns, and what the others need."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...core.data.life_data import LifeData, shared_failures
from ...core.data.rows import Name
from ...files.reader.words import bare_words, meaning, names_identity, names_label
from ..parts import Part, mode_names, names_in, scale_of, temperatures_in

MOST_COMPARED = 30  # groups or modes: more are no longer one question
FEWEST_FOR_A_CHOICE = 5  # failures, before distributions are ranked
CALENDAR = {"year", "month", "day"}
SIDE_BY_SIDE = ("Group", "Sheet")  # the reader's names for columns and for sheets as groups

Columns = dict[str | int, list[Name]]  # each with its groups or modes


class Offer(NamedTuple):
    needs: str  # all that the data lacks for this question; or nothing
    columns: Columns
    plain_column: str | int | None  # the one that can only be meant, if there is one


def offers(data: LifeData, on_offer: list[Part]) -> dict[str, Offer]:
    """`data` is what is left after the picks, so a column that was picked from divides nothing any more."""
    by = dict.fromkeys(part.column for part in on_offer if part.split == "by")
    by_mode = dict.fromkeys(part.column for part in on_offer if part.split == "modes")
    groups = {column: names for column in by if len(names := names_in(data, column)) > 1}
    modes = _few({column: mode_names(names_in(data, column, failed=True)) for column in by_mode})
    levels = {column: stresses for column in groups if (stresses := _stresses(data, column))}
    comparable = _few(groups)
    failures = data.n_failures
    different = np.unique(data.upper[data.is_failed & (data.count > 0)]).size
    # only the joint Weibull fit of all the modes can take a mode that shares failures
    whole = {"all failure modes together": not shared_failures(data)}
    enough = failures >= FEWEST_FOR_A_CHOICE and different >= 3
    tested = "a column of stresses, all numbers, with failures at 2 levels"
    return {
        "fit": _offer({}, {}),
        "distribution": _offer({}, {f"{FEWEST_FOR_A_CHOICE} failures, at 3 different times": enough} | whole),
        "modes": _offer(modes, {f"a column of 2 to {MOST_COMPARED} failure modes": modes} | whole),
        "comparison": _offer(
            comparable,
            {f"a column of 2 to {MOST_COMPARED} groups": comparable, "2 failures": failures >= 2} | whole,
            doubtful=modes,
        ),
        "stress": _offer(levels, {tested: levels, "3 failures": failures >= 3} | whole),
        "forecast": _offer(modes, {"units that are still in service": data.n_running} | ({} if failures else whole)),
    }


def _offer(columns: Columns, conditions: Mapping[str, object], doubtful: Columns | None = None) -> Offer:
    """`conditions` has each need, and whether it is met. A `doubtful` column is used only if the user picks it."""
    needs = ", and ".join(need for need, is_met in conditions.items() if not is_met)
    is_plain = len(columns) == 1 and not columns.keys() & (doubtful or {})
    return Offer(needs, columns, next(iter(columns)) if is_plain else None)


def _few(columns: Columns) -> Columns:
    return {column: names for column, names in columns.items() if 1 < len(names) <= MOST_COMPARED}


def _stresses(data: LifeData, column: str | int) -> list[Name]:
    """Numbers, with failures at two of them or more. The numbers of lots and of years are no stresses."""
    names = names_in(data, column)
    temperatures = temperatures_in(names)
    levels = [temperatures.get(name, name) for name in names]
    failed = [temperatures.get(name, name) for name in names_in(data, column, failed=True)]
    if sum(not isinstance(level, str) for level in failed) < 2 or CALENDAR & set(bare_words(str(column)).split()):
        return []
    is_said = scale_of(levels) or meaning(str(column)) in ("stress", "condition")
    names_a_thing = isinstance(column, str) and (names_label(column) or names_identity(column))  # a lot or a plant
    return levels if is_said or column in SIDE_BY_SIDE or not names_a_thing else []
