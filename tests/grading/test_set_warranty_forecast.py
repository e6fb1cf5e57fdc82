"""Fair points in the set warranty_forecast, where a student with every fit right once scored 4 of 13."""

import pytest

from . import classroom

NAME = "warranty_forecast"


@pytest.mark.parametrize("whole", ["round", "np.floor", "np.ceil"])
def test_expected_returns_may_be_whole_numbers(whole):
    counts = {"forecast": ["weibull", "lognormal", "late", "flat"], "doubts": ["steep"]}
    after = {step: "\n".join(f"{n}_expected = {whole}({n}_expected)" for n in names) for step, names in counts.items()}
    assert classroom.solve(NAME, "t1", after=after)[1].total == 13


def test_percentages_in_the_life_table_cost_half_a_share_and_get_their_own_hint():
    _, failed = classroom.solve(NAME, "t1", after={"life-table": "fractions = 100 * fractions"})
    assert failed.total == 13 - 2 / 4 / 2
    assert "percentage" in failed["life-table"] and "Right: at_risk, risks, onward." in failed["life-table"]


def test_whole_lots_as_running_boards_are_charged_once_in_every_version():
    for version in classroom.seeds(NAME, every=False):
        _, failed = classroom.solve(NAME, "t1", version=version, after={"ages": "running = shipped[::-1]"})
        assert list(failed) == ["ages"] and "no longer running" in failed["ages"]


def test_the_verdict_quotes_the_bounds_that_the_plot_shows():
    verdict = classroom.solve(NAME, "example")[1].found["doubts"]["verdict"]
    variables, _ = classroom.solve(NAME, "example", marked=False)
    bound = variables["wl"].forecast(variables["weibull"], 12, sides="upper").upper
    assert verdict.startswith("The order is not shown to be enough") and f"Weibull {bound}," in verdict


@pytest.mark.parametrize("number", [11, 17])
def test_one_lucky_agreement_does_not_make_a_classmates_forecast_count(number):
    """With one of the classmate's two rows of counts put right, a copied answer happens to come out."""
    version = classroom.seeds(NAME)[number]
    theirs = classroom.numbers_of(NAME, classroom.solve(NAME, "classmate", version=version)[0], version)
    assert classroom.solve(NAME, f"s{number:04d}", version=version, instead=theirs)[1].total == 0
