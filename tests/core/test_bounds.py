import itertools

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import weibull_lab as wl

SIX = wl.LifeData([110, 260, 300, 480, 520, 900])
METHODS = ["bootstrap", "fisher", "likelihood_ratio", "conditional"]
DRUMS = wl.load_example("brake_drums")


def ends(fit, quantity, **options):
    bounds = wl.confidence_bounds(fit, quantity, **options)
    return bounds.lower, bounds.upper


def test_known_bounds():
    fit = wl.fit_mle(SIX)
    assert ends(fit, "shape", level=0.95, method="fisher") == approx((0.960318612, 3.34334932), 1e-6)
    assert ends(fit, "scale", level=0.95, method="fisher") == approx((301.572002, 774.53926), 1e-6)
    assert ends(fit, "shape", level=0.95, method="likelihood_ratio") == approx((0.855092637, 3.09524284), 1e-6)


def test_likelihood_ratio_with_a_threshold_lies_on_the_profile():
    fit = wl.fit_mle(DRUMS, threshold="estimate")

    def drop(b1):
        def minus_log_likelihood(free):
            shape, threshold = free
            model = stats.weibull_min(shape, threshold, (b1 - threshold) / (-np.log(0.99)) ** (1 / shape))
            return -DRUMS.count @ np.log(model.cdf(DRUMS.upper) - model.cdf(DRUMS.lower))

        best = optimize.minimize(minus_log_likelihood, [2, b1 - 10], method="Nelder-Mead", tol=1e-9)
        return best.fun + fit.log_likelihood

    assert [drop(end) for end in ends(fit, "B1", method="likelihood_ratio")] == approx(
        [stats.chi2.ppf(0.9, 1) / 2] * 2, 1e-3
    )


def test_the_methods_agree_on_a_large_sample_with_a_threshold():
    fit = wl.fit_mle(wl.LifeData(wl.Weibull(shape=3, scale=50, threshold=80).sample(1500)), threshold="estimate")
    margins = [np.array(ends(fit, "B10", method=method, samples=300)) - fit.model.b_life(10) for method in METHODS[:3]]
    assert margins[1] == approx(margins[2], 0.05) and margins[0] == approx(margins[2], 0.25)


def test_weibayes_matches_the_exact_chi_square_bounds():
    fit = wl.fit_mle(wl.LifeData([3, 5, 8], [8] * 4, stopped="count"), shape=2)
    exact = fit.scale * np.sqrt(6 / stats.chi2.ppf([0.95, 0.05], 6))
    assert ends(fit, "scale", method="bootstrap", samples=40_000) == approx(exact, 0.01)
    assert ends(fit, "scale") == approx(exact, 1e-9)


