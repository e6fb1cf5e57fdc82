"""The data sets that the lessons use. data/README.md gives the source of each."""

import csv

from ..core.errors import DataError
from ..core.life_data import LifeData
from .locate import bundled

UNITS = {
    "mathcad": "",
    "bofors": "1.275 kg/mm²",
    "brake_drums": "1000 km",
    "nist": "h",
    "rivets": "min",
    "ball_bearings": "million revolutions",
    "fans": "1000 h",
    "insulating_fluid": "min",
    "lockhart_stephens": "",
    "rayleigh": "",
}


def load_example(name: str) -> LifeData:
    """A published data set by name, such as "mathcad", "bofors" or "brake_drums"."""
    if not isinstance(name, str) or name not in UNITS:
        raise DataError(f"There is no example {name!r}. The examples are {', '.join(UNITS)}.")
    with (bundled("data") / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    intervals = [(float(row["lower"]), float(row["upper"])) for row in rows]
    return LifeData(intervals=intervals, interval_counts=[int(row["count"]) for row in rows], unit=UNITS[name])
