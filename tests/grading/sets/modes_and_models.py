"""What the set modes_and_models tells its students, and how they go wrong in it."""

import numpy as np

import weibull_lab as wl

from .bounds import clear


def claims(v):
    bounds = [v.weibull_lower, v.lognormal_lower]
    promised = round(100 * v.wear.model.cdf(v.weibull_life), 6)  # the percentage of this version's B-life
    leaking, wearing = 100 * (1 - v.seal(v.warranty)), 100 * (1 - v.bearing(v.warranty))
    usual = [wl.confidence_bounds(fit, f"B{promised:g}", sides="lower").lower for fit in (v.wear, v.lognormal)]
    b1, b50 = v.lognormal.model.b_life([1, 50]) / v.wear.model.b_life([1, 50])
    aic = wl.compare_models(v.wear.data).aic
    return {
        "no two ages are equal, and the oldest pump runs": np.diff(v.ages).min() > 0 and not v.failed[-1],
        "most failures are bearings": v.worn.sum() > v.leaked.sum() >= 12,
        "one hazard falls, and the other rises": v.leak_shape < 0.95 and v.wear_shape > 2,
        "the product stays near the staircase": np.median(np.abs(v.product - v.surviving)) < 0.05,
        "the seal causes most failures within the warranty": leaking > 1.9 * wearing,
        "the bearing rules at the oldest ages": v.bearing(v.ages[-1]) < v.seal(v.ages[-1]),
        "a new bearing cannot keep the promise": leaking > 1.9 * promised,
        "the bearing takes over among the pumps' ages": v.ages[0] < v.takeover < v.ages[-1],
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
    ("staircase", "(ages.size - np.arange(ages.size))[failed]", "np.arange(failed.sum(), 0, -1)"),  # no running pumps
    ("staircase", "ages.size - np", "ages.size + 1 - np"),
    ("modes", "ages[~worn]", "ages[~(leaked | worn)]"),  # the other mode's failures left out
    ("modes", "ages[~leaked]", "ages[~(leaked | worn)]"),
    ("cures", "seal(ages[leaked | worn]) * bearing", "-1 + seal(ages[leaked | worn]) + bearing"),
    ("cures", "with_new_seal, with_new_bearing =", "with_new_bearing, with_new_seal ="),
    ("cures", "(1 - 0.8)", "0.8"),
    ("cures", " / bearing(warranty)", ""),
    ("cures", "wear.shape / t * wearing - leak.shape / t * leaking", "wearing - leaking"),
    ("models", "weibull.model.b_life(1)", "weibull.model.b_life(0.01)"),
    ("models", " + np.sum(wear_suspensions)", ""),
    ("models", "[1, 2, 2]", "[2, 2, 2]"),
    ("bounds", '"lower"', '"both"'),
    ("bounds", "min(", "max("),
]

# The most that the library's results offer in place of a step that is by hand, with the helpers that later steps use.
LIBRARY = {
    "staircase": """
failed = leaked | worn
surviving = 1 - wl.kaplan_meier(wl.LifeData(ages[failed], ages[~failed])).fractions
""",
    "cures": """
pump = wl.fit_modes({"leak": leak.data, "wear": wear.data}).model
product, as_built = pump.reliability(ages[leaked | worn]), 100 * pump.cdf(warranty)
with_new_seal, with_new_bearing = 100 * wear.model.cdf(warranty), 100 * leak.model.cdf(warranty)
""",
}

# The step, an answer, and a slip of unit or form that the student's own check must catch.
UNIT_SLIPS = [
    ("staircase", "at_risk", "ages.size - np.arange(ages.size)"),
    ("staircase", "surviving", "100 * surviving"),
    ("staircase", "surviving", "1 - surviving"),
    ("modes", "wear_suspensions", "np.flatnonzero(~worn)"),
    ("modes", "wear_scale", "np.log(wear_scale)"),
    ("modes", "wear_scale", "wear_scale / 1000"),
    ("modes", "leak_shape", "leak_scale"),
    ("cures", "product", "100 * product"),
    ("cures", "as_built", "as_built / 100"),
    ("cures", "with_new_bearing", "with_new_bearing / 100"),
    ("cures", "partly_cured", "partly_cured / 100"),
    ("cures", "cure_needed", "100 * cure_needed"),
    ("cures", "takeover", "np.log(takeover)"),
    ("models", "mtbf", "1 / mtbf"),
    ("models", "mu", "np.exp(mu)"),
    ("models", "gaps", "aic"),
    ("models", "gaps", "-gaps"),
    ("bounds", "weibull_lower", "weibull_lower / 1000"),
    ("bounds", "margin", "100 * margin"),
]