@pytest.mark.parametrize(("method", "factor"), list(itertools.product(METHODS, [1e-12, 1e100])))
def test_bounds_follow_the_unit(method, factor):
    plain, scaled = wl.fit_mle(SIX), wl.fit_mle(wl.LifeData(SIX.failures * factor))
    assert np.array(ends(scaled, "B10", method=method)) / factor == approx(ends(plain, "B10", method=method), 1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_sides_and_reliability_tell_the_same_story(method):
    fit = wl.fit_mle(wl.load_example("nist"))
    lower, upper = ends(fit, "B10", level=0.8, method=method)
    assert ends(fit, "B10", sides="lower", method=method) == approx((lower, np.inf))
    assert ends(fit, "B10", sides="upper", method=method) == approx((0, upper))
    assert ends(fit, "reliability", at=0, method=method) == (1, 1)
    reliability = ends(fit, "reliability", at=lower, sides="lower", method=method)
    assert reliability == approx((0.9, 1), 0.06 if method == "fisher" else 1e-5)  # Fisher's two differ by design


FITS = {
    "threshold": lambda: wl.fit_regression(wl.load_example("mathcad"), threshold="max_r2"),
    "threshold at 0": lambda: wl.fit_regression(wl.LifeData([50, 83, 91, 116, 124]), threshold="zero_curvature"),
    "rounded": lambda: wl.fit_regression(wl.load_example("bofors"), threshold="max_r2", ties="highest"),
    "two failures": lambda: wl.fit_mle(wl.LifeData([5, 9], [12] * 20)),
    "likelihood threshold": lambda: wl.fit_mle(wl.load_example("lockhart_stephens"), threshold="estimate"),
    "classes": lambda: wl.fit_mle(wl.LifeData.grouped([0, 30, 60, 90, np.inf], [9, 7, 3, 6])),
    "negative threshold": lambda: wl.fit_mle(SIX, threshold=-20),
}


@pytest.mark.parametrize("name", FITS)
def test_the_methods_own_limits_lie_either_side_of_the_estimate(name):
    fit = FITS[name]()
    for quantity, method in itertools.product(["shape", "scale", "B0.1", "B10", "reliability"], [None, "bootstrap"]):
        at = fit.model.b_life(20) if quantity == "reliability" else None
        bounds = wl.confidence_bounds(fit, quantity, method=method, at=at, samples=200)
        assert bounds.lower < bounds.upper
        assert not any("widened" in note for note in bounds.notes), bounds


def test_the_default_avoids_a_bootstrap_that_would_lose_its_samples():
    one_failure = wl.fit_mle(wl.LifeData([30], [50] * 9), shape=2)
    picks = [wl.confidence_bounds(fit, "B10").method for fit in (one_failure, FITS["two failures"](), wl.fit_mle(SIX))]
    assert picks == ["conditional"] * 3
    assert "left out" in wl.confidence_bounds(one_failure, "B10", method="bootstrap").notes[0]


def test_a_seed_repeats_and_progress_changes_nothing(capsys):
    fit = wl.fit_regression(SIX)
    assert ends(fit, "B10") != ends(fit, "B10", seed=1) and capsys.readouterr() == ("", "")
    assert ends(fit, "B10") == approx(ends(fit, "B10", progress=True)) and "Simulating" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("fit", "quantity", "options", "cause"),
    [
        (wl.fit_regression(DRUMS), "B10", {}, "fit_mle"),
        (wl.fit_regression(SIX), "B10", {"method": "fisher"}, "fit_mle"),
        (wl.fit_mle(SIX), "threshold", {}, "held"),
        (wl.fit_mle(SIX, shape=2), "shape", {}, "held"),
        (wl.fit_mle(SIX), "B100", {}, "B-life"),
        (wl.fit_mle(SIX), "reliability", {}, "at="),
        (wl.fit_mle(SIX), "B10", {"level": 90}, "below 1"),
        (wl.fit_mle(SIX), "B10", {"level": 0.999, "samples": 100, "method": "bootstrap"}, "too few"),
        (wl.fit_mle(DRUMS, threshold="estimate"), "B1", {"method": "fisher"}, "shape above 2"),
        (wl.fit_mle(wl.LifeData([], [5, 9]), shape=2), "B1", {"method": "fisher"}, "needs a failure"),
        (wl.fit_mle(SIX), "reliability", {"at": np.timedelta64(5, "ns")}, "duration"),
        (wl.fit_mle(wl.LifeData([5, 9], intervals=[(0, 7)])), "B1", {"method": "bootstrap"}, "leave method=None"),
    ],
)
def test_refusals_say_what_to_use(fit, quantity, options, cause):
    with pytest.raises(wl.FitError, match=cause):
        wl.confidence_bounds(fit, quantity, **options)


def test_threshold_test_tells_a_real_bend_from_none():
    real = wl.LifeData(wl.Weibull(shape=1.5, scale=100, threshold=300).sample(60))
    assert wl.threshold_test(real).p_value < 0.01
    assert wl.threshold_test(wl.LifeData([50, 83, 91, 116, 124])).p_value == 1
    assert wl.threshold_test(wl.LifeData.grouped([0, 30, 60, 90, 120], [9, 7, 3, 1])).p_value == 1
