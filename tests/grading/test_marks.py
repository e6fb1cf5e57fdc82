"""No mark is lost, whether it comes from marks.csv or from a marking page. No notebook is run here."""

import csv
import io
import json
import re

import pytest

from weibull_lab.grading import batch
from weibull_lab.grading.scoring.results import Result

from . import classroom, desk
from .desk import JUDGEMENT, SET, Page, enter, grade, put, work


@pytest.fixture
def course(tmp_path, no_kernels):
    course = tmp_path / "course"
    desk.assign(course, "id,name\ns1,Student One\ns2,Student Two\ns3,Student Three\n")
    for student in "s1", "s2":
        put(course, f"{student}.ipynb", work(course, student))
    grade(course)
    return course


def standing(course, student="s1", status=0):
    row = grade(course, status)[student]
    return row[f"{SET} total"], row["left_to_mark"]


def uploaded(course):
    return {row["ID number"]: row["Threshold"] for row in classroom.rows(course / "upload" / f"{SET}.csv")}


def take_file_away(course):
    (course / "submitted" / "s1.ipynb").unlink()


def give_zeros(course):
    for problem in *classroom.steps(SET), "judgement":
        enter(course, "s1", f"{SET}/{problem}", 0)


def test_an_older_sheet_saved_over_the_new_one_loses_nothing(course, capsys):
    enter(course, "s1", JUDGEMENT, 3)
    grade(course)
    older = (course / "marks.csv").read_bytes()
    enter(course, "s1", JUDGEMENT, 5, "On second thoughts.")
    enter(course, "s1", f"{SET}/penalty", 1)
    grade(course)
    (course / "marks.csv").write_bytes(older)
    enter(course, "s2", JUDGEMENT, 7)  # new work on the old sheet counts too
    overwritten = (course / "marks.csv").read_bytes()
    capsys.readouterr()
    assert [row["total"] for row in grade(course).values()] == ["4", "7", "0"]
    assert "WARNING: marks.csv did not show 2 of the marks" in capsys.readouterr().out
    assert "On second thoughts." in desk.feedback(course, "s1")
    assert overwritten in [path.read_bytes() for path in course.glob("backup/marks*")]
    assert standing(course) == ("4", "0") and "WARNING" not in capsys.readouterr().out


def test_a_deleted_sheet_and_cache_lose_nothing(course):
    enter(course, "s1", JUDGEMENT, 5)
    grade(course)
    (course / "marks.csv").unlink()
    (course / ".cache").rename(course.parent / "cache")
    assert standing(course) == ("5", "0")


def test_a_changed_mark_is_named_and_the_old_one_kept(course, capsys):
    enter(course, "s1", JUDGEMENT, 5)
    grade(course)
    enter(course, "s1", JUDGEMENT, 2)
    assert standing(course) == ("2", "0")
    assert f"Changed: s1, {JUDGEMENT}, from 5 to 2" in capsys.readouterr().out
    facts = [json.loads(line) for line in (course / "ledger.jsonl").read_text().splitlines()]
    first, second = (fact for fact in facts if fact["kind"] == "Entry")
    assert (first["value"], second["value"], second["replaces"], second["by"]) == (
        "5",
        "2",
        [first["key"]],
        "marks.csv",
    )


def test_a_dash_takes_a_mark_away_for_good(course, capsys):
    enter(course, "s1", JUDGEMENT, 5, "Wrong row.")
    grade(course)
    enter(course, "s1", JUDGEMENT, "-", "-")
    assert [standing(course), standing(course)] == [("0", "1")] * 2
    assert "Wrong row" not in desk.feedback(course, "s1") and "WARNING" not in capsys.readouterr().out


def test_a_roster_with_semicolons_gives_a_sheet_with_semicolons_and_decimal_commas(tmp_path, no_kernels):
    course = tmp_path / "course"
    desk.assign(course, "id;name\ns1;Student One\n")
    put(course, "x.ipynb", work(course, "s1"))
    grade(course)
    Page(course).save("s1", JUDGEMENT, "5.5")
    assert standing(course) == ("5.5", "0")
    assert f"s1;{JUDGEMENT};It bends.;5,5;" in (course / "marks.csv").read_text()


