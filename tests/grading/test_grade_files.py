"""Which submitted file is whose, and what becomes of marks.csv. No notebook is run here."""

import json
import os
from pathlib import Path

import pytest

from weibull_lab.cli import main
from weibull_lab.grading import batch
from weibull_lab.grading.intake import inbox
from weibull_lab.grading.scoring.results import Result

from . import classroom
from .desk import JUDGEMENT, SET, answers, enter, grade, put, work, zipped

LONG_ID = "202600001234"


@pytest.fixture
def course(tmp_path, no_kernels):
    (tmp_path / "roster.csv").write_text(f"id,total\ns1,a\n007,b\n{LONG_ID},c\n")
    main(["assign", str(tmp_path / "course"), "--roster", str(tmp_path / "roster.csv"), "--sets", SET])
    return tmp_path / "course"


def test_the_typed_id_matches_and_a_folder_overrides_it(course, capsys):
    put(course, "S1/mine.ipynb", work(course, "007", "In the folder."))
    put(course, "s1.ipynb.txt", work(course, "7", "Renamed."))
    put(course, "typo.ipynb", work(course, "s11"))
    put(course, "no id.ipynb", work(course, ""))
    put(course, "lesson.ipynb", b'{"cells": [{"cell_type": "code", "source": "student_id = 7"}]}')
    put(course, "scan.pdf", b"%PDF")
    put(course, ".ipynb_checkpoints/mine.ipynb", work(course, "s1"))
    assert "another id is typed" in grade(course)["s1"]["notes"]
    assert answers(course) == {"s1": "In the folder.", "007": "Renamed."}
    listed = capsys.readouterr().out
    for line in ("typo.ipynb: unmatched, the id 's11'", "no id.ipynb: unmatched", "lesson.ipynb: unmatched"):
        assert line in listed
    assert "scan.pdf: is not a notebook" in listed and "checkpoints" not in listed


def test_the_instructors_folder_outranks_one_in_a_zip(course):
    put(course, "s1/chosen.ipynb", work(course, "s1", "Chosen."))
    os.utime(course / "submitted" / "s1" / "chosen.ipynb", (1e9, 1e9))
    put(course, "class.zip", zipped({"s1/x.ipynb": work(course, "s1"), "007/x.ipynb": work(course, "", "Zipped.")}))
    grade(course)
    assert answers(course) == {"s1": "Chosen.", "007": "Zipped."}


def test_zips_nest_and_nothing_is_unpacked(course, tmp_path):
    inner = zipped({"work/x.ipynb": work(course, "007"), "__MACOSX/work/._x.ipynb": b"\0"})
    entries = {"../../escaped.ipynb": work(course, "s1"), f"{tmp_path}/escaped.txt": b"", "a\\own.ZIP": inner}
    put(course, "class.zip", zipped(entries))
    grade(course)
    assert set(answers(course)) == {"s1", "007"}
    assert not list(tmp_path.rglob("escaped*"))


