"""Lessons 0 to 2."""

import numpy as np

from ... import Weibull, fit_regression, load_example
from .exercises import Exercise


def _bearings() -> Weibull:
    return fit_regression(load_example("ball_bearings")).model


def bearing_b1() -> Exercise:
    model = _bearings()
    mistakes = {
        "b_life takes a percentage, so one in a hundred is 1, not 0.01.": model.b_life(0.01),
        "That is the time by which 99% have failed. A B-life counts failures, not survivors.": model.b_life(99),
        "That is still B10. Change the percentage.": model.b_life(10),
    }
    moral = "It lies below the first failure of the test, so it rests on the model alone."
    return Exercise(model.b_life(1), "Call fit.model.b_life with the percentage that may fail.", mistakes, moral)


def bearings_running() -> Exercise:
    model = _bearings()
    mistakes = {
        "That is how many have failed. You want the others.": 500 * model.cdf(100),
        "That is the fraction still running. Multiply it by the number of bearings.": model.reliability(100),
    }
    return Exercise(500 * model.reliability(100), "Multiply 500 by the reliability at 100.", mistakes, tolerance=0.01)


def warranty_at_the_mean() -> Exercise:
    model = _bearings()
    mistakes = {
        "Give a percentage, from 0 to 100.": model.cdf(model.mean),
        "That is the share that outlives the warranty.": 100 * model.reliability(model.mean),
        "Half fail by the median. The mean is another age: put it into the cdf.": 50,
    }
    moral = "Over half come back. A mean life is no safe life."
    return Exercise(100 * model.cdf(model.mean), "Put fit.model.mean into fit.model.cdf.", mistakes, moral, None, 0.01)


def b10_with_threshold() -> Exercise:
    model = Weibull(shape=1.5, scale=2000, threshold=300)
    mistakes = {
        "That is the age beyond the threshold. Add the threshold back.": model.b_life(10) - 300,
        "That is the age at which 10% survive. B10 is where 10% have failed.": model.b_life(90),
        "b_life takes a percentage: 10, not 0.1.": model.b_life(0.1),
    }
    return Exercise(model.b_life(10), "Use the formula for a B-life with p = 0.10.", mistakes)


def mission_risk() -> Exercise:
    model = Weibull(shape=3, scale=1000)
    now, later = model.reliability([800, 900])
    mistakes = {
        "That counts out of all new units. Divide by the share that reached this age.": now - later,
        "That is the chance of surviving the mission. You want its complement.": later / now,
        "That is the risk for a new unit. This one is already old.": model.cdf(100),
        "That includes the failures before this age, which this unit has escaped.": 1 - later,
    }
    hint = "Of the share R(age) that is running, the share R(age + mission) gets through."
    return Exercise(1 - later / now, hint, mistakes, arguments=(model, 800, 100))


def replacing_early_failures() -> Exercise:
    mistakes = {
        "That holds when the hazard rises. Which way does it go at a shape of 0.7?": "a",
        "That holds only at a shape of exactly 1, where age does not matter.": "b",
    }
    moral = "The hazard falls with age, so each swap trades a proven board for a risky one."
    return Exercise("c", "Choose a, b or c.", mistakes, moral)


def hazen_shape() -> Exercise:
    data = load_example("ball_bearings")
    mistakes = {
        "That is Benard's shape. Change the plotting positions.": fit_regression(data).shape,
        "That is Y on X. Keep X on Y.": fit_regression(data, positions="hazen", direction="y_on_x").shape,
    }
    moral = "Hazen spreads the outer points further up and down, which steepens the line."
    return Exercise(fit_regression(data, positions="hazen").shape, 'Pass positions="hazen".', mistakes, moral)


def scale_from_line() -> Exercise:
    mistakes = {
        "That is ln(scale). One more step.": 4.5,
        "Check the sign: the intercept is minus shape times ln(scale).": np.exp(-4.5),
        "These are natural logarithms, so undo them with np.exp.": 10**4.5,
        "Divide the intercept by the slope before you exponentiate.": np.exp(9),
    }
    return Exercise(np.exp(4.5), "Find the x at which y = 0, then turn it into a time.", mistakes, arguments=(2, -9))


def mixed_logarithms() -> Exercise:
    data = load_example("ball_bearings")
    shape = fit_regression(data, direction="y_on_x").shape
    mistakes = {
        "That is the flawed slope. Compare the logarithms on the two axes.": shape * np.log(10),
        "Right repair, but that is X on Y. Keep the colleague's direction.": fit_regression(data).shape,
    }
    moral = "Mixing log10 and ln multiplies the slope by ln(10) = 2.3, and R² gives no warning."
    return Exercise(shape, "Use the same kind of logarithm for x and for the outer one of y.", mistakes, moral)
