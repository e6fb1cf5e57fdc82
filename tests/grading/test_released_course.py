"""course_0.1.0.zip is a simulated course that release 0.1.0 made and graded, with marks in a sheet of semicolons."""

import json
import zipfile
from pathlib import Path

from weibull_lab.cli import main

from . import classroom, desk


def test_it_keeps_its_points_comments_and_way_of_scoring(tmp_path):
    with zipfile.ZipFile(Path(__file__).with_name("course_0.1.0.zip")) as archive:
        archive.extractall(tmp_path)
    released = classroom.rows(tmp_path / "grades.csv")
    kept = {path: path.read_bytes() for path in [tmp_path / "marks.csv", *tmp_path.glob("*/*.ipynb")]}
    old_settings = (tmp_path / "course.json").read_bytes()
    assert json.loads(old_settings)["format"] == 1
    # A percentage cost 102 a whole step, and the placeholders of 103 earned the later ones.
    assert [row["probability_paper/line"] for row in released[1:3]] == ["0", "3"]

    assert main(["assign", str(tmp_path)]) == 0
    grades = desk.grade(tmp_path)
    for old in released:
        del old["notes"]
        assert {column: grades[old["id"]][column] for column in old} == old
    assert {path: path.read_bytes() for path in kept} == kept
    assert "Gut begründet; der Plot fehlt nicht." in desk.feedback(tmp_path, "101")
    assert "Shown on paper." in desk.feedback(tmp_path, "104")

    settings = json.loads((tmp_path / "course.json").read_bytes())
    assert (settings["format"], settings["seed"], settings["platform"]) == (2, "released", "canvas")
    assert [path.read_bytes() for path in tmp_path.glob("backup/course*")] == [old_settings]
    assert b'"One, Student",101,s001,one,A,19.5' in desk.uploads(tmp_path, "probability_paper")[0]
    assert "100 times too large" in desk.card(tmp_path, "102", "probability_paper")
