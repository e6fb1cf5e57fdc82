"""What `grade` prints."""

from pathlib import Path

from ..reports import SetReport
from ..scores import GONE
from .grade_sheet import disputes_in, notes_on


def set_summary(reports: list[SetReport]) -> list[str]:
    name, handed_in = reports[0].source.name, [report for report in reports if report.work]
    missing = [report.id for report in reports if not (report.work or report.is_excused)]
    who = f"; missing: {', '.join(missing)}" if handed_in and missing else ""
    lines = [f"{name}: {len(handed_in)} of {len(reports)} handed in{who}"]
    if late := [report.id for report in reports if report.late]:
        lines.append(f"  Late: {', '.join(late)}")
    lines += [f"  {report.id}: {note}" for report in handed_in for note in notes_on(report)]
    for report in reports:
        if not report.work:
            lines += [f"  {report.id}: {note}" for note in disputes_in(report) + report.flags]
    return lines


def to_do(reports: list[SetReport]) -> str:
    """The students whose grade is not final, in the marking page's words."""
    left = sum(not report.is_final for report in reports)
    return f"{left} student{'s' * (left > 1)} to do" if left else "Nothing left to do"


def conclusion(by_set: list[list[SetReport]], folder: Path) -> list[str]:
    reports = [report for own in by_set for report in own]
    due = [own for own in by_set if (folder / "marking" / f"{own[0].source.name}.html").exists()]
    left = [f"{to_do(own)} in {own[0].source.name}" for own in due if not all(each.is_final for each in own)]
    lines = [f"Grades: {folder / 'grades.csv'}   Feedback: {folder / 'feedback'}"]
    lines.append(f"In all: {', '.join(left) or 'nothing left to do'}.")
    if left:
        lines[-1] += f" Mark on the pages and put the saved file in {folder / 'marking'}, or fill in marks.csv."
    if missing := sum(report.is_missing for own in due for report in own):
        lines.append(f"Of these, students with no file, to be given 0 or excused: {missing}")
    if gone := [report for report in reports if report.question == GONE and not report.is_excused]:
        whose = "; ".join(f"{report.id}, {report.source.name}" for report in gone[:5])
        whose += " and more" if len(gone) > 5 else ""
        lines += [
            f"WARNING: work that was graded before is gone from submitted/ ({whose}). Put it back.",
            "If it has proved to be another student's, click Give 0 on the marking page, or excuse the student.",
        ]
    return lines


def say(lines: list[str]) -> None:
    for line in lines:  # a file's name or an error's text must not be able to steer the terminal
        print("".join(letter if letter.isprintable() else "?" for letter in line))
