"""What an instructor should know about the submitted files, though it changes no points."""

from collections import defaultdict

from ..course.people import People
from .downloads import Download
from .senders import Sender
from .versions import Submission


def flag_ids_and_copies(submissions: list[Submission], people: People) -> None:
    same = defaultdict(list)
    for submission in submissions:
        typed, graded = submission.notebook.typed_id, submission.chosen
        if graded.has_another_id(people):
            whose = ", a classmate's" if people.by_any_id(typed) not in (None, submission.student) else ""
            submission.flags.append(f"another id is typed in the file ({typed}{whose}), so it may quote other data")
        if typed and not submission.notebook.is_blank:
            same[submission.notebook.texts].append(submission)
        if len(submission.versions) > 1 and not submission.question:
            submission.flags.append(f"duplicate: {len(submission.versions)} files differ; graded {graded.path}")
        submission.flags += _unsure_owners(submission)
    for group in same.values():
        for submission in group:
            if classmates := [each.student for each in group if each is not submission]:
                submission.flags.append(f"the same work as that of {', '.join(classmates)}")


def _unsure_owners(submission: Submission) -> list[str]:
    """Beside a student's own upload, a file that only has their id in it may be a classmate's only file."""
    by_typing = [each for each in submission.versions if all(copy.owner.by == "typing" for copy in each.copies)]
    if len(by_typing) == len(submission.versions):
        return []
    return [
        f"only the typed id says whose {each.path} is; if it is a classmate's, move it to their submitted/ID/"
        for each in by_typing
        if submission.question or each is not submission.chosen
    ]


def flag_replaced(submission: Submission, later: Sender, download: Download) -> None:
    """`later` is an upload that is no notebook. If it is a new attempt, Canvas takes no feedback for the notebook."""
    sender = submission.sender
    if not sender or sender.user != later.user or sender.attachment >= later.attachment:
        return
    if download.usual_set == submission.notebook.source.name and submission.student not in download.students:
        submission.is_replaced = True
        submission.flags.append(f"the earlier notebook is graded, since the later {later.part} cannot be")
