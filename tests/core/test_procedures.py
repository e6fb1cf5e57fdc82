import numpy as np
import pytest
from pytest import approx
from scipy import stats

import weibull_lab as wl

MODEL = wl.Weibull(shape=1.8, scale=3e-7, threshold=5e-7)
IDEAL = wl.LifeData(MODEL.b_life(100 * (np.arange(1, 16) - 0.3) / 15.4))  # exactly straight at its threshold
DRUMS = wl.load_example("brake_drums")


def test_each_procedure_finds_the_threshold_of_other_data():
    first, exactly = IDEAL.failures[0], approx(MODEL.threshold, rel=1e-5, abs=0)
    assert wl.bisection_threshold(IDEAL).threshold == exactly
    assert wl.normal_equations(IDEAL, shape=1, scale=1e-6, threshold=0).threshold == exactly
    assert wl.stepwise_threshold(IDEAL).threshold == approx(0.9 * first, abs=0)
    halfway = MODEL.threshold + np.sqrt(np.prod(IDEAL.failures[[0, -1]] - MODEL.threshold))
    assert wl.three_point_threshold(IDEAL, middle=halfway).threshold == exactly


def test_procedures_say_when_no_threshold_helps():
    sagging = wl.LifeData([50, 83, 91, 116, 124])
    for procedure in wl.stepwise_threshold, wl.bisection_threshold, wl.three_point_threshold:
        result = procedure(sagging)
        assert result.threshold == approx(0, abs=1e-4) and result.notes
    with pytest.raises(wl.FitError, match="middle"):
        wl.three_point_threshold(DRUMS, middle=400)


def test_grouped_table_with_unequal_and_empty_classes():
    table = wl.grouped_table(wl.LifeData.grouped([0, 10, 20, 40, 50], [2, 0, 6, 0]))
    units = np.repeat([5, 30], [2, 6])
    assert (table.mean, table.sd) == approx((units.mean(), units.std()))
    assert (table.skewness, table.kurtosis) == approx((stats.skew(units), stats.kurtosis(units, fisher=False)))
    assert (table.median, table.mode) == approx((20 + 20 * 2 / 6, 30))
    assert table.hazard == approx([2 / 70, 0, 6 / 60, np.nan], nan_ok=True)


def test_grouped_table_of_the_drums():
    table = wl.grouped_table(DRUMS)
    assert (table.mean, table.median, table.mode, wl.class_count(65)) == approx((221.69231, 214.70588, 206, 6.982614))


def test_kolmogorov_agrees_with_scipy():
    fit = wl.fit_mle(wl.load_example("ball_bearings"))
    theirs = stats.ks_1samp(fit.data.failures, fit.model.cdf, method="asymp")
    ours = wl.kolmogorov_test(fit, method="table")
    assert (ours.statistic, ours.p_value) == approx((theirs.statistic, theirs.pvalue))


def test_pearson_agrees_with_scipy_and_counts_survivors_as_a_class():
    fit = wl.fit_mle(wl.LifeData.grouped([0, 30, 60, 90, 120, np.inf], [9, 17, 13, 8, 11]))
    theirs = stats.chisquare([9, 17, 13, 8, 11], 58 * np.diff(fit.model.cdf([0, 30, 60, 90, 120, np.inf])), ddof=2)
    ours = wl.pearson_test(fit, method="table")
    assert (ours.statistic, ours.p_value, ours.dof) == approx((theirs.statistic, theirs.pvalue, 2))


def test_a_wrong_model_is_rejected():
    exponential = wl.fit_mle(DRUMS, shape=1)
    assert not any(test(exponential).passed for test in (wl.kolmogorov_test, wl.pearson_test, wl.romanovsky_test))


@pytest.mark.parametrize(
    ("test", "data", "cause"),
    [
        (wl.kolmogorov_test, wl.load_example("fans"), "complete sample"),
        (wl.pearson_test, wl.load_example("ball_bearings"), "LifeData.grouped"),
        (wl.romanovsky_test, wl.LifeData.grouped([1, 2, 3, 4], [5, 9, 4]), "Too few classes"),
    ],
)
def test_a_test_that_does_not_suit_refuses(test, data, cause):
    with pytest.raises(wl.FitError, match=cause):
        test(wl.fit_mle(data))
