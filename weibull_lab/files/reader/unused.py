"""Every column that has no role is kept as a label, and is named in a note with what it might mean."""

import numpy as np

from ...core.data.life_data import Array
from ...core.data.rows import Label, Name, Temperature
from ...core.errors import Note
from .advice import split, suggest
from .casting import Casting
from .cells import UNSAVED, Cell, flag, listed
from .columns import Column
from .labels import label_of, repeated_down, with_scale
from .words import SUSPENDED, date_meaning, names_remarks


def labels_of(cast: Casting, decimal: str, failed: Array) -> tuple[dict[str | int, Label], list[Note]]:
    """`failed` lists the rows of the table that hold a failure."""
    labels = {}
    notes: list[Note] = []
    for column in cast.spare:
        if column.cells and not column.gives_the_unit:
            cells = _filled_down(column, cast.table.column(column.index), notes)
            unit = cast.table.units[column.index]
            header = f"{column.key} ({unit})" if unit else str(column.key)
            label = label_of(cells, decimal, header)
            note = _note(cast, column, label, failed)
            labels[with_scale(column.key, cells)] = label._replace(note=note)
            notes.append(note)
            if _is_celsius_by_default(label):
                cause = f"Column {column.key!r} names no scale. Unless one is given, it is taken as degrees Celsius."
                notes.append(Note(cause, "If they are not, write (°F) or (K) in the header."))
        elif not column.cells and isinstance(column.key, str):
            notes.append(Note(f"Column {column.key!r} is empty."))
    if state := cast.roles.get("state"):  # its words may name the modes as well
        label = label_of(cast.table.column(state.index), decimal)
        modes = _modes(label, failed) if state.meaning in ("mode", "event") else []
        if len(modes) > 1:
            label = label._replace(note=_pooled_modes(cast, state, modes))
        labels[state.key] = label
        notes += [label.note] if label.note else []
    return labels, notes


def _is_celsius_by_default(label: Label) -> bool:
    return any(isinstance(name, Temperature) and name.is_assumed for name in label.names[:2])  # one may be a blank


def _filled_down(column: Column, cells: list[Cell], notes: list[Note]) -> list[Cell]:
    """A group's name may stand only on its first row, as in a merged cell."""
    names = [cell for cell in cells if cell != ""]
    heads_blocks = cells[0] != "" and cells[-1] == "" and 1 < len(set(names)) == len(names) <= len(cells) / 2
    if not heads_blocks or not (column.is_label or column.index == 0) or column.meaning == "mode":
        return cells
    if names_remarks(str(column.key)):
        return cells
    notes.append(Note(f"An empty cell in column {column.key!r} was taken to repeat the name above it."))
    return repeated_down(cells)


def _note(cast: Casting, column: Column, label: Label, failed: Array) -> Note:
    key = column.key
    unused = f"Column {key!r} was not used"
    held = listed(label.names, 4)
    if UNSAVED in column.cells:
        return Note(
            f"{unused}: its formulas have no saved values.", "If it matters, recalculate and save the workbook."
        )
    if column.has_dates and date_meaning(str(key)) == "entry" and not cast.has("installed"):
        advice = "If units were watched only from these dates on, add a column 'Entry age' with their ages then."
        return Note(f"{unused}. It holds dates.", "" if cast.has("entry") else advice)
    if column.has_dates or column.has_dates_as_numbers:
        role = "removed" if date_meaning(str(key)) in ("removed", "failure") else "installed"
        return Note(f"{unused}. It holds dates.", f"To count ages with it, give it the role {role!r} in columns=.")
    if len(label.names) == 1:
        return Note(f"{unused}. It holds {held} on every row.")
    if column.meaning in ("mode", "event") or (column.meaning == "failures" and not column.has_values):
        return _pooled_modes(cast, column, _modes(label, failed))
    is_a_measure = column.has_values and len(column.cells) == len(column.head) - column.head.count("") > 4
    repeats = len(label.names) < label.codes.size and not (is_a_measure and not column.full)  # gaps are no group
    if column.meaning in ("stress", "condition") or (repeats and not column.is_derived):
        cause = f"{unused}, so its groups or levels are pooled: {held}."
        return Note(cause, split("by", key, _other_role(cast, column)))
    if column.is_derived:
        is_counted = cast.has("count", "failures", "cumulative", "shipped")
        advice = "" if is_counted else "Each row was read as one unit. If it stands for more, add a column of counts."
        return Note(f"{unused}. It seems to be worked out from the other columns.", advice)
    if column.has_values and not column.identifies and not column.is_label:
        return Note(f"{unused}. Its numbers may be a stress or another measure: {held}.", _other_role(cast, column))
    return Note(f"{unused}. It seems to name or describe each row: {held}.", _other_role(cast, column))


def _modes(label: Label, failed: Array) -> list[Name]:
    """The labels of the failures. Why a survivor was removed is no failure mode."""
    names = (label.names[code] for code in np.unique(label.codes[failed]))
    return [name for name in names if name != "" and flag(name) not in SUSPENDED]


def _pooled_modes(cast: Casting, column: Column, modes: list[Name]) -> Note:
    use = "gave the states" if column is cast.roles.get("state") else "was not used"
    as_state = suggest("If one of them is no failure,", {"columns": {"state": column.key}})
    other_reading = "" if cast.has("state") else as_state
    if len(modes) < 2:
        return Note(f"Column {column.key!r} {use}. It names at most one failure mode.", other_reading)
    advice = split("modes", column.key, other_reading)
    return Note(f"Column {column.key!r} {use}. Its failure modes are pooled: {listed(modes, 4)}.", advice)


def _other_role(cast: Casting, column: Column) -> str:
    """What else the column could be, if its header does not say."""
    if column.is_label or column.identifies or column.meaning in ("stress", "condition"):
        return ""
    if not column.has_values:
        is_open = not cast.has("state", "failures", "suspensions")
        return suggest("If it says which units failed,", {"columns": {"state": column.key}}) if is_open else ""
    roles = ["'time'"]
    if cast.time and column.precedes(cast.time):
        roles.append("'entry'")
    if column.whole_numbers and not cast.has("count", "failures"):
        roles.append("'count'")
    return f"If it belongs in the fit, give it the role {' or '.join(roles)} in columns=."
