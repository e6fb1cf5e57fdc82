"""What the set accelerated_test tells its students, and how they go wrong in it."""

import numpy as np

from .bounds import clear


def claims(v):
    laws, bounds = [v.power, v.exponential], [v.power_lower, v.exponential_lower]
    tests = [v.power.shape_test, v.power.law_test, v.exponential.law_test]
    percent = 100 * v.power.at(v.use_volts).model.cdf(v.power_years * 8760 / v.cooling)  # of this version's B-life
    apart = [np.divide(*(law.at(volts).model.b_life(percent) for law in laws)) for volts in v.levels]
    lives = [(fit.scale, fit.model.b_life(50), fit.model.mean) for fit in v.fits]
    return {
        "each level has 6 or more failures": min(data.n_failures for data in v.levels.values()) >= 6,
        "some outlast the test": v.levels[min(v.levels)].n_suspensions >= 2,
        "the life falls at every step": np.diff(lives, axis=0).max() < 0,
        "the common shape lies inside the search": 0.6 < v.common_shape < 5.9,
        "the p-values are the library's": np.allclose(
            [v.shape_p, v.power_p, v.exponential_p], [test.p_value for test in tests], rtol=1e-5
        ),
        "no term is negative": v.terms.min() > -1e-6,
        "every test passes, at 10% too": all(min(test.p_value, test.corrected_p_value) > 0.1 for test in tests),
        "AIC leaves both laws in": 2 * np.ptp([law.log_likelihood for law in laws]) < 4,
        "the supplier's B-life is above the requirement": v.power_years > 1.05 * v.required,
        "the laws agree in the test": max(max(apart), 1 / min(apart)) < 1.3,
        "in use, the laws differ by more than a bound's margin": v.power_years / v.exponential_years
        > max(v.power_years / v.power_lower, v.exponential_years / v.exponential_lower),
        "the exponential law's bound decides": v.exponential_lower < v.power_lower,
        "the requirement is 10% clear of each bound": clear(v.required, bounds, 0.1),
    }


# The step, a piece of its worked solution, and what a student might write in its place.
MISTAKES = [
    ("alone", "fit_mle(data)", "fit_mle(wl.LifeData(data.failures))"),
    ("alone", "fit_mle", "fit_regression"),
    ("parallel", "8 - 5", "4"),
    ("parallel", "2 * (alone", "(alone"),
    ("parallel", "2 * (parallel", "(parallel"),
    ("laws", "drops = parallel", "drops = parallel + terms.sum() / 2"),  # from the separate lines
    ("laws", "in held]", "in fits]"),
    ("laws", "5 - 3", "1"),
    ("use", "11605 * activation", "-11605 * activation"),
    ("use", "np.log(use_volts)", "np.log10(use_volts)"),
    ("use", " * (-np.log(0.9)) ** (1 / law.shape)", ""),
    ("bounds", '"lower"', '"both"'),
    ("bounds", " * cooling", ""),
    ("bounds", "min(", "max("),
]
SPOIL_A_HELPER = ["alone"]

# The most that the library's results offer in place of a step that is by hand, with the helpers that later steps use.
LIBRARY = {
    "parallel": """
groups = wl.compare_groups(levels)
common_shape, shape_p = groups.shape, groups.shape_test.p_value
terms = handbook_w = groups.shape_test.statistic
""",
    "laws": """
power, exponential = (wl.fit_life_stress(levels, law=law) for law in ("power", "exponential"))
power_slope, exponential_slope = power.slope, exponential.slope
power_p, exponential_p = power.law_test.p_value, exponential.law_test.p_value
""",
}

# The step, an answer, and a slip of unit or form that the student's own check must catch.
UNIT_SLIPS = [
    ("alone", "scales", "scales[::-1]"),
    ("alone", "scales", "np.log(scales)"),
    ("alone", "shapes", "scales"),
    ("parallel", "terms", "terms.sum()"),
    ("parallel", "terms", "-terms"),
    ("parallel", "shape_p", "100 * shape_p"),
    ("laws", "power_slope", "-power_slope"),
    ("laws", "exponential_slope", "power_slope"),
    ("laws", "power_p", "100 * power_p"),
    ("laws", "misses", "np.log(misses)"),
    ("laws", "power_volts", "np.log(power_volts)"),
    ("use", "cooling", "1 / cooling"),
    ("use", "cooling", "np.exp(11605 * activation * (1 / use_celsius - 1 / 85))"),
    ("use", "power_years", "8760 * power_years"),
    ("bounds", "exponential_lower", "8760 * exponential_lower"),
    ("bounds", "margin", "8760 * margin"),
]
