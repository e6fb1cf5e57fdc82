"""What a bound says of itself: how far its method can be trusted, and how far it lies from the data.

The percentages are those of benchmarks/calibration.py, rounded towards caution.
"""

import numpy as np

from .bootstrap import Bootstrap
from .conditional import undated_share
from .engine.simulation import stopped_by_count
from .quantities import Quantity
from .results import Fit, with_unit
from .rounding import Rounding

# for each method that rests on many failures: (fewer failures than, lowest percentage held)
LOWEST = {
    "fisher": [(3, 40), (10, 55), (30, 75), (100, 80), (1000, 85)],
    "likelihood_ratio": [(3, 50), (10, 65), (30, 80), (1000, 85)],
}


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
    # Rounding matters where a step is not small beside the youngest age. The bootstrap allows for it, but only roughly.
    if rounding.is_likely and (not bootstrap or 2 * rounding.step > fit.data.lower.min()):
        advice = "If these are rounded, or are the times of inspections, give each failure as an interval."
        notes.append(f"{_held(80, 'with coarsely rounded times')} {advice}")
    if fit.shape_held:
        notes.append("These bounds take the held shape as known. They are too narrow if it is in doubt.")
    if bootstrap and bootstrap.searched and quantity.kind in ("shape", "scale", "threshold"):
        notes.append("The three parameters trade off against each other, so these bounds are rough. Use B-lives.")
    return notes


def _held_threshold_notes(fit: Fit, method: str) -> list[str]:
    failures = fit.data.n_failures
    by_count = stopped_by_count(fit.data)
    if method in ("fisher", "likelihood_ratio"):
        lowest = next((percent for fewer_than, percent in LOWEST[method] if failures < fewer_than), None)
        return [] if lowest is None else [f"{_held(lowest, 'with this few failures')} Prefer the default method."]
    if fit.method == "regression" and fit.data.is_grouped:
        return [f"{_held(85, 'for a regression on classes')} Those of fit_mle hold better."]
    if method == "bootstrap" and fit.method == "likelihood" and not by_count and (failures < 8 or fit.data.is_grouped):
        return [f"{_held(80, 'from this bootstrap')} Prefer the default method."]
    if undated_share(fit) > 0.5 and failures < 50:
        return [_held(85, "where most failures are known only to precede an inspection")]
    return []


def _fitted_threshold_notes(fit: Fit, method: str) -> list[str]:
    if method == "fisher":
        return [f"{_held(60, 'by this method with a fitted threshold')} Prefer the default method."]
    if method == "likelihood_ratio":
        return [_held(75, "with a fitted threshold and up to 50 failures")]
    if fit.data.is_grouped:
        return [_held(80, "for a regression on classes with a fitted threshold")]
    return []


def _held(percent: int, where: str) -> str:
    return f"In simulated tests {where}, 90% lower bounds held the truth as little as {percent}% of the time."
