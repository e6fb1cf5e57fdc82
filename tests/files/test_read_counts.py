"""Warranty tables, life tables and entry ages, where a wrong reading would still fit. All numbers are simulated."""

import numpy as np
import pytest

import weibull_lab as wl
from weibull_lab.files.reader.questions import Question

INF = np.inf
CLASSES = [(0, 1, 9), (1, 2, 12), (1, INF, 237), (2, 3, 6), (2, INF, 249), (3, INF, 187)]
RETURNS = [("01", 200, 1, 2), ("01", 200, 2, 5), ("01", 200, 3, 6), ("02", 260, 1, 4), ("02", 260, 2, 7)]
RETURNS += [("03", 240, 1, 3)]


def rows(data):
    return [row for row in zip(data.lower, data.upper, data.count) if row[2]]


def says(data, words):
    return any(words in note for note in data.notes)


def long_form(header, ages):
    lines = [f"2024-{month},{size},{ages.format(age - 1, age)},{count}" for month, size, age, count in RETURNS]
    return "\n".join([f"Ship month,Shipped,{header},Returns", *lines])


@pytest.mark.parametrize(
    "text",
    [
        "Month,Shipped,0-1,1-2,2-3\nJan,200,2,5,6\nFeb,260,4,7,\nMar,240,3,,",
        long_form("Age", "{}-{}"),
        long_form("From,To", "{},{}"),
    ],
)
def test_returns_in_classes_fall_anywhere_in_their_period(text):
    assert rows(wl.parse_life_data(text)) == CLASSES


def test_survivors_stop_at_the_oldest_counted_age_and_a_zero_lets_them_go_on():
    text = "Ship month,Shipped,Return month,Returns\n2024-01,1000,2024-04,1\n2024-11,1000,2024-12,1"
    capped = wl.parse_life_data(text)
    assert capped.lower.max() == 3
    assert says(capped, "beyond the age 3")
    covered = wl.parse_life_data(text + "\n2024-01,1000,2024-12,0")
    assert rows(covered)[-1] == (11, INF, 999)
    assert not says(covered, "beyond the age")


def test_a_chart_that_ends_with_the_warranty_says_so():
    data = wl.parse_life_data("Month,Shipped,Feb,Mar,Apr\nJan,200,2,5,\nFeb,260,,4,7\nMar,240,,,3")
    assert data.lower.max() == 2
    assert says(data, "beyond the age 2")


@pytest.mark.parametrize(("header", "size"), [("Product", 200), ("Product", 300), ("Flavour", 300)])
def test_products_shipped_in_one_month_keep_their_own_units(header, size):
    text = f"{header},Ship month,Shipped,Return month,Returns\nA,2024-01,200,2024-02,2\nA,2024-01,200,2024-03,5\n"
    parts = wl.parse_life_data(text + f"B,2024-01,{size},2024-02,1\nB,2024-01,{size},2024-03,3").by(header)
    assert [(part.n, part.n_failures) for part in parts.values()] == [(200, 7), (size, 4)]


@pytest.mark.parametrize(("header", "is_doubtful"), [("Failure mode", False), ("Symptom", True)])
def test_modes_share_the_units_of_their_shipment(header, is_doubtful):
    text = f"Ship month,Shipped,Return month,Returns,{header}\n2024-01,200,2024-02,2,Leak\n2024-01,200,2024-02,5,Wear"
    data = wl.parse_life_data(text + "\n2024-01,200,2024-03,3,Leak")
    assert data.n == 200
    assert says(data, "read as one shipment") == is_doubtful


@pytest.mark.parametrize(
    "lines",
    [
        "A,100,50,2\nA,200,48,3\nB,200,30,1\nB,400,29,4",
        "A,100,50,2\nA,200,48,3\nB,300,30,1\nB,400,29,4",
        "A,100,50,2\nB,100,30,1\nA,200,48,3\nB,200,29,4",
        "A,100,50,2\n,200,48,3\nB,200,30,1\n,400,29,4",
    ],
)
def test_each_lot_has_its_own_life_table(lines):
    parts = wl.parse_life_data(f"Lot,Time,At risk,Failures\n{lines}").by("Lot")
    assert [(part.n, part.n_failures) for part in parts.values()] == [(50, 5), (30, 5)]


def test_a_change_of_operator_starts_no_new_life_table():
    text = "Operator,Time,At risk,Failures\nA,100,50,2\nA,200,48,3\nB,300,45,1\nB,400,44,4"
    assert wl.parse_life_data(text).n == 50


def test_the_advice_for_repeated_inspections_gives_intervals():
    text = "Hours,Inspected,Failed\n500,40,1\n1000,35,3"
    (answer,) = wl.parse_life_data(text).notes[0].advice.answers
    assert rows(wl.parse_life_data(text, **answer)) == [(0, 500, 1), (500, 1000, 3), (500, INF, 4), (1000, INF, 32)]


def test_cumulative_failures_that_are_dated_exactly_say_so():
    assert says(wl.parse_life_data("Time,Cumulative failures,At risk\n100,1,9\n200,1,9\n300,2,9"), "dated exactly")


def test_entry_ages_beside_meter_readings():
    text = "Installed (km),Removed (km),Entry age (km),State\n1000,9000,2000,F\n2000,12000,0,S\n500,7000,3500,F"
    data = wl.parse_life_data(text, columns={"installed": 1, "removed": 2})
    assert list(zip(data.lower, data.entry)) == [(6500, 3500), (8000, 2000), (10000, 0)]


def test_entry_ages_beside_dates():
    text = "Installed,Removed,Entry age\n2021-01-01,2021-12-27,100\n2021-01-01,2021-01-31,0"
    data = wl.parse_life_data(text)
    assert list(zip(data.lower, data.entry)) == [(30, 0), (360, 100)]
    with pytest.raises(wl.DataError, match="different units"):
        wl.parse_life_data(text.replace("Entry age", "Entry age (years)"))


@pytest.mark.parametrize(
    "text",
    [
        "Installed,Age (days),Observed from,State\n2021-01-01,360,2021-04-11,F\n2021-02-01,30,2021-02-01,S",
        "Ship month,Shipped,Return month,Returns,Entry age\n2024-01,200,2024-04,2,2\n2024-02,260,2024-04,4,1",
    ],
)
def test_entries_that_cannot_be_used_are_asked_about(text):
    with pytest.raises(Question) as question:
        wl.parse_life_data(text)
    assert question.value.answers == ({"columns": {"entry": None}},)
    assert wl.parse_life_data(text, columns={"entry": None}).n_late == 0


def test_another_modes_failure_is_not_suspended_before_its_entry():
    text = "Entry age,Age,State,Mode\n10,31,L,Leak\n12,38,F,Wear\n0,20,F,Leak\n0,50,S,"
    wear = wl.parse_life_data(text).modes("Mode")["Wear"]
    assert rows(wear) == [(10, INF, 1), (20, INF, 1), (38, 38, 1), (50, INF, 1)]
    found_late = wl.parse_life_data(text.replace("10,31", "10,45")).modes("Mode")["Wear"]
    assert rows(found_late) == rows(wear)
    assert says(found_late, "at risk of this one for an unknown time")
