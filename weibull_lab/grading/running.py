"""Running a staged notebook with nbgrader, and reading off its points. Results are kept between runs."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbgrader import utils
from nbgrader.preprocessors import Execute

from ..commands.kernel import fresh_kernel
from ..files.version import VERSION
from .folder import replace_file
from .sources import SILENT, grade_id

MOST_TIMEOUTS = 3
MOST_OUTPUTS = 20  # of one cell
MOST_PICTURES = 12


@dataclass
class Result:
    points: dict[str, float] = field(default_factory=dict)  # by grade id
    remarks: dict[str, str] = field(default_factory=dict)  # what each check printed or raised
    pictures: list[str] = field(default_factory=list)  # PNG in base64
    notes: list[str] = field(default_factory=list)
    exceeded: int = 0  # the time limit, if a cell ran into it


class KernelFailure(Exception):
    """Python did not start, which is no fault of the submission."""


class _Run(Execute):
    def __init__(self, notebook: NotebookNode, limit: int) -> None:
        super().__init__(iopub_timeout=10)
        self.nb = notebook
        self.log = SILENT  # the outcome is reported by student
        # The set's own cells do the imports, which are slow on a cold or busy machine.
        self.timeout_func = lambda cell: max(limit, 120) if _is_setup(cell) else limit
        self.finished = 0
        self.timeouts = 0

    def run_cells(self) -> None:
        for index, cell in enumerate(self.nb.cells):
            self.execute_cell(cell, index, store_history=False)  # `In` would hold the hidden tests
            self.finished += 1
            if any(output.get("ename") == "CellTimeoutError" for output in cell.outputs):
                self.timeouts += 1
            if self.timeouts == MOST_TIMEOUTS:
                raise CellTimeoutError

    def output(self, outs: list[NotebookNode], msg: dict[str, Any], display_id: Any, cell_index: int) -> Any:
        # nbgrader gives no points to a check that warns, and an endless loop may print without end.
        if msg["content"].get("name") == "stderr" or (len(outs) >= MOST_OUTPUTS and msg["msg_type"] != "error"):
            return None
        return super().output(outs, msg, display_id, cell_index)


def result_of(notebook: NotebookNode, cache: Path, timeout: int) -> Result:
    """Run the notebook, unless the same code has been run before with time enough."""
    code = [(cell.source, cell.metadata.get("nbgrader")) for cell in notebook.cells]
    key = hashlib.sha256(json.dumps([VERSION, code], sort_keys=True).encode()).hexdigest()
    path = cache / "results" / f"{key[:32]}.json"
    try:
        result = Result(**json.loads(path.read_bytes()))
        if not 0 < result.exceeded < timeout:
            return result
    except (OSError, ValueError, TypeError):
        pass
    result = _run(notebook, timeout)
    if not any(_error(cell) for cell in notebook.cells if _is_setup(cell)):  # that may be this machine's fault
        replace_file(path, json.dumps(asdict(result)).encode())
    return result


def _run(notebook: NotebookNode, timeout: int) -> Result:
    run = _Run(notebook, timeout)
    result = Result()
    try:
        with fresh_kernel(run):
            run.run_cells()
    except CellTimeoutError:
        run.timeouts += 1
        result.notes.append("it would not finish, so the later steps did not run")
    except DeadKernelError:
        result.notes.append("its code ended Python, so the later steps did not run")
    except RuntimeError as error:
        raise KernelFailure(str(error)) from None
    if run.timeouts:
        result.exceeded = timeout
        result.notes.insert(0, f"timed out: a cell was stopped after {timeout} s")
    _read_off(notebook.cells[: run.finished], result)  # nbgrader would give full marks to a check never run
    return result


def _read_off(cells: list[NotebookNode], result: Result) -> None:
    slip = ""  # the first error in the student's cells since the last check
    for cell in cells:
        if utils.is_grade(cell):
            try:
                points, full = utils.determine_grade(cell)
            except ValueError:
                points, full = 0, 0
                result.notes.append(f"the check {grade_id(cell)} ends on a number above its points")
            remark = _error(cell) or "".join(output.get("text", "") for output in cell.outputs)[:1000].strip()
            if slip and points < full:
                remark += f"\nYour code raised {slip}"
            result.points[grade_id(cell)] = points
            result.remarks[grade_id(cell)] = remark
            slip = ""
            continue
        if not _is_setup(cell):
            slip = slip or _error(cell).removeprefix("NotImplementedError: ")
        elif _error(cell):
            result.notes.append(f"the cell {grade_id(cell)} raised {_error(cell)}")
        shown = [output.get("data", {}).get("image/png") for output in cell.outputs]
        result.pictures = [*result.pictures, *(png for png in shown if isinstance(png, str))][-MOST_PICTURES:]


def _is_setup(cell: NotebookNode) -> bool:
    return utils.is_locked(cell) and not utils.is_grade(cell)


def _error(cell: NotebookNode) -> str:
    """The message alone: a traceback would quote the hidden tests."""
    for output in cell.outputs:
        if output.output_type == "error":
            if output.ename == "KeyboardInterrupt":
                return "a time-out, and was stopped."
            message = f"{output.ename}: {output.evalue}"[:600]
            return message.removeprefix("AssertionError: ") or "The check failed."
    return ""
