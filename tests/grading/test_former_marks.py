"""The marks of a course of format 2, in every state, pass into the ledger. No notebook is run here.

Release 0.2.0 made course_marks_0.2.0.zip with its own code, with no points for the steps. Each id says what became of
that student. `typed` and `saved` have marks that it had not yet counted, and grades.csv is what its next run gave.
The folder later/ holds the file of `away`, and a colleague's mark for `late`.
"""

import shutil
import zipfile
from pathlib import Path

import pytest

from . import classroom, desk
from .desk import JUDGEMENT, SET, enter, grade


@pytest.fixture
def course(tmp_path, no_kernels):
    with zipfile.ZipFile(Path(__file__).with_name("course_marks_0.2.0.zip")) as archive:
        archive.extractall(tmp_path)
    return tmp_path


def standing(rows):
    return {row["id"]: (row["total"], row["left_to_mark"]) for row in rows}


@pytest.mark.parametrize("damaged", ["", "graded.json", "handed_in.json", "shown.json"])
def test_every_mark_and_comment_is_kept_and_what_was_open_stays_open(course, damaged):
    released, counted = standing(classroom.rows(course / "grades.csv")), (course / "counted.json").read_bytes()
    if damaged:
        (course / ".cache" / damaged).write_text("[[")
    # That release left an essay's mark final beside other code.
    expected = released | {"replotted": ("5", "1"), "recoded": ("6", "2")}
    assert [standing(grade(course).values()) for _ in range(2)] == [expected] * 2
    for student in "rewritten", "recoded", "replotted":  # open, so not yet in the feedback
        assert f"For {student}." in (course / "marks.csv").read_text()
    for student in "overruled", "waived", "late", "chosen":
        assert f"For {student}." in desk.feedback(course, student)
    for student, text in ("typed", "Typed since."), ("saved", "Saved since."), ("saved", "The plot: 2 of 3"):
        assert text in desk.feedback(course, student)
    assert "CHANGED" not in (course / "marks.csv").read_text()
    assert [path.read_bytes() for path in course.glob("**/counted*")] == [counted]


def test_what_comes_in_after_the_upgrade_meets_the_earlier_marks(course):
    older = (course / "marks.csv").read_bytes()
    grade(course)
    enter(course, "saved", JUDGEMENT, 3)
    enter(course, "typed", JUDGEMENT, 2)
    grade(course)
    (course / "marks.csv").write_bytes(older)
    shutil.move(course / "later" / "away.ipynb", course / "submitted")
    shutil.move(next(course.glob("later/*.json")), course / "marking")
    desk.put(
        course, "confirmed.ipynb", (course / "submitted" / "typed.ipynb").read_bytes().replace(b"typed", b"confirmed")
    )
    grades = grade(course)
    assert "was marked 5 (“For late.”) and 1" in grades["late"]["notes"]
    now = standing(grades.values())
    assert [now[student] for student in ("saved", "typed", "waived")] == [("3", "0"), ("2", "0"), ("5", "0")]
    assert (now["away"], now["confirmed"]) == (("5", "1"), ("0", "1"))


def test_the_advice_on_a_damaged_record_keeps_the_sheets_marks(course, capsys):
    (course / "counted.json").write_text("")
    grade(course, status=1)
    assert "Then delete counted.json" in capsys.readouterr().err
    for path in course / "counted.json", *course.glob(f"marking/{SET}-marks-*.json"):
        path.unlink()
    now = standing(grade(course).values())
    assert [now[student] for student in ("waived", "typed", "rewritten")] == [("5", "0"), ("6", "0"), ("5", "1")]
