"""Notes, questions, reading options, groups and modes."""

import inspect
from pathlib import Path

import pytest

import weibull_lab as wl
from weibull_lab.files.reader.advice import spelled
from weibull_lab.files.reader.options import ROLES
from weibull_lab.files.reader.questions import Question
from weibull_lab.workbench.typed import text_of, value_of

from .driving import (
    CODED,
    FLEET,
    ask,
    choose,
    control,
    example,
    field_file,
    fit_of,
    labels,
    on_screen,
    open_by_name,
    paste,
    pick,
    saved_report,
    shown,
    type_in,
    upload,
    words,
)

VERDICTS = "Hours,Verdict\n260,worn\n95,worn\n410,worn\n500,fine"
DATES = "Installed,Removed\n01/02/2021,03/04/2022\n05/06/2021,07/08/2023\n02/02/2021,"


def answers(bench):
    return [button.description for button in bench.options.answers.children]


def offers(menu):
    return labels(menu)[1:] if menu else None


def test_each_note_shows_once_and_only_the_screen_names_controls(bench):
    text = f"Fleet of 2024\n{FLEET}"
    paste(bench, text)
    notes = wl.parse_life_data(text).notes
    assert len(notes) == 3
    screen, report = (page.partition("The same in Python")[0] for page in (shown(bench), words(saved_report(bench))))
    assert [page.count(note.cause) for note in notes for page in (screen, report)] == [1] * 6
    assert "Pick one under “Group”" in screen and "Pick one under “Failure mode”" in screen
    assert "“" not in report and "data.by" not in screen + report


def test_columns_that_were_not_used_stand_out(bench):
    paste(bench, "Hours,Comment\n95,leak\n260,on the shelf\n410,see photo")
    caution = words(bench.understood.value.partition('class="box caution"')[2])
    assert "Every row was read as failed" in caution and "'Comment'" in caution and "'on the shelf'" in caution


@pytest.mark.parametrize(
    ("text", "groups", "modes"),
    [
        (FLEET, ["Supplier: North", "Supplier: South"], ["Mode: Leak", "Mode: Wear"]),
        ("Serial,Hours,State\nA1,95,F\nA2,260,Failed\nA3,410,S", None, None),
        ("Supplier,Hours\nNorth,95\nNorth,260", None, None),
        ("kV,Hours\n30,95\n30,260\n38.5,7\n38.5,9", ["kV: 30", "kV: 38.5"], None),
        ("Supplier,Hours\nA,95\nA,260\nB,7\nB,9", ["Supplier: A", "Supplier: B"], None),
        ("Hours,Mode\n95,Leak\n260,Wear\n300,Wear", None, ["Mode: Leak", "Mode: Wear"]),
    ],
)
def test_groups_and_modes_are_offered_only_where_there_are_some(bench, text, groups, modes):
    paste(bench, text)
    assert (offers(control(bench, "group")), offers(control(bench, "mode"))) == (groups, modes)


def test_several_failed_states_are_modes(bench):
    paste(bench, "Hours,State\n95,seal\n260,shaft\n300,seal\n500,fine")
    type_in(bench, failed="seal, shaft")
    assert (offers(control(bench, "group")), offers(control(bench, "mode"))) == (None, ["State: seal", "State: shaft"])


def test_everything_follows_the_pick(bench, tmp_path):
    paste(bench, FLEET)
    pick(bench, group="Supplier: North", mode="Mode: Leak")
    type_in(bench, unit="h")  # reads the text again
    assert fit_of(bench).data == wl.LifeData([95, 310], [260, 420, 500], unit="h")
    assert "5 units: 2 failed, 3 suspended" in shown(bench) and "pooled" not in shown(bench)
    title = "Pasted text, Supplier: North, Mode: Leak"
    assert bench.answer.figure.axes[0].get_title() == title
    bench.save.click()
    page = (tmp_path / "report-data-Supplier-North-Mode-Leak-1/report.html").read_text(encoding="utf-8")
    assert f"<title>Life analysis: {title}" in page and "5 units" in page
    paste(bench, FLEET + "\nNorth,990,Leak")
    assert "10 units" in shown(bench)


