"""Each file counts for the student who handed it in, and for nobody else. No notebook is run here."""

import json
import os

import pytest

from . import classroom, desk
from .desk import JUDGEMENT, SET, answers, grade, put, work, zipped
from .platforms.canvas import Canvas
from .platforms.moodle import Moodle

PEOPLE = [
    {"id": "s1", "first": "Student", "last": "One", "email": "one@example.edu"},
    {"id": "s2", "first": "Student", "last": "Two", "email": "two@example.edu"},
    {"id": "s3", "first": "Student", "last": "Two", "email": "namesake@example.edu"},
]


def started(course, kind):
    platform = kind(PEOPLE)
    platform.add_assignment("Threshold", 20)
    assert desk.assign(course, platform.roster()) == 0
    return platform


@pytest.fixture
def canvas(course):
    return started(course, Canvas)


@pytest.fixture
def moodle(course):
    return started(course, Moodle)


def download(course, platform, name="week.zip", **options):
    put(course, name, platform.download("Threshold", **options))
    if isinstance(platform, Moodle):
        put(course, "worksheet.csv", platform.worksheet("Threshold"))


@pytest.mark.parametrize(
    ("kind", "options"),
    [(Canvas, {}), (Moodle, {}), (Moodle, {"layout": "flat"}), (Moodle, {"layout": "old folders"})],
)
def test_a_classmates_id_takes_nothing_from_the_classmate(course, kind, options):
    platform = started(course, kind)
    for student, typed in ("s1", "s1"), ("s2", "s1"), ("s3", "s2"):
        platform.hand_in("Threshold", student, "x.ipynb", work(course, typed, f"Written by {student}."))
    download(course, platform, **options)
    grades = grade(course)
    assert answers(course) == {student: f"Written by {student}." for student in grades}
    assert ["a classmate's" in row["notes"] for row in grades.values()] == [False, True, True]
    assert "s2" not in desk.feedback(course, "s1") and "s1" not in desk.feedback(course, "s2")
    assert "another id than yours" in desk.feedback(course, "s2")


def test_a_slash_in_a_name_does_not_hide_the_participant(course):
    moodle = Moodle([PEOPLE[0] | {"last": "s/o One"}, *PEOPLE[1:]])
    moodle.add_assignment("Threshold", 20)
    desk.assign(course, moodle.roster())
    moodle.hand_in("Threshold", "s1", "x.ipynb", work(course, "s2"))
    download(course, moodle)
    assert "open" not in grade(course)["s1"]["notes"]
    assert answers(course) == {"s1": "It bends."}


@pytest.mark.parametrize("worksheet_lacks", ["one who left", "one who joined"])
def test_a_file_that_the_worksheet_lacks_does_not_go_to_a_namesake_in_it(course, worksheet_lacks):
    moodle = Moodle([*PEOPLE, {"id": "s4", "first": "Student", "last": "Four", "email": "four@example.edu"}])
    moodle.add_assignment("Threshold", 20)
    desk.assign(course, moodle.roster())
    for student in "s1", "s2", "s4":
        moodle.hand_in("Threshold", student, "x.ipynb", work(course, student))
    put(course, "week.zip", moodle.download("Threshold"))
    del moodle.people["s2"]
    if has_left := worksheet_lacks == "one who left":
        saved = json.loads((course / "course.json").read_bytes())
        saved["students"] = [student for student in saved["students"] if student["id"] != "s2"]
        (course / "course.json").write_text(json.dumps(saved))
    put(course, "worksheet.csv", moodle.worksheet("Threshold"))
    grade(course)
    assert list(answers(course)) == (["s1", "s4"] if has_left else ["s1", "s2", "s4"])


def test_without_a_worksheet_moodles_names_decide_and_namesakes_stay_open(course, moodle, capsys):
    for student, typed in ("s1", "s2"), ("s2", "s2"), ("s3", "s1"):
        moodle.hand_in("Threshold", student, "x.ipynb", work(course, typed, f"Written by {student}."))
    put(course, "week.zip", moodle.download("Threshold"))
    assert ["worksheet" in row["notes"] for row in grade(course).values()] == [False, True, False]
    assert answers(course) == {"s1": "Written by s1.", "s2": "Written by s2."}
    assert "Written by" not in desk.feedback(course, "s2")
    assert "2 students have its name" in capsys.readouterr().out


def test_anonymous_files_with_one_id_are_left_to_the_instructor(course, canvas):
    for student in "s1", "s2":
        canvas.hand_in("Threshold", student, "x.ipynb", work(course, "s1", f"Written by {student}."))
    download(course, canvas, anonymous=True)
    assert "open: 2 files differ" in grade(course)["s1"]["notes"]
    assert "Written by" not in desk.feedback(course, "s1")


def test_the_test_students_file_is_nobodys(course, canvas, capsys):
    canvas.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1", "Mine."))
    canvas.hand_in("Threshold", "test student", "x.ipynb", work(course, "s1", "A trial."))
    download(course, canvas)
    assert list(grade(course)) == ["s1", "s2", "s3"]
    assert answers(course) == {"s1": "Mine."}
    assert "is not on the roster" in capsys.readouterr().out


