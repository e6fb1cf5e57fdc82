import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

import weibull_lab as wl

SEEDED = settings(derandomize=True, deadline=None, max_examples=40, database=None)
LEFT_SKEW = wl.LifeData([3.2, 11, 15.5, 17.8, 18.9, 19.6, 20.3, 20.9, 21.4, 22.1])
FOUR = wl.LifeData([420, 510, 640, 730])


def scipy_log_likelihood(data, shape, scale, threshold=0):
    model, exact = stats.weibull_min(shape, threshold, scale), data.lower == data.upper
    chances = model.sf(data.lower[~exact]) - model.sf(data.upper[~exact])
    return data.count[exact] @ model.logpdf(data.lower[exact]) + data.count[~exact] @ np.log(chances)


@SEEDED
@given(st.integers(0, 10**6), st.integers(8, 80), st.floats(0.5, 8), st.booleans(), st.booleans())
def test_agrees_with_scipy(seed, n, shape, suspend, inspect):
    lives, stops = wl.Weibull(shape=shape, scale=1).sample((2, n), seed=seed)
    kind = np.where(
        suspend & (stops < lives), "suspended", np.where(inspect & (np.arange(n) % 2 == 0), "found", "exact")
    )
    kind[:3] = "exact"
    found = np.column_stack([np.floor(2 * lives), np.floor(2 * lives) + 1])[kind == "found"] / 2
    data = wl.LifeData(lives[kind == "exact"], stops[kind == "suspended"], found)
    fit = wl.fit_mle(data)

    def precise(f, start, args, disp):
        return optimize.fmin(f, start, args, disp=disp, xtol=1e-9, ftol=1e-12, maxfun=2000)

    censored = stats.CensoredData(uncensored=data.failures, right=data.suspensions, interval=found)
    their_shape, _, their_scale = stats.weibull_min.fit(censored, shape, floc=0, scale=1, optimizer=precise)
    assert (fit.shape, fit.scale) == approx((their_shape, their_scale), 1e-5)
    assert fit.log_likelihood == approx(scipy_log_likelihood(data, fit.shape, fit.scale))


@SEEDED
@given(st.integers(0, 10**6), st.integers(8, 200), st.floats(1, 5), st.booleans())
def test_three_parameters_against_a_dense_profile(seed, n, shape, suspend):
    lives = np.sort(wl.Weibull(shape=shape, scale=1, threshold=1).sample(n, seed=seed))
    data = wl.LifeData(lives[:-3], [lives[-3]] * 3 + [0.5]) if suspend else wl.LifeData(lives)
    thresholds = lives[0] * (1 - np.geomspace(1, 1e-7, 150))
    profile = np.array([wl.fit_mle(data, threshold=value).log_likelihood for value in thresholds])
    hills = profile[1:-1][(profile[1:-1] > profile[:-2]) & (profile[1:-1] > profile[2:])]
    if not hills.size and profile[1] > profile[0]:
        with pytest.raises(wl.FitError, match="no interior maximum"):
            wl.fit_mle(data, threshold="estimate")
        return
    fit = wl.fit_mle(data, threshold="estimate")
    assert 0 <= fit.log_likelihood - (hills.max() if hills.size else profile[0]) + 1e-9 < 0.05
    assert fit.log_likelihood == approx(scipy_log_likelihood(data, fit.shape, fit.scale, fit.threshold))


@pytest.mark.parametrize(
    ("data", "shape", "scale", "log_likelihood"),
    [
        (LEFT_SKEW, 3.77209974, 18.7590129, -31.6168604),
        (FOUR, 5.59829109, 623.760351, -24.7563915),
        (wl.LifeData.grouped([0, 30, 60, 90, 120], [9, 7, 3, 1]), 1.52927984, 42.8068851, -23.4456619),
        (wl.LifeData([14, 22, 37, 51, 68, 95, 140], intervals=[(0, 1)]), 0.93998056, 52.2961684, -39.8085402),
        (wl.LifeData([14, 22, 37, 51, 68, 95, 140]), 1.54102495, 68.0860755, -34.9019671),
        (wl.LifeData([10, 10, 10, 20, 20, 35]), 2.09841789, 19.8987612, -21.1328012),
        (wl.load_example("rivets"), 3.01701856, 87.9562918, -25.1310402),
    ],
)
def test_known_answers(data, shape, scale, log_likelihood):
    fit = wl.fit_mle(data)
    assert (fit.shape, fit.scale, fit.log_likelihood) == approx((shape, scale, log_likelihood), 1e-7)
    assert fit.r_squared is None


