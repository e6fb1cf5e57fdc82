"""How far to trust the bounds and tests of part four. The percentages are from benchmarks/field_calibration.py."""

from collections.abc import Sequence

from ..data.life_data import LifeData
from ..errors import Note

FEW = 15  # failures
OPEN = Note("The data hardly limits how widely the lives scatter, so these bounds are only a rough guide.")


def bound_notes(data: LifeData, is_open: bool) -> list[Note]:
    if is_open:
        return [OPEN]
    if data.n_failures < FEW:
        return [Note(f"With fewer than {FEW} failures, simulated 90% bounds of this kind held 88% to 94% of the time.")]
    return []


def comparison_notes(groups: Sequence[LifeData]) -> list[Note]:
    if min(data.n_failures for data in groups) >= FEW:
        return []
    cause = (
        f"With fewer than {FEW} failures in a group, a real difference is easily missed, "
        "and the textbook's p-values are often too small."
    )
    return [Note(cause, "Go by the bounds, and by the p-values that allow for few failures.")]


def forecast_notes(data: LifeData, is_open: bool) -> list[Note]:
    if is_open:
        return [OPEN]
    if data.n_failures < FEW:
        return [Note(f"With fewer than {FEW} failures, simulated 90% upper bounds held 91% to 94% of the time.")]
    return []
