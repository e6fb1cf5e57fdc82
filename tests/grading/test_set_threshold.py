"""Fair points in the set threshold."""

import pytest

from . import classroom

NAME = "threshold"


def test_numbers_of_posts_may_be_whole():
    whole = {
        "promise": "plain_rusted, rusted = round(plain_rusted), round(rusted)",
        "shake": "moved_rusted = int(moved_rusted)",
    }
    assert classroom.solve(NAME, "t1", after=whole)[1] == {}


def test_wrong_positions_in_the_first_step_cost_the_heights_only():
    slip = classroom.mistaken(NAME, "plain", "(i - 0.3) / (n + 0.4)", "i / (n + 1)")
    assert classroom.solve(NAME, "t1", instead={"plain": slip})[1].total == pytest.approx(12.5)
