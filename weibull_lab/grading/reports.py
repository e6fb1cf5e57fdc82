"""What grading gives back: a row of grades.csv and a feedback page for each student."""

from dataclasses import dataclass, field

from ..views.templating import Templates
from .sheets import sheet_text
from .sources import Problem

TEMPLATES = Templates(__package__)


@dataclass(frozen=True)
class Score:
    problem: Problem
    points: float | None  # None until it is marked
    remark: str = ""  # from the check
    answer: str = ""  # a written one
    comment: str = ""  # from the instructor
    changed: bool = False


@dataclass(frozen=True)
class SetReport:
    name: str
    scores: list[Score]
    notes: list[str]
    pictures: list[str] = field(default_factory=list)
    submitted: bool = True


@dataclass(frozen=True)
class StudentReport:
    student: dict[str, str]
    sets: list[SetReport]
    file_notes: list[str]  # for the instructor alone, since a file's name may be a classmate's

    @property
    def scores(self) -> list[Score]:
        return [score for part in self.sets for score in part.scores]

    @property
    def left_to_mark(self) -> int:
        return sum(score.points is None or score.changed for score in self.scores)


def grade_sheet(reports: list[StudentReport]) -> str:
    rows, roster_columns = [], {}
    for report in reports:
        notes = [f"{part.name}: {note}" for part in report.sets for note in part.notes] + report.file_notes
        grades = {score.problem.name: _points(score.points) for score in report.scores} | {
            "total": _points(_total(report.scores)),
            "left_to_mark": str(report.left_to_mark),
            "notes": " | ".join(notes),
        }
        student = {f"roster {k}" if k.lower() in grades else k: str(v) for k, v in report.student.items()}
        roster_columns.update(student)
        rows.append(student | grades)
    return sheet_text([*roster_columns, *grades], rows)


def feedback_page(report: StudentReport) -> str:
    """One file with no script and no link. Everything that a person typed is escaped."""
    return TEMPLATES.fill("feedback.html", report=report, out_of=_out_of)


def _out_of(scores: list[Score]) -> str:
    unmarked = sum(score.problem.points for score in scores if score.points is None)
    text = f"{_total(scores):g} of {sum(score.problem.points for score in scores):g}"
    if all(score.points is None for score in scores):
        return f"{unmarked:g} points, not marked yet"
    return f"{text} ({unmarked:g} not marked yet)" if unmarked else text


def _total(scores: list[Score]) -> float:
    return sum(score.points or 0 for score in scores)


def _points(points: float | None) -> str:
    return "" if points is None else f"{points:g}"
