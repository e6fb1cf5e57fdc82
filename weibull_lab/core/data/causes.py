"""Failures that the modes share. "Unknown" may be of any mode, and "Leak/Wear" of either. And a unit that failed of
one mode within an interval was at risk of the others for an unknown time."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from ..errors import Kind, Note
from .rows import Name, Rows

NEGLIGIBLE = 0.1  # of a standard error
_UNKNOWN = re.compile(
    r"[-–—?]*|n/?a|tbd|unk|unbekannt|inconnue?|desconocid[oa]|masked"
    r"|((cause|mode) )?(un|not )(known|determined|identified|specified|classified|recorded|clear)( cause| mode)?"
)
_EITHER = re.compile(r"\s+(?:and/or|or|and)\s+|\s*[/+&,;|]\s*")


def possible_modes(labels: Collection[Name]) -> dict[Name, tuple[Name, ...]]:
    """For each label that failures have, the modes that it may mean. A mode's own label means only itself."""
    known = {_spelling(label): label for label in labels if not _UNKNOWN.fullmatch(_spelling(label))}
    possible = {}
    for label in labels:
        words = _EITHER.split(_spelling(label))
        if _spelling(label) not in known:
            continue
        is_a_list = len(words) > 1 and all(word in known for word in words)
        possible[label] = tuple(dict.fromkeys(known[word] for word in words)) if is_a_list else (label,)
    modes = tuple(label for label, meant in possible.items() if meant == (label,))
    return {label: possible.get(label) or modes or (label,) for label in labels}


def sharing_notes(parts: Mapping[Name, Rows]) -> dict[Name, list[Note]]:
    """For each label that is a mode: a note, if calling the other failures suspensions would move its hazard."""
    possible = possible_modes(parts)
    failures = {label: int(rows.count[rows.upper < np.inf].sum()) for label, rows in parts.items()}
    spans = {label: _time_in_intervals(rows) for label, rows in parts.items()}
    shared = [label for label in parts if possible[label] != (label,)]
    in_intervals = sum(spans.values())
    notes = {}
    for name in (label for label in parts if label not in shared):
        own = parts[name]
        unclaimed = sum(failures[label] for label in shared if name in possible[label])
        time_on_test = own.count @ np.maximum(own.lower - own.entry, 0) + in_intervals / 2
        error = unclaimed / failures[name] + (in_intervals - spans[name]) / 2 / time_on_test
        notes[name] = [_sharing_note(unclaimed)] if error > NEGLIGIBLE / np.sqrt(failures[name]) else []
    return notes


def _sharing_note(unclaimed: int) -> Note:
    cause = "Units that failed of another mode within an interval were at risk of this one for an unknown time."
    if unclaimed:
        cause = f"This mode may have caused {unclaimed:,} of the failures that name no one mode."
    return Note(f"{cause} Only a fit of all the modes together allows for that.", kind=Kind.SHARED_FAILURES)


def _time_in_intervals(rows: Rows) -> float:
    failed = rows.upper < np.inf
    return float(rows.count[failed] @ (rows.upper - np.maximum(rows.lower, rows.entry))[failed])


def _spelling(label: Name) -> str:
    return str(label).strip().casefold()
