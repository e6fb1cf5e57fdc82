"""Fair points in the set bounds_and_decision."""

import re

import numpy as np
import pytest
from scipy import stats

from . import classroom

NAME = "bounds_and_decision"


def test_a_percentage_costs_half_its_share_and_is_named():
    _, failed = classroom.solve(NAME, "t1", after={"plan": "pass_chance = 100 * pass_chance"})
    assert failed.total == pytest.approx(13 - 3 / 4)
    assert "percentage" in failed["plan"] and "Right: test_length." in failed["plan"]


def test_the_students_check_catches_a_profile_along_the_wrong_axis():
    slip, later = {"profile": "profile = hill.max(axis=0)"}, {"bound": ""}
    _, failed = classroom.solve(NAME, "t1", after=slip, instead=later, marked=False)
    assert failed["profile"].startswith("profile should hold 200 numbers")


@pytest.mark.parametrize("version", [None, *classroom.seeds(NAME, every=False)])
def test_the_texts_numbers_agree_with_the_customers_demand(version):
    text = "\n".join(cell["source"] for cell in classroom.source(NAME, version)["cells"] if cell["id"] != "judgement")
    level, life = (int(each) / 100 for each in re.search(r"(\d+)% confidence, that its B(\d+) life", text).groups())
    drop, z = map(float, re.search(r"z\^2/2 = ([\d.]+)\$, where \$z = ([\d.]+)", text).groups())
    assert z == pytest.approx(stats.norm.ppf(level), abs=1e-4)
    assert drop == round(z**2 / 2, 3)
    assert int(re.search(r"with (\d+) rigs", text)[1]) == round(np.log(1 - level) / np.log(1 - life))
    variables, _ = classroom.solve(NAME, "t1", version=version)
    exposure = (variables["test_length"] / variables["required"]) ** variables["known_shape"] * variables["rigs"]
    assert (1 - life) ** exposure == pytest.approx(1 - level)
