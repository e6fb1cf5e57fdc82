"""Every column that has no role is kept as a label, and is named in a note."""

import numpy as np

from ....core.data.life_data import Array
from ....core.data.rows import Label, Name, Temperature
from ....core.errors import Note
from ..advice import split
from ..cells import UNSAVED, flag, listed
from ..roles.casting import Casting
from ..table.column import Column
from ..words import SUSPENDED, date_meaning
from .labels import column_label, repeated_down, with_scale


def labels_of(cast: Casting, decimal: str, failed: Array) -> tuple[dict[str | int, Label], list[Note]]:
    """`failed` lists the rows of the table that hold a failure."""
    labels = {}
    notes: list[Note] = []
    for column in cast.spare:
        if column.sample and not column.gives_the_unit:
            column = _filled_down(column, cast.table.header, notes)
            unit = cast.table.units[column.index]
            label = column_label(
                column, decimal, f"{column.header} ({unit})" if unit else column.header, cast.table.asides
            )
            note = _note(cast, column, label, failed)
            labels[with_scale(column)] = label._replace(note=note)
            notes.append(note)
            if any(isinstance(name, Temperature) and name.is_assumed for name in label.names[:2]):  # one may be blank
                cause = f"Column {column.key!r} names no scale. Unless one is given, it is taken as degrees Celsius."
                notes.append(Note(cause, "For another scale, write (°F) or (K) in the header."))
        elif not column.sample and column.header:
            notes.append(Note(f"Column {column.key!r} is empty."))
    if (state := cast.roles.get("state")) and "state" not in cast.groups:  # its words may name the modes as well
        label = column_label(state, decimal, "")
        if state.meaning in ("mode", "event") and len(modes := _modes(label, failed)) > 1:
            notes.append(note := _pooled_modes(state, "gave the states", modes))
            label = label._replace(note=note)
        labels[state.key] = label
    return labels, notes


def _filled_down(column: Column, headers: list[str], notes: list[Note]) -> Column:
    """A group's name may stand only on its first row, as in a merged cell."""
    cells = column.cells
    if cells[0] == "" or cells[-1] != "" or column.meaning in ("mode", "remark", "event", "date"):
        return column
    heads_blocks = 1 < len(column.distinct) - 1 == len(cells) - cells.count("") <= len(cells) / 2
    if not heads_blocks or (column.meaning is None and column.index > 0):
        return column
    notes.append(Note(f"An empty cell in column {column.key!r} was taken to repeat the name above it."))
    return Column(repeated_down(cells), column.index, headers)


def _note(cast: Casting, column: Column, label: Label, failed: Array) -> Note:
    unused = f"Column {column.key!r} was not used"
    held = listed(label.names, 4)
    if UNSAVED in column.sample:
        advice = "If it matters, recalculate and save the workbook."
        return Note(f"{unused}: its formulas have no saved values.", advice)
    if column.is_dated:
        is_an_entry = date_meaning(column.header) == "entry" and not cast.has("installed", "entry")
        advice = "If units were watched only from these dates on, add a column 'Entry age' with their ages then."
        return Note(f"{unused}. It holds dates.", advice if is_an_entry else "")
    if len(label.names) == 1:
        return Note(f"{unused}. It holds {held} on every row.")
    if column.meaning in ("mode", "event"):
        return _pooled_modes(column, "was not used", _modes(label, failed))
    if column.meaning in ("derived", "cumulative", "altered time"):
        is_counted = cast.has("count", "failures", "cumulative", "shipped")
        advice = "" if is_counted else "Each row was read as one unit. If it stands for more, add a column of counts."
        return Note(f"{unused}. It seems to be worked out from the other columns.", advice)
    is_a_measure = (
        column.repeats and column.has_values and len(label.names) - 1 == len(column.cells) - column.cells.count("") > 4
    )
    if column.meaning in ("stress", "condition") or (column.repeats and not is_a_measure):  # gaps are no group
        return Note(f"{unused}, so its groups or levels are pooled: {held}.", split("by", column.key))
    return Note(f"{unused}. It seems to name or describe each row: {held}.")


def _modes(label: Label, failed: Array) -> list[Name]:
    """The labels of the failures. Why a survivor was removed is no failure mode."""
    names = (label.names[code] for code in np.unique(label.codes[failed]))
    return [name for name in names if name != "" and flag(name) not in SUSPENDED]


def _pooled_modes(column: Column, use: str, modes: list[Name]) -> Note:
    if len(modes) < 2:
        return Note(f"Column {column.key!r} {use}. It names at most one failure mode.")
    cause = f"Column {column.key!r} {use}. Its failure modes are pooled: {listed(modes, 4)}."
    return Note(cause, split("modes", column.key))
