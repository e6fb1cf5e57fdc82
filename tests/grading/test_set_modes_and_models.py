"""Fair points in the set modes_and_models."""

import re

import numpy as np
import pytest

from . import classroom

NAME = "modes_and_models"
VERSIONS = classroom.seeds(NAME, every=False)


def text(version, name):
    return classroom.cell(classroom.source(NAME, version), name)["source"]


@pytest.mark.parametrize("version", [None, *VERSIONS])
def test_the_four_units_of_the_text_give_what_it_says(version):
    four = {"np": np, "ages": np.arange(4), "leaked": np.array([True, False, True, False]), "worn": np.zeros(4, bool)}
    exec(classroom.solution(NAME, version)["staircase"], four)
    told = re.search(r"have 4 and 2 at risk, and give ([\d.]+) and ([\d.]+)\.", text(version, "staircase-text"))
    assert four["at_risk"].tolist() == [4, 2]
    assert four["surviving"].round(3).tolist() == [float(number) for number in told.groups()]


@pytest.mark.parametrize("version", [None, *VERSIONS])
def test_the_answers_keep_the_promise_of_the_text(version):
    pumps, percent = re.search(r"1 pump in (\d+) fails .* the B([\d.]+) life", text(version, "title")).groups()
    assert float(percent) == 100 / int(pumps)
    v, _ = classroom.solve(NAME, "t1", version=version)
    cured = v["seal"](v["warranty"]) ** (1 - v["cure_needed"]) * v["bearing"](v["warranty"])
    assert 1 - cured == pytest.approx(1 / int(pumps))
    assert v["wear"].model.cdf(v["weibull_life"]) == pytest.approx(1 / int(pumps))


def test_kaplan_meier_is_named_where_another_estimate_is_asked_for():
    instead = {"staircase": classroom.solution(NAME)["staircase"]}
    _, failed = classroom.solve(NAME, "t1", version=VERSIONS[0], instead=instead)
    assert failed.total == 12
    assert "That is the Kaplan–Meier estimate" in failed["staircase"]


def test_the_students_check_catches_the_failures_prevented_as_a_fraction():
    slip = {"cures": "saved_by_seal, saved_by_bearing = saved_by_seal / 100, saved_by_bearing / 100"}
    _, failed = classroom.solve(NAME, "t1", version=VERSIONS[0], after=slip, marked=False)
    assert failed["cures"].startswith("saved_by_seal should be a percentage, not a fraction")


@pytest.mark.parametrize("version", VERSIONS)
def test_leaks_left_out_of_the_bearings_fit_are_charged_once(version):
    slip = classroom.solution(NAME, version)["modes"].replace("ages[~worn]", "ages[~(leaked | worn)]")
    _, failed = classroom.solve(NAME, "t1", version=version, instead={"modes": slip})
    assert list(failed) == ["modes"]
    assert "A pump that leaked is a suspension too" in failed["modes"]


def test_the_judgement_has_one_answer_where_the_bearing_takes_over_within_the_warranty():
    v, _ = classroom.solve(NAME, "t7")
    assert v["takeover"] < v["warranty"] and v["seal_left"] > 2 * v["bearing_left"]
    assert "most of the failures within the warranty" in text(None, "judgement-text")
