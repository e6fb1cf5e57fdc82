"""What one notebook earns. Results are kept, so that graded work keeps its points when the kit is upgraded."""

import hashlib
import json
import threading
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from ..course.folder import replace_file
from ..sets.evidence import Evidence

# Part of every kept result's name. It does not follow the kit's version: a later kit may compute other bounds.
# Changing it, or what `stage` builds, grades every course's work again.
RESULTS_FORMAT = "0.2.0"
LONGEST_REMARK = 2000

_writing = threading.Lock()  # two students may hand in the same work


@dataclass
class Result:
    points: dict[str, float] = field(default_factory=dict)  # by grade id
    remarks: dict[str, str] = field(default_factory=dict)  # what each check printed or raised
    answers: dict[str, list[dict[str, Any]]] = field(default_factory=dict)  # as lessons/records.py has them
    given: dict[str, str] = field(default_factory=dict)
    verdict: str = ""  # that the student's data supports
    own_verdict: str = ""  # that the student's answers support
    pictures: list[str] = field(default_factory=list)  # PNG in base64
    notes: list[str] = field(default_factory=list)
    exceeded: int = 0  # the time limit, if a cell ran into it
    fault: str = ""  # why the steps that have no points are open, and what to do

    @classmethod
    def showing(cls, evidence: Evidence) -> "Result":
        return cls(pictures=evidence.pictures, notes=list(evidence.notes))

    def add_step(self, step: str, worth: float, found: dict[str, Any], error: str) -> None:
        """`found` is from its check, and `error` from the student's code before that."""
        self.points[step] = round(worth * min(max(found["share"], 0), 1), 2)
        self.remarks[step] = str(found["remark"])[:LONGEST_REMARK]
        if error and self.points[step] < worth:
            self.remarks[step] += f"\nYour code raised {error}"
        self.answers[step] = found.get("answers", [])
        self.given |= found.get("given", {})
        self.verdict = str(found.get("verdict", self.verdict))
        self.own_verdict = str(found.get("own_verdict", self.own_verdict))

    def leave_open(self, step: str, why: str) -> None:
        del self.points[step], self.remarks[step]
        self.answers.pop(step, None)
        self.fault = self.fault or why


def name_of(staged: NotebookNode, *more: str) -> str:
    code = [(cell.source, cell.metadata) for cell in staged.cells]
    return hashlib.sha256(json.dumps([RESULTS_FORMAT, code, *more], sort_keys=True).encode()).hexdigest()[:32]


def kept(cache: Path, name: str) -> Result | None:
    """None if there is none, or it is damaged."""
    try:
        result = Result(**json.loads((cache / "results" / f"{name}.json").read_bytes()))
        is_whole = all(type(value) is type(getattr(Result(), key)) for key, value in vars(result).items())
        return result if is_whole and all(result.points[step] >= 0 for step in result.remarks) else None
    except (OSError, ValueError, TypeError, KeyError):
        return None


def keep(cache: Path, name: str, result: Result) -> Result:
    """Open work is not kept, so the next `grade` tries it again."""
    if not (result.fault or result.exceeded):
        with _writing:
            replace_file(cache / "results" / f"{name}.json", json.dumps(asdict(result)).encode())
    return result