def test_points_typed_beside_a_sheet_that_opened_in_one_column_count(course):
    essay = 'It bends, "a lot"; so I say no.\n\nThere are 30 points, at most.'
    put(course, "s1.ipynb", work(course, "s1", essay))
    grade(course)
    lines = [line.split(";") for line in (course / "marks.csv").read_text().splitlines()]
    lines[1] += ["", "4,5", "Gut, aber kurz"]
    lines[-1] += ["", "", "7"]
    saved = io.StringIO()
    csv.writer(saved, delimiter=";").writerows(line + [""] * (5 - len(line)) for line in lines)
    (course / "marks.csv").write_text(saved.getvalue(), newline="")
    assert [standing(course, student) for student in ("s1", "s2")] == [("4.5", "0"), ("7", "0")]
    rows, separator = desk.sheet(course)
    assert (separator, rows[0]["answer"], rows[0]["comment"]) == (";", essay, "Gut, aber kurz")


def test_the_page_and_the_sheet_take_turns(course):
    Page(course).save("s1", JUDGEMENT, "3")
    assert standing(course) == ("3", "0")
    enter(course, "s1", JUDGEMENT, 4)
    assert [standing(course), standing(course)] == [("4", "0")] * 2
    Page(course).save("s1", JUDGEMENT, "7")
    assert standing(course) == ("7", "0")


@pytest.mark.parametrize("other", ["the sheet", "a colleague"])
@pytest.mark.parametrize("settled_in", ["the sheet", "the page"])
def test_two_marks_given_without_sight_of_each_other_hold_the_work_open(course, other, settled_in):
    Page(course).save("s1", JUDGEMENT, "7")
    if other == "the sheet":
        enter(course, "s1", JUDGEMENT, 1)
    else:
        Page(course).save("s1", JUDGEMENT, "1")
    assert [standing(course)[1], standing(course)[1]] == ["1", "1"]
    assert re.search("was marked (7 and 1|1 and 7)", grade(course)["s1"]["notes"])
    enter(course, "s1", JUDGEMENT, "", "A comment settles nothing.")
    assert standing(course)[1] == "1" and uploaded(course) == {}
    if settled_in == "the sheet":
        enter(course, "s1", JUDGEMENT, 7)
    else:
        Page(course).save("s1", JUDGEMENT, "7")
    assert standing(course) == ("7", "0")


def test_an_older_sheet_brings_back_no_mark_that_was_changed_or_taken_back(course, capsys):
    enter(course, "s1", JUDGEMENT, 6)
    enter(course, "s1", f"{SET}/penalty", 2)
    typed = (course / "marks.csv").read_bytes()
    grade(course)
    written = (course / "marks.csv").read_bytes()
    enter(course, "s1", JUDGEMENT, 1)
    enter(course, "s1", f"{SET}/penalty", "-")
    grade(course)
    for older in typed, written:
        (course / "marks.csv").write_bytes(older)
        assert standing(course) == ("1", "0")
        assert f"s1, {JUDGEMENT} is marked 1; s1, {SET}/penalty is taken back." in capsys.readouterr().out


@pytest.mark.parametrize(("points", "words"), [("2", "and 2"), ("", "and also commented on")])
def test_the_sheet_shows_every_comment_in_a_dispute(course, points, words):
    Page(course).save("s1", JUDGEMENT, points, "Too\nthin.")
    enter(course, "s1", JUDGEMENT, 7, "Good.")
    grade(course)
    to_settle = desk.sheet(course)[0][0]["to settle"]
    assert "marked 7 (“Good.”)" in to_settle and f"{words} (“Too thin.”)" in to_settle


