"""Thin and awkward data from the field: each method gives a sound result with a note, or an error with a cause."""

import numpy as np
import pytest
from scipy import stats

import weibull_lab as wl
from weibull_lab import DataError, FitError, LifeData


def simulated(shape, scale, n=40, seed=0):
    return LifeData(wl.Weibull(shape=shape, scale=scale).sample(n, seed=seed))


def said(result):
    return " ".join(result.notes)


INTACT = LifeData(suspensions=[150] * 20)


def test_a_rejected_common_shape_is_named_and_only_then():
    steep, flat, twin = simulated(5, 100), simulated(1, 100, seed=1), simulated(5, 30, seed=2)
    assert "rejects a common shape" in said(wl.compare_groups({"A": steep, "B": flat}))
    assert "rejects one shape" in said(wl.fit_life_stress({1: steep, 2: flat}))
    assert "rejects" not in said(wl.compare_groups({"A": steep, "B": twin})) + said(
        wl.fit_life_stress({1: steep, 2: twin})
    )


def test_a_rejected_law_is_named_and_only_then():
    levels = {stress: simulated(3, 1e5 / stress**3, seed=stress) for stress in (1, 3, 10)}
    assert "rejects the exponential law" in said(wl.fit_life_stress(levels, law="exponential"))
    assert not wl.fit_life_stress(levels, law="power").notes


def test_an_answer_far_outside_the_data_is_named():
    law = wl.fit_life_stress(wl.load_example("fluid_voltages").by("kV"))
    assert "outside those with failures, 26 to 38" in said(wl.confidence_bounds(law.at(20), "B10"))
    assert not wl.confidence_bounds(law.at(30), "B10").notes
    cages = wl.load_example("bearing_cage")
    assert "times the age of the oldest unit" in said(wl.confidence_bounds(wl.fit_lognormal(cages), "B50"))
    assert "the data ends at 2050 h" in said(wl.forecast(wl.fit_mle(cages), 3000))
    assert "the data ends" not in said(wl.forecast(wl.fit_mle(cages), 300))


def test_models_that_fit_alike_but_disagree_are_named():
    assert "yet they disagree" in said(wl.compare_models(wl.load_example("ball_bearings")))
    assert "B0.1 is" in said(wl.compare_models(wl.load_example("alloy")))  # a threshold wins, and promises more


def test_a_model_without_a_fit_is_left_out():
    models = wl.compare_models(LifeData([50], [20, 30]))
    assert list(models.fits) == ["exponential"] and "The lognormal is left out" in said(models)


def test_a_group_without_failures_is_bounded_from_below():
    test = wl.compare_groups({"old": simulated(2, 100), "new": INTACT})
    ratio = test.ratios["new"]
    assert test.scale_test.rejects and test.shape_p_value is None and ratio.estimate == ratio.upper == np.inf
    # With the shape and the old scale known, this would be the zero-failure bound. Doubt about them lowers it a little.
    known = 150 * (20 / -np.log(0.05)) ** (1 / test.shape) / test.models["old"].scale
    assert 0.8 * known < ratio.lower < known
    turned = wl.compare_groups({"new": INTACT, "old": simulated(2, 100)}).ratios["old"]
    assert (turned.lower, turned.upper) == (0, pytest.approx(1 / ratio.lower))


def test_a_level_without_failures_moves_the_law():
    levels = {2: simulated(2, 60, 8), 3: simulated(2, 40, 8, seed=1)}
    assert wl.fit_life_stress(levels | {1: INTACT}).slope < wl.fit_life_stress(levels).slope - 0.3


