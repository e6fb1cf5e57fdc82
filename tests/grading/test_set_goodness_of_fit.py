"""Fair points in the set goodness_of_fit."""

import pytest

from . import classroom

NAME = "goodness_of_fit"
VERSIONS = classroom.seeds(NAME, every=False)


@pytest.mark.parametrize("version", [None, *VERSIONS])
def test_expected_counts_may_be_whole_numbers(version):
    assert classroom.solve(NAME, "t1", version=version, after={"expected": "expected = expected.round()"})[1] == {}


def test_a_percentage_costs_half_its_share_and_is_named():
    _, failed = classroom.solve(NAME, "t1", after={"pearson": "p_value = 100 * p_value"})
    assert failed.total == pytest.approx(13 - 3 / 14)
    assert "percentage" in failed["pearson"]


@pytest.mark.parametrize("version", VERSIONS)
def test_classes_that_are_not_pooled_are_noticed_and_charged_once(version):
    unpooled = {"expected": classroom.solution(NAME)["expected"]}
    _, failed = classroom.solve(NAME, "t1", version=version, instead=unpooled)
    assert list(failed) == ["expected"] and "not pooled" in failed["expected"]
    _, failed = classroom.solve(NAME, "t1", version=version, instead=unpooled, marked=False)
    assert failed["expected"].startswith("expected should hold 5 numbers")


@pytest.mark.parametrize("slip", ["scale / 1000", "np.log(scale)"])
def test_the_students_check_catches_a_scale_that_is_not_in_hours(slip):
    later = dict.fromkeys(["expected", "pearson", "rival"], "")
    _, failed = classroom.solve(NAME, "t1", after={"fit": f"scale = {slip}"}, instead=later, marked=False)
    assert failed["fit"].startswith("scale should be in hours")
