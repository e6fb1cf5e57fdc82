"""A class of three goes through a term. benchmarks/term.py does the same with 80."""

import pytest

from weibull_lab.cli import main

from .term import KINDS, Term


def run(label, *arguments):
    assert main([str(argument) for argument in arguments]) == 0, label


@pytest.mark.parametrize("platform", ["canvas", "moodle"])
def test_every_grade_and_feedback_file_reaches_its_own_student(tmp_path, platform):
    term = Term(tmp_path / "course", platform, 3, run)
    homework = [each for week in range(3) for each in term.week(week)]
    term.check_grade_sheet(homework)
    assert term.faults == []
    assert set(term.kinds) == set(KINDS[:9])
