"""Seeded checks that lower bounds keep their level. benchmarks/calibration.py measures this more finely."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import weibull_lab as wl

MODEL = wl.Weibull(shape=2, scale=100)
TESTS = 300  # a true 90% then shows as 85% to 95%, all but three times in a thousand


def by_count(lives, failures):
    first = np.sort(lives)[:failures]
    return wl.LifeData(first, first[-1:], suspension_counts=[lives.size - failures])


def by_date(lives, percent):
    stop = MODEL.b_life(percent)
    return wl.LifeData(lives[lives <= stop], [stop], suspension_counts=[(lives > stop).sum()])


def lower(fit, quantity="B10", **options):
    return wl.confidence_bounds(fit, quantity, sides="lower", **options).lower


CASES = {
    "bootstrap of a likelihood": (5, 10, wl.fit_mle, "bootstrap"),
    "bootstrap of a regression": (40, 1, lambda data: wl.fit_regression(by_count(data.failures, 3)), None),
    "bootstrap of a threshold": (10, 1, lambda data: wl.fit_regression(data, threshold="max_r2"), "bootstrap"),
    "threshold, far beyond the data": (
        1000,
        10,
        lambda data: wl.fit_regression(by_count(data.failures, 10), threshold="max_r2"),
        "bootstrap",
    ),
    "3 of 6,000": (6000, 0.01, lambda data: wl.fit_mle(by_count(data.failures, 3)), None),
    "by date": (40, 1, lambda data: wl.fit_mle(by_date(data.failures, 20)), None),
    "Weibayes by date": (80, 10, lambda data: wl.fit_mle(by_date(data.failures, 10), shape=2), None),
}


@pytest.mark.parametrize("name", CASES)
def test_a_90_percent_lower_bound_holds_nine_times_in_ten(name):
    n, percent, fit_to, method = CASES[name]
    held = [
        lower(fit_to(wl.LifeData(lives)), f"B{percent}", method=method, samples=199, seed=seed) <= MODEL.b_life(percent)
        for seed, lives in enumerate(MODEL.sample((TESTS, n), seed=1000))
    ]
    assert 0.85 <= np.mean(held) <= 0.96


def test_conditional_bounds_agree_with_the_integral_over_both_parameters():
    failures, survivors = np.array([300.0, 520, 700, 880]), 6
    bound = lower(wl.fit_mle(wl.LifeData(failures, [880] * survivors)))

    def mass(low, high):
        """The likelihood under the measure d(depth) d(shape) / shape², where depth = -ln(hazard at the bound)."""
        depth, shape = np.meshgrid(np.linspace(low, high, 201), np.linspace(0.05, 20, 401))
        model = stats.weibull_min(shape, scale=bound * np.exp(depth / shape))
        level = sum(model.logpdf(time) for time in failures) + survivors * model.logsf(880)
        return integrate.simpson(integrate.simpson(np.exp(level) / shape**2, x=depth[0]), x=shape[:, 0])

    b10_depth = -np.log(-np.log(0.9))
    short, long = mass(-3, b10_depth), mass(b10_depth, 25)
    assert short / (short + long) == approx(0.1, 1e-3)


def test_narrow_intervals_give_the_bounds_of_exact_times():
    times = MODEL.sample(8, seed=3)
    exact = wl.LifeData(times, [40, 150])
    narrow = wl.LifeData(suspensions=[40, 150], intervals=np.column_stack([times - 0.01, times + 0.01]))
    assert lower(wl.fit_mle(narrow)) == approx(lower(wl.fit_mle(exact)), 1e-4)


FITTERS = {
    "likelihood": wl.fit_mle,
    "Weibayes": lambda data: wl.fit_mle(data, shape=2),
    "regression": wl.fit_regression,
}


@pytest.mark.parametrize("fitter", FITTERS.values(), ids=FITTERS)
@pytest.mark.parametrize(
    ("one", "other"),
    [
        (wl.LifeData([300, 520, 700], [700] * 4997), wl.LifeData([300, 520, 700], [700] * 4998)),
        (wl.LifeData([300, 520, 700], [700] * 4997), wl.LifeData([300, 520, 700], [700.1] * 4997)),
        (wl.LifeData([30, 52, 70, 81, 95], [99] * 15), wl.LifeData([30, 52, 70, 81, 95], [99] * 16)),
        (wl.LifeData([410, 980, 981]), wl.LifeData([410, 980, 980])),
        (wl.LifeData([410, 410, 700, 980, 981]), wl.LifeData([410, 410, 700, 980, 980])),
        (wl.LifeData([100] * 4 + [200] * 7 + [300] * 5), wl.LifeData([100] * 4 + [200] * 6 + [201] + [300] * 5)),
    ],
    ids=["one more unit", "stopped just later", "a quarter failed", "a chance tie", "two chance ties", "rounded"],
)
def test_a_small_change_in_the_data_moves_the_bound_little(fitter, one, other):
    assert lower(fitter(one), "B0.01", level=0.95) == approx(lower(fitter(other), "B0.01", level=0.95), 0.05)


def test_a_test_stopped_by_count_is_simulated_at_any_size():
    fit = wl.fit_mle(wl.LifeData([300, 520, 700], [700], suspension_counts=[10**9]))
    assert lower(fit, "B0.0000003", method="bootstrap", samples=20_000) == approx(lower(fit, "B0.0000003"), 0.03)
