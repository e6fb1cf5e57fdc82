"""From the cells of a column to the names of groups, stress levels or failure modes."""

import math
import re
from collections.abc import Sequence

from ...core.data.rows import Label, Name, Temperature
from .cells import MISSING, Cell, as_number, decimal_mark, shown
from .words import bare_words, names_time

_LEVEL = re.compile(r"([-−+]?\d[\d.,]*) ?(°\s?[CF]?|º[CF]?|[CFKV%]|[kMG]?Pa|kV|kN|[kp]si|bar|rpm|Hz)")
_SCALES = {"c": "°C", "f": "°F", "k": "K"}
_SCALE = re.compile(r"\b(?:(?:deg(?:rees?)?|temp|temperat\w+?|t(?= )) ?(?:in )?([cfk])|(celsius|fahrenheit|kelvin))\b")
_TEMPERATURE = re.compile(r"\b(temp|temperatur\w*)\b")
_DIFFERENCE = re.compile(r"\b(delta|dt|rise|swing|range|amplitude|diff\w*|gradient|rate|ramp)\b|δ")
_LONGEST = 15  # digits that a float keeps


def label_of(cells: Sequence[Cell], decimal: str, header: str = "") -> Label:
    """Numbers, also with one unit such as 26 kV, become floats, and temperatures keep their scale.

    An empty cell is named "".
    """
    different = list(dict.fromkeys(cells))
    numbers = _as_numbers(different, decimal)
    if numbers and (scale := temperature_scale(header, different)):
        is_assumed = not temperature_scale(header, different, usual=None)
        numbers = {
            cell: name if isinstance(name, str) else Temperature(name, scale, is_assumed)
            for cell, name in numbers.items()
        }
    names: dict[Cell, Name] = numbers or {cell: shown(cell) for cell in different}
    return Label.of([names[cell] for cell in cells])


def temperature_scale(header: str, cells: Sequence[Cell] = (), usual: str | None = "°C") -> str | None:
    """If these numbers are temperatures: the scale that the cells give, else the header, else the `usual` one."""
    spelled = re.sub(r"[°º]|[(\[](?=[CFK][)\]])", " deg ", header.replace("℃", "°C").replace("℉", "°F"))
    words = bare_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", spelled))
    if _DIFFERENCE.search(words) or names_time(header):  # a swing has a true zero, and Cycles (K) are thousands
        return None
    level = next(filter(None, (_LEVEL.fullmatch(shown(cell)) for cell in cells)), None)
    if level and (unit := level[2].strip("°º ")):
        return _SCALES.get(unit.lower())
    if scales := _SCALE.findall(words):
        return _SCALES["".join(scales[-1])[0]]
    return usual if _TEMPERATURE.search(words) else None


def repeated_down(cells: Sequence[Cell]) -> list[Cell]:
    """With each empty cell taken to repeat the one above it."""
    filled = list(cells)
    for row in range(1, len(filled)):
        if filled[row] == "":
            filled[row] = filled[row - 1]
    return filled


def is_level(cell: Cell) -> bool:
    """Whether this is a stress with its unit, such as 26 kV."""
    return isinstance(cell, str) and bool(_LEVEL.fullmatch(cell))


def with_scale(key: str | int, cells: Sequence[Cell]) -> str | int:
    """A column's key. If its cells are all in Fahrenheit or kelvin it says so, since the bare numbers would not."""
    letters = set()
    for cell in cells:
        if is_level(cell):
            letters.add(shown(cell)[-1])
        elif shown(cell).lower() not in MISSING:
            return key
    scale = {"F": "°F", "K": "K"}.get(letters.pop()) if len(letters) == 1 else None
    return f"{key} ({scale})" if scale and not re.search(rf"\b{scale[-1]}\b", str(key)) else key


def _as_numbers(cells: list[Cell], decimal: str) -> dict[Cell, Name]:
    texts: dict[Cell, Cell] = {cell: cell for cell in cells if shown(cell).lower() not in MISSING}
    if all(map(is_level, texts)):
        levels = {cell: level for cell in texts if (level := _LEVEL.fullmatch(shown(cell)))}
        if len({level[2] for level in levels.values()}) == 1:
            texts = {cell: level[1] for cell, level in levels.items()}
    mark = decimal_mark(list(texts.values())[:500])[0] or decimal
    numbers: dict[Cell, Name] = dict.fromkeys(cells, "")
    for cell, text in texts.items():
        is_code = (
            isinstance(text, str) and text.isdigit() and (len(text) > _LONGEST or (text[0] == "0" and len(text) > 1))
        )
        if is_code or math.isnan(number := as_number(text, mark)):  # lot 007 is not lot 7
            return {}
        numbers[cell] = number
    return numbers if texts else {}