@pytest.mark.parametrize("cause", ["a new essay", "a dispute"])
def test_feedback_shows_nothing_of_an_open_mark(course, cause):
    page = Page(course)
    enter(course, "s1", JUDGEMENT, 7, "Good.")
    grade(course)
    if cause == "a new essay":
        put(course, "s1.ipynb", work(course, "s1", "Rewritten."))
    else:
        page.save("s1", JUDGEMENT, "2")
    grade(course)
    feedback = desk.feedback(course, "s1")
    assert "7 points, not marked yet" in feedback and " 0 of 20 so far" in feedback
    assert "7 of 7" not in feedback and "Good." not in feedback


def test_feedback_shows_no_disputed_penalty(course):
    enter(course, "s1", JUDGEMENT, 7)
    for penalty in "2", "3":
        Page(course).save("s1", f"{SET}/penalty", penalty)
    grade(course)
    assert "7 of 20 so far" in desk.feedback(course, "s1") and "Penalty" not in desk.feedback(course, "s1")


def test_every_count_of_what_is_left_is_the_same_number_of_students(course, capsys):
    enter(course, "s1", JUDGEMENT, 7)
    enter(course, "s2", JUDGEMENT, 7)
    capsys.readouterr()
    grade(course)
    said = capsys.readouterr().out
    assert "  1 student to do, in " in said and f"In all: 1 student to do in {SET}." in said
    enter(course, "s3", JUDGEMENT, 0)
    grade(course)
    assert "In all: nothing left to do." in capsys.readouterr().out


def test_points_from_a_page_that_showed_an_earlier_answer_stay_open(course):
    Page(course).save("s1", JUDGEMENT, "3")
    put(course, "s1.ipynb", work(course, "s1", "Rewritten."))
    assert [standing(course), standing(course)] == [("3", "1")] * 2
    Page(course).save("s1", JUDGEMENT, "3")
    assert standing(course) == ("3", "0")


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"course": "other"}, "another course"), ({"format": 3}, "Install a newer"), ({"entries": [{}]}, "is damaged")],
)
def test_a_saved_file_that_does_not_fit_is_named(course, capsys, changes, message):
    path = Page(course).save("s1", JUDGEMENT, "3")
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))
    assert standing(course, status=1) == ("0", "1")
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(("penalty", "total"), [("1,5", "4.5"), ("-2", "4"), ("10 %", "4"), ("100%", "0")])
def test_a_penalty_is_in_points_or_in_percent_of_the_sets_worth(course, penalty, total):
    enter(course, "s1", JUDGEMENT, 6)
    enter(course, "s1", f"{SET}/penalty", penalty, "Two days late.")
    assert standing(course) == (total, "0")
    assert uploaded(course) == {"s1": total}
    assert "Penalty:" in desk.feedback(course, "s1") and "Two days late." in desk.feedback(course, "s1")


@pytest.mark.parametrize(("problem", "cell"), [("penalty", "late"), ("excused", "ill"), ("file", "2"), ("fit", "9")])
def test_an_entry_that_cannot_count_keeps_the_work_out_of_the_upload(course, capsys, problem, cell):
    enter(course, "s1", JUDGEMENT, 6)
    enter(course, "s1", f"{SET}/{problem}", cell)
    assert standing(course, status=1) == ("6", "1")
    assert uploaded(course) == {}
    assert f"{cell!r} is not" in capsys.readouterr().err


def test_an_excused_student_has_nothing_left_to_mark(course):
    enter(course, "s1", f"{SET}/excused", "yes")
    assert standing(course) == ("EX", "0")
    assert uploaded(course) == {"s1": "EX"}


def test_a_missing_file_is_a_0_only_on_the_instructors_word_and_until_it_turns_up(course):
    assert uploaded(course) == {}
    enter(course, "s3", JUDGEMENT, 0)
    grade(course)
    assert uploaded(course) == {"s3": "0"}
    put(course, "s3.ipynb", work(course, "s3"))
    assert standing(course, "s3") == ("0", "1")
    assert uploaded(course) == {}


def test_marked_work_whose_file_is_gone_is_not_uploaded_without_its_computed_points(course):
    enter(course, "s1", JUDGEMENT, 6)
    grade(course)
    take_file_away(course)
    (course / ".cache").rename(course.parent / "cache")
    assert standing(course) == ("6", "1")
    assert uploaded(course) == {}


