"""What lesson 9 says of the default bounds, against simulation and a plain grid."""

import numpy as np
import pytest
from scipy import stats

import weibull_lab as wl

TRUTH = wl.Weibull(shape=0.77, scale=12.2)


def coverage(plan, stated):
    """Of the lower bounds on B10 and B50, in tests of 19 that stop at the fifth failure or at the age 3."""
    held = []
    for lives in np.sort(TRUTH.sample((400, 19), seed=1)):
        end = lives[4] if plan == "count" else 3
        if np.sum(lives <= end) >= 2:
            fit = wl.fit_mle(wl.LifeData(lives[lives <= end], [end] * np.sum(lives > end), stopped=stated))
            held.append([wl.confidence_bounds(fit, f"B{p}", sides="lower").lower <= TRUTH.b_life(p) for p in (10, 50)])
    return np.mean(held, axis=0)


@pytest.mark.parametrize(("plan", "other"), [("count", "date"), ("date", "count")])
def test_neither_plan_is_a_safe_guess_but_stating_none_is(plan, other):
    assert coverage(plan, plan) == pytest.approx(0.9, abs=0.03)
    assert coverage(plan, other).min() < 0.85
    assert coverage(plan, None).min() > 0.87


def test_the_bound_has_a_tenth_of_the_posterior_below_it_if_the_prior_is_even_in_the_logarithms():
    fluid = wl.load_example("insulating_fluid")
    shapes, scales = np.meshgrid(np.geomspace(0.2, 2, 400), np.geomspace(1, 150, 400))
    posterior = np.exp(sum(stats.weibull_min.logpdf(t, shapes, scale=scales) for t in fluid.failures))
    is_below = (
        scales * (-np.log(0.9)) ** (1 / shapes) < wl.confidence_bounds(wl.fit_mle(fluid), "B10", sides="lower").lower
    )
    assert np.average(is_below, weights=posterior) == pytest.approx(0.1, abs=0.001)


def test_the_drums_lowest_bound_is_that_of_no_threshold_at_half_the_risk():
    drums = wl.load_example("brake_drums")
    open_first = wl.LifeData.grouped([0, *drums.upper], drums.count)
    searched, none = (wl.fit_mle(open_first, threshold=rule) for rule in ("estimate", 0))
    lowest = wl.confidence_bounds(searched, "B1", sides="lower").lower
    assert lowest == pytest.approx(wl.confidence_bounds(none, "B1", level=0.95, sides="lower").lower)
    assert int(lowest) == 50  # which lesson 5 promises too
