"""The one way in which the kit starts a kernel: this Python, in an empty folder, without the user's IPython set-up."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_core.utils import ensure_event_loop
from nbclient import NotebookClient

from .forked_kernel import CAN_FORK, Forking


@contextmanager
def fresh_kernel(client: NotebookClient, *, one_of_many: bool = False) -> Iterator[None]:
    """Give the client a running kernel, and end it afterwards. Each thread may have one.

    one_of_many: where the system allows it, import the libraries once for all the kernels of this thread.
    """
    ensure_event_loop(prefer_selector_loop=True)  # ZeroMQ warns on Windows' default loop
    # With no folder to look in, "python3" is this interpreter and not some installed kernel of that name.
    client.km = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    if one_of_many and CAN_FORK:
        client.km.provisioner = Forking(kernel_spec=client.km.kernel_spec, parent=client.km)
    client.owns_km = False  # so that `execute` leaves the ending to us
    client.shutdown_kernel = "immediate"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        environment = _environment(Path(scratch, ".ipython"))
        silent = subprocess.DEVNULL
        with client.setup_kernel(cleanup_kc=True, cwd=scratch, env=environment, stdout=silent, stderr=silent):
            yield


def _environment(empty_profile: Path) -> dict[str, str]:
    environment = os.environ | {
        "IPYTHONDIR": str(empty_profile),  # a profile may turn the plots into SVG, or switch them off
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "OMP_NUM_THREADS": "1",  # the cores are already shared out among the notebooks
        "OPENBLAS_NUM_THREADS": "1",
    }
    environment.pop("PYTHONSTARTUP", None)  # IPython runs this file too
    return environment
