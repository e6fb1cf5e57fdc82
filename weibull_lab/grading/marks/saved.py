"""The files that a marking page saves. Each lists the entries that the page did not find in the ledger."""

import json
from dataclasses import dataclass, field
from typing import Any

from ..course.folder import Course
from .former import Edit, edit_in
from .ledger import Entry
from .sheet import clean_text

FORMAT = 2


@dataclass
class Saved:
    entries: list[Entry] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)  # from files of format 1
    faults: list[str] = field(default_factory=list)  # why a file was not read


def read_saved(course: Course) -> Saved:
    saved = Saved()
    for path in sorted([*course.folder.glob("marking/[!.]*.json"), *course.folder.glob("[!.]*-marks-*.json")]):
        name = path.relative_to(course.folder).as_posix()
        try:
            content = json.loads(path.read_bytes())
            if content["format"] > FORMAT:
                saved.faults.append(f"{name} has format {content['format']}. Install a newer Weibull Lab")
            elif content["course"] != course.fingerprint:
                saved.faults.append(f"{name} holds the marks of another course. Move it to that course's folder")
            elif content["format"] == 1:
                saved.edits += [edit_in(fields, name) for fields in content["edits"]]
            else:
                saved.entries += [_entry_in(fields, name) for fields in content["entries"]]
        except (OSError, ValueError, KeyError, TypeError, OverflowError, RecursionError):
            saved.faults.append(f"{name} is damaged, or no file of marks. Take it out, and save again on the page")
    return saved


def _entry_in(fields: dict[str, Any], file: str) -> Entry:
    texts = {name: clean_text(fields[name]) for name in ("key", "student", "problem", "value", "comment", "work")}
    lists = {name: [clean_text(each) for each in fields[name]] for name in ("replaces", "parts")}
    return Entry(**texts, replaces=lists["replaces"], by=file, parts=lists["parts"])
