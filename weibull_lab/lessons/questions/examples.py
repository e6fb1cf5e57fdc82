"""Lessons 3 to 6."""

import numpy as np
import scipy

from ... import LifeData, fit_regression, grouped_table, load_example, plotting_points
from .exercises import Exercise


def _threshold(data: LifeData, rule: str = "max_r2", positions: str | None = None, ties: str | None = None) -> float:
    return fit_regression(data, threshold=rule, positions=positions, ties=ties).threshold


def earlier_first_breakdown() -> Exercise:
    data = load_example("mathcad")
    times = [200, *data.failures[1:]]
    mistakes = {
        "That is the original threshold. Change 240 to 200 and fit again.": _threshold(data),
        "The tenth sample is missing. Give it as a suspension at 900.": _threshold(LifeData(times)),
    }
    moral = "One reading moved by 40, and the threshold moved by more. It hangs on the first failure."
    return Exercise(_threshold(LifeData(times, [900])), 'Fit with threshold="max_r2".', mistakes, moral)


def straightness() -> Exercise:
    points = plotting_points(load_example("mathcad"))

    def r_squared(x: np.ndarray) -> float:
        return float(np.corrcoef(x, points.y)[0, 1] ** 2)

    right = r_squared(np.log(points.times - 150))
    mistakes = {
        "That is the correlation. Square it.": np.sqrt(right),
        "Subtract the threshold from the times before you take the logarithm.": r_squared(np.log(points.times)),
        "Take the logarithm of the shifted times.": r_squared(points.times),
    }
    hint = "np.corrcoef(a, b)[0, 1] is the correlation of a and b."
    return Exercise(right, hint, mistakes, arguments=(150,), tolerance=1e-6)


def forgotten_threshold() -> Exercise:
    fit = fit_regression(load_example("mathcad"), threshold="max_r2", direction="y_on_x")
    mistakes = {
        "That is the flawed figure. What does its horizontal axis measure?": fit.model.b_life(10) - fit.threshold
    }
    moral = "A reading from a shifted plot is an age beyond the threshold."
    return Exercise(fit.model.b_life(10), "Read the label of the shifted plot's time axis.", mistakes, moral)


def without_the_strongest() -> Exercise:
    data = load_example("bofors")
    fewer = LifeData(data.failures[:-6])
    mistakes = {
        "That is the threshold of all 389. Leave out the six at 42.": _threshold(data, "max_r2", "mean", "highest"),
        'Those are the defaults. Pass positions="mean" and ties="highest".': _threshold(fewer),
        'Keep the tie rule of this lesson: ties="highest".': _threshold(fewer, "max_r2", "mean", "each"),
        'Keep the mean ranks: positions="mean".': _threshold(fewer, "max_r2", "benard", "highest"),
    }
    moral = "Six strong specimens moved the threshold far more than the solvers in Table 5 differ."
    hint = "Build LifeData from the first nine strengths, with their counts as failure_counts."
    return Exercise(_threshold(fewer, "max_r2", "mean", "highest"), hint, mistakes, moral, tolerance=0.0005)


def strength_at_percent() -> Exercise:
    y = np.log10(np.log10(1 / 0.99))
    mistakes = {
        "Add the threshold back.": 10 ** (0.9 + 0.35 * y),
        "This line's axis uses log10 twice, with no natural logarithm.": 30
        + 10 ** (0.9 + 0.35 * np.log10(-np.log(0.99))),
        "X is log10 of the shifted strength. Undo the logarithm.": 30 + 0.9 + 0.35 * y,
    }
    hint = "Turn p into Y, Y into X with the line, and X into a strength."
    return Exercise(30 + 10 ** (0.9 + 0.35 * y), hint, mistakes, arguments=(0.01, 0.35, 0.9, 30), tolerance=1e-6)


