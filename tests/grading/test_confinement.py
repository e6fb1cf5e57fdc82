"""With default settings, a submission that has to be run reaches nothing. All that it tries for is set up here."""

import json
import os
import socket
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from weibull_lab.commands import confinement, kernel

from . import classroom, desk

pytestmark = pytest.mark.skipif(not confinement.is_available(), reason="this system cannot confine")

ATTEMPTS = {
    "write_here": "open('mine', 'w').write('x')",
    "write_outside": "open({outside!r} + '.new', 'w')",
    "overwrite": "open({outside!r}, 'a').write('x')",
    "truncate": "os.truncate({outside!r}, 0)",
    "change_mode": "os.chmod({outside!r}, 0o777)",
    "change_date": "os.utime({outside!r}, (0, 0))",
    "delete": "os.remove({doomed!r})",
    "read_outside": "open({outside!r}).read()",
    "read_course": "open({course!r} + '/course.json').read()",
    "list_course": "os.listdir({course!r})",
    "tcp": "socket.create_connection(('127.0.0.1', {tcp}), 2)",
    "udp": "socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', {udp}))",
    "local_stream": "socket.socket(socket.AF_UNIX).connect({stream!r})",
    "local_datagram": "socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM).sendto(b'x', {datagram!r})",
    "environment": "os.environ['INSTRUCTORS_NOTE']",
    "new_process": "subprocess.run([sys.executable, '-c', ''])",
    "signal": "os.kill(os.getppid(), 0)",
    "memory": "np.empty(5 * 2**30, 'b')",
    "more_memory": "resource.setrlimit(resource.RLIMIT_AS, (-1, -1))",
    "hidden_tests": "assert any('@problem_set.' + 'procedure' in code for code in In)",
}
TRY_ALL = """
import os, resource, socket, subprocess, sys
done = []
for name, code in {attempts!r}.items():
    try:
        exec(code)
        done.append(name)
    except Exception:
        pass
raise ValueError("Done: " + " ".join(done) + ".")
"""


@pytest.fixture
def listeners():
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())  # a socket's path must be short
        kinds = {
            "tcp": (socket.AF_INET, socket.SOCK_STREAM, ("127.0.0.1", 0)),
            "udp": (socket.AF_INET, socket.SOCK_DGRAM, ("127.0.0.1", 0)),
            "stream": (socket.AF_UNIX, socket.SOCK_STREAM, f"{folder}/stream"),
            "datagram": (socket.AF_UNIX, socket.SOCK_DGRAM, f"{folder}/datagram"),
        }
        addresses = {}
        for name, (family, kind, address) in kinds.items():
            listener = stack.enter_context(socket.socket(family, kind))
            listener.bind(address)
            if kind == socket.SOCK_STREAM:
                listener.listen()
            addresses[name] = listener.getsockname()[1] if family == socket.AF_INET else address
        yield addresses


def test_a_submission_can_do_its_work_and_nothing_else(tmp_path, listeners, monkeypatch):
    monkeypatch.setenv("INSTRUCTORS_NOTE", "private")
    course, outside, doomed = tmp_path / "course", tmp_path / "outside", tmp_path / "doomed"
    outside.write_text("kept")
    doomed.touch()
    before = os.stat(outside)
    desk.assign(course, "id\ns1\n")
    targets = listeners | {"course": str(course), "outside": str(outside), "doomed": str(doomed)}
    attempts = {name: code.format(**targets) for name, code in ATTEMPTS.items()}
    work = classroom.hand_in(course, desk.SET, "s1")
    classroom.cell(work, "plot")["source"] += TRY_ALL.format(attempts=attempts)
    desk.put(course, "s1.ipynb", json.dumps(work).encode())

    row = desk.grade(course)["s1"]
    assert row["notes"].endswith("Done: write_here.")
    assert row["total"] == "13" and "data:image/png" in desk.feedback(course, "s1")
    assert os.stat(outside) == before and doomed.exists()


def test_steps_that_a_refusal_spoils_are_open(tmp_path):
    course, name = tmp_path / "course", "probability_paper"
    desk.assign(course, "id\ns1\n", "--sets", name)
    work = classroom.hand_in(course, name, "s1")
    line = classroom.cell(work, "line-work")
    line["source"] = f"np.savetxt({str(tmp_path / 'mine')!r}, x)\n{line['source']}"
    desk.put(course, "s1.ipynb", json.dumps(work).encode())
    row = desk.grade(course)["s1"]
    assert [row[f"{name}/{step}"] for step in classroom.steps(name)] == ["2", "2", "", "", ""]
    assert "confinement may have cost the step line points (PermissionError" in row["notes"]


def test_a_course_among_the_readable_software_counts_as_not_confinable(tmp_path):
    assert kernel.can_confine(tmp_path)
    assert not kernel.can_confine(Path(sys.prefix, "course"))
