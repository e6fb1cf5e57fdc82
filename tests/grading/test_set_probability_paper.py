"""Fair points in the set probability_paper."""

import numpy as np
import pytest

from . import classroom

NAME = "probability_paper"


@pytest.fixture(scope="module")
def solved():
    return classroom.solve(NAME, "t1")[0]


def test_returns_may_be_a_whole_number(solved):
    assert solved["returns"] != round(solved["returns"])
    whole = {"warranty": "returns = round(returns)", "direction": "other_returns = int(other_returns)"}
    assert classroom.solve(NAME, "t1", after=whole)[1] == {}


def test_a_percentage_for_a_fraction_costs_half_an_answer_and_gets_its_own_hint():
    _, failed = classroom.solve(NAME, "t1", after={"line": "on_line = 100 * on_line"})
    assert failed.total == pytest.approx(13 - 0.5 * 3 / 7)
    assert "percentage" in failed["line"] and "slope" not in failed["line"]


@pytest.mark.parametrize(
    ("slip", "complaint"), [("100 * fraction", "not percentages"), ("fraction[1:]", "should hold")]
)
def test_the_student_is_told_of_positions_in_a_wrong_form(solved, slip, complaint):
    typed = classroom.numbers_of(NAME, solved)
    _, failed = classroom.solve(NAME, "t1", instead=typed, after={"ranks": f"fraction = {slip}"}, marked=False)
    assert complaint in failed["ranks"]


def test_a_line_through_placeholders_earns_nothing():
    made_up = {
        "ranks": "ordered, fraction = np.arange(1.0, lives.size + 1), np.ones(lives.size)",
        "axes": "x = y = np.arange(1.0, lives.size + 1)\nwarranty_x = claim_x = ruler_shape = 1",
    }
    assert classroom.solve(NAME, "t1", instead=classroom.solution(NAME) | made_up)[1].total == 0


@pytest.mark.parametrize("version", classroom.seeds(NAME, every=False))
def test_a_course_has_the_lines_that_its_text_names(version):
    v, _ = classroom.solve(NAME, "t1", version=version)
    wl, source = v["wl"], classroom.source(NAME, version)
    positions = "hazen" if "Hazen" in classroom.cell(source, "ranks-text")["source"] else "mean"
    for step, shape, b10 in ("line", "shape", "b10"), ("direction", "other_shape", "other_b10"):
        direction = "y_on_x" if "Y on X" in classroom.cell(source, f"{step}-text")["source"] else "x_on_y"
        fit = wl.fit_regression(wl.LifeData(v["lives"]), positions=positions, direction=direction)
        assert np.allclose([v[shape], v[b10]], [fit.shape, fit.model.b_life(10)])
