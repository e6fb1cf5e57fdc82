"""Lessons 7 to 12."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from ... import LifeData, Weibull, confidence_bounds, fit_mle, fit_regression, load_example, threshold_test
from .exercises import Exercise, same


def rivet_fails_after_all() -> Exercise:
    data = load_example("rivets")
    failures = [*data.failures, 45]
    mistakes = {
        "That is the original fit. Move 45 from the suspensions to the failures.": fit_regression(data).scale,
        "The rivet at 45 is now in both lists.": fit_regression(LifeData(failures, data.suspensions)).scale,
        "The rivets at 10 and 100 are still suspensions. Keep them.": fit_regression(LifeData(failures)).scale,
    }
    moral = "What counts as a failure is an engineering decision, and it moves the answer."
    return Exercise(fit_regression(LifeData(failures, [10, 100])).scale, "Build new LifeData.", mistakes, moral)


def next_rank() -> Exercise:
    mistakes = {
        "That is the step. Add it to the previous rank.": (11 - 2.2) / 6,
        "The denominator is one more than the units still on test.": 2.2 + (11 - 2.2) / 5,
        "The numerator starts from n + 1.": 2.2 + (10 - 2.2) / 6,
    }
    hint = "Share the room that is left, n + 1 - previous, among on_test + 1 gaps."
    return Exercise(2.2 + (11 - 2.2) / 6, hint, mistakes, arguments=(2.2, 5, 10))


def survivors_as_failures() -> Exercise:
    fans = load_example("fans")
    flawed, dropped, right = (
        100 * fit_regression(data).model.cdf(5)
        for data in (LifeData([*fans.failures, *fans.suspensions]), LifeData(fans.failures), fans)
    )
    mistakes = {
        "That is the flawed figure. 58 of those times are not failures.": flawed,
        "That drops the running fans, which is worse. Keep them as suspensions.": dropped,
    }
    moral = "The flawed fit describes how long the fans have been in service, not how long they last."
    return Exercise(right, "Use wl.fit_regression with the suspensions. The unit is 1000 h.", mistakes, moral)


def longer_test() -> Exercise:
    data = load_example("nist")
    longer = LifeData(data.failures, [1000] * 10)
    mistakes = {
        "That is the original shape. Move the suspensions to 1000.": fit_mle(data).shape,
        "That is the regression, which cannot see the change. Use fit_mle.": fit_regression(longer).shape,
        "There are ten survivors, not one.": fit_mle(LifeData(data.failures, [1000])).shape,
    }
    moral = "500 quiet hours speak against wear-out."
    return Exercise(fit_mle(longer).shape, "Suspend ten units at 1000 and use fit_mle.", mistakes, moral)


def interval_likelihood() -> Exercise:
    model, edges, counts = Weibull(shape=2, scale=100), np.array([0.0, 50, 100, 200]), np.array([3, 5, 2])
    chances = np.diff(model.cdf(edges))
    mistakes = {
        "Each class counts once for every unit in it.": np.log(chances).sum(),
        "A unit failed within its class, not at any time before its end.": counts @ np.log(model.cdf(edges[1:])),
        "Take the logarithm of each chance before you add up.": counts @ chances,
        "Use the natural logarithm.": counts @ np.log10(chances),
    }
    hint = "np.diff(model.cdf(edges)) is the chance of each class."
    return Exercise(counts @ np.log(chances), hint, mistakes, arguments=(model, edges, counts), tolerance=1e-6)


def runaway_threshold() -> Exercise:
    mistakes = {
        "Try a threshold closer still to 240. Does the log-likelihood ever stop rising?": "a",
        "A tighter tolerance only climbs further up the same spike.": "b",
    }
    return Exercise("c", "Choose a, b or c.", mistakes, "A threshold that equals the first failure is a warning sign.")


def bearing_lower_bound() -> Exercise:
    fit = fit_mle(load_example("ball_bearings"))

    def lower(level: float, sides: str) -> float:
        return confidence_bounds(fit, "B10", level=level, sides=sides, method="likelihood_ratio").lower

    mistakes = {
        'That is the lower end of two-sided 95% bounds. Ask for sides="lower".': lower(0.95, "both"),
        "That is a 90% bound. Ask for level=0.95.": lower(0.9, "lower"),
        "That is the estimate, not its bound.": fit.model.b_life(10),
    }
    moral = "It equals the lower end of the two-sided 90% bounds: both leave 5% below."
    return Exercise(lower(0.95, "lower"), 'Fit by wl.fit_mle, and pass method="likelihood_ratio".', mistakes, moral)


def log_limits() -> Exercise:
    mistakes = {
        "Those are plain ± limits, and the lower one is negative. Work on the logarithm.": [10 - 12, 10 + 12],
        "The standard error of the logarithm is se / estimate.": 10 * np.exp([-12, 12]),
        "Give the lower limit first.": 10 * np.exp([1.2, -1.2]),
    }
    hint = "Divide and multiply the estimate by exp(z * se / estimate)."
    return Exercise(10 * np.exp([-1.2, 1.2]), hint, mistakes, arguments=(10, 6, 2))


def threshold_taken_as_known() -> Exercise:
    mistakes = {
        "More samples only steady the last digit. What does every refit take for granted?": "a",
        "The other direction changes little. What does every refit take for granted?": "c",
    }
    moral = "A threshold that came from the data must be searched for again in every refit."
    return Exercise("b", "Choose a, b or c.", mistakes, moral)


def bearing_threshold() -> Exercise:
    test = threshold_test(load_example("ball_bearings"))
    mistakes = {"That is the gain in R². Give its p-value.": test.gain, "That is the threshold.": test.threshold}
    moral = "Chance can explain the bend, so it is no reason to add a threshold to the fit of lesson 0."
    return Exercise(test.p_value, "Use wl.threshold_test and its p_value.", mistakes, moral, tolerance=0.15)


def simulated_p_value() -> Exercise:
    mistakes = {
        "Count the real sample too, above and below the line.": 3 / 9,
        "Count the simulated values that equal the observed one too.": 3 / 10,
        "Count the values at least as large, not the smaller ones.": 7 / 10,
        "Add one to the number of samples too.": 4 / 9,
    }
    hint = "np.sum(simulated >= observed) counts the samples that did at least as well."
    return Exercise(4 / 10, hint, mistakes, arguments=(7.0, np.arange(1.0, 10)))


def twenty_batches() -> Exercise:
    mistakes = {
        "That is the chance for one batch. There were twenty tries.": 0.05,
        "That is the chance that none passes.": 0.95**20,
        "That is the expected number of false finds, not the chance of at least one.": 1,
        "Give a probability, from 0 to 1.": 100 * (1 - 0.95**20),
    }
    moral = "One find in twenty tries is what chance alone delivers. Test that batch again on new units."
    return Exercise(1 - 0.95**20, "First find the chance that all twenty stay above 0.05.", mistakes, moral, None, 0.01)


def three_rigs() -> Exercise:
    ratio = np.log(0.1) / (3 * np.log(0.9))
    mistakes = {
        "That is for a shape of 2. This part's is 2.5.": 1000 * ratio**0.5,
        "The power is 1 / shape.": 1000 * ratio**2.5,
        "That is for a shape of 1. Raise the ratio to the power 1 / shape.": 1000 * ratio,
        "That is the multiple of the B10. Give the hours.": ratio**0.4,
    }
    return Exercise(1000 * ratio**0.4, "Use the test-plan formula with n = 3.", mistakes)


def fleet_forecast() -> Exercise:
    model, ages, counts = Weibull(shape=2, scale=10), np.array([2.0, 6, 12]), np.array([50, 30, 5])
    now, later = model.reliability(ages), model.reliability(ages + 3)
    mistakes = {
        "Each unit is known to be running: divide its share by R(age).": counts @ (now - later),
        "That counts the risk that these units have already survived.": counts @ (1 - later),
        "Each age stands for several units. Weigh its risk by its count.": (1 - later / now).sum(),
        "Those are the failures at each age. Add them up.": counts * (1 - later / now),
        "That is the expected number of survivors.": counts @ (later / now),
    }
    hint = "Add up count * (1 - R(age + period) / R(age)) over the ages."
    return Exercise(counts @ (1 - later / now), hint, mistakes, arguments=(model, ages, counts, 3))


def _percent_prevented(model: Weibull, age: float) -> float:
    """By how much replacing at this age lowers the failures per hour of running."""
    service = scipy.integrate.quad(model.reliability, 0, age)[0]
    return 100 * (1 - model.cdf(age) / service * model.mean)


def fan_failures_prevented() -> Exercise:
    fans = load_example("fans")
    model, line = fit_mle(fans).model, fit_regression(fans).model
    b10 = model.b_life(10)
    right = _percent_prevented(model, b10)
    mistakes = {
        "That is the consultant's figure. Each replacement takes the same 10% risk again.": 90,
        "That is the share of the failures that remains. Give the share that is prevented.": 100 - right,
        "That is by the regression. Use fit_mle.": _percent_prevented(line, line.b_life(10)),
        "Some fans fail before B10, so the average service is the area under R.": 100 * (1 - 0.1 / b10 * model.mean),
    }
    hint = "With the rule, the failures per hour are F(B10) over the area under R. Without it, they are 1 / mean."
    return Exercise(right, hint, mistakes, "A B-life is no replacement age. The shape decides.", tolerance=0.01)


@dataclass(frozen=True)
class _TwoRight(Exercise):
    """A released choice in which a second letter can be defended as well."""

    also_right: str = ""

    def judge(self, answer: Any) -> tuple[bool | None, str]:
        return super().judge(self.right if same(answer, self.also_right, 0) else answer)


def replace_fans_at_b10() -> Exercise:
    """Asked by older copies of lesson 11: a. prevents 90%; b. helps a little, B1 a lot; c. prevents hardly any."""
    mistakes = {"Compare the hazard of an old fan with that of a new one, at a shape of 1.06.": "a"}
    moral = (
        "Both b and c are partly right, so both count. By the fit, replacing at B10 prevents 14% of the failures "
        "and uses 8.6 times as many fans. At B1 it prevents 24% and uses 76 times as many. The shape's bounds lie "
        "on both sides of 1, so the data does not show that either helps."
    )
    return _TwoRight("c", "Choose a, b or c.", mistakes, moral, also_right="b")