def test_a_left_skew_stops_at_zero():
    fit = wl.fit_mle(LEFT_SKEW, threshold="estimate")
    assert fit.model == wl.fit_mle(LEFT_SKEW).model and "two-parameter" in fit.notes[0]
    profile = [wl.fit_mle(LEFT_SKEW, threshold=value).log_likelihood for value in (-10, -100, -10_000)]
    assert profile == approx([-30.1478635, -29.1419911, -28.9197589], 1e-8)


def test_the_spike_at_the_first_failure_is_no_answer():
    spike = [wl.fit_mle(FOUR, threshold=420 - gap).log_likelihood for gap in (1, 1e-4, 1e-8)]
    assert spike == approx([-23.8526314, -18.4631422, -11.2026941], 1e-6)
    for data in FOUR, wl.load_example("mathcad"):
        with pytest.raises(wl.FitError, match="no interior maximum.*max_r2"):
            wl.fit_mle(data, threshold="estimate")


def test_only_the_last_unit_failed():
    data = wl.LifeData([9400], [3100, 5200, 8800, 9100])
    with pytest.raises(wl.FitError, match="infinite.*shape="):
        wl.fit_mle(data)
    assert wl.fit_mle(data, shape=2).scale == approx(16889.6418, 1e-8)


@pytest.mark.parametrize("factor", [1e-12, 1, 1e9, 1e100])
def test_only_the_unit_changes(factor):
    fit = wl.fit_mle(wl.LifeData(factor * np.array([1210, 1480, 1650, 1830, 2110, 2460])))
    expected = (4.80766312, 1954.56205, -44.6598187 - 6 * np.log(factor))
    assert (fit.shape, fit.scale / factor, fit.log_likelihood) == approx(expected, 1e-7)
    three = wl.fit_mle(wl.LifeData(factor * wl.load_example("lockhart_stephens").failures), threshold="estimate")
    assert three.threshold / factor == approx(99.0109136, 1e-7)


@pytest.mark.parametrize("n", [30_000, 10**10])
@pytest.mark.parametrize("shape", [None, 2.4])
def test_large_samples_give_back_their_model(n, shape):
    model, edges = wl.Weibull(shape=2.4, scale=160, threshold=76), np.arange(70, 800, 40)
    if n < 10**6:
        data = wl.LifeData(model.b_life(100 * (np.arange(n) + 0.5) / n))
    else:
        data = wl.LifeData.grouped(edges, np.round(n * np.diff(model.cdf(edges))))
    fit = wl.fit_mle(data, threshold="estimate", shape=shape)
    assert (fit.shape, fit.scale, fit.threshold) == approx((2.4, 160, 76), 2e-3)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (wl.LifeData([5, 5, 5]), {}, "equal"),
        (wl.LifeData(suspensions=[5]), {}, "no failures.*shape=2"),
        (wl.LifeData(suspensions=[5]), {"shape": 2, "threshold": 7}, "shows nothing"),
        (wl.LifeData([5, 6]), {"threshold": "estimate"}, "Too few points"),
        (FOUR, {"threshold": 500}, "below the first failure"),
        (FOUR, {"threshold": "max_r2"}, "estimate"),
        (wl.LifeData.grouped([0, 30, 60], [5, 5]), {}, "infinite"),
        (wl.LifeData(suspensions=[50], intervals=[(0, 10)]), {}, "too coarse"),
        (wl.LifeData(suspensions=[10], intervals=[(0, 10)]), {}, "shape="),
        (wl.LifeData(intervals=[(0, 10), (0, 20)]), {"shape": 2}, "no unit was seen running"),
    ],
)
def test_refusals_name_their_cause(data, options, cause):
    with pytest.raises(wl.FitError, match=cause):
        wl.fit_mle(data, **options)
