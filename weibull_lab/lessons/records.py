"""What a problem set's checks found, kept until `grade` fetches it. A student's own checks use recording.py."""

import json
from typing import Any

import numpy as np

from ..core.data.life_data import LifeData
from .answer import in_short
from .credit import Outcome

MOST_GIVEN = 99  # numbers of one given array that the marker sees

_found: dict[str, Any] = {}


def fetch() -> str:
    """All that was found since the last call, as JSON."""
    text = json.dumps(_found)
    _found.clear()
    return text


def note_given(data: dict[str, Any]) -> dict[str, str]:
    described = {name: _described(value, MOST_GIVEN) for name, value in data.items()}
    _found.setdefault("given", {}).update(described)
    return described


def note_answers(outcomes: list[Outcome], right: dict[str, Any]) -> None:
    _found["longest"] = max((np.size(right.get(outcome.name, 0)) for outcome in outcomes), default=0)
    _found["answers"] = [
        {
            "name": outcome.name,
            "value": "" if outcome.value is None else _described(outcome.value),
            "right": _described(right.get(outcome.name)),
            "credit": outcome.credit,
            "slip": outcome.slip,
            "followed": outcome.followed,
        }
        for outcome in outcomes
    ]


def note(**found: Any) -> None:
    _found.update(found)


def _described(value: Any, most: int = 9) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name}: {_described(each, most)}" for name, each in value.items())
    if isinstance(value, LifeData):
        return f"failures {_described(value.failures, most)}, suspensions {_described(value.suspensions, most)}"
    try:
        numbers = np.array(value, dtype=float)
    except (TypeError, ValueError):
        return str(value)[:500]
    if numbers.ndim == 0:
        return f"{numbers:.6g}"
    if numbers.ndim > 1 and numbers.size <= most:
        return " ".join(_described(row, most) for row in numbers)
    return in_short(numbers, most, digits=6 if most == MOST_GIVEN else 4)
