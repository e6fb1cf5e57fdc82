"""From the cells of a column to the names of groups, stress levels or failure modes."""

import math
import re
from collections.abc import Sequence

from ...core.data.rows import Label, Name
from .cells import MISSING, Cell, as_number, decimal_mark, shown

_LEVEL = re.compile(r"([-−+]?\d[\d.,]*) ?(°\s?[CF]?|º[CF]?|[CFKV%]|[kMG]?Pa|kV|kN|[kp]si|bar|rpm|Hz)")
_LONGEST = 15  # digits that a float keeps


def label_of(cells: Sequence[Cell], decimal: str) -> Label:
    """Numbers, also with one unit such as 120 °C, become floats. An empty cell is named ""."""
    different = list(dict.fromkeys(cells))
    names: dict[Cell, Name] = _as_numbers(different, decimal) or {cell: shown(cell) for cell in different}
    return Label.of([names[cell] for cell in cells])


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
