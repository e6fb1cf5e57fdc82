"""Whose work each submitted file is, and for which problem set."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

from ..lessons.problem_set import EXAMPLE, id_key
from .folder import FORMAT, Course
from .inbox import File, submitted_files
from .sources import SetSource
from .staging import Cell

# The backslash lets this find the id in the raw text of a corrupt notebook too.
TYPED_ID = r"""student_id[ \t]*=[ \t]*(?:\\?["'“”‘’])?[ \t]*([\w.@+-]+)"""


@dataclass
class Submission:
    student: str
    source: SetSource
    cells: list[Cell]
    path: str
    precedence: tuple[bool, tuple[int, ...]]  # the instructor's folder first, then the newest
    notes: list[str] = field(default_factory=list)


@dataclass
class Sorted:
    submissions: list[Submission] = field(default_factory=list)  # one for each student and set
    unreadable: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # by student
    not_graded: list[str] = field(default_factory=list)  # each file that was passed over, and why


class _PassedOver(Exception):
    pass


def sort_submissions(course: Course, sources: list[SetSource]) -> Sorted:
    roster = {id_key(student["id"]): student["id"] for student in course.students}
    found, versions = Sorted(), defaultdict(list)
    taken, passed_over = set(), []
    for file in submitted_files(course.folder / "submitted"):
        owner = _filed_under(file, roster) or _named_folder(file.path, roster)
        try:
            submission = _submission(file, owner, roster, sources)
            versions[submission.student, submission.source.name].append(submission)
            taken.add(hash(file.content))
        except _PassedOver as reason:
            passed_over.append((hash(file.content), f"{file.path}: {reason}"))
            start = file.content[:20_000].decode(errors="replace")
            if owner := owner or roster.get(id_key(_typed_id(TYPED_ID, start))):
                found.unreadable[owner].append(f"{file.path}: {reason}")
    # an unmatched file that was then copied to its student's folder has been dealt with
    found.not_graded += [line for content, line in passed_over if content not in taken]
    for files in versions.values():
        *older, chosen = sorted(files, key=lambda submission: submission.precedence)
        for other in older:
            found.not_graded.append(f"{other.path}: duplicate for {chosen.student}; graded {chosen.path}")
        if any(other.cells != chosen.cells for other in older):
            chosen.notes.append(f"duplicate: {len(files)} files carry this id, and one was graded")
        found.submissions.append(chosen)
    return found


def _submission(file: File, owner: str | None, roster: dict[str, str], sources: list[SetSource]) -> Submission:
    cells, stamp = _parsed(file)
    source = _problem_set(cells, stamp, sources)
    code = "\n".join(cell.text for cell in cells if cell.kind == "code")
    typed = _typed_id(rf"(?m)^[ \t]*{TYPED_ID}", code)
    student = owner or roster.get(id_key(typed))
    if student is None:
        why = f"the id {typed!r} is not on the roster" if typed else "no id is typed in it"
        raise _PassedOver(f"unmatched, {why}; put it in submitted/ID/ to say whose it is")
    precedence = _filed_under(file, roster) is not None, file.saved
    submission = Submission(student, source, cells, file.path, precedence)
    if id_key(typed) not in (id_key(student), EXAMPLE, ""):
        submission.notes.append("another id is typed in the file, so its text may quote other data")
    return submission


def _filed_under(file: File, roster: dict[str, str]) -> str | None:
    """Only a folder outside any zip is surely the instructor's word: students name those in their own zips."""
    return _named_folder(re.split(r"(?i)\.zip/", file.path)[0], roster)


def _named_folder(path: str, roster: dict[str, str]) -> str | None:
    return next((roster[key] for key in map(id_key, reversed(path.split("/")[:-1])) if key in roster), None)


def _typed_id(pattern: str, text: str) -> str:
    found = re.search(pattern, text)
    return found[1][:100] if found else ""


def _parsed(file: File) -> tuple[list[Cell], dict[str, Any]]:
    """Only each cell's kind, text and labels are taken, so odd metadata or outputs can do no harm."""
    if file.fault:
        raise _PassedOver(file.fault)
    try:
        notebook = json.loads(file.content)
        cells = []
        for cell in notebook["cells"]:
            label = ((cell.get("metadata") or {}).get("nbgrader") or {}).get("grade_id", "")
            text = "".join(cell["source"]).encode(errors="replace").decode()
            cells.append(Cell(str(cell["cell_type"]), text, str(label), str(cell.get("id", ""))))
        stamp = dict((notebook.get("metadata") or {}).get("weibull_lab", {}))
        if stamp.get("format", FORMAT) > FORMAT:
            raise _PassedOver("was released by a newer Weibull Lab; install that to grade it")
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        is_notebook = file.path.lower().endswith(".ipynb")
        raise _PassedOver("is corrupt and cannot be read" if is_notebook else "is not a notebook") from None
    return cells, stamp


def _problem_set(cells: list[Cell], stamp: dict[str, Any], sources: list[SetSource]) -> SetSource:
    if name := stamp.get("problem_set"):
        for source in sources:
            if source.name == name:
                return source
        raise _PassedOver(f"unmatched, the set {name!r} is not assigned in this course")
    # Some editors drop a notebook's metadata. The text of its cells still tells.
    texts = {cell.text for cell in cells}
    shares = [fmean(cell.source in texts for cell in source.release.cells) for source in sources]
    if max(shares) < 1 / 3:
        raise _PassedOver("unmatched, it is none of the assigned problem sets")
    return sources[shares.index(max(shares))]
