"""Life data in parts: the dict of groups, stress levels or modes that `by` and `modes` return."""

from collections.abc import Iterable, Mapping

import numpy as np

from ..errors import DataError, Note
from .life_data import LifeData, amended, from_rows
from .rows import Fleet, Name, Rows


def checked_parts(parts: object, example: str) -> dict[Name, LifeData]:
    """The argument as a dict, if it holds life data in one unit. `example` is a call that gives such a dict."""
    if not isinstance(parts, Mapping):
        raise DataError(f"Expected a dict of LifeData, not {type(parts).__name__}.", f"Pass one such as {example}.")
    if not parts:
        raise DataError("The dict is empty.", f"Pass one such as {example}.")
    for name, data in parts.items():
        if not isinstance(data, LifeData):
            raise DataError(f"{named(name)} must be LifeData, not {type(data).__name__}.")
    units = sorted({data.unit for data in parts.values()} - {""})
    if len(units) > 1:
        raise DataError(f"The parts have different units: {', '.join(units)}.", "Convert them to one.")
    return dict(parts)


def pooled(parts: Iterable[LifeData]) -> LifeData:
    """All the units together, with each of their notes once."""
    parts = list(parts)
    rows = Rows(
        lower=np.concatenate([data.lower for data in parts]),
        upper=np.concatenate([data.upper for data in parts]),
        count=np.concatenate([data.count for data in parts]),
        entry=np.concatenate([data.entry for data in parts]),
        labels={},
    )
    fleet = Fleet(*map(np.concatenate, zip(*(data.fleet for data in parts))))
    return amended(from_rows(rows, max(data.unit for data in parts), notes_of(parts)), _fleet=fleet)


def notes_of(parts: Iterable[LifeData]) -> list[Note]:
    return list(dict.fromkeys(note for data in parts for note in data.notes))


def was_seen_running(data: LifeData) -> bool:
    """Whether some unit is known to have lasted for a while. If none is, ever shorter lives fit ever better."""
    return bool(data.count[data.lower > data.entry].any())


def plain_name(name: Name) -> str:
    return f"{name:.10g}" if isinstance(name, float) else str(name) or "(empty)"


def named(name: Name) -> str:
    """A name within a sentence."""
    return f"'{name}'" if name and isinstance(name, str) else plain_name(name)


def listed(names: Iterable[Name], most: int = 5) -> str:
    words = [named(name) for name in names]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else words[0]
