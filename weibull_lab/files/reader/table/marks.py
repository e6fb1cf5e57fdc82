"""Times that carry a mark, as in 500* or 500 (runout). The marks become a column, which may hold the states."""

import re

import numpy as np

from ..cells import Cell, is_state, is_value
from .table import Table

SIGNS = {"*": "star", "†": "dagger"}  # in words, since a lone * is an empty cell
_MARKED = re.compile(r"(\d(?:[\d.,' ]{0,30}\d)?) ?[(\[]?([*†]|[^\W\d][^\d()\[\]]{0,30})[)\]]?")


def split_marks(table: Table) -> None:
    """Only among times, since elsewhere 120F is a temperature."""
    timed = [column for column in table.columns if column.meaning in ("time", "failure time")] or table.columns
    if len(timed) != 1:
        return
    (column,) = timed
    others = np.flatnonzero(np.isnan(column.numbers)).tolist()
    parts = {row: found for row in others if (found := _parts(column.cells[row]))}
    if not parts:
        return
    marks = np.full(len(table), "", dtype=object)
    for row, (time, mark) in parts.items():
        table.cells[row, column.index], marks[row] = time, mark
    name = table.add_column("Mark", marks)
    table.note(f"The marks on times such as {column.cells[min(parts)]!r} were put in a column {name!r}.")


def _parts(cell: Cell) -> tuple[str, str] | None:
    if not isinstance(cell, str) or not (match := _MARKED.fullmatch(cell)) or is_value(cell):
        return None
    time, mark = match.groups()
    if mark in SIGNS:
        return time, SIGNS[mark]
    return (time, mark) if is_state(mark) and mark != "s" else None  # a small s may be seconds
