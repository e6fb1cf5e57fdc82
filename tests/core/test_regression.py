import itertools

import numpy as np
import pytest
from pytest import approx

import weibull_lab as wl

MATHCAD = [240, 300, 340, 390, 490, 530, 590, 750, 900]


def seeded_sample(seed):
    random = np.random.default_rng(seed)
    n, shape = round(5 * 40 ** random.random()), 0.5 * 16 ** random.random()
    model = wl.Weibull(shape=shape, scale=100, threshold=random.choice([0, 30, 300, 10_000]))
    lives, stops = model.sample((2, n), seed=seed)
    failed = lives <= (stops if seed % 2 else np.inf)
    failed[:3] = True
    return wl.LifeData(lives[failed], stops[~failed])


def dense_r_squared(points):
    first = points.times[0]
    gaps = first * np.concatenate([np.geomspace(1e-12, 1, 6000), np.linspace(0, 1, 2001)[1:]])
    x = np.log(points.times - first + gaps[:, None])
    x, y = x - x.mean(axis=1, keepdims=True), points.y - points.y.mean()
    return (x @ y) ** 2 / ((x * x).sum(axis=1) * (y @ y))


def test_the_search_reaches_the_best_r_squared():
    for seed in range(600):
        data = seeded_sample(seed)
        fit = wl.fit_regression(data, threshold="max_r2")
        points = wl.plotting_points(data)
        assert 0 <= fit.threshold < points.times[0]
        assert fit.r_squared >= dense_r_squared(points).max() - 1e-9, seed
        assert fit.r_squared == approx(
            np.corrcoef(np.log(points.times - fit.threshold), points.y)[0, 1] ** 2, abs=1e-11
        )


def test_zero_curvature_leaves_no_curvature():
    inside = 0
    for seed in range(100):
        data = seeded_sample(seed)
        threshold, points = wl.fit_regression(data, threshold="zero_curvature").threshold, wl.plotting_points(data)
        x = np.log(points.times - threshold)
        curvature = np.polyfit((x - x.mean()) / x.std(), points.y, 2)[0]
        assert abs(curvature) < 1e-6 if threshold else curvature > 0, seed
        inside += threshold > 0
    assert 30 < inside < 100


@pytest.mark.parametrize(("factor", "rule"), list(itertools.product([1e-12, 1e100], [0, "max_r2", "zero_curvature"])))
def test_only_the_unit_changes(factor, rule):
    for data in [*map(seeded_sample, range(20)), wl.load_example("brake_drums")]:
        scaled = wl.LifeData(intervals=factor * np.column_stack([data.lower, data.upper]), interval_counts=data.count)
        fit, other = wl.fit_regression(data, threshold=rule), wl.fit_regression(scaled, threshold=rule)
        expected = [fit.shape, fit.scale, fit.threshold, fit.r_squared]
        assert [other.shape, other.scale / factor, other.threshold / factor, other.r_squared] == approx(expected, 1e-6)


@pytest.mark.parametrize(
    ("failures", "suspensions", "threshold", "shape", "r_squared"),
    [
        ([0.001, 0.039, 30, 46, 104], [], 0.000829059, 0.17125, 0.910741051),  # a narrow second peak
        ([63.81, 64.98, 99.14, 104.74, 117.66], [], 63.7267, 0.34521, 0.897133802),  # a near tie at the start
        ([50, 83, 91, 116, 124], [], 0, 2.8192, 0.955986716),  # the optimum lies below 0
        (MATHCAD, [50], 185.599, 1.33287, 0.997852**2),  # a suspension does not cap the threshold
    ],
)
def test_hard_thresholds(failures, suspensions, threshold, shape, r_squared):
    fit = wl.fit_regression(wl.LifeData(failures, suspensions), threshold="max_r2", direction="y_on_x")
    assert float(f"{fit.threshold:.6g}") == threshold and fit.r_squared == approx(r_squared, 1e-6)
    assert fit.shape == approx(shape, abs=5e-5 if shape > 2 else 5e-6)  # half of the last digit given
    assert any("at or below 0" in note for note in fit.notes) == (threshold == 0)


