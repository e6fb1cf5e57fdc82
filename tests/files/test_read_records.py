"""Records as workshops, labs and statistics programs keep them. All numbers are simulated."""

import pickle

import pytest

import weibull_lab as wl
from weibull_lab import LifeData
from weibull_lab.files.reader.questions import Question

MIXED = LifeData([95, 260], [500])


def rows(data):
    return data.to_frame().values.tolist()


def asked(text, **options):
    with pytest.raises(Question) as question:
        wl.parse_life_data(text, **options)
    return question.value


def by_first_answers(text):
    options = dict(asked(text).answers[0])
    for _ in range(3):
        try:
            return wl.parse_life_data(text, **options)
        except Question as question:
            options |= question.answers[0]
    raise AssertionError(f"The questions do not end: {options}")


@pytest.mark.parametrize("header", ["Failure mode", "Cause", "Reason for removal", "Remarks"])
@pytest.mark.parametrize("word", ["Still in use", "on wing", "Preventive", "Scheduled change", "No fault found", "NFF"])
def test_a_word_among_the_modes_that_is_no_failure(header, word):
    assert rows(by_first_answers(f"Hours,{header}\n95,Leak\n500,{word}\n260,Bush wear")) == rows(MIXED)


@pytest.mark.parametrize("mode", ["No output", "Unscheduled stop", "Not planned"])
def test_a_mode_that_only_looks_like_survival(mode):
    assert wl.parse_life_data(f"Hours,Failure mode\n95,Leak\n260,{mode}\n410,Wear").n_failures == 3


def test_a_reason_for_removal_is_no_evidence_of_failure():
    text = "Hours,Reason\n95,Failed\n260,Campaign\n500,In service"
    assert {"failed": ["Failed"]} in asked(text, columns={"state": "Reason"}).answers


def test_a_word_beside_only_the_longest_time_may_mark_the_end_of_the_test():
    text = "Hours,Mode\n95,vuoto\n260,kuluma\n410,murtuma\n500,kesken\n500,kesken"
    assert asked(text).answers[0] == {"columns": {"state": "Mode"}}
    assert {"failed": ["vuoto", "kuluma", "murtuma"]} in asked(text, columns={"state": "Mode"}).answers


FIRST_ANSWERS = {
    "only run-outs marked": ("Cycles,Remarks\n95,\n500,Run-out\n260,", MIXED),
    "only failures marked": ("Cycles,Status\n95,failed\n500,\n260,failed", MIXED),
    "samples with their own states": (
        "Temp80,Cens80,Temp100,Cens100\n50,F,21,F\n99,C,40,C\n64,F,,",
        LifeData([50, 64, 21], [99, 40]),
    ),
    "row names from R": (
        '"","tstart","tstop","event"\n"1",0,95,1\n"2",120,260,1\n"3",20,500,0',
        LifeData([95, 260], [500], failure_entries=[0, 120], suspension_entries=[20]),
    ),
    "a failure's age or a runner's": ("Current hours,Hours at failure\n,95\n500,\n,260", MIXED),
    "the same under unknown headers": ("Rikki,Ehjä\n95,\n,500\n260,", MIXED),
    "starred times": ("Spring,Cycles\n1,95\n2,260\n3,500*\n\n* test stopped", MIXED),
    "a heading over the second block only": ("Unit,Hours\n1,95\n2,260\nSuspensions\nUnit,Hours\n3,500", MIXED),
    "an age for all, and one at failure": ("Hours at failure;Current hours\n95,0;300\n;500\n260;260", MIXED),
    "a heading in a bare list": ("Hours\n95\n260\nSuspensions\nHours\n500", MIXED),
    "a starred list": ("500*\n95\n260", MIXED),
    "a word after the time": ("Spring;Cycles\n1;95\n2;500 (run-out)\n3;260", MIXED),
    "Stata's names": (
        "_t0,_t,_d,_st\n4,95,1,1\n120,260,1,1\n20,500,0,1",
        LifeData([95, 260], [500], failure_entries=[4, 120], suspension_entries=[20]),
    ),
    "the day of the export in the title": (
        "Exported 1 January 2024\n\nInstalled,Removed\n2021-03-01,2022-01-15\n2021-04-12,",
        LifeData([320], [994]),
    ),
}


@pytest.mark.parametrize("name", FIRST_ANSWERS)
def test_the_first_answers_give_the_right_rows(name):
    text, expected = FIRST_ANSWERS[name]
    assert rows(by_first_answers(text)) == rows(expected)


def test_a_date_in_the_title_before_the_last_removal_is_not_offered():
    assert not asked("Begun 2021-01-01\n\nInstalled,Removed\n2021-03-01,2022-01-15\n2021-04-12,").answers


