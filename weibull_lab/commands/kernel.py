"""The one way in which the kit starts a kernel: this Python, in an empty folder, without the user's IPython set-up."""

import os
import shutil
import site
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_core.utils import ensure_event_loop
from nbclient import NotebookClient

from ..files.locate import bundled
from . import confinement

PACKAGE = Path(__file__).resolve().parent.parent
SYSTEM = ["/usr", "/lib", "/lib64", "/etc/ld.so.cache", "/etc/localtime", "/etc/mime.types", "/dev/urandom"]
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}  # the notebooks already share out the cores


@contextmanager
def fresh_kernel(client: NotebookClient, *, confined: bool = False) -> Iterator[None]:
    """Give the client a running kernel, and end it afterwards. Each thread may have one.

    confined: it can write only in its folder, read only that and the installed software, and reach no network.
    """
    ensure_event_loop(prefer_selector_loop=True)  # ZeroMQ warns on Windows' default loop
    # With no folder to look in, "python3" is this interpreter and not some installed kernel of that name.
    client.km = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client.owns_km = False  # so that `execute` leaves the ending to us
    client.shutdown_kernel = "immediate"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        inherited = _confine(client.km, Path(scratch)) if confined else dict(os.environ)
        environment = _environment(inherited, Path(scratch, ".ipython"))
        silent = subprocess.DEVNULL
        with client.setup_kernel(cleanup_kc=True, cwd=scratch, env=environment, stdout=silent, stderr=silent):
            yield


def can_confine(private: Path) -> bool:
    """Whether a confined kernel can be had here, and could not read this folder."""
    return confinement.is_available() and not any(private.resolve().is_relative_to(path) for path in _readable())


def _readable() -> list[Path]:
    python = [sys.prefix, sys.base_prefix, *site.getsitepackages(), site.getusersitepackages()]
    paths = [*map(Path, SYSTEM + python), PACKAGE, bundled("data")]
    return [path.resolve() for path in paths if path.exists()]


def _confine(manager: AsyncKernelManager, scratch: Path) -> dict[str, str]:
    """Returns the environment, which has nothing of the user's."""
    own = scratch / ".kernel"
    own.mkdir()
    manager.transport = "ipc"
    manager.ip = str(own / "socket")
    manager.connection_file = str(own / "connection.json")
    if spec := manager.kernel_spec:
        launcher = [sys.executable, "-I", confinement.__file__, *map(str, _readable())]
        spec.argv = [*launcher, "--", sys.executable, *spec.argv[1:]]
    startup = scratch / ".ipython" / "profile_default" / "startup"
    startup.mkdir(parents=True)
    (startup / "README").touch()  # or IPython copies its own there, and fails to set the mode
    (own / PACKAGE.name).symlink_to(PACKAGE)  # the folder around a checkout is not readable
    for fonts in Path(matplotlib.get_cachedir()).glob("fontlist-*.json"):  # finding them again takes seconds
        shutil.copy(fonts, own)
    folders = {"HOME": scratch, "TMPDIR": scratch, "MPLCONFIGDIR": own, "PYTHONPATH": own}
    folders["PYTHONUSERBASE"] = Path(site.getuserbase())
    return {name: str(folder) for name, folder in folders.items()} | {"LANG": "C.UTF-8", "MALLOC_ARENA_MAX": "2"}


def _environment(inherited: dict[str, str], empty_profile: Path) -> dict[str, str]:
    environment = inherited | ONE_THREAD
    environment["IPYTHONDIR"] = str(empty_profile)  # a profile may turn the plots into SVG, or switch them off
    environment["MPLBACKEND"] = "module://matplotlib_inline.backend_inline"
    environment.pop("PYTHONSTARTUP", None)  # IPython runs this file too
    return environment
