"""The data sets that the lessons use. data/README.md gives the source of each."""

import csv
from dataclasses import dataclass

from ..core.errors import DataError
from ..core.life_data import LifeData
from .locate import bundled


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
}


def load_example(name: str) -> LifeData:
    """A published data set by name, such as "mathcad", "bofors" or "brake_drums".

    Reference: data/README.md names the source of each.

    >>> import weibull_lab as wl
    >>> wl.load_example("rivets")
    LifeData: n = 8, 5 failed, 3 suspended; unit: min
    """
    if not isinstance(name, str) or name not in EXAMPLES:
        raise DataError(f"There is no example {name!r}. The examples are {', '.join(EXAMPLES)}.")
    with (bundled("data") / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    intervals = [(float(row["lower"]), float(row["upper"])) for row in rows]
    counts = [int(row["count"]) for row in rows]
    return LifeData(intervals=intervals, interval_counts=counts, unit=EXAMPLES[name].unit)
