"""Temperatures that stand within the names of groups, as in a column "Hours at 85 °C" or a sheet "Oven 85C"."""

import re
from collections.abc import Collection

from ...core.data.rows import Name, Temperature

TEMPERATURE = re.compile(r"(?<![\w.,])(-?\d{2,3}(?:[.,]\d)?) ?[°º]? ?([CF])\b")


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
