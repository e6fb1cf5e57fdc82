"""Fair points in the set grouped_data."""

import pytest

from . import classroom

NAME = "grouped_data"
every_version = pytest.mark.parametrize("version", [None, *classroom.seeds(NAME, every=False)])


@every_version
def test_expected_counts_may_be_whole_numbers(version):
    assert classroom.solve(NAME, "t1", version=version, after={"fit": "expected = expected.round()"})[1] == {}


def test_a_percentage_costs_half_its_share_and_is_named():
    _, failed = classroom.solve(NAME, "t1", after={"plan": "risk = 100 * risk"})
    assert failed.total == pytest.approx(13 - 1 / 3)
    assert "percentage" in failed["plan"] and "Right: failed_by_mean, b10." in failed["plan"]


@every_version
def test_later_answers_follow_the_stand_in_for_the_threshold(version):
    stand_in = "threshold = edges[0] / 2\nresiduals = misses(threshold)"
    _, failed = classroom.solve(NAME, "t1", version=version, after={"curvature": stand_in})
    assert failed.total == pytest.approx(13 - 3 / 5)
    assert "No root was found" in failed["curvature"]


def test_a_slip_that_leaves_no_root_is_charged_once():
    variables, failed = classroom.solve(NAME, "t3", after={"table": "survivors = 0.94 * survivors"})
    assert variables["threshold"] == variables["edges"][0] / 2
    assert list(failed) == ["table"]


def test_the_students_check_tells_failures_from_survivors():
    later = dict.fromkeys(["curvature", "fit", "plan"], "")
    _, failed = classroom.solve(NAME, "t1", after={"table": "survivors = n - survivors"}, instead=later, marked=False)
    assert failed["table"] == "survivors should go from largest to smallest."


def test_the_students_check_catches_the_logarithm_of_the_scale():
    _, failed = classroom.solve(NAME, "t1", after={"fit": "scale = np.log(scale)"}, instead={"plan": ""}, marked=False)
    assert failed["fit"].startswith("scale should be in days")


@pytest.mark.parametrize("slip", ["-y", "100 * fraction", "-np.log(1 - fraction)"])
def test_the_students_check_catches_what_is_no_height(slip):
    later = dict.fromkeys(["fit", "plan"], "")
    _, failed = classroom.solve(NAME, "t1", after={"curvature": f"y = {slip}"}, instead=later, marked=False)
    assert failed["curvature"].startswith("y should")
