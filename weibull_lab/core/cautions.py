"""What a bound says of itself: how far its method can be trusted, and how far it lies from the data.

The percentages are those of benchmarks/calibration.py, rounded towards caution.
"""

import numpy as np

from .bootstrap import Bootstrap
from .quantities import Quantity
from .results import Fit, with_unit
from .rounding import Rounding


def clipping_notes(side: str, found: float, reported: float, estimate: float) -> list[str]:
    if np.isclose(found, reported, rtol=1e-9, atol=0):
        return []
    gave = f"The method gave {found:.4g} for the {side} bound"
    if reported == 0:
        return [f"{gave}. It is shown as 0, since no life is negative: this fit promises nothing here."]
    if reported == estimate:
        return [f"{gave}, on the wrong side of the estimate, which is biased. The bound is widened to the estimate."]
    return [f"{gave}. It is shown as the first failure, since a threshold cannot lie beyond that."]


def range_notes(fit: Fit, name: str, quantity: Quantity, estimate: float) -> list[str]:
    """Whether the answer lies far outside the ages, or the fractions failed, that the test saw."""
    data = fit.data
    if quantity.kind in ("shape", "threshold"):
        return []
    if quantity.kind == "reliability":
        name, age, failed = "This age", quantity.at, 1 - estimate
    elif quantity.kind == "scale":
        name, age, failed = "The scale", fit.threshold + estimate, 1 - np.exp(-1)
    else:
        age, failed = estimate, -np.expm1(-np.exp(quantity.at))
    rests = "The bounds assume that the model still holds there, which the data cannot check."
    if age > 2 * data.oldest:
        oldest = with_unit(data.oldest, data.unit)
        times = float(f"{age / data.oldest:.2g}")
        return [f"{name} is {times:,.10g} times the age of the oldest unit, {oldest}. {rests}"]
    if age > 0 and failed * data.n < 0.05:
        return [f"{name} lies far below the first failure that {data.n:,} units can be expected to show. {rests}"]
    return []


def method_notes(fit: Fit, method: str, quantity: Quantity, bootstrap: Bootstrap | None) -> list[str]:
    notes = _held_threshold_notes(fit, method) if fit.threshold_rule == "held" else _fitted_threshold_notes(fit, method)
    if bootstrap and bootstrap.kept < 0.95 * bootstrap.samples:
        lost = 1 - bootstrap.kept / bootstrap.samples
        notes.insert(0, f"{lost:.0%} of the simulated samples had no fit and are left out. The bounds are rough.")
    rounding = Rounding.of(fit.data)
    if rounding.is_likely and bootstrap:
        notes.append(f"Many times are tied, so simulated times are rounded to steps of {rounding.step:g}.")
    elif rounding.is_likely:
        notes.append(
            "Many times are tied, and these bounds take them as exact. If they are the times of inspections, the "
            "bounds are too hopeful: give each failure as an interval."
        )
    if fit.shape_held:
        notes.append("These bounds take the held shape as known. They are too narrow if it is in doubt.")
    if bootstrap and bootstrap.searched and quantity.kind in ("shape", "scale", "threshold"):
        notes.append("The three parameters trade off against each other, so these bounds are rough. Use B-lives.")
    return notes


def _held_threshold_notes(fit: Fit, method: str) -> list[str]:
    return []


def _fitted_threshold_notes(fit: Fit, method: str) -> list[str]:
    return []
