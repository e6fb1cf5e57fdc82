"""The groups and failure modes that can be analysed alone."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.data.causes import possible_modes
from ..core.data.life_data import LifeData
from ..core.data.parts import named
from ..core.data.rows import Label, Name, Rows, Temperature, find_label
from ..files.reader.advice import Split, SplitMethod
from ..files.reader.options import as_list
from ..files.reader.words import meaning
from .sources import DataSource

MOST_PARTS = 200  # of one column: a longer menu is of no use


class Part(NamedTuple):
    split: SplitMethod
    column: str | int
    name: Name

    def of(self, data: LifeData) -> LifeData:
        parts = data.by(self.column) if self.split == "by" else data.modes(self.column)
        return parts[self.name]

    @property
    def label(self) -> str:
        return f"{column_name(self.column)}: {part_name(self.name)}"


def column_name(column: str | int) -> str:
    return column if isinstance(column, str) else f"Column {column}"


def part_name(name: Name) -> str:
    if isinstance(name, Temperature):
        return f"{name:.15g} {name.scale}"
    return (name or "(empty)") if isinstance(name, str) else f"{name:.15g}"


def called(name: Name) -> str:
    """A group or a mode within a sentence."""
    return part_name(name) if isinstance(name, Temperature) else named(name)


def scale_of(levels: Iterable[Name]) -> str | None:
    return next((level.scale for level in levels if isinstance(level, Temperature)), None)


def names_in(data: LifeData, column: str | int, failed: bool = False) -> list[Name]:
    """The labels of all units, or of the failed ones, in the file's order."""
    rows, label = find_label(data._rows, column)  # `by` would build a data set for each serial number
    counted = (rows.count > 0) & (rows.upper < np.inf) if failed else rows.count > 0
    return [label.names[code] for code in np.unique(label.codes[counted])]


def mode_names(labels: list[Name]) -> list[Name]:
    """The labels of failures that name one mode. The failures of the others, such as "Unknown", are shared out."""
    possible = possible_modes([*labels, "any other mode"])  # without one, "Unknown" would have to be a mode itself
    return [label for label in labels if possible[label] == (label,)]


def picked_mode(parts: Iterable[Part]) -> Part | None:
    return next((part for part in parts if part.split == "modes"), None)


def in_order(data: LifeData, parts: tuple[Part, ...]) -> tuple[Part, ...]:
    """The group comes first, so that its own modes can be fitted together. But it may lack the mode."""
    mode = picked_mode(parts)
    groups = tuple(part for part in parts if part is not mode)
    if not (mode and groups):
        return parts
    return (*groups, mode) if mode.name in picked(data, groups).modes(mode.column) else (mode, *groups)


def picked(data: LifeData, parts: tuple[Part, ...]) -> LifeData:
    for part in parts:
        data = part.of(data)
    return data


def titled(source: DataSource, parts: tuple[Part, ...]) -> str:
    return ", ".join([source.title, *(part.label for part in parts)])


def offered(source: DataSource) -> list[Part]:
    """Not every label is worth a pick. A fit to one serial number, or to the failed rows alone, would mislead."""
    reading = source.reading
    several_failed_states = len(as_list(source.options.get("failed"))) > 1
    parts: list[Part] = []
    for column in reading.data.labels:
        rows, label = find_label(reading.data._rows, column)
        advice = label.note.advice if label.note else ""
        advised = advice.method if isinstance(advice, Split) else None
        if source.kind == "example" and meaning(str(column)) == "mode":  # no reader has noted that
            advised = "modes"
        is_state = reading.columns.get("state") in (column, f"column {column}")
        names_modes = advised == "modes" or (is_state and several_failed_states)
        has_groups = advised == "by" or not (label.note or is_state or advised)
        if has_groups:
            parts += _parts("by", column, names_in(reading.data, column))
        if names_modes or (has_groups and _may_name_modes(rows, label, column)):
            parts += _parts("modes", column, names_in(reading.data, column, failed=True))
    return parts


def _may_name_modes(rows: Rows, label: Label, column: str | int) -> bool:
    """Under a header that the reader does not know: words that no suspension shares with a failure."""
    if not all(isinstance(name, str) for name in label.names):
        return False
    suspended = rows.upper == np.inf
    if not suspended.any():
        return meaning(str(column)) is None
    return not np.isin(label.codes[suspended], label.codes[~suspended]).any()


def _parts(split: SplitMethod, column: str | int, names: list[Name]) -> list[Part]:
    if len(names) > MOST_PARTS:
        return []
    names = mode_names(names) if split == "modes" else names
    return [Part(split, column, name) for name in names] if len(names) > 1 else []
