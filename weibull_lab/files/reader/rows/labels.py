"""From the cells of a column to the names of groups, stress levels or failure modes."""

import re
from collections.abc import Sequence

import numpy as np

from ....core.data.rows import Label, Name, Temperature
from ..cells import Cell, decimal_mark, is_missing, level_in, shown
from ..table.column import Column
from ..table.contents import Contents
from ..words import bare_words, names_time

_SCALES = {"c": "°C", "f": "°F", "k": "K"}
_SCALE = re.compile(r"\b(?:(?:deg(?:rees?)?|temp|temperat\w+?|t(?= )) ?(?:in )?([cfk])|(celsius|fahrenheit|kelvin))\b")
_TEMPERATURE = re.compile(r"\b(temp|temperatur\w*)\b")
_DIFFERENCE = re.compile(r"\b(delta|dt|rise|swing|range|amplitude|diff\w*|gradient|rate|ramp)\b|δ")


def label_of(cells: Sequence[Cell], decimal: str, header: str = "") -> Label:
    return column_label(Contents(list(cells)), decimal, header)


def column_label(column: Contents, decimal: str, header: str, titles: Sequence[str] = ()) -> Label:
    """Numbers, also with one unit such as 26 kV, become floats, and temperatures keep their scale.

    An empty cell is named "".
    """
    numbers = _as_numbers(column, decimal)
    if numbers and (scale := _temperature_scale(header, column.sample, titles)):
        numbers = [name if isinstance(name, str) else Temperature(name, *scale) for name in numbers]
    names = numbers or [shown(cell) for cell in column.distinct]
    if len(set(names)) == len(names):
        return Label(names, column.codes if column.repeats else np.arange(len(names)))
    merged = Label.of(names)  # such as 1 and 1.0
    return Label(merged.names, merged.codes[column.codes])


def _temperature_scale(header: str, cells: Sequence[Cell], titles: Sequence[str]) -> tuple[str, bool] | None:
    """If these numbers are temperatures: the scale in the cells, the header or a title, or else an assumed one."""
    words = _spelled_out(header)
    if _DIFFERENCE.search(words) or names_time(header):  # a swing has a true zero, and Cycles (K) are thousands
        return None
    level = next(filter(None, map(level_in, cells)), None)
    if level and (unit := level[1].strip("°º ").lower()):
        return (_SCALES[unit], False) if unit in _SCALES else None
    is_named = _TEMPERATURE.search(words)
    for text in [words, *(map(_spelled_out, titles) if is_named or re.search(r"\b(oven|chamber)\b", words) else ())]:
        if scales := _SCALE.findall(text):
            return _SCALES["".join(scales[-1])[0]], False
    return ("°C", True) if is_named else None


def _spelled_out(text: str) -> str:
    text = re.sub(r"[°º]|[(\[](?=[CFK][)\]])", " deg ", text.replace("℃", "°C").replace("℉", "°F"))
    return bare_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))


def repeated_down(cells: Sequence[Cell]) -> list[Cell]:
    """With each empty cell taken to repeat the one above it."""
    filled = list(cells)
    for row in range(1, len(filled)):
        if filled[row] == "":
            filled[row] = filled[row - 1]
    return filled


def with_scale(column: Column) -> str | int:
    """A column's key. If its cells are all in Fahrenheit or kelvin it says so, since the bare numbers would not."""
    letters = {shown(cell)[-1] if level_in(cell) else "" for cell in column.sample if not is_missing(cell)}
    scale = {"F": "°F", "K": "K"}.get(letters.pop()) if len(letters) == 1 else None
    return f"{column.key} ({scale})" if scale and not re.search(rf"\b{scale[-1]}\b", str(column.key)) else column.key


def _as_numbers(column: Contents, decimal: str) -> list[Name]:
    """One for each distinct cell; or none, if some cell is no number."""
    levels = [level_in(cell) for cell in column.sample if not is_missing(cell)]
    if levels and all(levels) and len({level[1] for level in levels if level}) == 1:
        texts = Contents([(level_in(cell) or [cell])[0] for cell in column.distinct])
    elif column.has_values:
        texts = Contents(column.distinct) if column.repeats else column
    else:
        return []
    numbers = texts.values(decimal_mark(texts.sample)[0] or decimal)
    names: list[Name] = numbers.tolist()
    for place in np.flatnonzero(np.isnan(numbers)).tolist():
        if not is_missing(texts.cells[place]):
            return []
        names[place] = ""
    is_codes = re.search(r"\n0\d", f"\n{texts.text}") or (numbers >= 1e15).any()  # 007 is not 7; a float has 15 digits
    return [] if is_codes else names
