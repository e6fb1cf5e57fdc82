"""What the set modes_and_models tells its students, and how they go wrong in it."""

import numpy as np

import weibull_lab as wl

from .bounds import clear


def claims(v):
    bounds = [v.weibull_lower, v.lognormal_lower]
    usual = [wl.confidence_bounds(fit, "B1", sides="lower").lower for fit in (v.wear, v.lognormal)]
    b1, b50 = v.lognormal.model.b_life([1, 50]) / v.wear.model.b_life([1, 50])
    aic = wl.compare_models(v.wear.data).aic
    return {
        "no two ages are equal, and the oldest pump runs": np.diff(v.ages).min() > 0 and not v.failed[-1],
        "most failures are bearings": v.worn.sum() > v.leaked.sum() >= 12,
        "one hazard falls, and the other rises": v.leak_shape < 0.95 and v.wear_shape > 2,
        "the product stays near the staircase": np.median(np.abs(v.product - v.surviving)) < 0.05,
        "the seal rules at the warranty": v.with_new_bearing > 1.9 * v.with_new_seal,
        "the bearing rules at the oldest ages": v.bearing(v.ages[-1]) < v.seal(v.ages[-1]),
        "a new bearing cannot keep the promise": v.with_new_bearing > 1.9,
        "the exponential is out, and both others are in": v.gaps[0] > 10 and v.gaps[1:].max() < 3.1,
        "the AICs are the library's": np.allclose(v.aic, [aic["exponential"], aic["weibull"], aic["lognormal"]]),
        "the models agree at the median, and part in the tail": abs(b50 - 1) < 0.1 and b1 > 1.1,
        "the Weibull's bound decides": v.weibull_lower < v.lognormal_lower,
        "the warranty is 5% clear of each bound": clear(v.warranty, bounds + usual, 0.05),
        "the default bounds give the same verdict": np.array_equal(*(np.less(v.warranty, b) for b in (bounds, usual))),
        "the plot shows both bounds": v.warranty / 10 < min(bounds) and max(bounds) < v.ages[-1],
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("staircase", "at_risk[failed]", "np.arange(failed.sum() + 1, 1, -1)"),  # running pumps left out
    ("staircase", "ages.size - np", "ages.size + 1 - np"),
    ("modes", "ages[~worn]", "ages[~(leaked | worn)]"),  # the other mode's failures left out
    ("modes", "ages[~leaked]", "ages[~(leaked | worn)]"),
    ("cures", "seal(ages[leaked | worn]) * bearing", "-1 + seal(ages[leaked | worn]) + bearing"),
    ("cures", "with_new_seal, with_new_bearing =", "with_new_bearing, with_new_seal ="),
    ("models", " + wear_suspensions.sum()", ""),
    ("models", "[1, 2, 2]", "[2, 2, 2]"),
    ("bounds", '"lower"', '"both"'),
    ("bounds", "min(", "max("),
]