def test_an_oversized_or_corrupt_zip_is_refused_and_the_rest_is_graded(course, monkeypatch, capsys):
    monkeypatch.setattr(inbox, "LARGEST_ZIP", 3 * 2**20)
    monkeypatch.setattr(inbox, "LARGEST_FILE", 2**20)
    megabyte = bytes(2**20)
    put(course, "big.zip", zipped({"x.ipynb": work(course, "007"), "padding": 3 * megabyte}))
    put(course, "nest.zip", zipped({f"{n}.zip": zipped({"padding": megabyte}) for n in range(3)}))
    put(course, "entry.zip", zipped({"big.ipynb": 2 * megabyte, "fine.ipynb": work(course, "s1")}))
    put(course, "cut.zip", zipped({"x.ipynb": work(course, "007")})[:-30])
    grade(course)
    assert set(answers(course)) == {"s1"}
    listed = capsys.readouterr().out
    for name in ("big.zip", "nest.zip/2.zip", "entry.zip/big.ipynb"):
        assert f"{name}: refused as too large" in listed
    assert "cut.zip: is a corrupt zip" in listed


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff\xfe\0", b'{"cells": [1]}', b'{"cells": [{}]}', b"[" * 9999])
def test_a_corrupt_notebook_is_noted_for_its_owner(course, content):
    put(course, "s1/x.ipynb", content)
    assert "s1/x.ipynb: is corrupt" in grade(course)["s1"]["notes"]


def test_an_answer_in_a_new_cell_is_found(course):
    notebook = classroom.hand_in(course, SET, "s1", judgement="")
    notebook["cells"].append({"cell_type": "markdown", "source": ["Below ", "the stub."]})
    put(course, "x.ipynb", json.dumps(notebook).encode())
    assert grade(course)["s1"]["roster total"] == "a"
    assert answers(course) == {"s1": "Below the stub."}


def test_marks_as_a_spreadsheet_saves_them(course):
    text = "- The shape β is 1,5;\nso it wears out."
    for student, answer in (("s1", text), ("007", "Short."), (LONG_ID, "Long.")):
        put(course, f"{student}.ipynb", work(course, student, answer))
    grade(course)
    saved = (
        "ID;Problem;Answer;Points;Comment;Marker\r\n"
        f"2,026E+11;{JUDGEMENT};Long.;7;;B\r\n"
        f"7;{JUDGEMENT};Short.;0;Zu kurz für Punkte;B\r\n"
        f's1;{JUDGEMENT};"\'- The shape ß is 1,5;\r\nso it wears out.";4,5;;A\r\n'
        f"left;{JUDGEMENT};Gone.;3;;A\r\n"
    )
    (course / "marks.csv").write_bytes(saved.encode("cp1252"))
    for _ in range(2):
        grades = grade(course)
        assert [(row["total"], row["left_to_mark"]) for row in grades.values()] == [
            ("4.5", "0"),
            ("0", "0"),
            ("7", "0"),
        ]
    assert "Zu kurz für Punkte" in (course / "feedback" / "007.html").read_text(encoding="utf-8")
    assert f"left;{JUDGEMENT};Gone.;3;;A" in (course / "marks.csv").read_text(encoding="utf-8")
    assert [path.read_bytes() for path in course.glob("backup/marks*")] == [saved.encode("cp1252")]


@pytest.mark.parametrize("points", ["2", "5"])
def test_a_changed_answer_is_to_settle_until_it_is_marked_again(course, points):
    put(course, "x.ipynb", work(course, "s1", "First."))
    grade(course)
    enter(course, "s1", JUDGEMENT, 5, "Fair.")
    put(course, "x.ipynb", work(course, "s1", "Second."))
    for _ in range(2):
        assert [grade(course)["s1"][column] for column in ("total", "left_to_mark")] == ["5", "1"]
    [row] = classroom.rows(course / "marks.csv")
    assert (row["answer"], row["points"], row["comment"]) == ("Second.", "", "Fair.")
    assert "changed since it got 5" in row["to settle"]
    enter(course, "s1", JUDGEMENT, points)
    assert [grade(course)["s1"][column] for column in ("total", "left_to_mark")] == [points, "0"]
    assert classroom.rows(course / "marks.csv")[0]["to settle"] == ""


def test_marks_outlive_the_submission_and_can_override_a_step(course):
    (course / "marks.csv").write_text(f"id,problem,answer,points\ns1,{JUDGEMENT},Text.,6\ns1,{SET}/fit,,1.5\n")
    assert grade(course)["s1"]["total"] == "7.5"
    assert len(classroom.rows(course / "marks.csv")) == 2


@pytest.mark.parametrize("points", ["8", "-1", "good", "nan", "04. Mai"])
def test_points_that_cannot_count_are_named_and_kept(course, capsys, points):
    put(course, "x.ipynb", work(course, "s1"))
    sheet = f"id,problem,answer,points,comment\ns1,{JUDGEMENT},It bends.,{points},\n"
    (course / "marks.csv").write_text(sheet)
    assert [grade(course, 1)["s1"][column] for column in ("total", "left_to_mark")] == ["0", "1"]
    assert f"marks.csv, s1, {JUDGEMENT}" in capsys.readouterr().err
    assert classroom.rows(course / "marks.csv")[0]["points"] == points


def test_two_rows_with_different_points_are_a_dispute(course):
    put(course, "x.ipynb", work(course, "s1"))
    (course / "marks.csv").write_text(f"id,problem,points\ns1,{JUDGEMENT},3\ns1,{JUDGEMENT},4\n")
    assert "was marked 3 and 4" in grade(course)["s1"]["notes"]
    enter(course, "s1", JUDGEMENT, 4)
    assert [grade(course)["s1"][column] for column in ("total", "left_to_mark")] == ["4", "0"]


def test_a_locked_sheet_is_reported_and_the_next_run_completes(course, monkeypatch, capsys):
    put(course, "x.ipynb", work(course, "s1"))
    replace = Path.replace

    def as_on_windows(path, target):
        if target.name == "marks.csv":
            raise PermissionError
        return replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", as_on_windows)
        assert grade(course, 1)["s1"]["left_to_mark"] == "1"
    assert "close it" in capsys.readouterr().err
    grade(course)
    assert answers(course) == {"s1": "It bends."}


def test_marks_saved_during_a_run_and_an_edited_grade_sheet_are_kept(course, monkeypatch):
    def mark_meanwhile(*arguments):
        (course / "marks.csv").write_text(f"id,problem,answer,points,comment\ns1,{JUDGEMENT},It bends.,6,\n")
        return Result()

    put(course, "x.ipynb", work(course, "s1"))
    (course / "grades.csv").write_text("my own sums")
    monkeypatch.setattr(batch, "result_of", mark_meanwhile)
    assert grade(course)["s1"]["total"] == "6"
    assert [path.read_text() for path in course.glob("backup/grades*")] == ["my own sums"]
