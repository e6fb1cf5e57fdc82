"""How the class did on one set."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from ....lessons.credit import NO_VALUE
from ...reports import SetReport
from ...scoring.results import Result
from ...sets.sources import Problem

MOST_MISTAKES = 8


class Step(NamedTuple):
    problem: Problem
    mean: float | None
    full: int  # the students with all its points, with some, and with none
    part: int
    none: int


class Mistake(NamedTuple):
    step: str
    answers: str
    slip: str
    students: list[str]


@dataclass(frozen=True)
class Overview:
    steps: list[Step]
    mistakes: list[Mistake]
    verdicts: list[tuple[str, int]]


def overview_of(reports: list[SetReport]) -> Overview:
    handed_in = [report for report in reports if report.work]
    results = {report.id: report.work.result for report in reports if report.work}
    problems = reports[0].source.problems
    steps = [_step(problem, [report.scores[at].points for report in handed_in]) for at, problem in enumerate(problems)]
    mistakes = [mistake for problem in problems if not problem.written for mistake in _mistakes(problem, results)]
    mistakes.sort(key=lambda mistake: -len(mistake.students))
    verdicts = Counter(result.verdict.partition("\n")[0] for result in results.values() if result.verdict)
    return Overview(steps, mistakes[:MOST_MISTAKES], verdicts.most_common())


def _step(problem: Problem, points: list[float | None]) -> Step:
    given = [each for each in points if each is not None]
    full, none = given.count(problem.points), given.count(0)
    return Step(problem, fmean(given) if given else None, full, len(given) - full - none, none)


def _mistakes(problem: Problem, results: dict[str, Result]) -> list[Mistake]:
    """Answers that the same students missed for the same reason make one line."""
    students = defaultdict(list)
    for student, result in results.items():
        for answer, slip in _slips(problem, result):
            students[answer, slip].append(student)
    answers = defaultdict(list)
    for (answer, slip), who in students.items():
        answers[slip, tuple(who)].append(answer)
    return [Mistake(problem.title, ", ".join(names), slip, list(who)) for (slip, who), names in answers.items()]


def _slips(problem: Problem, result: Result) -> list[tuple[str, str]]:
    answers = result.answers.get(problem.label, [])
    if result.points.get(problem.label, problem.points) == problem.points:
        return []
    if not answers:  # a check of plain asserts
        return [("", result.remarks[problem.label].partition("\n")[0])]
    if all(answer["slip"] == NO_VALUE for answer in answers):
        return [("", "Left undone, or the code stops before any answer.")]
    return [(answer["name"], answer["slip"]) for answer in answers if answer["credit"] < 1]
