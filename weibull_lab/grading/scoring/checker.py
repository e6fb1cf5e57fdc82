"""Running a set's own cells against recorded answers. No code of a student's runs here.

It is a process of its own, since a recorded number can still ask a procedure for any amount of time or memory.
"""

import io
import json
import os
import subprocess
import sys
import tempfile
import threading
import warnings
from contextlib import redirect_stdout, suppress
from typing import Any

import numpy as np

from ...commands.confinement import MOST_MEMORY
from ...lessons import records


class Checker:
    """The process starts when it is first needed, and again after it was stopped."""

    def __init__(self) -> None:
        self._process: Any = None
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)

    def check(self, seconds: float, **request: Any) -> list[dict[str, Any]] | None:
        """As `findings`, or None if it did not finish."""
        if self._process is None:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, self._folder.name],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"MPLBACKEND": "agg", "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
            )
        limit = threading.Timer(seconds, self._process.kill)
        limit.start()
        try:
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()
            return json.loads(self._process.stdout.readline())
        except (OSError, ValueError):
            self._stop()
            return None
        finally:
            limit.cancel()

    def close(self) -> None:
        self._stop()
        self._folder.cleanup()

    def _stop(self) -> None:
        if self._process:
            with suppress(OSError), self._process:
                self._process.kill()
        self._process = None


def findings(cells: list[tuple[str, str]], student: str, answers: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
    """What the check of each step in `answers` found. If a cell of the set breaks, the last entry has its `error`."""
    variables: dict[str, Any] = {"__name__": "__main__", "student_id": student}
    found: list[dict[str, Any]] = []
    records.fetch()
    for step, code in cells:
        if len(found) == len(answers):
            break
        for name, value in answers.get(step, {}).items():
            variables[name] = np.array(value) if isinstance(value, list) else value
        try:
            with redirect_stdout(io.StringIO()) as printed:
                exec(code, variables)
            outcome = {"share": 1, "remark": printed.getvalue().strip()}
        except Exception as error:
            if not (step and isinstance(error, AssertionError)):
                return [*found, {"error": type(error).__name__}]
            outcome = {"share": 0, "remark": str(error)}
        if step:
            found.append(outcome | json.loads(records.fetch()))
    return found


def _serve(folder: str) -> None:
    """Answer each line of JSON with another."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    warnings.simplefilter("ignore")
    os.chdir(folder)
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # a library may print past sys.stdout
    for line in sys.stdin:
        print(json.dumps(findings(**json.loads(line))), file=replies, flush=True)
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close("all")


if __name__ == "__main__":
    _serve(sys.argv[1])