STEP = f"{SET}/fit"


def hand_in_other_code(course):
    put(course, "s1.ipynb", work(course, "s1", instead={"fit": "mended = True"}))


@pytest.fixture
def overruled(course):
    enter(course, "s1", JUDGEMENT, 5)
    enter(course, "s1", STEP, 1)
    assert standing(course) == ("6", "0")
    return course


@pytest.mark.parametrize(("cell", "total"), [("-", "5"), ("2", "7")])
def test_an_overruled_step_is_open_once_the_code_changes(overruled, cell, total):
    hand_in_other_code(overruled)
    assert [standing(overruled), standing(overruled)] == [("6", "2")] * 2
    enter(overruled, "s1", JUDGEMENT, 5)
    assert standing(overruled) == ("6", "1") and uploaded(overruled) == {}
    enter(overruled, "s1", STEP, cell)
    assert [standing(overruled), standing(overruled)] == [(total, "0")] * 2


def test_an_overrule_is_kept_by_typing_it_again_and_not_by_an_older_sheet(overruled):
    sheet = overruled / "marks.csv"
    older = sheet.read_bytes()
    hand_in_other_code(overruled)
    grade(overruled)
    enter(overruled, "s1", JUDGEMENT, 5)
    grade(overruled)
    sheet.write_bytes(older)
    assert standing(overruled) == ("6", "1")
    sheet.unlink()
    assert standing(overruled) == ("6", "1")
    enter(overruled, "s1", STEP, 1)
    assert [standing(overruled), standing(overruled)] == [("6", "0")] * 2


def test_an_overrule_stands_while_the_code_is_the_same(overruled):
    hand_in_other_code(overruled)
    grade(overruled)
    put(overruled, "s1.ipynb", work(overruled, "s1", "Rewritten."))
    grade(overruled)
    enter(overruled, "s1", JUDGEMENT, 6)
    assert standing(overruled) == ("7", "0")


def test_points_given_without_a_file_are_open_when_one_turns_up(course):
    enter(course, "s3", STEP, 2)
    assert standing(course, "s3") == ("2", "0")
    put(course, "s3.ipynb", work(course, "s3", ""))
    assert standing(course, "s3") == ("2", "1")


def test_zeros_for_a_file_that_is_gone_do_not_outlast_its_return(course):
    take_file_away(course)
    grade(course)
    give_zeros(course)
    assert [standing(course), standing(course)] == [("0", "0")] * 2
    put(course, "s1.ipynb", work(course, "s1"))
    assert [standing(course), standing(course)] == [("0", "1")] * 2
    assert {row["points"] for row in desk.sheet(course)[0]} == {""}
    take_file_away(course)
    assert standing(course) == ("0", "1")


def test_an_overrule_typed_as_a_resubmission_comes_in_is_for_the_earlier_code(course):
    enter(course, "s1", JUDGEMENT, 5)
    enter(course, "s1", STEP, 1)
    hand_in_other_code(course)
    assert [standing(course), standing(course)] == [("6", "2")] * 2


@pytest.mark.parametrize("points", ["0", "3"])
def test_points_typed_for_a_missing_file_as_it_comes_in_do_not_mark_its_essay(course, points):
    enter(course, "s3", JUDGEMENT, points)
    put(course, "s3.ipynb", work(course, "s3"))
    assert [standing(course, "s3"), standing(course, "s3")] == [(points, "1")] * 2


@pytest.mark.parametrize(("essay", "left"), [("It bends.", "0"), ("Rewritten.", "1")])
def test_the_marks_from_before_a_file_was_gone_come_back_with_it(overruled, capsys, essay, left):
    take_file_away(overruled)
    grade(overruled)
    give_zeros(overruled)
    assert standing(overruled) == ("0", "0")
    put(overruled, "s1.ipynb", work(overruled, "s1", essay))
    capsys.readouterr()
    assert [standing(overruled), standing(overruled)] == [("6", left)] * 2
    said = capsys.readouterr().out
    assert said.count("a file has turned up") == 1 and "WARNING" not in said


