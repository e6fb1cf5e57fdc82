"""A submitted file as a notebook: its cells, its problem set, and the id that is typed in it."""

import json
import re
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Any

from ..sets.cells import Cell, cell_from
from ..sets.evidence import Evidence, evidence_in
from ..sets.sources import ID_LINE, NOTEBOOK_FORMAT, SetSource
from .inbox import File

# The backslashes let this find the id in the raw text of a corrupt notebook too.
TYPED_ID = r"""student_id[ \t]*=[ \t]*(?:\\?["'“”‘’])?[ \t]*([\w.@+-]+(?:\\*['’][\w.@+-]+)*)"""


class PassedOver(Exception):
    """Why a file cannot be graded."""


@dataclass(frozen=True)
class Notebook:
    source: SetSource
    cells: list[Cell]

    @cached_property
    def texts(self) -> tuple[str, ...]:
        """Equal for two copies of the same work, however they were saved."""
        return tuple(cell.text.strip() for cell in self.cells if cell.text.strip())

    @cached_property
    def evidence(self) -> Evidence:
        return evidence_in(self.cells, self.source, self.typed_id)

    @cached_property
    def identity(self) -> tuple[str, ...]:
        """The same code saved run and unrun makes two versions, since only one of them can be marked as it is."""
        return (*self.texts, self.evidence.digest) if self.evidence.records else self.texts

    @cached_property
    def typed_id(self) -> str:
        code = "\n".join(cell.text for cell in self.cells if cell.kind == "code")
        return _typed_id(rf"(?m)^[ \t]*{TYPED_ID}", code)

    @property
    def is_blank(self) -> bool:
        released = {cell.source.strip() for cell in self.source.release.cells}
        return all(ID_LINE.sub('student_id = ""', text) in released for text in self.texts)


def notebook_in(file: File, sources: list[SetSource]) -> Notebook:
    cells, stamp = _parsed(file)
    return Notebook(_problem_set(cells, stamp, sources), cells)


def id_in_unreadable(file: File) -> str:
    return _typed_id(TYPED_ID, file.content[:20_000].decode(errors="replace"))


def _typed_id(pattern: str, text: str) -> str:
    found = re.search(pattern, text)
    return re.sub(r"\\*['’]", "'", found[1][:100]) if found else ""


def _parsed(file: File) -> tuple[list[Cell], dict[str, Any]]:
    if file.fault:
        raise PassedOver(file.fault)
    try:
        notebook = json.loads(file.content)
        cells = [cell_from(cell) for cell in notebook["cells"]]
        stamp = dict((notebook.get("metadata") or {}).get("weibull_lab", {}))
        if stamp.get("format", NOTEBOOK_FORMAT) > NOTEBOOK_FORMAT:
            raise PassedOver("was released by a newer Weibull Lab; install that to grade it")
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        is_notebook = file.path.lower().endswith(".ipynb")
        raise PassedOver("is corrupt and cannot be read" if is_notebook else "is not a notebook") from None
    return cells, stamp


def _problem_set(cells: list[Cell], stamp: dict[str, Any], sources: list[SetSource]) -> SetSource:
    if name := stamp.get("problem_set"):
        for source in sources:
            if source.name == name:
                return source
        raise PassedOver(f"unmatched, the set {name!r} is not assigned in this course")
    # Some editors drop a notebook's metadata. The text of its cells still tells.
    texts = {cell.text for cell in cells}
    shares = [fmean(cell.source in texts for cell in source.release.cells) for source in sources]
    if max(shares) < 1 / 3:
        raise PassedOver("unmatched, it is none of the assigned problem sets")
    return sources[shares.index(max(shares))]
