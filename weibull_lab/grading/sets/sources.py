"""One source notebook gives three copies: the student's, the worked solution, and the one to grade with."""

import copy
import json
import logging
import re
import warnings
from dataclasses import dataclass, field
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils

from ...commands.errors import CommandError
from ..course.folder import Course
from .asked import answers_asked
from .variants import vary

NOTEBOOK_FORMAT = 1
SILENT = logging.getLogger(__name__)
SILENT.disabled = True
ID_LINE = re.compile(r"^student_id[ \t]*=[^#\n]*?(?=[ \t]*(#|$))", re.MULTILINE)
SEED_LINE = re.compile(r"^course_seed[ \t]*=.*", re.MULTILINE)
PART = re.compile(r"\*\*([^*\n]+?) \((\d+(?:\.\d+)?) points?\)[.:]?\*\*")  # as in **The plot (3 points).**
SECRET = re.compile(r"^\W*(BEGIN|END)[ _]+(SOLUTION|HIDDEN|MARK)|^\s*@\w+\.(procedure|verdict)\b", re.I | re.MULTILINE)


@dataclass(frozen=True)
class Problem:
    name: str  # SET/CELL, as the sheets have it
    title: str
    points: float
    written: bool
    question: str = ""  # of a written problem, in Markdown
    parts: tuple[tuple[str, float], ...] = ()  # how its question splits the points, each with its title

    @property
    def label(self) -> str:
        return self.name.partition("/")[2]


@dataclass(frozen=True)
class SetSource:
    name: str
    solution: NotebookNode
    template: NotebookNode  # the student's copy with the hidden tests still in it
    release: NotebookNode
    problems: list[Problem]
    asked: dict[str, list[str]] = field(default_factory=dict)  # by step. Empty if marking takes the student's code

    @property
    def title(self) -> str:
        return self.name.replace("_", " ").capitalize()

    @property
    def needs_running(self) -> bool:
        return not self.asked and not all(problem.written for problem in self.problems)

    @property
    def points(self) -> float:
        return sum(problem.points for problem in self.problems)


def load_source(course: Course, name: str) -> SetSource:
    path = course.folder / "source" / f"{name}.ipynb"
    try:
        solution = _personalised(path.read_text(encoding="utf-8-sig"), name, course.seed)
        steps = ("CheckCellMetadata", "LockCells", "ClearSolutions", "ClearOutput", "ComputeChecksums")
        template = _processed(solution, *steps)
        _empty(template)
        release = _processed(template, "ClearHiddenTests", "ComputeChecksums")
    except Exception as error:  # nbformat and nbgrader raise many kinds, and all mean the same here
        raise CommandError(f"{path} is not a valid problem set: {str(error).splitlines()[0]}") from None
    for number, cell in enumerate(release.cells, start=1):
        if utils.is_task(cell):
            raise CommandError(f"{path}: cell {number} is a task. Make it a manually graded answer.")
        if secret := SECRET.search(cell.source):
            raise CommandError(
                f"{path}: cell {number} would show students {secret[0].strip()!r}. Put it between "
                "### BEGIN SOLUTION and ### END SOLUTION, or ### BEGIN HIDDEN TESTS and ### END HIDDEN TESTS."
            )
    if not (problems := _problems(name, release)):
        raise CommandError(f"{path} has no cell that carries points.")
    return SetSource(name, solution, template, release, problems, answers_asked(read_only_code(template)))


def read_only_code(notebook: NotebookNode) -> list[tuple[str, str]]:
    """Each read-only code cell: its step if it is a check, and its code."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and utils.is_locked(cell)]
    return [(grade_id(cell) if utils.is_grade(cell) else "", cell.source) for cell in cells]


def grade_id(cell: NotebookNode) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def _personalised(text: str, name: str, seed: str) -> NotebookNode:
    with warnings.catch_warnings(action="ignore"):  # of missing cell ids, which are set below
        notebook = nbformat.reads(text, as_version=4)
    vary(notebook, name, seed)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:
        cell.source = SEED_LINE.sub(lambda _: f"course_seed = {json.dumps(seed)}", cell.source)
    if not any(ID_LINE.search(cell.source) for cell in code):
        notebook.cells.insert(0, nbformat.v4.new_code_cell('student_id = ""  # type your id', id="student-id"))
    stored = [cell.get("id") for cell in json.loads(text)["cells"]]
    for number, cell in enumerate(notebook.cells):
        if cell.get("id") not in [*stored, "student-id"] or "id" not in cell:
            cell.id = f"cell-{number}"  # a random one would change the release on every run
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
    notebook.metadata = nbformat.from_dict(
        {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
            "weibull_lab": {"format": NOTEBOOK_FORMAT, "problem_set": name},
        }
    )
    return notebook


def _processed(notebook: NotebookNode, *steps: str) -> NotebookNode:
    notebook = copy.deepcopy(notebook)
    resources: dict[str, Any] = {}
    for name in steps:
        step = getattr(preprocessors, name)(log=SILENT)  # what it would log, it also raises
        notebook, resources = step.preprocess(notebook, resources)
    return notebook


def _empty(notebook: NotebookNode) -> None:
    """Remove what nbgrader leaves of the instructor's: the id, and pictures pasted into model answers."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = ID_LINE.sub('student_id = ""', cell.source)
        if utils.is_solution(cell):
            cell.pop("attachments", None)


def _problems(name: str, notebook: NotebookNode) -> list[Problem]:
    problems, title, question = [], "", ""
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and not utils.is_solution(cell):
            question = cell.source
            title = [title, *re.findall(r"^#{2,} +(.+?)(?: \(\S+ points?\))?$", cell.source, re.MULTILINE)][-1]
        if utils.is_grade(cell):
            points = float(cell.metadata.nbgrader.points)
            label = f"{name}/{grade_id(cell)}"
            if utils.is_solution(cell):
                problems.append(Problem(label, title, points, True, question, _parts(question, points)))
            else:
                problems.append(Problem(label, title, points, False))
    return problems


def _parts(question: str, points: float) -> tuple[tuple[str, float], ...]:
    parts = tuple((title, float(worth)) for title, worth in PART.findall(question))
    return parts if parts and sum(worth for _, worth in parts) == points else (("Points", points),)