@pytest.mark.parametrize(("is_changed", "left"), [(False, "0"), (True, "2")])
@pytest.mark.parametrize("given_in", ["the sheet", "the page"])
def test_zeros_for_work_that_was_seen_stand_though_its_file_goes_in_the_same_visit(course, given_in, is_changed, left):
    enter(course, "s1", JUDGEMENT, 7)
    enter(course, "s1", STEP, 2)
    grade(course)
    for problem in JUDGEMENT, STEP:
        if given_in == "the sheet":
            enter(course, "s1", problem, 0)
        else:
            Page(course).save("s1", problem, "0")
    take_file_away(course)
    assert [standing(course), standing(course)] == [("0", "1")] * 2
    changes = {"text": "Rewritten.", "instead": {"fit": "mended = True"}} if is_changed else {}
    put(course, "s1.ipynb", work(course, "s1", **changes))
    assert [standing(course), standing(course)] == [("0", left)] * 2


def test_points_from_a_page_do_not_pass_to_a_later_essay_while_its_file_is_away(course):
    page = Page(course)
    put(course, "s1.ipynb", work(course, "s1", "Rewritten."))
    grade(course)
    take_file_away(course)
    page.save("s1", JUDGEMENT, "1")
    grade(course)
    put(course, "s1.ipynb", work(course, "s1", "Rewritten."))
    assert [standing(course), standing(course)] == [("1", "1")] * 2


def test_points_from_a_page_for_an_essay_that_is_now_blank_are_open_until_they_are_kept(course):
    Page(course).save("s1", JUDGEMENT, "7")
    put(course, "s1.ipynb", work(course, "s1", ""))
    assert [standing(course), standing(course)] == [("7", "1")] * 2
    Page(course).save("s1", JUDGEMENT, "7")
    assert [standing(course), standing(course)] == [("7", "0")] * 2


@pytest.mark.parametrize("points", ["0", "3"])
def test_a_copy_of_the_sheet_from_before_a_file_came_does_not_mark_its_essay(course, points):
    sheet = course / "marks.csv"
    older = sheet.read_bytes()
    put(course, "s3.ipynb", work(course, "s3"))
    grade(course)
    sheet.write_bytes(older)
    enter(course, "s3", JUDGEMENT, points)
    assert [standing(course, "s3"), standing(course, "s3")] == [(points, "1")] * 2
    enter(course, "s3", JUDGEMENT, 4)
    assert standing(course, "s3") == ("4", "0")


@pytest.mark.parametrize(("essay", "left"), [("It bends.", "0"), ("Rewritten.", "1")])
@pytest.mark.parametrize("points", ["0", "2"])
@pytest.mark.parametrize(("was_counted", "header"), [(False, ""), (False, ",answer"), (True, "")])
def test_a_sheet_without_its_answers_still_notices_a_new_essay(course, was_counted, header, points, essay, left):
    enter(course, "s1", JUDGEMENT, points)
    if was_counted:
        grade(course)
    (course / "marks.csv").write_text(f"id,problem,points{header}\ns1,{JUDGEMENT},{points}\ns2,{JUDGEMENT},\n")
    put(course, "s1.ipynb", work(course, "s1", essay))
    assert [standing(course), standing(course)] == [(points, left)] * 2


def test_a_dispute_comes_back_with_the_file_that_was_gone(course):
    for points in "7", "2":
        Page(course).save("s1", JUDGEMENT, points)
    take_file_away(course)
    grade(course)
    give_zeros(course)
    assert standing(course) == ("0", "0")
    put(course, "s1.ipynb", work(course, "s1"))
    assert "was marked 7 and 2" in grade(course)["s1"]["notes"]
    assert uploaded(course) == {}


def test_a_lost_ledger_is_rebuilt_from_the_sheet_and_brings_back_no_penalty(course, capsys):
    enter(course, "s1", JUDGEMENT, 6)
    enter(course, "s2", JUDGEMENT, 4)
    Page(course).save("s1", f"{SET}/penalty", "5")
    assert standing(course) == ("1", "0")
    enter(course, "s1", f"{SET}/penalty", "-")
    grade(course)
    (course / "ledger.jsonl").unlink()
    assert "was marked 5, and also taken back" in grade(course)["s1"]["notes"]
    assert uploaded(course) == {"s2": "4"} and "a run that the ledger lacks" in capsys.readouterr().out


