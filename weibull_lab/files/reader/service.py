"""Which suspensions are out of service. They count in a fit as any other does, but cannot fail in a forecast."""

import re
from itertools import compress

import numpy as np

from ...core.data.life_data import Array
from .casting import STOCKS, Casting
from .cells import Cell, flag, listed, shown
from .columns import Column
from .remarks import awaits_removal, denies, goes_on, sounds_unfailed, tells_of_removal
from .states import NO_DATE
from .values import SOURCE, UNSEEN, UPPER, Values
from .words import FAILED, SUSPENDED, bare_words, names_reason

LEFT_OUT = "They count in a fit, but not in a forecast."
_PLAIN = SUSPENDED | NO_DATE | FAILED  # F is a suspension where it stands for false


def mark_out_of_service(cast: Casting, values: Values, rows: Array) -> None:
    """By the table's words for each suspension, and by its dates of removal."""
    source = rows[:, SOURCE].astype(int)
    is_suspended = np.zeros(len(values.table.rows), dtype=bool)
    is_suspended[source[rows[:, UPPER] == np.inf]] = True
    is_out = _by_state(cast, values, is_suspended) | _by_header(values)
    for column in cast.spare:
        if column.meaning == "mode":
            cells = _cells(values, column.index, is_suspended)
            is_out |= _having(values, column.index, [cell for cell in cells if tells_of_removal(flag(cell))])
    for column in _removal_dates(cast):
        is_out |= _by_date(values, column.index, is_suspended & ~is_out)
    rows[is_out[source], UNSEEN] = np.nan


def _by_state(cast: Casting, values: Values, is_suspended: Array) -> Array:
    column = cast.roles.get("state")
    if column is None or column.has_dates or column.has_failure_ages:
        return np.zeros_like(is_suspended)
    index = values.roles["state"]
    words = {cell: flag(cell) for cell in _cells(values, index, is_suspended)}
    gone = {cell for cell, word in words.items() if tells_of_removal(word) or _tells_of_failure(word)}
    is_a_reason = names_reason(str(column.key))
    running = {cell for cell, word in words.items() if cell not in gone and _runs(word, is_a_reason)}
    unknown = [cell for cell in words if cell not in gone and cell not in running]
    # Beside a word for the running units, or among failure modes, any other is a failure that failed= leaves out.
    if running or column.meaning == "mode":
        gone.update(unknown)
    elif len(unknown) > 1:
        cause = f"In column {values.key('state')!r}, these were all read as still in service: {listed(unknown, 10)}."
        values.note(cause, "If some are not, write 'running' for those that are. Only a forecast depends on it.")
    return _having(values, index, [cell for cell in words if cell in gone])


def _tells_of_failure(word: str) -> bool:
    """As `failed seal` does. Alone, such a word is a suspension only by the user's own key."""
    parts = word.split()
    says_failed = len(parts) > 1 and any(len(part) > 1 and part in FAILED for part in parts)
    return says_failed and not (word in SUSPENDED or denies(word) or sounds_unfailed(word))


def _runs(word: str, is_a_reason: bool) -> bool:
    """A unit with no fault runs on, unless that is what was found when it came out."""
    is_plain = word in _PLAIN or word.lstrip("-").isdigit() or goes_on(word) or awaits_removal(word)
    is_sound = denies(word) or sounds_unfailed(word) or not SUSPENDED.isdisjoint(word.split())
    return is_plain or (is_sound and not is_a_reason)


def _by_header(values: Values) -> bool:
    """Whether a column such as Withdrawn holds the suspensions. A life table has others beside them."""
    if not counts_removals(values) or values.has(*STOCKS):
        return False
    values.note(f"The units in column {values.key('suspensions')!r} were read as out of service. {LEFT_OUT}")
    return True


def counts_removals(values: Values) -> bool:
    return values.has("suspensions") and tells_of_removal(bare_words(str(values.key("suspensions"))))


def _removal_dates(cast: Casting) -> list[Column]:
    """A column such as End or Last seen, if it has a date for every unit, may only say how long each was watched."""
    removed = None if cast.has_meter else cast.roles.get("removed")
    found = []
    for column in [*filter(None, [removed]), *(column for column in cast.spare if column.has_dates)]:
        header = bare_words(str(column.key))
        is_a_removal = tells_of_removal(header) or (column is removed and column.has_open_ends)
        if is_a_removal and not re.search(r"\b(or|last|next|due|planned|scheduled)\b", header):
            found.append(column)
    return found


def _by_date(values: Values, index: int, is_suspended: Array) -> Array:
    dates = {cell for cell in _cells(values, index, is_suspended) if re.search(r"\d", shown(cell))}
    is_out = is_suspended & _is_among(values, index, dates)
    if values.has("state"):  # some logs give their running units the day of the export
        states = _cells(values, values.roles["state"], is_out)
        is_out &= ~_is_among(values, values.roles["state"], {cell for cell in states if _is_in_use(flag(cell))})
    if is_out.any():
        key = values.table.key(index)
        values.note(f"Suspensions with a date in column {key!r} were read as out of service. {LEFT_OUT}")
    return is_out


def _is_in_use(word: str) -> bool:
    return bool(re.search(r"^(still|running|active|operating|lauft)\b|\b(in|en) (servic|use|operation|betrieb)", word))


def _having(values: Values, index: int, words: list[Cell]) -> Array:
    """The rows with one of these words, which a note names."""
    if words:
        cause = f"In column {values.table.key(index)!r}, these were read as out of service: {listed(words, 10)}."
        values.note(f"{cause} {LEFT_OUT}", "If such units still run, write 'running' for them.")
    return _is_among(values, index, set(words))


def _is_among(values: Values, index: int, cells: set[Cell]) -> Array:
    if not cells:
        return np.zeros(len(values.table.rows), dtype=bool)
    return np.array([cell in cells for cell in values.table.column(index)])


def _cells(values: Values, index: int, chosen: Array) -> list[Cell]:
    """The different cells that these rows have in a column."""
    return list(dict.fromkeys(compress(values.table.column(index), chosen.tolist())))
