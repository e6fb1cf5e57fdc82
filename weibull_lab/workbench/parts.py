"""The groups, stress levels and failure modes that can be analysed alone, and what their names say."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from ..core.data.causes import possible_modes
from ..core.data.life_data import LifeData
from ..core.data.parts import named
from ..core.data.rows import Name, Temperature, find_label
from ..files.reader.advice import Split, SplitMethod
from ..files.reader.cells import MISSING
from ..files.reader.options import as_list
from ..files.reader.units import BRACKETS, STRESS_UNITS
from ..files.reader.words import meaning, names_group
from .sources import DataSource

MOST_PARTS = 200  # of one column: a longer menu is of no use
FEW_LABELS = 5  # so few may be groups, however small
TEMPERATURE = re.compile(r"(?<![\w.,])(-?\d{2,3}(?:[.,]\d)?) ?[°º]? ?([CF])\b")
UNIT = re.compile(rf"{BRACKETS.pattern}|(?<![a-z])({'|'.join(STRESS_UNITS.split())})(?![a-z])", re.IGNORECASE)


class Part(NamedTuple):
    split: SplitMethod
    column: str | int
    name: Name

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


def stress_unit(header: str, levels: Collection[Name]) -> str:
    """The scale of temperatures, or else the header's last unit, as in "Stress (max) [MPa]"."""
    units = ["".join(found) for found in UNIT.findall(header)]
    return scale_of(levels) or "".join(units[-1:])


def temperatures_in(names: Collection[Name]) -> dict[Name, Temperature]:
    """As in "Hours at 85 °C" or "Oven 85C". Empty unless each name holds one of its own, all in one scale."""
    found = {}
    for name in names:
        matches = TEMPERATURE.findall(name) if isinstance(name, str) else []
        if len(matches) != 1:
            return {}
        ((degrees, scale),) = matches
        found[name] = Temperature(float(degrees.replace(",", ".")), f"°{scale}")
    is_clear = len({level.scale for level in found.values()}) == 1 and len(set(found.values())) == len(found)
    return found if is_clear else {}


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
        parts_of = data.by if part.split == "by" else data.modes
        data = parts_of(part.column)[part.name]
    return data


def titled(source: DataSource, parts: tuple[Part, ...]) -> str:
    return ", ".join([source.title, *(part.label for part in parts)])


def offered(source: DataSource) -> list[Part]:
    data, parts = source.reading.data, []
    for column in data.labels:
        for split in splits_of(source, column):
            names = names_in(data, column, failed=split == "modes")
            if len(names) <= MOST_PARTS:
                names = mode_names(names) if split == "modes" else names
                parts += [Part(split, column, name) for name in names if len(names) > 1]
    return parts


def splits_of(source: DataSource, column: str | int) -> list[SplitMethod]:
    """Not every label is worth a pick. A fit to one serial number, or to the failed rows alone, would mislead."""
    data, header = source.reading.data, str(column)
    rows, label = find_label(data._rows, column)
    advised = label.note.advice.method if label.note and isinstance(label.note.advice, Split) else None
    if advised == "modes" or (source.kind == "example" and meaning(header) == "mode"):  # no reader has seen an example
        return ["modes"]
    if source.reading.columns.get("state") in (column, f"column {column}"):
        return ["modes"] if len(as_list(source.options.get("failed"))) > 1 else []
    if (label.note and not advised) or _names_units(data, column):
        return []
    failed = set(names_in(data, column, failed=True)) - {""}
    unfailed = {label.names[code] for code in np.unique(label.codes[(rows.upper == np.inf) & (rows.count > 0)])}
    if unfailed and all(str(name).lower() in MISSING for name in unfailed):  # only the failures have a label
        return ["modes"]
    is_given_beforehand = names_group(header) or meaning(header) in ("label", "identity", "stress", "condition")
    if is_given_beforehand or failed & unfailed or not all(isinstance(name, str) for name in failed):
        return ["by"]
    if unfailed:  # the words tell how each unit ended
        return ["modes"]
    return ["by"] if meaning(header) else ["by", "modes"]


def _names_units(data: LifeData, column: str | int) -> bool:
    """Serial numbers and measures may repeat, but hardly. Lots and stress levels may be that small too."""
    rows, label = find_label(data._rows, column)
    if names_group(str(column)) or meaning(str(column)) in ("stress", "condition") or scale_of(label.names):
        return False
    units = np.bincount(label.codes, rows.count, len(label.names))[[name != "" for name in label.names]]
    return bool(units.size > FEW_LABELS and np.median(units) <= 2)
