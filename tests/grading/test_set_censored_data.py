"""Fair points in the set censored_data."""

import pytest

from . import classroom

NAME = "censored_data"


def test_numbers_of_spares_may_be_whole():
    whole = {"spares": "spares, dropped_spares = np.ceil(spares), round(dropped_spares)"}
    assert classroom.solve(NAME, "t1", after=whole)[1] == {}


def test_miscounting_the_units_on_test_costs_that_answer_only():
    slip = classroom.mistaken(NAME, "ranks", "n - np.flatnonzero(failed)", "n + 1 - np.flatnonzero(failed)")
    assert classroom.solve(NAME, "t1", instead={"ranks": slip})[1].total == pytest.approx(12)


def test_the_student_is_told_of_positions_in_place_of_ranks():
    typed = classroom.numbers_of(NAME, classroom.solve(NAME, "t1")[0])
    _, failed = classroom.solve(NAME, "t1", instead=typed, after={"ranks": "ranks /= ages.size + 1"}, marked=False)
    assert failed["ranks"].startswith("ranks should be ranks, not positions")
