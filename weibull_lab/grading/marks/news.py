"""What the instructor is told of marks that are no longer as they were counted."""

from .record import Entry, Place
from .table import CLEAR, set_of


def of_lost(lost: list[Place]) -> str:
    names = [f"{place} (comment)" if place.column == "comment" else str(place) for place in lost]
    return (
        f"WARNING: marks.csv had lost {len(lost)} of the entries that were counted before, as when an "
        f"older copy is saved over it. These are back: {'; '.join(names)}. "
        f"To take one away, type {CLEAR} in its cell."
    )


def of_withdrawn(zeros: list[Place]) -> list[str]:
    return [
        f"Changed: {student}, {name}: a file has turned up, so the zeros given without one are taken away. "
        "Any comment stays until you change it."
        for student, name in dict.fromkeys(set_of(place.key) for place in zeros)
    ]


def of_change(place: Place, counted: str, entry: Entry) -> list[str]:
    old, new = counted or "nothing", entry.value or "nothing"
    if entry.value in entry.former and not entry.marker:
        return [
            f"WARNING: {place} is back from {old!r} to the earlier {new!r}, which now counts. "
            f"If an older marks.csv was saved over it, enter the later value again ({CLEAR} for nothing)."
        ]
    return [f"Changed: {place}, from {old} to {new}"] if place.column == "points" else []