def test_a_file_copied_to_a_students_folder_counts_there_alone(course, canvas):
    mistyped = work(course, "s1", "Written by s2.")
    put(course, "emailed.ipynb", mistyped)
    put(course, "s2/emailed.ipynb", mistyped)
    assert grade(course)["s1"]["notes"] == f"{SET}: missing"
    assert answers(course) == {"s2": "Written by s2."}


def test_two_who_hand_in_the_same_file_are_both_flagged(course, canvas):
    for student in "s1", "s2":
        canvas.hand_in("Threshold", student, "x.ipynb", work(course, "s1"))
    download(course, canvas)
    grades = grade(course)
    assert "the same work as that of s2" in grades["s1"]["notes"]
    assert "the same work as that of s1" in grades["s2"]["notes"]


@pytest.mark.parametrize("order", [1, -1])
def test_a_resubmission_wins_by_its_number_wherever_it_is_in_the_zip(course, canvas, order):
    files = [("onestudent_101_998_x.ipynb", "Old."), ("onestudent_LATE_101_1002_x-1.ipynb", "New.")][::order]
    put(course, "week.zip", zipped({name: work(course, "s1", text) for name, text in files}))
    row = grade(course)["s1"]
    assert answers(course) == {"s1": "New."}
    assert (row["left_to_mark"], row[f"{SET} late"]) == ("1", "late")


def test_the_instructor_may_choose_the_earlier_file_that_was_on_time(course, canvas):
    files = {"onestudent_101_998_x.ipynb": "Old.", "onestudent_LATE_101_1002_x-1.ipynb": "New."}
    put(course, "week.zip", zipped({name: work(course, "s1", text) for name, text in files.items()}))
    grade(course)
    desk.choose(course, "s1", "week.zip/onestudent_101")
    assert grade(course)["s1"][f"{SET} late"] == ""
    assert answers(course) == {"s1": "Old."}


def test_a_further_upload_to_canvas_does_not_overrule_the_instructors_choice(course, canvas):
    files = {"onestudent_101_998_x.ipynb": "Old.", "onestudent_LATE_101_1002_x-1.ipynb": "New."}
    put(course, "week.zip", zipped({name: work(course, "s1", text) for name, text in files.items()}))
    grade(course)
    desk.choose(course, "s1", "week.zip/onestudent_101")
    grade(course)
    desk.enter(course, "s1", JUDGEMENT, 6)
    third = work(course, "s1", "Old.", instead={"fit": "mended = True"})
    put(course, "later.zip", zipped({"onestudent_LATE_101_1007_x-2.ipynb": third}))
    row = grade(course)["s1"]
    assert row["left_to_mark"] == "2" and "choose again" in row["notes"]
    desk.choose(course, "s1", "week.zip/onestudent_101")
    row = grade(course)["s1"]
    assert (row["total"], row["left_to_mark"], row[f"{SET} late"]) == ("6", "0", "")


def test_an_emailed_file_and_the_blank_original_stay_open_until_the_instructor_chooses(course, canvas):
    blank = classroom.hand_in(course, SET, "s1", solved=0, judgement="")
    canvas.hand_in("Threshold", "s1", "x.ipynb", json.dumps(blank).encode())
    download(course, canvas)
    put(course, "emailed.ipynb", work(course, "s1", "Emailed."))
    os.utime(course / "submitted" / "emailed.ipynb", (1e9, 1e9))
    grade(course)
    desk.enter(course, "s1", JUDGEMENT, 6)
    assert grade(course)["s1"]["left_to_mark"] == "1"
    canvas.import_grades(desk.uploads(course)[0])
    assert canvas.grades["Threshold"] == {}

    desk.choose(course, "s1", "emailed")
    assert grade(course)["s1"]["left_to_mark"] == "0"
    canvas.import_grades(desk.uploads(course)[0])
    assert canvas.grades["Threshold"] == {"s1": 6}

    put(course, "emailed again.ipynb", work(course, "s1", "Emailed."[::-1]))
    assert "open: 3 files differ" in grade(course)["s1"]["notes"]


def test_choosing_the_file_that_was_marked_needs_no_new_mark(course, canvas):
    put(course, "a.ipynb", work(course, "s1", "Marked."))
    os.utime(course / "submitted" / "a.ipynb", (1e9, 1e9))
    grade(course)
    desk.enter(course, "s1", JUDGEMENT, 6)
    grade(course)
    put(course, "b.ipynb", work(course, "s1", "Too late."))
    grade(course)
    desk.choose(course, "s1", "a.ipynb")
    assert [grade(course)["s1"][column] for column in ("total", "left_to_mark")] == ["6", "0"]


def test_identical_copies_are_not_worth_a_line(course, canvas, capsys):
    canvas.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1"))
    download(course, canvas)
    download(course, canvas, "week (1).zip")
    put(course, "emailed.ipynb", json.dumps(json.loads(work(course, "s1")), indent=1).encode())
    capsys.readouterr()
    assert grade(course)["s1"]["notes"] == ""
    assert ".ipynb" not in capsys.readouterr().out


