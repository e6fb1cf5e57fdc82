"""What the set bounds_and_decision tells its students, and how they go wrong in it."""

import weibull_lab as wl


def claims(v):
    exact = wl.confidence_bounds(v.fit, "B10", sides="lower", method="likelihood_ratio").lower
    step = v.trials[0]
    return {
        "8 or more failed, and 4 or more survive": v.failures.size >= 8 and v.suspensions.size >= 4,
        "the profile peaks next to B10": abs(v.trials[v.profile.argmax()] - v.b10) <= step,
        "and a hair below the fit": 0 <= v.fit.log_likelihood - v.profile.max() < 0.01,
        "the bound is the library's, to one step": abs(v.lower - exact) <= step and v.lower > step,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [("bound", "0.821", "1.353"), ("methods", '"lower"', '"both"')]
