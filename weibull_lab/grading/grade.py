"""`weibull-lab grade`: from the submitted files to the sheets, the marking pages, the feedback and the uploads."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..commands.errors import CommandError
from .batch import run_all
from .feedback import feedback_page
from .folder import Course
from .grade_sheet import grade_sheet
from .history import read_graded, record_graded
from .marking.page import marking_page
from .marks.book import Marks
from .marks.subjects import FILE
from .reports import SetReport, Work
from .roster import id_fault
from .scoring import GONE, missing_report, set_report
from .sorting import Key, Sorted, sort_submissions
from .sources import SetSource, load_source
from .summary import say, set_summary
from .uploads.writing import write_upload


def grade(folder: Path, *, timeout: int = 30, jobs: int = 1, run: bool = False) -> None:
    Course.load(folder)  # a mistyped folder gets its error, and no lock file
    with Course.locked(folder):
        _grade(Course.load(folder), timeout, jobs, run)


def _grade(course: Course, timeout: int, jobs: int, run: bool) -> None:
    folder = course.folder
    sources = _assigned(course)
    choices = Marks(course, sources, {}, {})  # a sheet that cannot be read stops us now, not after the long part
    graded = read_graded(course)
    found = sort_submissions(course, sources, lambda student, name: choices.of(student, f"{name}/{FILE}").value, graded)
    course.save()  # in the present format
    work = run_all(found.submissions, course, timeout, jobs, run)
    gone = record_graded(course, sources, found.submissions, graded)
    answers = _answers(sources, work)
    versions = {key: submission.chosen.digest for key, submission in found.submissions.items()}
    marks = Marks(course, sources, answers, versions)  # again: the sheet may have been saved while the notebooks ran
    by_set = [_reports(course, source, work, marks, gone, found.misplaced) for source in sources]
    faults = marks.faults
    with _noting(faults):
        marks.save()
    _write_for_students(course, by_set, found, faults)
    for reports in by_set:
        say(set_summary(reports, folder))
        _write_for_set(course, reports, found, faults)
    passed_over = found.not_graded + marks.strays
    say(["Not graded:", *(f"  {line}" for line in passed_over)] if passed_over else [])
    _conclude(folder, by_set, marks)
    if faults:
        raise CommandError("The grades are not complete. " + "; ".join(faults))


def _assigned(course: Course) -> list[SetSource]:
    if not course.students:
        raise CommandError("The course has no students. Add them with `weibull-lab assign --roster`.")
    for student in course.students:
        if fault := id_fault(student["id"]):
            raise CommandError(f"course.json: the id {student['id']!r} {fault}.")
    present = [name for name in course.sets if (course.folder / "source" / f"{name}.ipynb").is_file()]
    if not present:
        raise CommandError(f"{course.folder / 'source'} holds none of the assigned problem sets.")
    for name in sorted(set(course.sets) - set(present)):
        print(f"The set {name} is left out, since source/{name}.ipynb is gone.")
    return [load_source(course, name) for name in present]


def _answers(sources: list[SetSource], work: dict[Key, Work]) -> dict[tuple[str, str], str]:
    """By student and problem, what a mark would be given to."""
    problems = {source.name: source.problems for source in sources}
    return {
        (student, problem.name): each.answer_to(problem)
        for (student, name), each in work.items()
        for problem in problems[name]
    }


def _reports(
    course: Course, source: SetSource, work: dict[Key, Work], marks: Marks, gone: set[Key], misplaced: dict[Key, str]
) -> list[SetReport]:
    reports = []
    for student in course.students:
        key = student["id"], source.name
        if key in work:
            reports.append(set_report(student, source, work[key], marks))
        else:
            reports.append(missing_report(student, source, marks, is_gone=key in gone, instead=misplaced.get(key)))
    return reports


@contextmanager
def _noting(faults: list[str]) -> Iterator[None]:
    """One locked file does not stop the others."""
    try:
        yield
    except CommandError as locked:
        faults.append(str(locked))


def _write_for_students(course: Course, by_set: list[list[SetReport]], found: Sorted, faults: list[str]) -> None:
    by_student = [list(reports) for reports in zip(*by_set)]
    with _noting(faults):
        course.write("grades.csv", grade_sheet(by_student, found.unreadable))
    for reports in by_student:
        page = feedback_page(reports, has_unreadable_file=bool(found.unreadable.get(reports[0].id)))
        course.write(f"feedback/{reports[0].id}.html", page)


def _write_for_set(course: Course, reports: list[SetReport], found: Sorted, faults: list[str]) -> None:
    name = reports[0].source.name
    page = f"marking/{name}.html"
    if all(report.is_missing for report in reports) and not (course.folder / page).exists():
        return
    course.write(page, marking_page(course, reports, found.unreadable))
    for report in reports:
        course.write(f"feedback/{name}/{report.id}.html", feedback_page([report]))
    with _noting(faults):
        say([f"  {line}" for line in write_upload(course, reports, found.worksheets.get(name))])


def _conclude(folder: Path, by_set: list[list[SetReport]], marks: Marks) -> None:
    left = sum(report.left_to_mark for reports in by_set for report in reports)
    lines = [f"Grades: {folder / 'grades.csv'}   Feedback: {folder / 'feedback'}", f"Left to mark: {left}"]
    if left:
        lines[-1] += f". Mark on the pages and put the saved file in {folder / 'marking'}, or fill in marks.csv."
    if gone := [
        report for reports in by_set for report in reports if report.question == GONE and not report.is_excused
    ]:
        whose = "; ".join(f"{report.id}, {report.source.name}" for report in gone[:5])
        whose += " and more" if len(gone) > 5 else ""
        lines.append(f"WARNING: work that was graded before is gone from submitted/ ({whose}). Put it back.")
        lines.append(
            "If it has proved to be another student's, click Give 0 on the marking page, or excuse the student."
        )
    say(lines + marks.news)
