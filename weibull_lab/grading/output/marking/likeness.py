"""Which students' essays, or code, are the same or nearly so. It is shown to the marker, and changes no points."""

import re
from dataclasses import dataclass
from itertools import combinations

from ...reports import SetReport

# The least share of two texts' phrases that both must have. Right code for one procedure is much alike in any case.
NEAR_ESSAY, NEAR_CODE = 0.5, 0.9
PHRASE = 3  # words

Phrases = frozenset[tuple[str, ...]]


@dataclass(frozen=True)
class Alike:
    what: str
    students: list[str]  # each is like at least one of the others
    is_same: bool


def alike_in(reports: list[SetReport]) -> list[Alike]:
    source = reports[0].source
    work = {report.id: report.work for report in reports if report.work}
    groups = []
    for problem in source.problems:
        if problem.written:
            essays = {student: own.staged.answers.get(problem.name, "") for student, own in work.items()}
            groups += _groups(problem.label, essays, NEAR_ESSAY)
    given = {line.strip() for cell in source.release.cells for line in cell.source.splitlines()}
    code = {student: _own_lines(own.staged.code, given) for student, own in work.items()}
    return groups + _groups("code", code, NEAR_CODE)


def _own_lines(cells: list[str], given: set[str]) -> str:
    lines = [line.strip() for cell in cells for line in cell.splitlines()]
    return "\n".join(line for line in lines if line not in given and not line.startswith("student_id"))


def _groups(what: str, texts: dict[str, str], near: float) -> list[Alike]:
    phrases = {student: found for student, text in texts.items() if (found := _phrases(text))}
    group_of = {student: {student} for student in phrases}
    for (one, own), (other, theirs) in combinations(phrases.items(), 2):
        if other not in group_of[one] and len(own & theirs) >= near * len(own | theirs):
            joined = group_of[one] | group_of[other]
            group_of |= dict.fromkeys(joined, joined)
    groups = sorted({tuple(sorted(group)) for group in group_of.values() if len(group) > 1})
    return [Alike(what, list(group), len({"".join(texts[each].split()) for each in group}) == 1) for group in groups]


def _phrases(text: str) -> Phrases:
    """Without numbers, which differ with each student's data. In Chinese, Japanese and Thai a letter is a word."""
    words = re.findall(r"[\u0e00-\u0e7f\u3040-\u9fff]|[^\W\d]+", text.casefold())
    return frozenset(tuple(words[at : at + PHRASE]) for at in range(max(len(words) - PHRASE + 1, bool(words))))