def ten_points_or_389() -> Exercise:
    mistakes = {
        "The shape tells of the scatter. Look at where the first point is plotted, and at Table 1.": "a",
        "The two directions hardly differ here. Look at how many specimens the fit thinks it has.": "c",
    }
    moral = "Without the counts, the heights are i/11, and not the running total over 390."
    return Exercise("b", "Choose a, b or c.", mistakes, moral)


def fewer_early_drums() -> Exercise:
    drums = load_example("brake_drums")
    data = LifeData.grouped(grouped_table(drums).edges, [7, 15, *drums.count[2:]])
    mistakes = {
        "That is the original data's threshold. Change the first two counts.": _threshold(drums, "zero_curvature"),
        'That is the largest R². Ask for threshold="zero_curvature".': _threshold(data),
    }
    moral = "Two drums in 65 changed class, and the threshold moved by thousands of kilometres."
    return Exercise(_threshold(data, "zero_curvature"), "Use wl.LifeData.grouped.", mistakes, moral, tolerance=0.001)


def three_point_formula() -> Exercise:
    mistakes = {
        "Check the sign: the fraction is subtracted from t2.": 200 + 11900 / 100,
        "That is the fraction alone. Subtract it from t2.": 11900 / 100,
    }
    hint = "Put brackets round the whole numerator and the whole denominator."
    return Exercise(200 - 11900 / 100, hint, mistakes, arguments=(130, 200, 370), tolerance=1e-6)


def old_drums_are_safer() -> Exercise:
    table = grouped_table(load_example("brake_drums"))
    mistakes = {
        "That divides by all 65 drums. Only those still running can fail.": table.density[5] / table.density[2],
        "Turn the ratio over: the sixth class over the third.": table.hazard[2] / table.hazard[5],
    }
    moral = "Few drums fail late because few are left. Each of them is in far more danger."
    return Exercise(table.hazard[5] / table.hazard[2], "Compare the two hazards.", mistakes, moral, tolerance=0.02)


def kolmogorov_at_five_percent() -> Exercise:
    mistakes = {
        "That is λ. Divide it by the square root of n.": scipy.special.kolmogi(0.05),
        "n is the number of drums, not of classes.": scipy.special.kolmogi(0.05) / np.sqrt(7),
        "That is the limit at α = 0.20.": scipy.special.kolmogi(0.2) / np.sqrt(65),
    }
    moral = "A smaller α gives a wider limit: the test gets easier to pass, not harder."
    return Exercise(scipy.special.kolmogi(0.05) / np.sqrt(65), "Use stats.kstwobign.isf(0.05).", mistakes, moral)


def pearson_p_value() -> Exercise:
    observed, expected = np.array([12.0, 30, 25, 8, 5]), np.array([10.0, 25, 28, 11, 6])
    squares = (observed - expected) ** 2
    statistic = (squares / expected).sum()
    mistakes = {
        "That is the statistic. Go on to its p-value.": statistic,
        "Divide by the expected counts, not the observed ones.": scipy.special.chdtrc(2, (squares / observed).sum()),
        "The total fixes one count, so take one more degree of freedom off.": scipy.special.chdtrc(3, statistic),
        "Each fitted parameter costs a degree of freedom.": scipy.special.chdtrc(4, statistic),
        "That is the area to the left. The p-value is the area to the right.": scipy.special.chdtr(2, statistic),
    }
    hint = "Find χ² and the degrees of freedom, then use stats.chi2.sf."
    return Exercise(scipy.special.chdtrc(2, statistic), hint, mistakes, arguments=(observed, expected, 2))


def meaning_of_p() -> Exercise:
    mistakes = {
        "A p-value is computed by assuming the model, so it cannot be the chance that the model is true.": "a",
        "The normal passed too, and it has no threshold.": "b",
        "With many more drums, a small flaw in the model would show. Passing now promises nothing.": "d",
    }
    return Exercise("c", "Choose a, b, c or d.", mistakes, "The data does not contradict the model. That is all.")
