"""The files that a marking page saves. Each lists the edits that `grade` had not yet counted."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path

from ..folder import Course

FORMAT = 1


@dataclass(frozen=True)
class Edit:
    file: str
    id: str
    problem: str
    column: str
    value: str
    parts: list[str]
    answer: str  # the digest of the one on the page
    marker: str  # the same for all edits in one browser
    since: int  # the time of the mark that the page showed
    time: int
    version: str  # the digest of the student's file that the page showed
    withdraws: bool  # it takes back this browser's saved edit, and `value` is the mark that the page showed


def digest_of(answer: str) -> str:
    return hashlib.sha256(answer.encode(errors="replace")).hexdigest()[:12]


def read_edits(course: Course) -> tuple[list[Edit], list[str]]:
    """Each marker's latest edit of each mark, oldest first, and why any file was not read."""
    edits, faults = [], []
    for path in sorted([*course.folder.glob("marking/[!.]*.json"), *course.folder.glob("[!.]*-marks-*.json")]):
        name = path.relative_to(course.folder).as_posix()
        try:
            edits += _edits_in(path, name, course)
        except _Refused as reason:
            faults.append(f"{name} {reason}")
        except (OSError, ValueError, KeyError, TypeError, OverflowError):
            faults.append(f"{name} is damaged, or no file of marks. Take it out, and save again on the marking page")
    edits.sort(key=lambda edit: edit.time)
    latest = {(edit.marker, edit.id, edit.problem, edit.column): edit for edit in edits}
    return sorted(latest.values(), key=lambda edit: edit.time), faults


class _Refused(Exception):
    """Why a sound file does not count here."""


def _edits_in(path: Path, name: str, course: Course) -> list[Edit]:
    saved = json.loads(path.read_bytes())
    if saved["format"] > FORMAT:
        raise _Refused(f"has format {saved['format']}. Install a newer Weibull Lab")
    if saved["course"] != course.fingerprint:
        raise _Refused("holds the marks of another course. Move it to that course's folder")
    edits = []
    for edit in saved["edits"]:
        student, problem, column, value = (_text(edit[key]) for key in ("id", "problem", "column", "value"))
        if column not in ("points", "comment"):
            raise KeyError(column)
        parts = [_text(part) for part in edit["parts"]]
        origin = _text(edit["answer"]), _text(edit["marker"]), int(edit["since"]), int(edit["time"])
        version, withdraws = _text(edit.get("version", "")), bool(edit.get("withdraws"))
        edits.append(Edit(name, student, problem, column, value, parts, *origin, version, withdraws))
    return edits


def _text(value: object) -> str:
    return str(value).encode(errors="replace").decode().replace("\0", "").strip()
