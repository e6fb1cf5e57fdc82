"""Failures whose label names no one mode: "Unknown" may be of any mode, and "Leak/Wear" of either."""

import re
from collections.abc import Collection

from .rows import Name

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


def _spelling(label: Name) -> str:
    return str(label).strip().casefold()
