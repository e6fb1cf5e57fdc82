"""The copy that is graded: the source's checks and data, with the student's work between them.

nbgrader's own OverwriteCells leaves out a deleted data cell and keeps a moved check where it was moved to.
"""

import copy
from collections import defaultdict
from dataclasses import dataclass

from nbformat import NotebookNode, v4
from nbgrader import utils

from .sources import SEED_LINE, SetSource, grade_id


@dataclass(frozen=True)
class Cell:
    kind: str
    text: str
    grade_id: str
    id: str


@dataclass(frozen=True)
class Staged:
    notebook: NotebookNode
    written: dict[str, str]  # the written answers, by problem
    restored: list[str]  # the read-only cells that were edited or deleted


def _positions(cells: list[Cell], source: SetSource) -> list[int | None]:
    """Where each submitted cell is in the source, by label, else by id, else by text. None for a new cell."""
    originals = list(enumerate(source.release.cells))
    labels = {grade_id(cell): at for at, cell in originals if grade_id(cell)}
    ids = {cell.id: at for at, cell in originals}
    texts = {cell.source: at for at, cell in originals if not utils.is_solution(cell)}
    return [labels.get(cell.grade_id, ids.get(cell.id, texts.get(cell.text))) for cell in cells]


def stage(cells: list[Cell], source: SetSource, student: str) -> Staged:
    work, intact = _work(cells, source)
    staged, written, restored = [], {}, []
    for at, original in enumerate(source.template.cells):
        staged += [v4.new_code_cell(cell.text) for cell in work[at - 1] if cell.kind == "code"]
        if SEED_LINE.search(original.source):  # the roster's id decides the data, not the typed one
            staged.append(v4.new_code_cell(f"student_id = {student!r}"))
        if utils.is_locked(original) and original.cell_type == "code":
            staged.append(copy.deepcopy(original))
            restored += [] if at in intact else [grade_id(original)]
        elif utils.is_grade(original):
            written[f"{source.name}/{grade_id(original)}"] = _written_answer(work, at, source)
    staged += [v4.new_code_cell(cell.text) for cell in work[at] if cell.kind == "code"]
    notebook = v4.new_notebook(metadata=source.template.metadata)
    notebook.cells = staged
    return Staged(notebook, written, restored)


def _work(cells: list[Cell], source: SetSource) -> tuple[dict[int, list[Cell]], set[int]]:
    """The student's cells by the source cell that they are or follow, and the read-only cells left intact."""
    work, intact, place = defaultdict(list), set(), -1
    for cell, at in zip(cells, _positions(cells, source)):
        if at is None:
            work[place].append(cell)
            continue
        place, original = at, source.release.cells[at]
        if original.cell_type != "code" and not utils.is_solution(original):
            added = cell.text.removeprefix(original.source)  # an answer typed at the end of its question
            work[at] += [Cell(cell.kind, added, "", "")] if added != cell.text else []
        elif utils.is_locked(original):
            if cell.text.strip() in (original.source.strip(), source.template.cells[at].source.strip()):
                intact.add(at)
        else:
            work[at].append(cell)
    return work, intact


def _written_answer(work: dict[int, list[Cell]], at: int, source: SetSource) -> str:
    """Students also write in a new cell above or below the one that was meant for it."""
    original = source.release.cells[at]
    before = [] if at and utils.is_solution(source.release.cells[at - 1]) else work[at - 1]
    kept = [
        cell.text.replace(original.source, "").strip()
        for cell in before + work[at]
        if cell.kind != "code" or original.cell_type == "code" or cell.grade_id == grade_id(original)
    ]
    return "\n\n".join(filter(None, kept))
