"""Units that came under observation after some time in use. The oracle is SciPy's density and a general optimiser."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import optimize, stats

import weibull_lab as wl
from weibull_lab import DataError, FitError, LifeData
from weibull_lab.core.engine.simulation import Replica

TRUTH = wl.Weibull(shape=2.5, scale=1000)
METHODS = ["likelihood_ratio", "fisher", "conditional", "bootstrap"]


def fleet(n, new=0.2, seed=1, truth=TRUTH, inspected=0):
    """Each unit is watched for 400 from its entry, and the first `inspected` failures are known only to an interval."""
    random = np.random.default_rng(seed)
    lives = truth.sample(10 * n, seed=seed + 100)
    entries = np.where(random.random(lives.size) < new, 0, random.uniform(0, 1200, lives.size))
    seen = np.flatnonzero(lives > entries)[:n]
    lives, entries = lives[seen], entries[seen]
    failed = lives <= entries + 400
    times, since = lives[failed], entries[failed]
    return LifeData(
        times[inspected:],
        entries[~failed] + 400,
        np.column_stack([np.maximum(times // 100 * 100, since), times // 100 * 100 + 100])[:inspected],
        failure_entries=since[inspected:],
        suspension_entries=entries[~failed],
        interval_entries=since[:inspected],
    )


def by_scipy(data, shape, scale, threshold=0.0):
    model = stats.weibull_min(shape, threshold, scale)
    chance = np.where(data.is_exact, model.pdf(data.lower), model.sf(data.lower) - model.sf(data.upper))
    with np.errstate(divide="ignore"):  # a trial model may rule a failure out
        return data.count @ np.log(chance / model.sf(data.entry))


def highest(level, start):
    options = {"xatol": 1e-9, "fatol": 1e-11}
    found = optimize.minimize(lambda logs: -level(*np.exp(logs)), np.log(start), method="Nelder-Mead", options=options)
    return np.exp(found.x), -found.fun


@pytest.mark.parametrize(("new", "inspected", "threshold"), [(0.2, 0, 0), (0, 0, 0), (0.2, 12, 0), (0.2, 0, 80)])
def test_the_fit_is_the_peak(new, inspected, threshold):
    data = fleet(60, new, inspected=inspected)
    fit = wl.fit_mle(data, threshold=threshold)
    best, level = highest(lambda shape, scale: by_scipy(data, shape, scale, threshold), [2, 900])
    assert [fit.shape, fit.scale] == pytest.approx(best, rel=1e-6)
    assert fit.log_likelihood == pytest.approx(level, abs=1e-8)


def test_a_fitted_threshold_is_the_peak():
    data = fleet(150, truth=wl.Weibull(shape=2.5, scale=600, threshold=300))
    fit = wl.fit_mle(data, threshold="estimate")
    best, _ = highest(lambda *model: by_scipy(data, *model), [2.5, 600, 250])
    assert [fit.shape, fit.scale, fit.threshold] == pytest.approx(best, rel=1e-5)
    for method in ("likelihood_ratio", "bootstrap"):
        bounds = wl.confidence_bounds(fit, "B10", method=method, samples=40)
        assert 300 < bounds.lower < bounds.estimate < bounds.upper < 700


def test_a_held_shape_counts_only_the_time_that_was_watched():
    data = LifeData([50, 80], [100], failure_entries=[20, 0], suspension_entries=[60])
    assert wl.fit_mle(data, shape=1).scale == pytest.approx((30 + 80 + 40) / 2)
    same_exposure = LifeData([30, 80], [40], suspension_counts=[1])
    late, new = (wl.fit_mle(each, shape=1) for each in (data, same_exposure))
    for method in ("likelihood_ratio", "fisher"):
        expected = wl.confidence_bounds(new, "scale", method=method).lower
        assert wl.confidence_bounds(late, "scale", method=method).lower == pytest.approx(expected)


def test_the_true_shape_is_recovered():
    data = fleet(20_000)
    assert wl.fit_mle(data).shape == pytest.approx(TRUTH.shape, rel=0.03)
    assert wl.fit_mle(LifeData(data.failures, data.suspensions)).shape > 1.1 * TRUTH.shape


@pytest.mark.parametrize("new", [0.2, 0])
def test_likelihood_ratio_bounds_lie_where_the_profile_has_dropped(new):
    data = fleet(40, new)
    fit = wl.fit_mle(data)
    bounds = wl.confidence_bounds(fit, "B10", method="likelihood_ratio")
    for b10 in (bounds.lower, bounds.upper):
        _, level = highest(lambda shape, b10=b10: by_scipy(data, shape, b10 / (-np.log(0.9)) ** (1 / shape)), [2])
        assert fit.log_likelihood - level == pytest.approx(stats.norm.ppf(0.95) ** 2 / 2, abs=1e-4)


@pytest.mark.parametrize("method", METHODS[1:])
def test_with_many_failures_the_bounds_agree(method):
    fit = wl.fit_mle(fleet(1000))
    expected, found = (wl.confidence_bounds(fit, "B10", method=each, samples=400) for each in (METHODS[0], method))
    width = expected.upper - expected.lower
    assert [found.lower, found.upper] == pytest.approx([expected.lower, expected.upper], abs=0.12 * width)


def test_a_fleet_with_no_new_unit_has_default_bounds_near_the_likelihood_ratios():
    fit = wl.fit_mle(fleet(400, new=0))
    found, expected = (wl.confidence_bounds(fit, "B10", method=each) for each in (None, "likelihood_ratio"))
    assert [found.lower, found.upper] == pytest.approx([expected.lower, expected.upper], rel=0.02)


def test_no_simulated_unit_fails_before_its_entry():
    data = LifeData([950, 990], [1300], failure_entries=[900, 900], suspension_entries=[900])
    records = Replica(data, TRUTH, seed=0).records(200)
    assert records.times[records.failed > 0].min() > 900


def test_ages_that_fix_no_shape_are_refused():
    falling = LifeData([101, 102, 103], [5000] * 3, failure_entries=[100] * 3, suspension_entries=[100] * 3)
    with pytest.raises(FitError, match="entry ages.*shape=2"):
        wl.fit_mle(falling)


@pytest.mark.parametrize(
    "method",
    [
        wl.fit_regression,
        wl.plotting_points,
        wl.threshold_test,
        wl.grouped_table,
        wl.stepwise_threshold,
        wl.bisection_threshold,
        wl.three_point_threshold,
        lambda data: wl.normal_equations(data, shape=2, scale=900, threshold=0),
        lambda data: wl.kolmogorov_test(wl.fit_mle(data)),
        lambda data: wl.pearson_test(wl.fit_mle(data)),
        lambda data: wl.romanovsky_test(wl.fit_mle(data)),
    ],
)
def test_a_method_that_cannot_use_entry_ages_names_one_that_can(method):
    with pytest.raises(FitError, match="cannot use entry ages.*fit_mle"):
        method(fleet(30))


@pytest.mark.parametrize("is_fitted", [False, True])
def test_the_plot_counts_only_the_units_that_had_entered(is_fitted):
    data = fleet(30)
    shown, level = (wl.fit_mle(data), 0.9) if is_fitted else (data, None)
    ax = wl.probability_plot(shown, plt.Figure().subplots(), level=level)
    (points,) = (line for line in ax.lines if line.get_gid() == "failures")
    times = np.sort(data.failures)
    at_risk = np.array([np.sum((data.entry < time) & (time <= data.lower)) for time in times])
    steps = np.append(0, 1 - np.cumprod(1 - 1 / at_risk))
    assert points.get_xdata() == pytest.approx(times)
    assert points.get_ydata() == pytest.approx((steps[:-1] + steps[1:]) / 2)


def test_entry_ages_are_part_of_the_rows():
    data = LifeData([30, 30, 30], intervals=[(0, 50)], failure_entries=[5, 0, 5], interval_entries=[10])
    assert data.to_frame().values.tolist() == [[10, 50, 1, 10], [30, 30, 1, 0], [30, 30, 2, 5]]
    assert LifeData([30], failure_entries=[5]) != LifeData([30]) == LifeData([30], failure_entries=[0])
    assert list(LifeData([30], failure_entries=[0]).to_frame()) == ["lower", "upper", "count"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"failure_entries": [31]}, "Failure entry age 1 is 31, which is not before"),
        ({"failure_entries": [30]}, "not before"),
        ({"failure_entries": [-1]}, "0 or more"),
        ({"failure_entries": [1, 2]}, "1 failures but 2"),
        ({"suspension_entries": [41]}, "not before its suspension"),
        ({"interval_entries": [15]}, "not before its interval"),
    ],
)
def test_impossible_entry_ages(options, words):
    with pytest.raises(DataError, match=words):
        LifeData([30], [40], [(10, 20)], **options)
