"""`weibull-lab start`: a working copy of the lessons, opened in JupyterLab."""

import os
import subprocess
import sys
from pathlib import Path

from ..commands.errors import CommandError
from ..files.locate import bundled, lesson_files
from .copies import REPLACED, Report, bring

JUPYTER_CONFIG = Path(__file__).resolve().parent.parent / "jupyter"


def start(folder: Path, launch: bool, lab_options: list[str]) -> None:
    folder = folder.expanduser()
    report = copy_lessons(folder)
    print(_in_words(report, folder), flush=True)
    if not launch:
        return
    if len(report.copied) == len(lesson_files()):  # later, JupyterLab reopens what the reader had open
        lab_options = [f"--LabApp.default_url=/lab/tree/{report.copied[0]}", *lab_options]
    _run_lab(folder, lab_options)


def copy_lessons(folder: Path) -> Report:
    """Copy the lessons that the folder lacks, and bring the corrections to those it has."""
    if folder.exists() and not folder.is_dir():
        raise CommandError(f"{folder} is a file. Name a folder for the lessons.")
    folder.mkdir(parents=True, exist_ok=True)
    if _holds_the_originals(folder):
        return Report(remarks=["These are the kit's own lessons, not copies. For copies, name another folder."])
    report = Report()
    for lesson in lesson_files():
        bring(lesson, folder, report)
    return report


def _holds_the_originals(folder: Path) -> bool:
    """Those of this kit, or of a clone that it may have been installed from."""
    folder = folder.resolve()
    in_a_clone = folder.name == "notebooks" and (folder.parent / "weibull_lab" / "__init__.py").is_file()
    return in_a_clone or folder.samefile(bundled("notebooks"))


def _in_words(report: Report, folder: Path) -> str:
    lines = []
    if report.copied:
        lines.append(f"Copied {len(report.copied)} lessons to {folder}.")
    elif not report.updated and not report.remarks:
        lines.append(f"The lessons in {folder} are up to date.")
    if report.updated:
        lines += [
            f"Updated {len(report.updated)} lessons in {folder} that you had not changed:",
            ", ".join(report.updated),
            f"The old files, with their outputs, are in {folder / REPLACED}.",
            "If one is still open in JupyterLab, choose File > Reload Notebook from Disk. "
            "If you have typed in it since it was last saved, save it instead and choose Overwrite.",
        ]
    lines += report.remarks
    if len(report.copied) < len(lesson_files()) and not _holds_the_originals(folder):
        lines.append("Your changes are always kept. For a fresh copy of a lesson, rename yours and start again.")
    return "\n".join(lines)


def _run_lab(folder: Path, lab_options: list[str]) -> None:
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder.resolve()}"]
    # Our folder turns the news prompt off by default, and leaves the user's own settings alone. It also switches
    # on our server extensions, for a clone that was pulled and not installed again.
    config_folders = filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(JUPYTER_CONFIG)])
    environment = os.environ | {"JUPYTER_CONFIG_PATH": os.pathsep.join(config_folders)}
    with subprocess.Popen([*command, *lab_options], env=environment) as lab:
        while lab.returncode is None:
            try:
                lab.wait()
            except KeyboardInterrupt:  # JupyterLab gets it too, and asks whether to shut down
                continue
    if lab.returncode:
        raise CommandError("JupyterLab stopped with an error. Its own message is above.")
