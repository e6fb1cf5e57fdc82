"""A Python that imports the libraries once, and then forks a kernel for each line that it reads.

It answers with the kernel's process id, and later with its exit code. It runs no notebook itself, so every kernel
starts from the same state. The end of its input ends it, and its kernel.
"""

import gc
import importlib
import io
import json
import os
import select
import signal
import sys
from typing import Any, NoReturn

from matplotlib.figure import Figure

PRELOADED = ["ipykernel.kernelapp", "matplotlib.pyplot", "scipy.stats", "weibull_lab.lessons"]


def serve() -> None:
    for name in PRELOADED:
        importlib.import_module(name)
    _draw_once()
    gc.freeze()  # else each kernel's first collection copies all of this memory
    for line in sys.stdin:
        kernel = os.fork()
        if kernel == 0:
            _become_kernel(json.loads(line))
        print(kernel, flush=True)
        print(_exit_code(kernel), flush=True)


def _draw_once() -> None:
    """Matplotlib loads its renderer, and builds its parser of formulas, with the first figure."""
    figure = Figure()
    figure.add_subplot(xlabel="$x^2$")
    figure.savefig(io.BytesIO())


def _become_kernel(request: dict[str, Any]) -> NoReturn:
    try:
        os.setsid()  # so that it can be ended together with whatever it starts
        for stream in 0, 1:
            os.dup2(os.open(os.devnull, os.O_RDWR), stream)
        os.chdir(request["cwd"])
        os.environ.update(request["env"])
        importlib.import_module("ipykernel.kernelapp").launch_new_instance(["-f", request["connection_file"]])
    finally:
        os._exit(0)


def _exit_code(kernel: int) -> int:
    while True:
        ended, status = os.waitpid(kernel, os.WNOHANG)
        if ended:
            return os.waitstatus_to_exitcode(status)
        if select.select([sys.stdin], [], [], 0.02)[0]:  # no line comes while a kernel runs, so this is the end
            os.kill(kernel, signal.SIGKILL)


if __name__ == "__main__":
    serve()
