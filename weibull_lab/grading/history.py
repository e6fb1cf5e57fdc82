"""What each run finds of the students' work, so that a mark is tied to it, and a file that leaves is missed."""

from collections.abc import Iterator
from dataclasses import asdict

from .course.folder import Course
from .intake.sorting import StudentSet
from .intake.versions import Graded, Submission
from .marks.ledger import Ledger, Sighting
from .reports import Work
from .sets.sources import SetSource


def graded_in(ledger: Ledger) -> dict[StudentSet, Graded]:
    return {key: Graded(**sighting.graded) for key, sighting in ledger.sightings.items()}


def sightings_of(
    course: Course, sources: list[SetSource], work: dict[StudentSet, Work], last: Ledger
) -> Iterator[Sighting]:
    for source in sources:
        for student in course.students:
            key = student["id"], source.name
            before = last.sightings.get(key, Sighting(*key, {}, {}, is_lacking=False))
            if own := work.get(key):
                digests = {problem.name: own.digest_for(problem.name) for problem in source.problems}
                graded = _graded(own.submission, Graded(**before.graded))
                yield Sighting(*key, digests, asdict(graded), own.submission.lacks_graded_file)
            else:
                yield Sighting(*key, {}, before.graded, is_lacking=bool(before.work) or before.is_lacking)


def _graded(submission: Submission, before: Graded) -> Graded:
    if submission.question:
        return before
    seen = {version.digest for version in submission.versions} | set(before.seen)
    return Graded(submission.chosen.digest, submission.chosen.path, sorted(seen))