def test_a_mode_with_one_failure_has_its_own_fit_or_the_shape_given():
    modes = {"wear": LifeData([40, 55, 70], [10, 80]), "leak": LifeData([10], [40, 55, 70, 80])}
    system, held = wl.fit_modes(modes), wl.fit_modes(modes, shapes={"leak": 1})
    assert system.fits["leak"].model == wl.fit_mle(modes["leak"]).model and "shapes=" in said(system)
    assert (held.fits["leak"].shape, held.fits["leak"].scale) == pytest.approx((1, 255))
    assert "held shape" in said(wl.confidence_bounds(held, "B10"))
    assert system.data == LifeData([10, 40, 55, 70], [80])


def test_a_comparison_with_few_failures_says_that_it_may_miss_a_difference():
    few, many = LifeData([20, 35, 50, 60, 85], [90] * 9), LifeData(simulated(2, 100).failures, [200])
    assert ["easily missed" in said(wl.compare_groups({"A": data, "B": data})) for data in (few, many)] == [True, False]


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: wl.fit_lognormal(INTACT), FitError, "no failures"),
        (lambda: wl.fit_lognormal(LifeData([5, 5])), FitError, "sigma is 0"),
        (lambda: wl.kaplan_meier(INTACT), FitError, "no failures"),
        (lambda: wl.compare_groups(simulated(2, 9)), DataError, "data.by"),
        (lambda: wl.compare_groups({"A": simulated(2, 9)}), FitError, "only 'A'"),
        (lambda: wl.compare_groups({"A": INTACT, "B": INTACT}), FitError, "No group has a failure"),
        (lambda: wl.compare_groups({1: LifeData([1], unit="h"), 2: LifeData([2], unit="km")}), DataError, "h, km"),
        (lambda: wl.fit_modes(wl.load_example("snubbers").by("design")), DataError, "data.modes"),
        (lambda: wl.fit_modes({"A": simulated(2, 9), "B": simulated(2, 9)}), DataError, "more than one"),
        (lambda: wl.fit_life_stress({30: simulated(2, 9)}), FitError, "two stress levels"),
        (lambda: wl.fit_life_stress({30: simulated(2, 9), 20: INTACT}), FitError, "only at the stress 30"),
        (lambda: wl.fit_life_stress({"hot": simulated(2, 9), 20: INTACT}), DataError, "'hot' is not a number"),
        (lambda: wl.fit_life_stress({0: simulated(2, 9), 20: INTACT}), FitError, "above 0"),
        (lambda: wl.forecast(wl.fit_mle(simulated(2, 9)), 5), FitError, "still running"),
        (lambda: wl.forecast(wl.fit_regression(wl.load_example("fans")), 5), FitError, "Use fit_mle"),
        (lambda: wl.confidence_bounds(wl.fit_lognormal(simulated(2, 9)), "shape"), FitError, "'mu', 'sigma'"),
        (lambda: wl.confidence_bounds(wl.compare_models(simulated(2, 9)), "B10"), FitError, r"\.fits"),
    ],
)
def test_what_cannot_be_answered_is_refused_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_a_few_exact_failures_share_out_a_crowded_interval():
    data = LifeData([60, 70, 80, 80, 80, 110], intervals=[(50, 100)], interval_counts=[1000])
    assert wl.kaplan_meier(data).fractions == pytest.approx(np.array([201, 402, 1005, 1006]) / 1006)


def test_turnbulls_estimate_may_be_one_step_to_the_end():
    data = LifeData([99.7, 99.8], intervals=[(0, 101)])
    assert wl.kaplan_meier(data).fractions == pytest.approx([0.5, 1])
    assert wl.kaplan_meier(LifeData([99.7], intervals=[(0, 101), (50, 100)])).fractions.tolist() == [1]


def test_a_law_that_fits_ever_better_as_it_steepens_is_refused():
    """Any slope is certain to fail the first level in time, and to spare the last, if it is steep enough."""
    levels = {1: LifeData(intervals=[(0, 99.586)]), 2: LifeData([100.8137, 101.0143]), 3: LifeData([], [300, 300, 500])}
    with pytest.raises(FitError, match="no maximum"):
        wl.fit_life_stress(levels)


