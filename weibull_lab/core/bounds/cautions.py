"""What a bound says of itself: how far its method can be trusted, and how far it lies from the data.

The percentages are the lowest in benchmarks/calibration.py, rounded down.
"""

import numpy as np

from ..advice import Advice
from ..data.life_data import LifeData
from ..data.rounding import Rounding
from ..errors import Note
from ..models.fit import Fit
from ..wording import with_unit
from .bootstrap import Bootstrap
from .conditional import has_dated_failures
from .quantities import Quantity

# for each method that rests on many failures: (fewer failures than, lowest percentage held)
LOWEST = {
    "fisher": [(3, 45), (10, 55), (30, 75), (100, 80), (1000, 85)],
    "likelihood_ratio": [(3, 60), (10, 65), (30, 80), (1000, 85)],
}
LOWEST_WITH_LATE_ENTRY = {"likelihood_ratio": 80, "conditional": 85, "bootstrap": 85, "fisher": 75}
PREFER_DEFAULT = "Prefer the default method."


def clipping_notes(side: str, found: float, reported: float, estimate: float) -> list[Note]:
    """Whether the limit that is reported differs from the one that the method found."""
    if found == reported or abs(found - reported) <= 1e-9 * max(estimate, reported):
        return []
    gave = f"The method gave {found:.4g} for the {side} bound"
    if reported == 0:
        return [Note(f"{gave}. It is shown as 0, since no life is negative: this fit promises nothing here.")]
    if reported == estimate:
        return [Note(f"{gave}, on the wrong side of the estimate, which is biased. It is widened to the estimate.")]
    return [Note(f"The method's {side} bound lies beyond the first failure. It is shown as the first failure.")]


def range_notes(fit: Fit, name: str, quantity: Quantity, estimate: float) -> list[Note]:
    """Whether the answer lies far outside the ages, or the fractions failed, that the test saw."""
    if quantity.kind in ("shape", "threshold"):
        return []
    if quantity.kind == "reliability":
        name = "This age"
        time = quantity.time
    elif quantity.kind == "scale":
        name = "The scale"
        time = fit.threshold + estimate
    else:
        time = estimate
    return distance_notes(fit.data, name, time, fit.model.cdf(time))


def distance_notes(data: LifeData, name: str, time: float, fraction: float) -> list[Note]:
    unchecked = "The bounds assume that the model still holds there, which the data cannot check."
    if time > 2 * data.oldest:
        factor = float(f"{time / data.oldest:.2g}")
        oldest = with_unit(data.oldest, data.unit)
        return [Note(f"{name} is {factor:,.10g} times the age of the oldest unit, {oldest}. {unchecked}")]
    if time < (youngest := data.entry[data.count > 0].min()):
        return [Note(f"{name} lies below the youngest entry age, {with_unit(youngest, data.unit)}. {unchecked}")]
    if time > 0 and data.n * fraction < 0.05:
        below = f"{name} lies far below the first failure that {data.n:,} units can be expected to show."
        return [Note(f"{below} {unchecked}")]
    return []


def simulation_notes(bootstrap: Bootstrap, quantity: Quantity) -> list[Note]:
    notes = []
    lost = 1 - bootstrap.kept / bootstrap.simulation.samples
    if lost > 0.05:
        notes.append(Note(f"{lost:.0%} of the simulated samples had no fit and are left out. The bounds are rough."))
    rounding = Rounding.of(bootstrap.fit.data)
    if rounding.is_likely:
        notes.append(Note(f"Many times are tied, so simulated times are rounded to steps of {rounding.step:g}."))
    if not bootstrap.fit.threshold_held and quantity.kind in ("shape", "scale", "threshold"):
        traded = "The three parameters trade off against each other, so these bounds are rough."
        notes.append(Note(traded, "Use B-lives."))
    return notes


def method_notes(fit: Fit, method: str) -> list[Note]:
    notes = _held_threshold_notes(fit, method) if fit.threshold_held else _fitted_threshold_notes(fit, method)
    if fit.data.has_late_entry and fit.threshold_held and not fit.shape_held:
        notes = _late_entry_notes(fit, method)
    if _rounding_matters(fit.data, method):
        tied = (
            "Many times are tied. If they are the times of inspections, these bounds are too high, and more units "
            f"make that worse. {_held(80, 'with coarsely rounded times')}"
        )
        notes.append(Note(tied, "In either case, give each failure as an interval."))
    if fit.shape_held:
        notes.append(Note("These bounds take the held shape as known. They are too narrow if it is in doubt."))
    if fit.threshold_held and fit.threshold != 0:
        known = "These bounds take the held threshold as known. They are far too narrow if it came from this data."
        notes.append(Note(known))
    return notes


def _rounding_matters(data: LifeData, method: str) -> bool:
    rounding = Rounding.of(data)
    if not rounding.is_likely:
        return False
    if method == "bootstrap":  # it allows for rounding, but only roughly if a step is not small beside the youngest age
        return 2 * rounding.step > data.first_failure
    times, count = data.lower[data.is_exact], data.count[data.is_exact]
    error_of_mean = np.sqrt(np.cov(times, fweights=count) / count.sum())
    return bool(rounding.step > min(error_of_mean / 2, data.first_failure / 20))


def _held_threshold_notes(fit: Fit, method: str) -> list[Note]:
    data = fit.data
    if method == "likelihood_ratio" and not has_dated_failures(fit):
        return [Note(_held(80, "whose failures were known only to precede an inspection"))]
    for fewer_than, percent in LOWEST.get(method, []):
        if data.n_failures < fewer_than:
            return [Note(_held(percent, "with this few failures"), PREFER_DEFAULT)]
    if fit.method == "regression" and data.is_grouped:
        return [Note(_held(85, "with a regression on classes"), Advice.MLE_HOLDS_BETTER)]
    is_thin = data.is_grouped or (data.n_failures < 8 and not data.is_stopped_by_count)
    if fit.method == "likelihood" and method == "bootstrap" and is_thin:
        return [Note(_held(80, "with this bootstrap and thin data"), PREFER_DEFAULT)]
    is_a_young_fleet = data.n_failures < min(15, data.n / 5) and np.count_nonzero(data.is_suspended) > 1
    if fit.method == "likelihood" and is_a_young_fleet and not fit.shape_held:
        return [Note(_held(87, "of a fleet of mixed ages with few failures"))]
    return []


def _late_entry_notes(fit: Fit, method: str) -> list[Note]:
    """These percentages are the lowest in benchmarks/late_entry.py."""
    if fit.data.n_failures >= 1000:
        return []
    held = _held(LOWEST_WITH_LATE_ENTRY[method], "with late entry")
    return [Note(held, PREFER_DEFAULT if method == "fisher" else "")]


def _fitted_threshold_notes(fit: Fit, method: str) -> list[Note]:
    if method == "fisher":
        return [Note(_held(75, "of 50 units with a fitted threshold"), PREFER_DEFAULT)]
    if method == "likelihood_ratio":
        return [Note(f"{_held(80, 'of 20 and 50 units with a fitted threshold')} More failures help, but slowly.")]
    if fit.data.is_grouped:
        return [Note(_held(80, "with classes and a fitted threshold"))]
    if fit.method == "likelihood" and fit.data.n_failures < 100:
        held = _held(80, "with a likelihood threshold and 10 to 50 failures")
        return [Note(held, "Those of a regression hold better.")]
    return []


def _held(percent: int, where: str) -> str:
    return f"In simulated tests {where}, 90% lower bounds held the truth as little as {percent}% of the time."
