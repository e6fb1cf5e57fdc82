"""Running a staged notebook with nbgrader. Results are kept between runs."""

import copy
import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbgrader.preprocessors import Execute

from ..commands.kernel import fresh_kernel
from .folder import replace_file
from .results import Result, error_of, is_setup, read_off
from .sources import SILENT

# Part of every kept result's name. It does not follow the kit's version: a later kit may compute other bounds, and
# graded work must keep its points. Changing it, or what `stage` builds, runs every course's work again.
RESULTS_FORMAT = "0.2.0"
MOST_TIMEOUTS = 3
MOST_OUTPUTS = 20  # of one cell
KILLED = {-1, -9, -15}  # exit codes after SIGHUP, SIGKILL and SIGTERM, which come from outside


class _Run(Execute):
    def __init__(self, notebook: NotebookNode, limit: int) -> None:
        super().__init__(iopub_timeout=10)
        self.nb = copy.deepcopy(notebook)
        self.log = SILENT  # the outcome is reported by student
        # The set's own cells do the imports, which are slow on a cold or busy machine.
        self.timeout_func = lambda cell: max(limit, 120) if is_setup(cell) else limit
        self.finished = 0
        self.timeouts = 0
        self.is_stuck = False
        self.has_died = False
        self.was_killed = False

    def run(self) -> "_Run":
        with fresh_kernel(self, one_of_many=True):
            try:
                self._run_cells()
            except CellTimeoutError:
                self.is_stuck = True
            except DeadKernelError:
                self.has_died = True
                self.was_killed = self.km.provisioner.process.poll() in KILLED
        return self

    def _run_cells(self) -> None:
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


def code_digest(notebook: NotebookNode) -> str:
    code = [(cell.source, cell.metadata) for cell in notebook.cells]
    return hashlib.sha256(json.dumps([RESULTS_FORMAT, code], sort_keys=True).encode()).hexdigest()[:32]


def result_of(notebook: NotebookNode, cache: Path, timeout: int) -> Result:
    """Run the notebook, unless this kit or an earlier one has run the same code with time enough."""
    path = cache / "results" / f"{code_digest(notebook)}.json"
    try:
        result = Result(**json.loads(path.read_bytes()))
        if not 0 < result.exceeded < timeout:
            return result
    except (OSError, ValueError, TypeError):
        pass
    result, is_repeatable = _run(notebook, timeout)
    if is_repeatable:
        replace_file(path, json.dumps(asdict(result)).encode())
    return result


def _run(notebook: NotebookNode, timeout: int) -> tuple[Result, bool]:
    """The result, and whether it is the notebook's own doing."""
    try:
        first = run = _Run(notebook, timeout).run()
        if first.has_died:  # only a second death in the same cell is the student's
            run = _Run(notebook, timeout).run()
    except RuntimeError as error:
        return Result(fault=f"Python did not start ({error})"), False
    result = Result()
    if run.timeouts or run.is_stuck:
        result.exceeded = timeout
        result.notes.append(f"timed out: a cell was stopped after {timeout} s")
    if run.is_stuck:
        result.notes.append("it would not finish, so the later steps did not run")
    elif run.has_died and (run.was_killed or first.finished != run.finished or is_setup(run.nb.cells[run.finished])):
        result.fault = "Python was killed twice, perhaps for lack of memory"
    elif run.has_died:
        result.notes.append("its code ended Python, so the later steps did not run")
    cells = run.nb.cells[: run.finished]  # nbgrader would give full marks to a check never run
    read_off(cells, result, is_whole=run.finished == len(run.nb.cells))
    setup_failed = any(error_of(cell) for cell in cells if is_setup(cell))  # that may be this machine's fault
    return result, not (result.fault or setup_failed)
