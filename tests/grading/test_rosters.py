"""Class lists as Canvas and Moodle export them."""

import json

import pytest

from weibull_lab.grading import batch
from weibull_lab.grading.scoring.results import Result

from . import desk
from .platforms.canvas import Canvas
from .platforms.moodle import Moodle

PEOPLE = [
    {"id": "s1", "first": "Student", "last": "O'One", "email": "o'one@example.edu"},
    {"id": "s2", "first": "Student", "last": "Two", "email": "two@example.edu"},
]
EMAILS = [person["email"] for person in PEOPLE]


def with_assignment(kind):
    platform = kind(PEOPLE)
    platform.add_assignment("Threshold", 20)
    return platform


def enrolled(course):
    saved = json.loads((course / "course.json").read_bytes())
    return saved["platform"], [student["id"] for student in saved["students"]]


@pytest.mark.parametrize(
    ("options", "ids"),
    [
        ({}, ["s1", "s2"]),
        ({"split_names": True}, ["s1", "s2"]),
        ({"manual_posting": True, "separator": ";", "bom": True}, ["s1", "s2"]),
        ({"split_names": True, "manual_posting": True, "sis_ids": False}, EMAILS),
    ],
)
def test_canvas_gives_ids_that_students_know_and_no_test_student(course, capsys, options, ids):
    assert desk.assign(course, with_assignment(Canvas).roster(**options)) == 0
    assert enrolled(course) == ("canvas", ids)
    assert "Canvas's test student" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("export", "ids"),
    [
        (lambda moodle: moodle.roster(), ["s1", "s2"]),
        (lambda moodle: moodle.roster().replace(b",s2,", b",,"), EMAILS),
        (lambda moodle: moodle.roster(id_number=False), EMAILS),
        (lambda moodle: moodle.worksheet("Threshold"), EMAILS),
    ],
)
def test_moodle_gives_id_numbers_if_all_have_one_and_else_addresses(course, export, ids):
    assert desk.assign(course, export(with_assignment(Moodle))) == 0
    assert enrolled(course) == ("moodle", ids)
    desk.put(course, "x.ipynb", desk.work(course, ids[0]))
    assert desk.grade(course)[ids[0]]["notes"] == ""
    assert desk.answers(course) == {ids[0]: "It bends."}


def test_correcting_the_id_column_keeps_the_class_its_marks_and_its_data(course, monkeypatch):
    roster = with_assignment(Canvas).roster()
    desk.assign(course, roster, "--sets", desk.SET, "--id-column", "ID")
    desk.put(course, "x.ipynb", desk.work(course, "101"))
    desk.grade(course)
    desk.enter(course, "101", desk.JUDGEMENT, 6)
    desk.grade(course)
    assert desk.assign(course, roster, "--id-column", "SIS User ID") == 0
    assert enrolled(course) == ("canvas", ["s1", "s2"])

    run = []
    monkeypatch.setattr(batch, "result_of", lambda job, *more: run.append(job.staged.notebook) or Result())
    assert [desk.grade(course)["s1"][column] for column in ("total", "left_to_mark", "notes")] == ["6", "0", ""]
    assert "student_id = '101'" in [cell.source for cell in run[0].cells]


def test_a_class_that_format_1_doubled_is_joined_again(course):
    desk.assign(course, "id\ns1\n")
    students = [
        {"id": "101", "Student": "One, Student", "SIS User ID": "s1", "SIS Login ID": "one"},
        {"id": "s1", "Student": "One, Student", "roster ID": "101", "SIS Login ID": "one"},
    ]
    old = {"format": 1, "seed": "x", "id_column": "SIS User ID", "sets": [desk.SET], "students": students}
    (course / "course.json").write_text(json.dumps(old))
    (course / "marks.csv").write_text(f"id,problem,answer,points,comment\n101,{desk.JUDGEMENT},It bends.,5,\n")
    desk.put(course, "x.ipynb", desk.work(course, "101"))
    assert [(student, row["total"]) for student, row in desk.grade(course).items()] == [("s1", "5")]
    assert enrolled(course) == ("canvas", ["s1"])


def test_canvas_row_on_posting_may_be_in_another_language(course):
    roster = with_assignment(Canvas).roster(manual_posting=True).replace(b"Manual Posting", b"Publication manuelle")
    assert desk.assign(course, roster) == 0
    assert enrolled(course) == ("canvas", ["s1", "s2"])
