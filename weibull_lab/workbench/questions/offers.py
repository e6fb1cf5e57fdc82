"""Which questions the data can answer, and with which of its columns."""

from dataclasses import dataclass, field

import numpy as np

from ...core.data.life_data import LifeData, shared_failures
from ...core.data.rows import Name, Temperature, find_label
from ...files.reader.words import bare_words, meaning, names_identity, names_label
from ..parts import Part, mode_names

MOST_COMPARED = 30  # groups or modes: more are no longer one question
FEWEST_FOR_A_CHOICE = 5  # failures, before distributions are ranked
CALENDAR = {"year", "month", "day"}

Columns = dict[str | int, list[Name]]  # each with its groups or modes


@dataclass(frozen=True)
class Offers:
    questions: dict[str, Columns] = field(default_factory=dict)
    groups: tuple[str | int, ...] = ()  # every column that divides the units
    only_weibull: bool = False  # no other distribution can be fitted


def offers(data: LifeData, on_offer: list[Part]) -> Offers:
    """`data` is what is left after the picks, so a column that was picked from divides nothing any more."""
    by = dict.fromkeys(part.column for part in on_offer if part.split == "by")
    by_mode = dict.fromkeys(part.column for part in on_offer if part.split == "modes")
    groups = {column: names for column in by if len(names := _names(data, column)) > 1}
    # if no unit of one supplier has failed, the suppliers look like modes
    modes = {
        column: mode_names(_names(data, column, failed=True))
        for column in by_mode
        if not (column in by and _is_known(column))
    }
    modes = _few(modes)
    levels = {column: names for column, names in groups.items() if _is_a_stress(data, column)}
    comparable = _few(groups)

    if shared_failures(data):  # only the joint Weibull fit of all the modes can take this one
        return Offers({"forecast": {}} if data.n_running and data.n_failures else {}, tuple(groups), only_weibull=True)

    found: dict[str, Columns] = {}
    distinct_failures = np.unique(data.upper[data.is_failed & (data.count > 0)]).size
    if data.n_failures >= FEWEST_FOR_A_CHOICE and distinct_failures >= 3:
        found["distribution"] = {}
    if modes:
        found["modes"] = modes
    if comparable and data.n_failures >= 2:
        found["comparison"] = comparable
    if levels and data.n_failures >= 3:
        found["stress"] = levels
    if data.n_running:
        found["forecast"] = modes
    return Offers(found, tuple(groups), only_weibull=not data.n_failures)


def _names(data: LifeData, column: str | int, failed: bool = False) -> list[Name]:
    """The labels of all units, or of the failed ones, in the file's order."""
    rows, label = find_label(data._rows, column)
    counted = (rows.count > 0) & (rows.upper < np.inf) if failed else rows.count > 0
    return [label.names[code] for code in np.unique(label.codes[counted])]


def _few(columns: Columns) -> Columns:
    return {column: names for column, names in columns.items() if 1 < len(names) <= MOST_COMPARED}


def _is_known(column: str | int) -> bool:
    """Whether the header names a thing such as a lot, a plant or a supplier."""
    return isinstance(column, str) and (names_label(column) or names_identity(column))


def _is_a_stress(data: LifeData, column: str | int) -> bool:
    """Numbers, with failures at two of them or more. The numbers of lots and of years are no stresses."""
    if sum(not isinstance(name, str) for name in _names(data, column, failed=True)) < 2:
        return False
    if CALENDAR & set(bare_words(str(column)).split()):
        return False
    if any(isinstance(name, Temperature) for name in _names(data, column)):
        return True
    return meaning(str(column)) in ("stress", "condition") or not _is_known(column)