def test_a_threshold_stays_below_the_first_class():
    fit = wl.fit_regression(wl.LifeData.grouped([100, 110, 120, 130, 200], [1, 60, 20, 9]), threshold="max_r2")
    assert 100 - 1e-9 < fit.threshold < 100 and "just inside" in fit.notes[0]
    fit = wl.fit_regression(wl.LifeData.grouped([0, 30, 60, 90, 120], [9, 7, 3, 1]), threshold="max_r2")
    assert fit.threshold == 0 and "starts at 0" in fit.notes[0]


@pytest.mark.parametrize(
    ("direction", "shape", "scale"), [("x_on_y", 1.4878968, 493.863094), ("y_on_x", 1.4523818, 497.942748)]
)
def test_directions(direction, shape, scale):
    fit = wl.fit_regression(wl.LifeData([110, 260, 300, 480, 520, 900], unit="h"), direction=direction)
    assert (fit.shape, fit.scale, fit.r_squared) == approx((shape, scale, 0.987993288**2), 1e-7)
    assert all(word in repr(fit) for word in [f"{direction[0].upper()} on", "Benard", "each", "n = 6", " h"])
    held = wl.fit_regression(wl.LifeData([2100, 3300, 3900, 4700, 6000]), shape=3, direction=direction)
    assert (held.shape, held.scale) == approx((3, 4440.916), 1e-7)


@pytest.mark.parametrize(
    ("ties", "shape", "scale"),
    [("each", 2.33181379, 19.2421043), ("highest", 1.12981385, 16.6292962), ("mean", 1.59293498, 20.4339885)],
)
def test_ties(ties, shape, scale):
    for data in wl.LifeData([10, 10, 10, 20, 20, 35]), wl.LifeData([10, 20, 35], failure_counts=[3, 2, 1]):
        fit = wl.fit_regression(data, ties=ties)
        assert (fit.shape, fit.scale) == approx((shape, scale), 1e-7)


def test_adjusted_ranks_with_ties_match_the_rule_unit_by_unit():
    random = np.random.default_rng(0)
    times, failed = random.integers(1, 12, 60), random.random(60) < 0.6
    rank, expected = 0, []
    for place, (_, suspended) in enumerate(sorted(zip(times, ~failed))):
        if not suspended:
            rank += (61 - rank) / (61 - place)
            expected.append(rank)
    assert wl.plotting_points(wl.LifeData(times[failed], times[~failed])).ranks == approx(expected)


def test_exact_median_ranks():
    fit = wl.fit_regression(wl.load_example("rivets"), positions="exact")
    assert (fit.shape, fit.scale) == approx((2.03270743, 94.9309419), 1e-7)


def test_billions_of_units_need_no_memory():
    data = wl.LifeData([10, 20, 30], [40], failure_counts=[2e9, 3e9, 1e9], suspension_counts=[4e9])
    assert wl.plotting_points(data, ties="highest").fractions == approx([0.2, 0.5, 0.6])
    with pytest.raises(wl.FitError, match="ties='mean'"):
        wl.fit_regression(data)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (wl.LifeData([5, 5, 5]), {}, "equal"),
        (wl.LifeData([5]), {}, "Too few points"),
        (wl.LifeData([5], [1, 2, 3]), {}, "Too few points"),
        (wl.LifeData([5, 6]), {"threshold": "max_r2"}, "Too few points"),
        (wl.LifeData(suspensions=[5, 6]), {}, "no failures"),
        (wl.LifeData(MATHCAD), {"threshold": 240}, "below the first failure, at 240"),
        (wl.LifeData(MATHCAD), {"threshold": np.nan}, "finite"),
        (wl.LifeData(MATHCAD), {"threshold": "estimate"}, "max_r2"),
        (wl.LifeData(MATHCAD), {"positions": "median"}, "benard"),
        (wl.LifeData(MATHCAD), {"shape": -1}, "above 0"),
        (wl.LifeData(intervals=[(0, 20), (10, 30), (25, 50)]), {}, "fit_mle"),
    ],
)
def test_refusals_name_their_cause(data, options, cause):
    with pytest.raises(wl.FitError, match=cause):
        wl.fit_regression(data, **options)


def test_a_plain_list_is_refused():
    with pytest.raises(wl.DataError, match="LifeData"):
        wl.fit_regression(MATHCAD)
