"""The tests of fit and of the threshold, whose limits come from simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import weibull_lab as wl
from weibull_lab.core.engine import refits
from weibull_lab.core.engine.tallies import Bins, Tallies

MODEL = wl.Weibull(shape=2, scale=100)
SHIFTED = wl.Weibull(shape=2.4, scale=100, threshold=50)
DRUMS = wl.load_example("brake_drums")
TESTS = wl.kolmogorov_test, wl.pearson_test, wl.romanovsky_test


def in_classes(lives, width=30):
    place = (lives // width).astype(int)
    return wl.LifeData.grouped(width * np.arange(place.min(), place.max() + 2), np.bincount(place - place.min()))


def rounded(lives, step=20):
    return wl.LifeData(step * np.maximum(np.round(lives / step), 1))


def rejected(test, fitter, record, samples):
    fits = [fitter(record(lives)) for lives in samples]
    return np.mean([not test(fit, samples=99, seed=seed + 1).passed for seed, fit in enumerate(fits)])


def test_the_p_value_is_scipys_parametric_bootstrap():
    fit = wl.fit_mle(wl.load_example("ball_bearings"))
    options = {"known_params": {"loc": 0}, "statistic": "ks", "n_mc_samples": 600, "rng": 0}
    theirs = stats.goodness_of_fit(stats.weibull_min, fit.data.failures, **options)
    ours = wl.kolmogorov_test(fit, samples=5000)
    assert ours.statistic == wl.kolmogorov_test(fit, method="table").statistic == approx(theirs.statistic, abs=1e-4)
    assert ours.p_value == approx(theirs.pvalue, abs=0.045)  # three standard errors


@pytest.mark.parametrize(
    ("test", "fitter", "record", "n"),
    [
        (wl.kolmogorov_test, wl.fit_mle, wl.LifeData, 15),
        (wl.kolmogorov_test, wl.fit_regression, wl.LifeData, 30),
        (wl.kolmogorov_test, lambda data: wl.fit_regression(data, threshold="max_r2"), wl.LifeData, 20),
        (wl.kolmogorov_test, wl.fit_regression, rounded, 3000),
        (wl.kolmogorov_test, wl.fit_regression, in_classes, 2000),
        (wl.pearson_test, wl.fit_regression, in_classes, 2000),
        (wl.pearson_test, wl.fit_mle, in_classes, 2000),
        (wl.romanovsky_test, wl.fit_regression, in_classes, 2000),
    ],
)
def test_a_true_model_is_rejected_about_once_in_twenty(test, fitter, record, n):
    assert 0.02 <= rejected(test, fitter, record, MODEL.sample((600, n))) <= 0.075


def test_lognormal_lives_are_found_out():
    samples = wl.Lognormal(mu=4.5, sigma=0.5).sample((100, 100))
    assert rejected(wl.kolmogorov_test, wl.fit_mle, wl.LifeData, samples) > 0.5


@pytest.mark.parametrize("test", TESTS[:2])
@pytest.mark.parametrize("fitter", [wl.fit_mle, wl.fit_regression])
def test_the_verdict_is_seeded_and_free_of_the_unit(test, fitter):
    edges, counts = np.arange(1.0, 8), [2, 9, 4, 3, 9, 1]
    verdicts = [test(fitter(wl.LifeData.grouped(unit * edges, counts))) for unit in (1, 0.1, 3600)]
    assert [(each.limit, each.p_value) for each in verdicts] == [approx((verdicts[0].limit, verdicts[0].p_value))] * 3
    assert verdicts[0].passed == (verdicts[0].p_value > 0.05)


def test_the_sources_numbers_stay_by_name():
    fit = wl.fit_regression(DRUMS, threshold="zero_curvature", direction="y_on_x")
    assert wl.kolmogorov_test(fit, alpha=0.2, method="table").limit == approx(1.0727 / np.sqrt(65), 1e-4)
    assert wl.pearson_test(fit, outer="closed").p_value == approx(0.808, abs=1e-3)
    assert wl.pearson_test(fit, method="table").limit == approx(7.815, abs=1e-3)
    assert wl.romanovsky_test(fit, method="table").limit == 3


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize("options", [{"method": "exact"}, {"samples": 3}, {"seed": -1}])
def test_wrong_options_are_refused(test, options):
    with pytest.raises(wl.FitError, match=next(iter(options))):
        test(wl.fit_regression(DRUMS), **options)


def test_a_tiny_alpha_needs_more_samples():
    with pytest.raises(wl.FitError, match="too few"):
        wl.kolmogorov_test(wl.fit_mle(DRUMS), alpha=1e-4)


def test_a_billion_units_in_classes_can_be_tested():
    edges = np.arange(0, 331, 30)
    data = wl.LifeData.grouped(edges, np.round(1e9 * np.diff([*MODEL.cdf(edges[:-1]), 1])))
    assert wl.threshold_test(data, ties="highest").p_value > 0.05
    assert not wl.kolmogorov_test(wl.fit_mle(data, shape=2.01)).passed


@pytest.mark.parametrize("ties", ["each", "mean", "highest"])
def test_a_tally_is_plotted_and_fitted_as_the_same_counts_are(ties):
    bins = Bins.of(DRUMS, SHIFTED, ties)
    tallies = Tallies.drawn(DRUMS, SHIFTED, bins, 10, np.random.default_rng(0))
    plots, limits = tallies.plots("benard", ties)
    lines = plots.fit(plots.threshold("max_r2", limits), "x_on_y")
    for counts, *line in zip(tallies.counts, *lines):
        data = wl.LifeData.grouped([*bins.first, bins.last[-1]], counts)
        fit = wl.fit_regression(data, threshold="max_r2", positions="benard", ties=ties)
        assert line == approx([fit.shape, fit.scale, fit.threshold], 1e-6)


@pytest.mark.parametrize("step", [None, 0.3, 10])
def test_bins_give_the_limit_that_single_lives_do(step, monkeypatch):
    lives = SHIFTED.sample(1000)
    fit = wl.fit_regression(rounded(lives, step) if step else wl.LifeData(lives))
    in_bins = wl.kolmogorov_test(fit, alpha=0.2, samples=3000).limit
    monkeypatch.setattr(refits, "BINS", 10**6)
    assert in_bins == approx(wl.kolmogorov_test(fit, alpha=0.2, samples=3000).limit, 0.025)


@pytest.mark.parametrize("withdrawn", [False, True])
def test_bins_give_the_gains_that_single_lives_do(withdrawn, monkeypatch):
    lives, stops = SHIFTED.sample((2, 1000))
    data = wl.LifeData(lives[lives < stops], stops[lives >= stops]) if withdrawn else wl.LifeData(lives)
    in_bins = wl.threshold_test(data, samples=3000).simulated_gains
    monkeypatch.setattr(refits, "BINS", 10**6)
    limit = np.quantile(wl.threshold_test(data, samples=3000).simulated_gains, 0.9)
    assert np.mean(in_bins > limit) == approx(0.1, abs=0.025)