@pytest.mark.parametrize("text", [b'"value": "6"', b'"secret"'])
def test_the_advice_on_a_damaged_line_of_the_ledger_gets_the_marks_back(course, capsys, text):
    enter(course, "s1", JUDGEMENT, 6)
    grade(course)
    path = course / "ledger.jsonl"
    path.write_bytes(path.read_bytes().replace(text, b"\0\xff"))
    grade(course, status=1)
    lines = path.read_bytes().splitlines(keepends=True)
    del lines[int(re.search(r"damaged in line (\d+)", capsys.readouterr().err)[1]) - 1]
    path.write_bytes(b"".join(lines))
    assert standing(course) == ("6", "0")


@pytest.mark.parametrize("damage", [b"who,score\ns1,5\n", b"PK\x03\x04", b'id,problem,points\ns1,"', bytes(range(256))])
def test_a_damaged_sheet_is_set_aside_and_written_anew(course, capsys, damage):
    enter(course, "s1", JUDGEMENT, 6, "Good.")
    grade(course)
    (course / "marks.csv").write_bytes(damage)
    assert standing(course, status=1) == ("6", "0")
    assert "It goes to backup/" in capsys.readouterr().err
    assert damage in [path.read_bytes() for path in course.glob("backup/marks*")]
    assert standing(course) == ("6", "0") and desk.sheet(course)[0][0]["comment"] == "Good."


@pytest.mark.parametrize("was_counted", [False, True])
def test_the_same_essay_beside_another_plot_is_not_final_with_the_old_mark(course, was_counted):
    enter(course, "s1", JUDGEMENT, 5, "The plot is missing.")
    if was_counted:
        grade(course)
    put(course, "s1.ipynb", work(course, "s1", solved=5))
    assert standing(course) == ("5", "1") and uploaded(course) == {}
    enter(course, "s1", JUDGEMENT, 5, "-")
    assert standing(course) == ("5", "0") and "is missing" not in desk.feedback(course, "s1")


@pytest.mark.parametrize(("rerun", "left"), [("", "0"), ("plot", "1"), ("shake", "1")])
def test_a_mark_is_for_the_plot_and_the_answers_that_were_saved_with_the_same_code(course, rerun, left):
    whole = classroom.saved(classroom.hand_in(course, SET, "s1"))
    first = json.loads(json.dumps(whole))
    classroom.cell(first, rerun or "fit-work")["outputs"] = []
    put(course, "s1.ipynb", json.dumps(first).encode())
    grade(course)
    enter(course, "s1", JUDGEMENT, 5)
    put(course, "s1.ipynb", json.dumps(whole).encode())
    assert standing(course) == ("5", left)


def test_a_comment_for_earlier_work_is_not_sent_with_points_for_the_new(course):
    page = Page(course)
    put(course, "s1.ipynb", work(course, "s1", "Rewritten."))
    grade(course)
    enter(course, "s1", JUDGEMENT, 5)
    page.save("s1", JUDGEMENT, "5", "Too short.")
    assert standing(course) == ("5", "1")


def test_a_comment_that_a_code_page_garbled_is_no_new_comment(course):
    Page(course).save("s1", JUDGEMENT, "5", "β is alot")
    grade(course)
    enter(course, "s1", JUDGEMENT, 5, "? is alot")
    grade(course)
    assert "β is alot" in desk.feedback(course, "s1")
    enter(course, "s1", JUDGEMENT, 5, "β is a lot")
    grade(course)
    assert "β is a lot" in desk.feedback(course, "s1")


