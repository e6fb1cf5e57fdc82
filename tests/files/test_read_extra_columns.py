"""A column that may change the answer is read or asked about. An ordinary extra column is passed over."""

import pytest

import weibull_lab as wl
from weibull_lab.files.reader.reading import understand_text

TIMES = [260, 95, 500, 410, 330, 120]


def beside_times(header, cells):
    return f"Hours;{header}\n" + "\n".join(f"{time};{cell}" for time, cell in zip(TIMES, cells.split("|"), strict=True))


@pytest.mark.parametrize(
    ("header", "cells", "role"),
    [
        ("Verdict", "worn|fine|worn|worn|fine|worn", "state"),
        ("Tila", "rikki|ehjä|rikki|rikki|ehjä|rikki", "state"),
        ("Finding", "failed|leak|burst|noise|wear|heat", "state"),
        ("Code", "1|-1|-1|1|1|1", "state"),
        ("Code", "1|2|2|1|2|2", "state"),
        ("Mark", "||x||x|", "state"),
        ("Mark", "||1||1|", "state"),
        ("Specimen failed", "1|0|1|1|0|1", "state"),
        ("Part OK", "yes|no|no|no|yes|no", "state"),
        ("Comment", "||still running at end of test|||", "state"),
        ("Remark", "|leak|did not fail|||", "state"),
        ("Note", "||S||S|", "state"),
        ("Remarks", "leak|no leak|leak|see photo|crack|", "state"),
        ("Notes", "burst|held|burst|burst|held|burst", "state"),
        ("Failure mode", "seal|seal|withdrawn|shaft|seal|seal", "state"),
        ("Failure location", "seal|seal||shaft|seal|seal", "state"),
        ("Wieviele", "1|3|1|2|10|1", "count"),
        ("Group size", "5|30|5|20|10|5", "count"),
    ],
)
def test_a_column_that_may_change_the_answer_is_asked_about(header, cells, role):
    text = beside_times(header, cells)
    with pytest.raises(wl.DataError, match=f"columns={{'{role}': '{header}'}}"):
        wl.parse_life_data(text)
    assert wl.parse_life_data(text, columns={"state": None, "count": None}) == wl.LifeData(TIMES, unit="hours")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Befund", "Bruch|Bruch|läuft|Bruch|Bruch|Bruch"),
        ("Ausgefallen", "ja|ja|nein|ja|ja|ja"),
        ("Statut", "cassé|cassé|en service|cassé|en panne|cassé"),
        ("Resultado", "roto|roto|suspendido|roto|fallo|roto"),
    ],
)
def test_states_in_other_languages(header, cells):
    assert wl.parse_life_data(beside_times(header, cells)).suspensions.tolist() == [500]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Batch", "A|B|C|A|B|C"),
        ("Batch", "0|1|0|1|0|1"),
        ("Grade", "C|C|C|C|C|C"),
        ("Operator", "S|K|S|K|F|K"),
        ("Supplier", "Acme|Bolt|Acme|Acme|Bolt|Acme"),
        ("Prüfer", "Ann|Jo|Ann|Jo|Ann|Jo"),
        ("Temp (°C)", "0|1|0|1|2|0"),
        ("Comment", "crack|leak|crack|see photo||"),
        ("Unit", "3|1|2|6|9|4"),
        ("Machine no", "1|2|1|2|1|2"),
        ("Tag", "a1|b2|c3|d4|e5|f6"),
        ("Stuff", "steel|steel|steel|steel|steel|steel"),
        ("Torque", "40|55|40|60|55|40"),
    ],
)
def test_an_ordinary_column_is_passed_over_and_listed(header, cells):
    reading = understand_text(beside_times(header, cells))
    assert reading.data == wl.LifeData(TIMES, unit="hours")
    assert list(reading.passed_over) == [header]


def test_a_blank_can_be_the_failed_state():
    text, columns = beside_times("Notes", "|crack at fillet|runout|||"), {"state": "Notes"}
    with pytest.raises(wl.DataError, match="'' for a blank"):
        wl.parse_life_data(text, columns=columns)
    assert wl.parse_life_data(text, columns=columns, failed=["", "crack at fillet"]).suspensions.tolist() == [500]


def test_unknown_counts_beside_states_or_failure_counts():
    with pytest.raises(wl.DataError, match="'count': 'Stk'"):
        wl.parse_life_data("Hours,State,Stk\n260,F,1\n95,F,2\n500,S,40")
    tally = "Hours,Failures,Taken off\n100,2,0\n200,3,5"
    with pytest.raises(wl.DataError, match="'suspensions': 'Taken off'"):
        wl.parse_life_data(tally)
    assert wl.parse_life_data(tally, columns={"suspensions": "Taken off"}).n_suspensions == 5
    assert wl.parse_life_data("Hours,Failures,Cumulative\n100,0,0\n200,3,3").n == 3
