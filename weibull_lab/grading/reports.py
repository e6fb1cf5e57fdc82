"""What grading gives back: a row of grades.csv and a feedback page for each student."""

from dataclasses import dataclass, field
from html import escape

from .sheets import sheet_text
from .sources import Problem

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin-top: 2.5rem; border-bottom: 2px solid; } h3 { font-size: 1rem; margin: 1.2rem 0 0.2rem; }
h2 span, h3 span { float: right; margin-left: 1rem; } img { max-width: 100%; background: white; }
p, blockquote { white-space: pre-wrap; overflow-wrap: anywhere; margin: 0.3rem 0; }
blockquote { border-left: 3px solid #888; padding-left: 1rem; } :root { color-scheme: light dark; }
"""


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
class Report:
    student: dict[str, str]
    sets: list[SetReport]
    file_notes: list[str]  # for the instructor alone, since a file's name may be a classmate's

    @property
    def scores(self) -> list[Score]:
        return [score for part in self.sets for score in part.scores]

    @property
    def left_to_mark(self) -> int:
        return sum(score.points is None or score.changed for score in self.scores)


def grade_sheet(reports: list[Report]) -> str:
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


def feedback_page(report: Report) -> str:
    """One file with no script and no link. Everything that a person typed is escaped."""
    title = f"Feedback for {escape(report.student['id'])}"
    lines = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}</title><style>{STYLE}</style></head><body><h1>{title}</h1>",
        f"<p>Total: {_out_of(report.scores)}. Each step is marked from your own earlier answers, "
        "so a slip costs points once.</p>",
    ]
    if report.file_notes:
        lines.append("<p><strong>Note:</strong> a file of yours could not be graded. Ask your instructor.</p>")
    for part in report.sets:
        heading = part.name.replace("_", " ").capitalize()
        lines.append(f"<h2>{escape(heading)} <span>{_out_of(part.scores)}</span></h2>")
        lines += [f"<p><strong>Note:</strong> {escape(note)}.</p>" for note in part.notes]
        for score in part.scores:
            if part.submitted or score.points or score.comment:
                lines += _score_lines(score)
        for number, png in enumerate(part.pictures, start=1):
            about = escape(f"Your plot {number} in {heading}, drawn again at grading")
            lines.append(f'<img alt="{about}" src="data:image/png;base64,{escape(png.strip())}">')
    return "\n".join([*lines, "</body></html>\n"])


def _score_lines(score: Score) -> list[str]:
    lines = [f"<h3>{escape(score.problem.title or score.problem.name)} <span>{_out_of([score])}</span></h3>"]
    if score.remark:
        lines.append(f"<p>{escape(score.remark)}</p>")
    if score.answer:
        lines.append(f"<blockquote>{escape(score.answer)}</blockquote>")
    if score.comment:
        lines.append(f"<p><strong>Instructor:</strong> {escape(score.comment)}</p>")
    return lines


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
