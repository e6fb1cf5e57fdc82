"""Which files earlier runs graded, so that one which leaves submitted/ is missed."""

from dataclasses import asdict

from .folder import Course
from .memory import recall, remember
from .sorting import Key
from .sources import SetSource
from .versions import Graded, Submission


def read_graded(course: Course) -> dict[Key, Graded]:
    return {key: Graded(**graded) for key, graded in recall(course, "graded.json").items()}


def record_graded(
    course: Course, sources: list[SetSource], submissions: dict[Key, Submission], before: dict[Key, Graded]
) -> set[Key]:
    """Returns the work of which no file is left, as when this week's zip replaces last week's."""
    was_there = recall(course, "handed_in.json")
    assigned = {(student["id"], source.name) for student in course.students for source in sources}
    gone = (was_there.keys() & assigned) - submissions.keys()
    lacking = gone | {key for key, each in submissions.items() if each.lacks_graded_file}
    sheet = course.folder / "grades.csv"
    if any(was_there.get(key) for key in lacking) and sheet.exists():
        course.back_up("grades.csv", sheet.read_bytes())
    graded = dict(before)
    for key, submission in submissions.items():
        if not submission.question:
            seen = {version.digest for version in submission.versions} | set(before.get(key, Graded()).seen)
            graded[key] = Graded(submission.chosen.digest, submission.chosen.path, sorted(seen))
    remember(course, "handed_in.json", {key: key not in lacking for key in submissions.keys() | gone})
    remember(course, "graded.json", {key: asdict(each) for key, each in graded.items()})
    return gone
