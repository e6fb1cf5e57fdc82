"""`weibull-lab start`: a working copy of the lessons, opened in JupyterLab."""

import os
import subprocess
import sys
from pathlib import Path

from ..files.locate import lesson_files
from .errors import CommandError
from .writing import write_whole


def copy_lessons(folder: Path) -> tuple[list[str], list[str]]:
    """Copy the lessons that the folder lacks. Returns the names copied, and those left as the reader has them."""
    if folder.exists() and not folder.is_dir():
        raise CommandError(f"{folder} is a file. Name a folder for the lessons.")
    folder.mkdir(parents=True, exist_ok=True)
    copied, kept = [], []
    for lesson in lesson_files():
        target = folder / lesson.name
        if os.path.lexists(target):
            kept.append(lesson.name)
            continue
        write_whole(target, lesson.read_bytes())
        copied.append(lesson.name)
    return copied, kept


def start(folder: Path, launch: bool, lab_options: list[str]) -> None:
    folder = folder.expanduser()
    copied, kept = copy_lessons(folder)
    print(f"Copied {len(copied)} lessons to {folder}.", flush=True)
    if kept:
        print(
            f"Kept your {len(kept)} as they are. For a fresh copy of one, rename yours and start again.",
            flush=True,
        )
    if not launch:
        return
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder.resolve()}"]
    # JupyterLab would drop an upload to the workbench above 10 MB without a word
    command.append(f'--ServerApp.tornado_settings={{"websocket_max_message_size": {2**27}}}')
    if not kept:  # later, JupyterLab reopens what the reader had open
        command.append(f"--LabApp.default_url=/lab/tree/{copied[0]}")
    with subprocess.Popen([*command, *lab_options]) as lab:
        while lab.returncode is None:
            try:
                lab.wait()
            except KeyboardInterrupt:  # JupyterLab gets it too, and asks whether to shut down
                continue
    if lab.returncode:
        raise CommandError("JupyterLab stopped with an error. Its own message is above.")
