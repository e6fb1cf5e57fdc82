"""How `ProblemSet.check_each` shares out a step's points, on a set small enough to work in the head."""

import json

import numpy as np
import pytest

from weibull_lab.lessons import Answer, Key, ProblemSet, records

from . import classroom

LIVES = np.array([310.0, 120.0, 540.0, 230.0])
RIGHT = {"ordered": np.sort(LIVES), "fraction": [0.2, 0.4, 0.6, 0.8], "mean": 300, "share": 0.25, "returns": 143.75}


def mark(**answers):
    """The share of the points and the message, for each of two steps."""
    problem_set = ProblemSet("seals", "s1", "seed", RIGHT | answers)
    problem_set.given(lives=LIVES, machines=575)

    @problem_set.procedure()
    def _(lives):
        ordered = Key(np.sort(lives), "Sort them.", {"These are not sorted.": lives})
        return {"ordered": ordered, "fraction": Key(np.arange(1, 5) / 5, "Divide by n + 1.", shared=True)}

    forms = {"ordered": Answer("hours", 100, 600, size=4), "fraction": Answer("fractions", 0, 1, size=4)}
    first = _checked(problem_set, forms)

    @problem_set.procedure("Look at the ordered lives.")
    def _(ordered):
        return {"mean": ordered.mean(), "share": ordered[0] / 480}

    @problem_set.procedure("Multiply by the machines.")
    def _(share, machines):
        return {"returns": share * machines}

    forms = {"mean": Answer("hours"), "share": Answer("a fraction", 0, 1), "returns": Answer("machines", count=True)}
    return first, _checked(problem_set, forms)


def _checked(problem_set, forms):
    records.fetch()
    try:
        problem_set.check_each(forms)
    except AssertionError as error:
        return pytest.approx(json.loads(records.fetch())["share"]), str(error)
    return 1, ""


@pytest.mark.parametrize(("returns", "share"), [(143.75, 1), (144, 1), (143, 1), (145, 2 / 3), (143.3, 2 / 3)])
def test_a_count_may_be_a_whole_number_on_either_side(returns, share):
    assert mark(returns=returns)[1][0] == share


@pytest.mark.parametrize(
    ("digits", "right", "value", "share"),
    [
        (3, 1.2345, 1.23, 1),
        (3, -12345.6, -12300, 1),
        (3, [0.12345, 10.456], [0.123, 10.5], 1),
        (None, 1.2345, 1.23, 0),  # as sets of earlier releases are marked
        (3, 1.2345, 1.24, 0),
        (3, 1.2345, 1.2, 0),
        (3, 1.2345, 1.231, 0),  # near, but no rounding of it
        (3, 1234, 1230, 0),
    ],
)
def test_a_set_can_accept_a_right_answer_that_is_rounded(digits, right, value, share):
    problem_set = ProblemSet("seals", "s1", "seed", {"b10": value}, digits=digits)
    problem_set.procedure()(lambda: {"b10": right})
    assert _checked(problem_set, {"b10": Answer("hours", size=np.size(right))})[0] == share


def test_a_slip_costs_once_though_an_answer_that_follows_is_reported_rounded():
    name = "probability_paper"
    slip = {"ranks": classroom.mistaken(name, "ranks", "(i - 0.3) / (n + 0.4)", "i / (n + 1)")}
    for student in "s1", "s2", "s3":
        failed = classroom.solve(name, student, instead=slip, after={"line": "shape = round(shape, 2)"})[1]
        assert list(failed) == ["ranks"]


def test_only_a_count_may_be_rounded():
    assert mark(share=0)[1][0] == 2 / 3


def test_a_percentage_for_a_fraction_costs_half_its_share_and_gets_its_own_hint():
    first, second = mark(fraction=[20, 40, 60, 80])
    assert (first[0], second[0]) == (0.75, 1)
    assert "percentage" in first[1] and "Sort" not in first[1] and "Right: ordered." in first[1]


def test_each_wrong_answer_gets_its_own_hint():
    assert "These are not sorted." in mark(ordered=LIVES)[0][1]
    assert "Divide by n + 1." in mark(fraction=[0.1, 0.3, 0.5, 0.7])[0][1]


def test_a_slip_is_not_charged_again_within_its_step():
    share, message = mark(share=0.4, returns=230)[1]
    assert share == 2 / 3 and message.startswith("share is 0.4")


def test_a_missing_answer_costs_its_share_only():
    assert mark(mean=None)[1] == (2 / 3, "mean has no value yet.\nRight: share, returns.")


def test_answers_that_follow_a_known_mistake_count():
    assert mark(ordered=LIVES, share=310 / 480, returns=None)[1][0] == 2 / 3


def test_a_classmates_numbers_do_not_count_by_following_from_each_other():
    first, second = mark(ordered=np.array([150.0, 200, 260, 590]), mean=300.0, share=150 / 480, returns=99)
    assert first[0] == 0.5  # the positions are everyone's
    assert second[0] == 1 / 3 and "none of those fits your own data" in second[1]  # the mean agrees by chance


@pytest.mark.parametrize("ordered", [np.full(4, 2.0), np.arange(4.0) + 1])
def test_nothing_follows_from_a_placeholder(ordered):
    follows = {"mean": ordered.mean(), "share": ordered[0] / 480}
    assert mark(ordered=ordered, returns=None, **follows)[1][0] == 0


def test_a_right_zero_counts_only_beside_another_right_answer():
    def share(**answers):
        problem_set = ProblemSet("seals", "s1", "seed", answers)
        problem_set.procedure()(lambda: {"rusted": 0, "b1": 812.5})
        return _checked(problem_set, {"rusted": Answer("posts"), "b1": Answer("hours")})[0]

    assert [share(rusted=0, b1=0), share(rusted=3, b1=812.5), share(rusted=0, b1=812.5)] == [0, 0.5, 1]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ([10, 20, 30], "should be fractions, and 30 is too large"),
        ([-1, 0.2, 0.3], "too small"),
        ([0.3, 0.2, 0.1], "from smallest to largest"),
        ([0.1, 0.2], "should hold 3 numbers in one row, and holds 2"),
        (np.zeros((3, 3)), "holds 3 by 3"),
        ("high", "must be a number"),
    ],
)
def test_the_students_own_check_names_a_slip_of_form(value, message):
    with pytest.raises(AssertionError, match=message):
        ProblemSet("set", "s1", "seed", {"f": value}).check_each({"f": Answer("fractions", 0, 1, 3, "rising")})


def test_a_verdict_that_fails_costs_nothing():
    problem_set = ProblemSet("set", "s1", "seed", {})
    records.fetch()
    problem_set.verdict(lambda: 1 / 0)
    assert records.fetch() == "{}"
