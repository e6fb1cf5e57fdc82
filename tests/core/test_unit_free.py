"""Ties and exact fits, at which the last digit of a float could decide a result."""

import numpy as np
import pytest
from pytest import approx

import weibull_lab as wl

UNITS = [1, 0.1, 0.3, 1 / 3, 1.609344, 7, 60, 1 / 3600, 1e-7, 1e9, *np.geomspace(0.011, 970, 40)]
STRAIGHT = wl.Weibull(shape=2, scale=100).b_life(100 * (np.arange(1, 9) - 0.3) / 8.4)
SAMPLES = {
    "tied at the first": [10, 10, 10, 10, 10, 20, 30],
    "tied at the last": [10, 20, *[30] * 30],
    "straight with no threshold": STRAIGHT,
    "straight at a trial": STRAIGHT + STRAIGHT[0],
    "plain": [210, 250, 330, 380, 520, 700, 810],
}
PROCEDURES = {
    "stepwise": lambda data, unit: wl.stepwise_threshold(data),
    "bisection": lambda data, unit: wl.bisection_threshold(data, tolerance=data.first_failure / unit / 64 * unit),
    "three points": lambda data, unit: wl.three_point_threshold(data),
    "normal equations": lambda data, unit: wl.normal_equations(data, shape=1, scale=100 * unit, threshold=5 * unit),
}


@pytest.mark.parametrize("unit", UNITS)
def test_of_two_equal_peaks_the_first_is_the_mode(unit):
    data = wl.LifeData.grouped(unit * np.arange(1, 8), [2, 9, 4, 3, 9, 1])
    assert wl.grouped_table(data).mode / unit == approx(2 + 7 / 12)


def test_classes_that_meet_but_for_a_floats_last_digit_leave_no_gap():
    data = wl.LifeData(intervals=[(0.1, 0.3), (0.1 + 0.2, 0.5), (0.5, 0.7)], interval_counts=[4, 9, 4])
    table = wl.grouped_table(data)
    assert table.counts.tolist() == [4, 9, 4] and table.mode == approx(0.4)


def test_three_points_with_a_tied_middle_give_an_end_of_the_range():
    assert wl.three_point_threshold(wl.LifeData(SAMPLES["tied at the first"])).threshold == approx(10)
    assert wl.three_point_threshold(wl.LifeData(SAMPLES["tied at the last"])).threshold == 0


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
@pytest.mark.parametrize("lives", SAMPLES.values(), ids=SAMPLES)
def test_no_procedure_changes_with_the_unit(procedure, lives):
    def outcome(unit):
        try:
            found = procedure(wl.LifeData(unit * np.array(lives)), unit)
        except wl.FitError:
            return [-1, -1, -1]
        return [found.threshold / unit, len(found.steps), len(found.notes)]

    assert [outcome(unit) for unit in UNITS] == [approx(outcome(1), abs=1e-4)] * len(UNITS)
