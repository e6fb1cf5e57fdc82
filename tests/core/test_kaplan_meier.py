"""The limits and the notes of kaplan_meier."""

import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import weibull_lab as wl
from weibull_lab.core.engine import turnbull

MODEL = wl.Weibull(shape=2, scale=100)


def inspected(n, visits, seed):
    lives = MODEL.sample(n, seed=seed)[:, None]
    ages = np.random.default_rng([seed, 1]).uniform(0, 200, (n, visits))
    ends = np.where(ages < lives, ages, 0).max(axis=1), np.where(ages >= lives, ages, np.inf).min(axis=1)
    return wl.LifeData(intervals=np.column_stack(ends))


def test_the_default_is_the_wider_of_log_log_and_the_exact_binomial_limits():
    data = wl.LifeData(np.arange(1, 20), [30])
    ours, log_log = wl.kaplan_meier(data), wl.kaplan_meier(data, method="log_log")
    lower, upper = np.transpose([stats.binomtest(failed, 20).proportion_ci(0.9) for failed in range(1, 20)])
    assert ours.lower[:-1] == approx(np.minimum(lower, log_log.lower)[:-1])
    assert ours.upper == approx(np.maximum(upper, log_log.upper))
    assert ours.lower[-1] == approx(min(lower[-2], log_log.lower[-2]))  # as if 18 of 20 had failed


def test_the_lower_limit_holds_at_the_last_failure_under_heavy_censoring():
    """If that failure is counted, it holds in 82% of such tests."""
    lives = MODEL.sample((600, 300), seed=1)
    ages = np.random.default_rng(2).uniform(0, 40, lives.shape)
    estimates = [wl.kaplan_meier(wl.LifeData(t[t < age], age[t >= age]), level=0.8) for t, age in zip(lives, ages)]
    assert 0.9 <= np.mean([each.lower[-1] <= MODEL.cdf(each.times[-1]) for each in estimates]) <= 0.96


def test_a_lone_failure_sets_no_lower_limit_but_tied_ones_do():
    lone, tied = (wl.kaplan_meier(wl.LifeData([5] * failed, [9] * (20 - failed))) for failed in (1, 3))
    assert lone.lower.tolist() == [0] and wl.probability_plot(lone).lines
    assert tied.lower == approx([stats.binomtest(3, 20).proportion_ci(0.9).low])


def test_with_many_units_failed_and_left_the_default_is_log_log():
    data = wl.LifeData(MODEL.sample(1000))
    assert wl.kaplan_meier(data).upper[200:800] == approx(wl.kaplan_meier(data, method="log_log").upper[200:800])


@pytest.mark.parametrize(
    "draw",
    [
        lambda seed: wl.LifeData(MODEL.sample(20, seed=seed)),
        lambda seed: inspected(100, 4, seed),
        lambda seed: inspected(100, 1, seed),
    ],
    ids=["exact", "own inspections", "pass or fail"],
)
def test_one_sided_limits_hold_at_the_first_steps(draw):
    estimates = [wl.kaplan_meier(draw(seed)) for seed in range(400)]
    rows = np.array([[each.lower[:3], MODEL.cdf(each.times[:3]), each.upper[:3]] for each in estimates])
    assert (np.diff(rows, axis=1) >= 0).mean(axis=0).min() >= 0.92


def test_a_span_in_which_no_unit_was_watched_is_named():
    data = wl.LifeData([3, 25], [10, 40], failure_entries=[0, 20], suspension_entries=[0, 22], unit="h")
    assert any("No unit was watched from 10 h to 20 h." in note for note in wl.kaplan_meier(data).notes)
    seamless = wl.LifeData([3, 25], [10, 40], failure_entries=[0, 20], suspension_entries=[0, 10])
    assert not wl.kaplan_meier(seamless).notes


def test_turnbulls_variances_take_little_memory_and_are_greenwoods_for_exact_times():
    lives = MODEL.sample(24_000)
    tracemalloc.start()
    ours = wl.kaplan_meier(wl.LifeData(lives, intervals=[(50, 90)]), method="log_log")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1000 * lives.size
    exact = wl.kaplan_meier(wl.LifeData(lives), method="log_log")
    assert ours.upper - ours.lower == approx(exact.upper - exact.lower, 1e-3)


def test_the_best_path_never_understates_a_variance(monkeypatch):
    data = inspected(300, 4, 0)
    inverted = turnbull.turnbull(data, True)[2]
    monkeypatch.setattr(turnbull, "MOST_INVERTED", 0)
    assert (turnbull.turnbull(data, True)[2] >= inverted * (1 - 1e-9)).all()


def test_a_mode_that_shares_failures_is_plotted_but_not_estimated_alone():
    rows = "".join(f"{10 * row},{mode}\n" for row, mode in enumerate(["Leak", "Wear", "Unknown"] * 5, start=1))
    leak = wl.parse_life_data(f"Hours,Mode\n{rows}").modes("Mode")["Leak"]
    for method in wl.kaplan_meier, wl.fit_regression:
        with pytest.raises(wl.FitError, match="fit_modes"):
            method(leak)
    assert wl.plotting_points(leak).times.size == 5
    assert wl.probability_plot(leak).lines