def test_a_file_of_marks_that_turns_up_late_does_not_bring_back_a_waived_penalty(course):
    page = Page(course)
    enter(course, "s1", JUDGEMENT, 6)
    for penalty in "3", "-":
        enter(course, "s1", f"{SET}/penalty", penalty)
        grade(course)
    page.save("s1", f"{SET}/penalty", "5")
    assert "was marked 5, and also taken back" in grade(course)["s1"]["notes"]
    assert standing(course) == ("6", "1")
    Page(course).save("s1", f"{SET}/penalty", "")
    assert standing(course) == ("6", "0")


def test_a_step_that_was_not_scored_is_left_to_do_until_it_has_points_by_hand(course, monkeypatch):
    scored = dict.fromkeys(classroom.steps(SET).keys() - {"fit"}, 1)
    result = Result(scored, dict.fromkeys(scored, ""), fault="a check was never run; ask for the file again")
    monkeypatch.setattr(batch, "result_of", lambda *arguments: result)
    enter(course, "s1", JUDGEMENT, 5)
    assert standing(course) == ("9", "1") and uploaded(course) == {}
    assert "open: a check was never run" in grade(course)["s1"]["notes"]
    assert ("s1", STEP) in [(row["id"], row["problem"]) for row in desk.sheet(course)[0]]
    assert Page(course).field("s1", STEP).has_attr("data-needed")
    enter(course, "s1", STEP, 2)
    assert grade(course)["s1"]["notes"] == "" and uploaded(course) == {"s1": "11"}


def test_the_instructor_is_told_of_a_comment_whose_file_is_gone(course):
    enter(course, "s1", JUDGEMENT, 5, "Well argued.")
    enter(course, "s3", JUDGEMENT, 0, "Nothing came.")
    grade(course)
    take_file_away(course)
    assert ["check that it still applies" in row["notes"] for row in grade(course).values()] == [True, False, False]


def test_the_instructor_is_told_of_a_file_from_an_excused_student(course):
    enter(course, "s3", f"{SET}/excused", "yes")
    assert "excused" not in grade(course)["s3"]["notes"]
    put(course, "s3.ipynb", work(course, "s3"))
    assert "is excused, so the file" in grade(course)["s3"]["notes"]


ESSAY = "The points bend at first, so I would not promise no rust for that time. One thin spot moves the threshold."


def _beside(kind, text, offset):
    def place(notebook):
        at = notebook["cells"].index(classroom.cell(notebook, "judgement"))
        notebook["cells"].insert(at + offset, {"cell_type": kind, "source": text})

    return place


def _within(name, old, new):
    def place(notebook):
        cell = classroom.cell(notebook, name)
        cell["source"] = cell["source"].replace(old, new, 1)

    return place


@pytest.mark.parametrize(
    "place",
    [
        _beside("code", f"# {ESSAY}", 1),
        _beside("code", ESSAY, 0),
        _beside("code", f'print("""{ESSAY}""")', 1),
        _beside("markdown", ESSAY, -1),
        _beside("raw", ESSAY, -8),
        _within("plot", "show(", f"# {ESSAY}\nshow("),
        _within("judgement-text", "\n2. ", f"\n{ESSAY}\n2. "),
    ],
)
def test_a_judgement_in_another_place_goes_to_the_marker(course, place):
    for student, own_cell in ("s1", ""), ("s2", "See above."):
        notebook = classroom.hand_in(course, SET, student, judgement=own_cell)
        place(notebook)
        put(course, f"{student}.ipynb", json.dumps(notebook).encode())
    row = grade(course)["s1"]
    assert (row[JUDGEMENT], row["left_to_mark"]) == ("", "1") and "text from other cells" in row["notes"]
    assert desk.answers(course) == {"s1": ESSAY, "s2": "See above."}
    assert ESSAY in desk.card(course, "s1") and ESSAY in desk.card(course, "s2")


def test_code_and_short_comments_are_no_judgement(course):
    notebook = classroom.hand_in(course, SET, "s1", judgement="")
    classroom.cell(notebook, "fit-work")["source"] += "\n# now find the scale"
    notebook["cells"].append({"cell_type": "code", "source": "# print(plain_shape, plain_scale, threshold)\nshape"})
    put(course, "s1.ipynb", json.dumps(notebook).encode())
    assert standing(course) == ("0", "0")