def test_answers_are_buttons_and_one_question_may_follow_another(bench):
    paste(bench, VERDICTS)
    assert answers(bench) == ["state from column 'Verdict'", "no state column"]
    bench.options.answers.children[0].click()
    assert answers(bench)[0] == "'worn' means failed"
    bench.options.answers.children[0].click()
    assert "4 units: 3 failed, 1 suspended" in shown(bench) and answers(bench) == []
    assert (bench.options.roles["state"].value, bench.options.entries["failed"].value) == ("Verdict", "worn")
    bench.options.empty.click()
    assert len(answers(bench)) == 2


def outcome(text, **options):
    try:
        return wl.parse_life_data(text, **options)
    except wl.DataError as error:
        return error.cause


@pytest.mark.parametrize(
    "text",
    [
        CODED,
        DATES,
        "Hours;Lot\n76,115;a\n90,250;b",
        "Specimen,Cycles\n1,41000\n2,29500\n3,36000\nFormparameter,4.9",
        'Hours,State\n95,"worn, badly"\n260,"worn, badly"\n300,it\'s ok\n410,',
        '"Old, h",7\n310,1150\n420,1480\n505,1700',
        "suppliers_side_by_side.csv",
        "l_u_t_header.csv",
        "flags_without_header.tsv",
    ],
    ids=lambda text: text[:20],
)
def test_each_answer_means_the_same_pressed_or_typed_or_in_python(bench, monkeypatch, text):
    monkeypatch.setattr(bench, "_draw_question", lambda _: 1 / 0)
    text = text if "\n" in text else field_file(text)
    with pytest.raises(Question) as asked:
        wl.parse_life_data(text)
    assert asked.value.answers
    paste(bench, text)
    for number, answer in enumerate(asked.value.answers):
        expected = outcome(text, **answer)
        for is_typed in (False, True):
            bench.options.empty.click()
            if is_typed:
                type_in(bench, failed=spelled(answer))
            else:
                bench.options.answers.children[number].click()
            assert (
                expected in shown(bench)
                if isinstance(expected, str)
                else bench.settings.source.reading.data == expected
            )


def test_every_option_of_the_reader_has_a_box(bench):
    options = set(inspect.signature(wl.read_life_data).parameters) - {"source", "columns"}
    assert set(bench.options.boxes) == options | set(ROLES)


def test_returns_can_be_dated_as_the_handbooks_do(bench):
    chart = field_file("warranty_nevada.csv")
    paste(bench, chart)
    assert bench.answer.data == wl.parse_life_data(chart)
    bench.options.entries["dating"].value = "end"
    assert bench.answer.data == wl.parse_life_data(chart, dating="end")
    assert 'dating="end"' in shown(bench)
    type_in(bench, failed="dating='within'")
    assert bench.answer.data == wl.parse_life_data(chart)


@pytest.mark.parametrize("header", ["Hours,TempF", "Hours,Temperature\nh,°F"])
def test_the_scale_that_the_reader_found_reaches_the_law(bench, header):
    rows = (Path(__file__).parents[1] / "files/more_files/fahrenheit_low.csv").read_text(encoding="utf-8")
    paste(bench, header + rows[rows.index("\n") :])
    ask(bench, "stress", stress="104")
    assert "Arrhenius" in shown(bench) and "0.4677" in shown(bench)  # in eV, as from 60, 85 and 110 °C


