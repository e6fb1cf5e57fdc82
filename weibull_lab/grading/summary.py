"""What `grade` prints."""

from pathlib import Path

from .grade_sheet import disputes_in, notes_on
from .reports import SetReport


def set_summary(reports: list[SetReport], folder: Path) -> list[str]:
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
    if left := sum(report.left_to_mark for report in reports):
        lines.append(f"  To mark: {left}, in {folder / 'marking' / f'{name}.html'}")
    return lines


def say(lines: list[str]) -> None:
    for line in lines:  # a file's name or an error's text must not be able to steer the terminal
        print("".join(letter if letter.isprintable() else "?" for letter in line))
