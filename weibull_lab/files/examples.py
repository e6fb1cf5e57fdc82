"""The data sets that the lessons use. data/README.md gives the source of each."""

import csv
from dataclasses import dataclass

import numpy as np

from ..core.data.life_data import LifeData, from_rows
from ..core.data.rows import Label, Rows
from ..core.errors import DataError
from .locate import bundled
from .reader.rows.labels import label_of


@dataclass(frozen=True)
class Example:
    title: str
    unit: str = ""  # empty where the source gives none
    quantity: str = "Life"  # what the values measure, for the label of an axis


EXAMPLES = {
    "mathcad": Example("MathCAD appendix"),
    "bofors": Example("Bofors steel", "1.275 kg/mm²", "Strength"),
    "brake_drums": Example("Brake drums", "1000 km"),
    "nist": Example("NIST handbook", "h"),
    "rivets": Example("Rivets", "min"),
    "ball_bearings": Example("Ball bearings", "million revolutions"),
    "fans": Example("Fans", "1000 h"),
    "insulating_fluid": Example("Insulating fluid", "min"),
    "lockhart_stephens": Example("Lockhart and Stephens"),
    "rayleigh": Example("Elsayed's example"),
    "alloy": Example("Alloy T7987", "kilocycles"),
    "device_g": Example("Device G", "kilocycles"),
    "snubbers": Example("Snubbers", "cycles"),
    "capacitors": Example("Glass capacitors", "h"),
    "fluid_voltages": Example("Insulating fluid at seven voltages", "min"),
    "device_a": Example("Device A", "h"),
    "turbine_parts": Example("Turbine parts", "days"),
    "tubes": Example("Heat exchanger tubes", "years"),
    "warranty": Example("Warranty returns", "months"),
    "bearing_cage": Example("Bearing cage", "h"),
}


def load_example(name: str) -> LifeData:
    """A published data set by name, such as "mathcad", "bofors" or "brake_drums".

    Columns of groups, stress levels or failure modes are kept for `by` and `modes`.

    Reference: data/README.md names the source of each.

    >>> import weibull_lab as wl
    >>> wl.load_example("rivets")
    LifeData: n = 8, 5 failed, 3 suspended; unit: min
    """
    if not isinstance(name, str) or name not in EXAMPLES:
        raise DataError(f"There is no example {name!r}. The examples are {', '.join(EXAMPLES)}.")
    with (bundled("data") / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    lower, upper, count = (np.array(columns.pop(name), dtype=float) for name in ("lower", "upper", "count"))
    entry = np.array(columns.pop("entry", [0] * len(rows)), dtype=float)
    labels: dict[str | int, Label] = {header: label_of(cells, ".", header) for header, cells in columns.items()}
    return from_rows(Rows(lower, upper, count, entry, labels), EXAMPLES[name].unit)
