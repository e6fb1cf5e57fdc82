"""What a row of marks.csv can be about: a problem, or a decision on a whole set."""

import re
from dataclasses import dataclass

from ..sheets import number_in
from ..sources import SetSource
from ..versions import LETTERS

STEP, WRITTEN = "step", "written"
PENALTY, EXCUSED, FILE = "penalty", "excused", "file"
YES, NO = {"yes", "y", "ex", "x", "1", "true"}, {"no", "n", "0", "false"}


@dataclass(frozen=True)
class Subject:
    name: str  # the row's `problem`
    kind: str  # STEP, WRITTEN, or one of the decisions
    worth: float

    @property
    def wanted(self) -> str:
        number = f"a number from 0 to {self.worth:g}"
        others = {PENALTY: f"{number}, or a percentage", EXCUSED: "yes or no", FILE: "the code of a file"}
        return others.get(self.kind, number)

    def value_of(self, cell: str) -> str | None:
        """The cell `points` in one spelling, or None if it is not what is wanted."""
        text = cell.strip().lower()
        if not text:
            return ""
        if self.kind == EXCUSED:
            return "yes" if text in YES else "no" if text in NO else None
        if self.kind == FILE:
            return text if re.fullmatch(f"[{LETTERS}]{{5}}", text) else None
        unit = "%" if self.kind == PENALTY and text.endswith("%") else ""
        if self.kind == PENALTY:
            text = text.removeprefix("-").removesuffix("%").strip()
        number = number_in(text)
        return None if number is None or number > (100 if unit else self.worth) else f"{number:.10g}{unit}"


def subjects_of(sources: list[SetSource]) -> dict[str, Subject]:
    """By their names in lower case."""
    subjects = []
    for source in sources:
        subjects += [Subject(f"{source.name}/{kind}", kind, source.points) for kind in (PENALTY, EXCUSED, FILE)]
        subjects += [Subject(each.name, WRITTEN if each.written else STEP, each.points) for each in source.problems]
    return {subject.name.lower(): subject for subject in subjects}
