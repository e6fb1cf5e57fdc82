"""Kernels from kernel_server.py, for jupyter_client. Starting Python is most of the time that a problem set takes."""

import json
import os
import select
import signal
import subprocess
import sys
import threading
import weakref
from contextlib import suppress
from typing import Any

from jupyter_client.provisioning import LocalProvisioner

CAN_FORK = sys.platform == "linux"  # Windows cannot, and the system libraries of macOS do not survive it

_this_thread = threading.local()


class Forking(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        server = getattr(_this_thread, "server", None)
        if server is None or server.process.poll() is not None:
            server = _this_thread.server = _Server(options["cwd"], options["env"])
        request = {"connection_file": cmd[cmd.index("-f") + 1], "cwd": options["cwd"], "env": options["env"]}
        kernel: Any = _Kernel(server, request)
        self.process, self.pid, self.pgid = kernel, kernel.pid, kernel.pid
        return self.connection_info


class _Server:
    """It ends with the thread that started it."""

    def __init__(self, folder: str, environment: dict[str, str]) -> None:
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.kernel_server"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=folder,
            env=environment,
            start_new_session=True,  # Ctrl+C lets the running notebooks finish
        )
        weakref.finalize(self, _end, self.process)


def _end(server: Any) -> None:
    server.stdin.close()
    server.stdout.close()
    server.wait()


class _Kernel:
    """As much of a Popen as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, server: _Server, request: dict[str, Any]) -> None:
        self._answers = server.process.stdout
        self._exit_code: int | None = None
        with suppress(BrokenPipeError):
            server.process.stdin.write(json.dumps(request).encode() + b"\n")
        answer = self._answers.readline().strip()
        if not answer.isdigit():
            server.process.kill()
            raise RuntimeError("the kit's libraries could not be imported")
        self.pid = int(answer)

    def poll(self) -> int | None:
        if self._exit_code is None and select.select([self._answers], [], [], 0)[0]:
            return self.wait()
        return self._exit_code

    def wait(self) -> int:
        if self._exit_code is None:
            answer = self._answers.readline()
            if not answer:  # the server was killed, and must leave no kernel behind
                self.send_signal(signal.SIGKILL)
            self._exit_code = int(answer or -signal.SIGKILL)
        return self._exit_code

    def send_signal(self, number: int) -> None:
        if self._exit_code is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)