READ = {
    "part numbers that run backwards": ("P/N,TSN,State\n3214-55,95,F\n3214-56,260,F\n877-1,500,S", MIXED),
    "part numbers with one stem": ("Ref,TSN,State\n3214-5501,95,F\n3214-5502,260,F\n3214-5507,500,S", MIXED),
    "pages": ("Report\nTag,Days,State\nV1,95,F\nPage 1\nReport\nTag,Days,State\nV2,260,F\nV3,500,S", MIXED),
    "states as headings": ("Unit,Hours\nFailed,\n1,95\n2,260\nSuspended,\n3,500", MIXED),
    "a state after every time": ("Unit,Hours\n1,95 F\n2,260 F\n3,500 S", MIXED),
    "serial numbers": ("S/N,TSN,State\n20410,95,F\n20467,260,F\n20433,500,S", MIXED),
}


@pytest.mark.parametrize("name", READ)
def test_a_record_that_needs_no_question(name):
    text, expected = READ[name]
    assert rows(wl.parse_life_data(text)) == rows(expected)


@pytest.mark.parametrize(
    "text",
    [
        "Lot A\nUnit,Hours,State\n1,95,F\n2,500,S\n\nLot B\nUnit,Hours,State\n1,260,F",
        "Unit,Hours,State\nLot A,,\n1,95,F\n2,500,S\nLot B,,\n1,260,F",
    ],
)
def test_headings_name_the_groups(text):
    groups = wl.parse_life_data(text).by("Heading")
    assert {name: rows(data) for name, data in groups.items()} == {
        "Lot A": rows(LifeData([95], [500])),
        "Lot B": rows(LifeData([260])),
    }


@pytest.mark.parametrize(
    "text",
    [
        "Tag,Hours\nV1,95\nV2,\nTag,Hours\nV3,260",
        "Tag,Hours\nV1,\nV2,95\nV3,\nV4,260",
        "Hours\n95\nabout 410\nHours\n260",
        "Pump,Hours\nNorth,\nSouth,95\nEast,\nWest,260",
    ],
)
def test_a_unit_without_a_readable_time_is_no_heading(text):
    with pytest.raises(wl.DataError):
        wl.parse_life_data(text)


def test_every_column_that_may_hold_the_states_is_offered():
    answers = asked("Hours,Arm,Gone\n260,0,1\n500,1,0\n95,1,1").answers
    assert [answer["columns"]["state"] for answer in answers if "state" in str(answer)] == ["Arm", "Gone"]
    assert answers[-1] == {"labels": ["Arm", "Gone"]}


def test_a_last_group_with_a_name_of_another_style_is_no_footer():
    data = wl.parse_life_data("Supplier,Hours\nPlant 1,95\nPlant 1,260\nPlant 1,410\nAcme,300\nAcme,700")
    assert data.by("Supplier")["Acme"].failures.tolist() == [300, 700]


def test_notes_and_questions_survive_pickling():
    data = wl.parse_life_data("Supplier,Hours\nA,95\nA,260\nB,300\nB,700")
    (note,) = pickle.loads(pickle.dumps(data)).notes
    assert (note.advice, note.advice.column) == ("Split them with data.by('Supplier').", "Supplier")
    question = pickle.loads(pickle.dumps(asked("Hours,Flag\n95,1\n260,0\n500,1")))
    assert question.answers == ({"failed": 1}, {"failed": 0})


@pytest.mark.parametrize("header", ["Still working", "Remaining", "Alive", "In service", "At risk", "Survivors"])
@pytest.mark.parametrize("start", [0, 1])
def test_the_units_left_at_each_time_are_offered_as_survivors(header, start):
    data = by_first_answers(f"Week,{header}\n{start},50\n2,48\n3,43\n")
    assert [row for row in rows(data) if row[-1]] == [[start, 2, 2], [2, 3, 5], [3, float("inf"), 43]]


def test_a_falling_stress_is_not_offered_as_survivors():
    data = wl.parse_life_data("Hours,Working pressure\n95,50\n260,48\n500,43\n")
    assert data.failures.tolist() == [95, 260, 500]


@pytest.mark.parametrize(
    "text",
    [
        '{"hours": 95, "failed": true}\n{"hours": 500, "failed": false}\n',
        '[{"hours": 95, "failed": true},\n {"hours": 500, "failed": false}]\n',
        '<table style="width: 9em; margin: 0">\n<tr><td> 95 </td></tr>\n<tr><td> 500 </td></tr>\n',
    ],
)
def test_json_and_markup_are_refused_even_with_separators_on_the_first_line(text):
    with pytest.raises(wl.DataError, match="JSON or PDF, not a table"):
        wl.parse_life_data(text)


def test_units_across_the_page_are_told_to_be_turned():
    with pytest.raises(wl.DataError, match="each unit has a row"):
        wl.parse_life_data("Unit,1,2,3\nHours,95,500,260\nState,F,S,F\n")
