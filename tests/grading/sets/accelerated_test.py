"""What the set accelerated_test tells its students, and how they go wrong in it."""

import numpy as np

from .bounds import clear


def claims(v):
    laws, bounds = [v.power, v.exponential], [v.power_lower, v.exponential_lower]
    tests = [v.power.shape_test, v.power.law_test, v.exponential.law_test]
    apart = [v.power.at(volts).model.b_life(10) / v.exponential.at(volts).model.b_life(10) for volts in v.levels]
    return {
        "each level has 6 or more failures": min(data.n_failures for data in v.levels.values()) >= 6,
        "some outlast the test": v.levels[min(v.levels)].n_suspensions >= 2,
        "the scale falls at every step": np.diff(v.scales).max() < 0,
        "the common shape lies inside the search": 0.6 < v.common_shape < 5.9,
        "the p-values are the library's": np.allclose(
            [v.shape_p, v.power_p, v.exponential_p], [test.p_value for test in tests], rtol=1e-5
        ),
        "every test passes, at 10% too": all(min(test.p_value, test.corrected_p_value) > 0.1 for test in tests),
        "AIC leaves both laws in": 2 * np.ptp([law.log_likelihood for law in laws]) < 4,
        "the supplier's B10 is above the requirement": v.power_years > 1.05 * v.required,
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
    ("parallel", "2 * (separate", "(separate"),
    ("laws", "drops = parallel", "drops = separate"),
    ("laws", "5 - 3", "1"),
    ("use", " + 273.15", ""),
    ("use", "np.log(use_volts)", "np.log10(use_volts)"),
    ("use", " * (-np.log(0.9)) ** (1 / law.shape)", ""),
    ("bounds", '"lower"', '"both"'),
    ("bounds", " * cooling", ""),
    ("bounds", "min(", "max("),
]
SPOIL_A_HELPER = ["alone"]
