"""What a run of one notebook gave, read off its cells."""

import json
from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode
from nbgrader import utils

from .sources import grade_id
from .staging import RECORDS

MOST_PICTURES = 12
LONGEST_REMARK = 2000


@dataclass
class Result:
    points: dict[str, float] = field(default_factory=dict)  # by grade id
    remarks: dict[str, str] = field(default_factory=dict)  # what each check printed or raised
    answers: dict[str, list[dict[str, Any]]] = field(default_factory=dict)  # as lessons/records.py has them
    given: dict[str, str] = field(default_factory=dict)
    verdict: str = ""  # that the student's data supports
    own_verdict: str = ""  # that the student's answers support
    pictures: list[str] = field(default_factory=list)  # PNG in base64
    notes: list[str] = field(default_factory=list)
    exceeded: int = 0  # the time limit, if a cell ran into it
    fault: str = ""  # of the machine and not of the student: the steps that have no points are still open


def read_off(cells: list[NotebookNode], result: Result, *, is_whole: bool) -> None:
    step, worth = "", 0.0
    errors: list[NotebookNode] = []  # the student's cells that raised since the last check
    for cell in cells:
        if utils.is_grade(cell):
            step, worth = grade_id(cell), float(cell.metadata.nbgrader.points)
            _read_check(cell, errors, result)
            errors = []
        elif records := _shown(cell, RECORDS):
            _read_records(json.loads(records[0]), step, worth, result)
        elif is_setup(cell) and error_of(cell):
            result.notes.append(f"the cell {grade_id(cell)} raised {error_of(cell)}")
        elif error_of(cell) not in ("", "NotImplementedError: "):
            errors.append(cell)
        if not utils.is_grade(cell):
            result.pictures = [*result.pictures, *_shown(cell, "image/png")][-MOST_PICTURES:]
    unchecked = [cell for cell in errors if cell.metadata.get("answer_cell")]  # such as the plot
    if unchecked and is_whole:
        result.notes.append(f"the {unchecked[0].metadata.answer_cell} cell raised {error_of(unchecked[0])}")


def _read_check(cell: NotebookNode, errors: list[NotebookNode], result: Result) -> None:
    try:
        points, full = utils.determine_grade(cell)
    except ValueError:
        points, full = 0, 0
        result.notes.append(f"the check {grade_id(cell)} ends on a number above its points")
    printed = "".join(output.get("text", "") for output in cell.outputs)
    remark = error_of(cell, LONGEST_REMARK) or printed[:LONGEST_REMARK].strip()
    if errors and points < full:
        remark += f"\nYour code raised {error_of(errors[0])}"
    result.points[grade_id(cell)] = points
    result.remarks[grade_id(cell)] = remark


def _read_records(records: dict[str, Any], step: str, worth: float, result: Result) -> None:
    if "share" in records:
        result.points[step] = round(worth * min(max(records["share"], 0), 1), 2)
    result.answers[step] = records.get("answers", [])
    result.given |= records.get("given", {})
    result.verdict = str(records.get("verdict", result.verdict))
    result.own_verdict = str(records.get("own_verdict", result.own_verdict))


def _shown(cell: NotebookNode, kind: str) -> list[str]:
    shown = [output.get("data", {}).get(kind) for output in cell.outputs]
    return [each for each in shown if isinstance(each, str)]


def is_setup(cell: NotebookNode) -> bool:
    return utils.is_locked(cell) and not utils.is_grade(cell)


def error_of(cell: NotebookNode, longest: int = 600) -> str:
    """The message alone: a traceback would quote the hidden tests."""
    for output in cell.outputs:
        if output.output_type == "error":
            if output.ename == "KeyboardInterrupt":
                return "a time-out, and was stopped."
            message = f"{output.ename}: {output.evalue}"[:longest]
            return message.removeprefix("AssertionError: ") or "The check failed."
    return ""
