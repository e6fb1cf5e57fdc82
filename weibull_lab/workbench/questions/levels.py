"""What names say of a stress: the temperature in "Hours at 85 °C" or "Oven 85C", and the unit in "Load (kN)"."""

import re
from collections.abc import Collection

from ...core.data.rows import Name, Temperature
from ...files.reader.units import BRACKETS, STRESS_UNITS
from ..parts import scale_of

TEMPERATURE = re.compile(r"(?<![\w.,])(-?\d{2,3}(?:[.,]\d)?) ?[°º]? ?([CF])\b")
UNIT = re.compile(rf"{BRACKETS.pattern}|(?<![a-z])({'|'.join(STRESS_UNITS.split())})(?![a-z])", re.IGNORECASE)


def stress_unit(header: str, levels: Collection[Name]) -> str:
    """The last one, as in "Stress (max) [MPa]"."""
    units = ["".join(found) for found in UNIT.findall(header)]
    return scale_of(levels) or "".join(units[-1:])


def temperatures_in(names: Collection[Name]) -> dict[Name, Temperature]:
    """Empty unless each name holds one temperature of its own, and all are in one scale."""
    found = {}
    for name in names:
        matches = TEMPERATURE.findall(name) if isinstance(name, str) else []
        if len(matches) != 1:
            return {}
        ((degrees, scale),) = matches
        found[name] = Temperature(float(degrees.replace(",", ".")), f"°{scale}")
    is_clear = len({level.scale for level in found.values()}) == 1 and len(set(found.values())) == len(found)
    return found if is_clear else {}