def test_ties_from_fine_rounding_raise_no_alarm():
    alloy = wl.load_example("alloy")
    assert "tied" not in said(wl.confidence_bounds(wl.fit_mle(alloy), "B10"))
    coarse = LifeData(20 * np.ceil(alloy.failures / 20), alloy.suspensions)
    assert "tied" in said(wl.confidence_bounds(wl.fit_mle(coarse), "B10"))


def test_the_corrected_tests_keep_their_level_where_the_textbooks_do_not():
    """Four equal groups of eight, each stopped at its fourth failure."""
    lives = np.sort(wl.Weibull(shape=2, scale=100).sample((400, 4, 8), seed=1))
    tests = [
        wl.compare_groups({name: LifeData(row[:4], [row[3]] * 4) for name, row in zip("ABCD", rows)}) for rows in lives
    ]
    most = stats.binom.ppf(0.995, 400, 0.05)
    for each in [test.shape_test for test in tests], [test.scale_test for test in tests]:
        assert 8 < sum(test.rejects for test in each) <= most < sum(test.p_value < 0.05 for test in each)
    held = np.mean([test.ratios["B"].lower < 1 < test.ratios["B"].upper for test in tests])
    assert 0.86 < held < 0.94


def test_the_lower_bound_at_use_allows_for_a_level_that_was_about_to_fail():
    """The weights are worked out again on a grid: likelihood * root of det J * a power of the spread."""
    levels = {2: LifeData([], [130] * 10), 3: LifeData([60, 85, 100, 120], [130] * 6), 4: simulated(2, 40, 10)}
    law = wl.fit_life_stress({stress: data.stopped_by("date") for stress, data in levels.items()})
    x = np.log(list(levels))
    at_3, slope, shape = np.meshgrid(np.linspace(4.2, 6.6, 70), np.linspace(-12, -1, 90), np.geomspace(0.6, 6, 50))

    def hazards(at_3, slope, shape, times, place):
        return sum(np.exp(shape * (np.log(time) - at_3 - slope * (x[place] - x[1]))) for time in times)

    peak = law.intercept + law.slope * x[1], law.slope, law.shape
    log_weights, sizes, sizes_at_peak, running_at_peak = 0, [], [], []
    for place, data in enumerate(levels.values()):
        running = hazards(at_3, slope, shape, data.suspensions, place)
        log_weights -= running + hazards(at_3, slope, shape, data.failures, place)
        log_weights += sum(np.log(shape * hazards(at_3, slope, shape, [time], place)) for time in data.failures)
        running_at_peak.append(hazards(*peak, data.suspensions, place))
        sizes.append(running + hazards(*peak, data.failures, place))
        sizes_at_peak.append(running_at_peak[-1] + hazards(*peak, data.failures, place))
    det = sum(sizes[i] * sizes[j] * (x[i] - x[j]) ** 2 for i, j in [(0, 1), (0, 2), (1, 2)])
    rows = np.column_stack([np.ones(3), x])
    share = np.trace(np.linalg.solve(rows.T * sizes_at_peak @ rows, rows.T * running_at_peak @ rows))
    weights = np.exp(log_weights) * np.sqrt(det) * shape**share
    b10 = at_3 - slope * x[1] + np.log(-np.log(0.9)) / shape
    lower = wl.confidence_bounds(law.at(1), "B10", sides="lower").lower
    assert weights[b10 < np.log(lower)].sum() / weights.sum() == pytest.approx(0.1, abs=0.004)


def test_a_label_keeps_the_temperature_scale_of_its_cells():
    data = wl.parse_life_data("TEMP,Hours\n185 °F,5\n221 °F,3")
    assert data.labels == ("TEMP (°F)",) and list(data.by("Temp")) == [185, 221]
    assert wl.parse_life_data("Temp,Hours\n85 °C,5\n105 °C,3").labels == ("Temp",)