def test_dates_are_settled_in_place(bench):
    paste(bench, DATES)
    assert answers(bench) == ["month first", "day first"]
    bench.options.answers.children[0].click()
    assert answers(bench) == []
    type_in(bench, as_of="as_of='2024-06-30'")
    assert bench.answer.data == wl.parse_life_data(DATES, day_first=False, as_of="2024-06-30")


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("failed", "failed = worn; bent", ["worn", "bent"]),
        ("failed", "''", [""]),
        ("failed", "007", ["007"]),
        ("sheet", "sheet=Rig 3", "Rig 3"),
        ("as_of", "as_of=2024-11-30", "2024-11-30"),
        ("time", "'time': 'Hours'", "Hours"),
        ("time", "time: h", "time: h"),
        ("time", "Life, h", "Life, h"),
        ("time", "[Old (h), New (h)]", ["Old (h)", "New (h)"]),
        ("time", "1, 3", [1, 3]),
        ("time", "'3'", "3"),
        ("time", "'none'", "none"),
        ("time", "'a\\nb'", "a\nb"),
    ],
)
def test_what_typed_text_means(name, text, value):
    assert value_of(name, text) == value
    assert value_of(name, text_of(name, value)) == value


def test_entry_ages_get_the_likelihood_and_the_next_file_does_not(bench):
    paste(bench, field_file("entry_ages.csv"))
    assert fit_of(bench).method == "likelihood" and "Only maximum likelihood can use entry ages" in shown(bench)
    assert 'class="box error"' not in bench.understood.value + bench.results.value
    assert control(bench, "only_method") and not control(bench, "likelihood")
    choose(bench, threshold="searched")
    assert "rank regression" not in shown(bench).lower() and "broke down" not in shown(bench)
    paste(bench, "95\n260\n410\n500")
    assert fit_of(bench).method == "regression" and control(bench, "likelihood")


@pytest.mark.parametrize(
    "next_data",
    [
        lambda bench: upload(bench, "next.csv", b"95\n260\n410"),
        lambda bench: paste(bench, "95\n260\n410"),
        lambda bench: open_by_name(bench, "next.csv", b"95\n260\n410"),
        lambda bench: example(bench, "rivets"),
    ],
)
def test_held_numbers_stay_with_their_data(bench, next_data):
    upload(bench, "first.csv", b"100\n200\n400")
    choose(bench, threshold="held", held="20", shape="2", age="50", level=0.8)
    assert (fit_of(bench).shape, fit_of(bench).threshold) == (2, 20)
    next_data(bench)
    fit, choices = fit_of(bench), bench.answer.query
    assert (fit.shape_held, fit.threshold, choices.age, choices.level) == (False, 0, None, 0.8)


def test_a_look_at_an_example_loses_nothing(bench):
    upload(bench, "rig.csv", b"Lot,time,status\nA,95,1\nA,260,1\nA,500,0\nB,410,1\nB,730,1")
    type_in(bench, failed="1")
    pick(bench, group="Lot: A")
    choose(bench, threshold="held", held="20", shape="2")
    before = shown(bench)
    bench.data.kind.value = "example"
    assert not fit_of(bench).shape_held
    bench.data.kind.value = "upload"
    assert shown(bench) == before and "3 units" in before


def test_no_menu_has_a_value_that_would_show_as_blank(bench):
    paste(bench, FLEET)
    menus = [widget for widget in on_screen(bench.view) if hasattr(widget, "options")]
    assert len(menus) > 10 and [menu.description for menu in menus if menu.value is None] == []


def test_too_many_groups_for_a_menu_are_left_to_code(bench):
    paste(bench, "Hours,Lot\n" + "\n".join(f"{100 + row},L{row // 2}" for row in range(402)))
    assert offers(control(bench, "group")) is None and "In a cell, split them with data.by('Lot')." in shown(bench)


def test_a_file_that_is_overwritten_inherits_nothing(bench):
    open_by_name(bench, "rig.csv", CODED.encode())
    type_in(bench, failed="0")
    choose(bench, shape="2")
    bench.data.read.click()
    assert "1 failed" in shown(bench) and fit_of(bench).shape_held
    Path("rig.csv").write_text(CODED + "\n810,1\n920,1")
    bench.data.read.click()
    assert bench.answer is None and "tools disagree" in shown(bench)
    type_in(bench, failed="1")
    assert "6 failed" in shown(bench) and not fit_of(bench).shape_held