def test_last_weeks_set_in_this_weeks_assignment_does_not_replace_last_weeks(course, canvas):
    desk.assign(course, canvas.roster(), "--sets", "grouped_data")
    canvas.add_assignment("Grouped data", 20)
    canvas.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1", "On time."))
    canvas.hand_in("Grouped data", "s1", "x.ipynb", work(course, "s1", "Mended since."))
    for student in "s2", "s3":
        notebook = classroom.hand_in(course, "grouped_data", student)
        canvas.hand_in("Grouped data", student, "x.ipynb", json.dumps(notebook).encode())
    download(course, canvas)
    put(course, "week2.zip", canvas.download("Grouped data"))
    assert "grouped_data: missing" in grade(course)["s1"]["notes"]
    assert "The notebook of threshold was handed in" in desk.card(course, "s1", "grouped_data")
    assert answers(course)["s1"] == "On time."


def test_a_worksheet_from_before_the_upload_is_flagged(course, moodle):
    put(course, "worksheet.csv", moodle.worksheet("Threshold"))
    moodle.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1"), late=True)
    put(course, "week.zip", moodle.download("Threshold"))
    assert "the worksheet is older" in grade(course)["s1"]["notes"]


def resubmitted(course, canvas):
    """The essay is the same, so only the files tell that the work changed."""
    for name, code in ("week.zip", "first = 1"), ("later.zip", "second = 2"):
        canvas.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1", instead={"fit": code}))
        download(course, canvas, name)
        grade(course)
    desk.enter(course, "s1", JUDGEMENT, 6)
    assert grade(course)["s1"]["left_to_mark"] == "0"


@pytest.mark.parametrize("remedy", ["put it back", "choose an earlier file"])
def test_an_earlier_file_does_not_slip_into_the_place_of_one_that_is_gone(course, canvas, remedy):
    resubmitted(course, canvas)
    (course / "submitted" / "later.zip").unlink()
    for _ in range(2):
        row = grade(course)["s1"]
        assert (
            row["left_to_mark"] == "2"
            and "open: the graded version of later.zip/" in row["notes"]
            and remedy in row["notes"]
        )
    assert len(list(course.glob("backup/grades*"))) == 1
    if remedy == "put it back":
        download(course, canvas, "later.zip")
    else:
        desk.choose(course, "s1", "week.zip")
        desk.enter(course, "s1", JUDGEMENT, 6)  # it has other code than the file that was marked
    assert [grade(course)["s1"]["left_to_mark"] for _ in range(2)] == ["0", "0"]


@pytest.fixture
def chosen_over_an_email(course, canvas):
    canvas.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1", "Uploaded."))
    download(course, canvas)
    put(course, "emailed.ipynb", work(course, "s1", "Emailed."))
    grade(course)
    desk.choose(course, "s1", "week.zip")
    grade(course)


def test_deleting_the_file_that_was_not_chosen_is_not_worth_a_line(course, chosen_over_an_email):
    (course / "submitted" / "emailed.ipynb").unlink()
    assert grade(course)["s1"]["notes"] == ""


def test_a_file_that_replaces_the_chosen_one_is_named(course, canvas, chosen_over_an_email):
    canvas.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1", "Uploaded again."))
    download(course, canvas)
    os.utime(course / "submitted" / "emailed.ipynb", (4e9, 4e9))
    notes = grade(course)["s1"]["notes"]
    assert "x-1.ipynb is new; choose again" in notes and "earlier file" not in notes


def test_a_choice_that_the_students_folder_overrules_can_be_dropped(course, chosen_over_an_email):
    put(course, "s1/filed.ipynb", work(course, "s1", "Filed."))
    assert f"type - in the row {SET}/file" in grade(course)["s1"]["notes"]
    desk.enter(course, "s1", f"{SET}/file", "-")
    assert "choice" not in grade(course)["s1"]["notes"]


def test_an_emailed_file_with_a_classmates_id_leaves_the_classmates_marked_essay_in_place(course, canvas):
    canvas.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1", "Written by s1."))
    download(course, canvas)
    grade(course)
    desk.enter(course, "s1", JUDGEMENT, 6)
    put(course, "emailed.ipynb", work(course, "s1", "Written by s2."))
    os.utime(course / "submitted" / "emailed.ipynb", (4e9, 4e9))
    assert "only the typed id says whose emailed.ipynb is" in grade(course)["s1"]["notes"]
    assert answers(course) == {"s1": "Written by s1."}
    (course / "submitted" / "s2").mkdir()
    (course / "submitted" / "emailed.ipynb").rename(course / "submitted" / "s2" / "emailed.ipynb")
    assert [grade(course)["s1"][column] for column in ("total", "left_to_mark")] == ["6", "0"]
    assert answers(course) == {"s1": "Written by s1.", "s2": "Written by s2."}


def test_moodles_lateness_is_doubted_when_both_uploads_are_there(course, moodle):
    for name, late in ("week.zip", False), ("later.zip", True):
        moodle.hand_in("Threshold", "s1", "x.ipynb", work(course, "s1", name), late=late)
        download(course, moodle, name)
    assert "an earlier file may be on time" in grade(course)["s1"]["notes"]
