"""What the set bounds_and_decision tells its students, and how they go wrong in it."""

import re

import weibull_lab as wl


def claims(v):
    (name,) = (name for name in vars(v) if re.fullmatch(r"b\d+", name))  # the B-life that this version asks for
    exact = wl.confidence_bounds(v.fit, name.upper(), method="likelihood_ratio", **v.asked).lower
    step = v.trials[0]
    return {
        "8 or more failed, and 4 or more survive": v.failures.size >= 8 and v.suspensions.size >= 4,
        "the profile peaks next to the estimate": abs(v.trials[v.profile.argmax()] - getattr(v, name)) <= step,
        "and a hair below the fit": 0 <= v.fit.log_likelihood - v.profile.max() < 0.01,
        "the bound is the library's, to about one step": abs(v.lower - exact) <= 1.1 * step and v.lower > step,
        "a weaker design scatters more": v.lower_shape < v.shape,
        "the requirement lies among the trials": step < v.required < v.trials[-1],
        "the second test runs past the requirement": v.test_length > v.required,
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("estimate", ", suspensions=suspensions", ""),
    ("estimate", "failures=failures, suspensions=suspensions", "[*failures, *suspensions]"),
    ("profile", "np.concatenate([failures, suspensions])", "failures"),
    ("bound", "0.821", "1.353"),
    ("methods", '"lower"', '"both"'),
    ("plan", "(rigs * np.log(0.9))", "np.log(0.9)"),
    ("plan", " ** rigs", ""),
]

# By step, the most that library calls give in place of the work by hand. No result holds a profile, so Fisher's
# parabola stands in for it.
LIBRARY = {
    "profile": """
se = np.log(b10 / wl.confidence_bounds(fit, "B10", sides="lower", method="fisher").lower) / 1.2816
profile = fit.log_likelihood - np.log(trials / b10) ** 2 / (2 * se**2)
best_shapes = np.full(200, fit.shape)
""",
    "bound": """
exact = wl.confidence_bounds(fit, "B10", sides="lower", method="likelihood_ratio").lower
lower = trials[trials >= exact].min()
margin = lower / required
lower_shape = wl.confidence_bounds(fit, "shape", sides="lower", method="likelihood_ratio").lower
""",
}

# The step, an answer, and a slip that the student's own check must catch.
UNIT_SLIPS = [
    ("estimate", "scale", "1000 * scale"),
    ("estimate", "b10", "1000 * b10"),
    ("estimate", "b10", "b10 / 1000"),
    ("profile", "profile", "profile - profile.max()"),
    ("profile", "profile", "-profile"),
    ("profile", "best_shapes", "hill.argmax(axis=1)"),
    ("bound", "lower", "1000 * lower"),
    ("bound", "margin", "100 * margin"),
    ("bound", "required_drop", "-required_drop"),
    ("methods", "fisher_lower", "1000 * fisher_lower"),
    ("plan", "test_length", "1000 * test_length"),
    ("plan", "pass_chance", "100 * pass_chance"),
]
