"""What `grade` prints."""

from pathlib import Path

from .grade_sheet import notes_on
from .reports import SetReport
from .sorting import Key
from .versions import Graded


def set_summary(reports: list[SetReport], folder: Path) -> list[str]:
    name, handed_in = reports[0].source.name, [report for report in reports if report.work]
    missing = [report.id for report in reports if not (report.work or report.is_excused)]
    who = f"; missing: {', '.join(missing)}" if handed_in and missing else ""
    lines = [f"{name}: {len(handed_in)} of {len(reports)} handed in{who}"]
    if late := [report.id for report in reports if report.late]:
        lines.append(f"  Late: {', '.join(late)}")
    lines += [f"  {report.id}: {note}" for report in handed_in for note in notes_on(report)]
    lines += [f"  {report.id}: {flag}" for report in reports if not report.work for flag in report.flags]
    if left := sum(report.left_to_mark for report in reports):
        lines.append(f"  To mark: {left}, in {folder / 'marking' / f'{name}.html'}")
    return lines


def renewed_under_marks(reports: list[SetReport], before: dict[Key, Graded]) -> list[str]:
    """A new file with the old essay keeps its mark, though the plot beside the essay may be another."""
    lines = []
    for report in reports:
        earlier = before.get((report.id, report.source.name))
        if not (earlier and report.work) or report.question or earlier.digest == report.work.submission.chosen.digest:
            continue
        lines += [
            f"  Changed: {report.id} has a new file with the same {score.problem.label}. "
            "Its mark and comment stand, so check them against the new plot."
            for score in report.scores
            if score.problem.written and score.answer and not score.is_open
        ]
    return lines


def say(lines: list[str]) -> None:
    for line in lines:  # a file's name or an error's text must not be able to steer the terminal
        print("".join(letter if letter.isprintable() else "?" for letter in line))
