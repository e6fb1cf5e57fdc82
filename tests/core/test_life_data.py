import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import weibull_lab as wl


def test_rows_are_sorted_and_merged():
    data = wl.LifeData([300, 240, 300], [300, 900], [(0, 30)], suspension_counts=[1, 4], unit="h")
    assert data.to_frame().values.tolist() == [
        [0, 30, 1],
        [240, 240, 1],
        [300, 300, 2],
        [300, np.inf, 1],
        [900, np.inf, 4],
    ]
    assert (data.n, data.n_failures, data.n_suspensions) == (9, 4, 5)


def test_data_is_frozen_and_shares_nothing_with_its_input():
    times = np.array([1.0, 2.0])
    data = wl.LifeData(times)
    times[0] = 5
    assert data.failures.tolist() == [1, 2]
    with pytest.raises(ValueError, match="read-only"):
        data.lower[0] = 3
    with pytest.raises(AttributeError):
        data.unit = "h"


def test_grouped_however_it_was_built():
    data = wl.LifeData.grouped([10, 20, 30, 40], [2, 0, 5])
    assert data == wl.LifeData(intervals=[(30, 40), (20, 30), (10, 20)], interval_counts=[5, 0, 2])
    assert data.is_grouped and data.count.tolist() == [2, 0, 5]
    assert not wl.LifeData(intervals=[(0, 20), (10, 30)]).is_grouped
    assert not wl.LifeData([50], intervals=[(0, 20)]).is_grouped
    assert wl.LifeData.grouped([0, 10, np.inf], [3, 4]).n_suspensions == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "empty"),
        ({"failures": [5], "failure_counts": [0]}, "empty"),
        ({"failures": [1, np.nan]}, "Failure 2 is NaN"),
        ({"failures": [1, None]}, "Failure 2 is NaN"),
        ({"failures": [1, np.inf]}, "finite"),
        ({"failures": [-4, 12, 30, 55]}, "Failure 1 is -4.*negative"),
        ({"suspensions": [3, -1]}, "Suspension 2 is -1"),
        ({"failures": [0, 14, 22]}, "Failure 1 is 0.*interval from 0.*remove"),
        ({"failures": ["26O"]}, "26O"),
        ({"failures": [True, False]}, "bool"),
        ({"failures": pd.to_timedelta([1, 2], "h")}, "timedelta"),
        ({"failures": np.ma.masked_greater([1.0, 9.0], 5)}, "masked"),
        ({"failures": [[1, 2], [3, 4]]}, "flat list"),
        ({"failures": [1, 2], "failure_counts": [1]}, "2 failures but 1"),
        ({"failures": [1], "failure_counts": [1.5]}, "whole number"),
        ({"failures": [1], "failure_counts": [1e20]}, "too many"),
        ({"intervals": [(5, 2)]}, "ends before it starts"),
        ({"intervals": [5, 2]}, "pairs"),
    ],
)
def test_bad_data_names_its_cause(arguments, cause):
    with pytest.raises(wl.DataError, match=cause):
        wl.LifeData(**arguments)


@pytest.mark.parametrize(
    ("edges", "counts", "cause"), [([1, 3, 2], [1, 1], "edge 3 is 2"), ([1, 2], [1, 1], "3 edges")]
)
def test_bad_classes(edges, counts, cause):
    with pytest.raises(wl.DataError, match=cause):
        wl.LifeData.grouped(edges, counts)


@pytest.mark.parametrize("shape", [0.4, 1, 2.355, 30])
def test_distribution_agrees_with_scipy(shape):
    ours, theirs = wl.Weibull(shape=shape, scale=164, threshold=76), stats.weibull_min(shape, 76, 164)
    t = np.array([0, 75, 76.001, 150, 240, 260])
    np.testing.assert_allclose(ours.cdf(t), theirs.cdf(t))
    np.testing.assert_allclose(ours.reliability(t), theirs.sf(t))
    np.testing.assert_allclose(ours.pdf(t), theirs.pdf(t))
    np.testing.assert_allclose(ours.hazard(t), theirs.pdf(t) / theirs.sf(t))
    np.testing.assert_allclose([ours.b_life(10), ours.mean], [theirs.ppf(0.1), theirs.mean()])
    assert (ours.pdf(1e300), ours.cdf(np.inf)) == (0, 1)


def test_bad_parameters():
    with pytest.raises(wl.FitError, match="shape must be a finite number above 0"):
        wl.Weibull(shape=0, scale=1)
    with pytest.raises(wl.FitError, match="percentage"):
        wl.Weibull(shape=1, scale=1).b_life(110)


def test_import_and_fitting_load_no_plotting():
    script = "import sys, weibull_lab as wl; wl.fit_mle(wl.load_example('fans')); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "weibull_lab" in loaded and not {"matplotlib", "ipywidgets"} & set(loaded)
