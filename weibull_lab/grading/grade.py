"""`weibull-lab grade`: from the submitted files to the grade sheet, the marks sheet and the feedback."""

import json
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from ..commands.errors import CommandError
from .folder import Course, replace_file
from .marks import Mark, Marks, read_marks
from .reports import Score, SetReport, StudentReport, feedback_page, grade_sheet
from .roster import id_fault
from .running import KernelFailure, Result, result_of
from .sources import SetSource, load_source
from .staging import stage
from .submissions import Submission, sort_submissions


@dataclass(frozen=True)
class Graded:
    result: Result | None  # None if Python did not start
    written: dict[str, str]
    notes: list[str]


def grade(folder: Path, *, timeout: int = 30, jobs: int = 1) -> None:
    course = Course.load(folder)
    sources = _assigned(course)
    read_marks(course)  # a sheet that cannot be read should stop us now, not after the long part
    found = sort_submissions(course, sources)
    graded = _grade_all(found.submissions, course.cache, timeout, jobs)
    gone = _vanished(course, sources, set(graded))
    answers = {(key[0], name): text for key, work in graded.items() for name, text in work.written.items()}
    # Read again: the instructor may have saved the sheet while the notebooks ran.
    marks = Marks(course, [problem for source in sources for problem in source.problems], answers)
    reports = []
    for student in course.students:
        name = student["id"]
        parts = [_set_report(name, source, graded.get((name, source.name)), marks) for source in sources]
        for part in parts:
            if (name, part.name) in gone:
                part.notes.append("it was handed in before, but the file is gone from submitted/")
        reports.append(StudentReport(student, parts, found.unreadable[name]))
        course.write(f"feedback/{name}.html", feedback_page(reports[-1]))
    faults = marks.faults + [f"{key[0]}, {key[1]}: {w.notes[-1]}" for key, w in graded.items() if not w.result]
    for save in (marks.save, lambda: course.write("grades.csv", grade_sheet(reports))):
        try:
            save()
        except CommandError as locked:  # the other sheet may still be free
            faults.append(str(locked))
    _summarise(folder, reports, found.not_graded + marks.strays)
    if gone:
        lost = ", ".join(sorted({name for _, name in gone}))
        print(f"WARNING: {len(gone)} files graded before ({lost}) are gone from submitted/ and score 0. Put them back.")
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


def _vanished(course: Course, sources: list[SetSource], present: set[tuple[str, str]]) -> set[tuple[str, str]]:
    """Work that an earlier run graded and that is gone, as when this week's zip replaces last week's."""
    record, sheet = course.cache / "handed_in.json", course.folder / "grades.csv"
    rows = json.loads(record.read_bytes()) if record.exists() else []
    known = {(student, name): was_there for student, name, was_there in rows}
    assigned = {(student["id"], source.name) for student in course.students for source in sources}
    gone = (known.keys() & assigned) - present
    if any(known[key] for key in gone) and sheet.exists():
        course.back_up("grades.csv", sheet.read_bytes())
    replace_file(record, json.dumps([[*key, key in present] for key in sorted(present | gone)]).encode())
    return gone


def _grade_all(work: list[Submission], cache: Path, timeout: int, jobs: int) -> dict[tuple[str, str], Graded]:
    pool = ThreadPoolExecutor(jobs)  # each thread only waits for its own kernel
    try:
        runs = {(one.student, one.source.name): pool.submit(_grade_one, one, cache, timeout) for one in work}
        for _ in tqdm(as_completed(runs.values()), total=len(runs), desc="Grading", unit="notebook"):
            pass
    except KeyboardInterrupt:
        print("Stopping after the notebooks that are running. Run again to go on from here.", flush=True)
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    return {key: run.result() for key, run in sorted(runs.items(), key=lambda item: item[0][::-1])}


def _grade_one(submission: Submission, cache: Path, timeout: int) -> Graded:
    staged = stage(submission.cells, submission.source, submission.student)
    notes = list(submission.notes)
    if staged.restored:
        notes.append(f"edited or deleted cells were restored ({', '.join(staged.restored)})")
    try:
        result = result_of(staged.notebook, cache, timeout)
    except KernelFailure as error:
        return Graded(None, staged.written, [*notes, f"not graded, as Python did not start ({error})"])
    return Graded(result, staged.written, notes + result.notes)


def _set_report(student: str, source: SetSource, work: Graded | None, marks: Marks) -> SetReport:
    submitted, work = work is not None, work or Graded(Result(), {}, ["missing"])
    scores, notes = [], list(work.notes)
    for problem in source.problems:
        label = problem.name.removeprefix(f"{source.name}/")
        mark, answer = marks.given.get((student, problem.name), Mark()), work.written.get(problem.name, "")
        points: float | None = None
        if problem.written:
            points, remark = (None, "") if answer else (0, "No answer.")
        elif work.result:
            points, remark = work.result.points.get(label, 0), work.result.remarks.get(label, "Did not run.")
        else:
            remark = "Not graded yet."
        if mark.changed:
            notes.append(f"the answer to {label} changed after it was marked")
        if mark.points is not None and not problem.written:
            remark = "These points were set by your instructor."
        points = points if mark.points is None else mark.points
        scores.append(Score(problem, points, remark, answer, mark.comment, mark.changed))
    return SetReport(source.name, scores, notes, work.result.pictures if work.result else [], submitted)


def _summarise(folder: Path, reports: list[StudentReport], passed_over: list[str]) -> None:
    lines = []
    for parts in zip(*(report.sets for report in reports)):
        handed_in = {report.student["id"]: part for report, part in zip(reports, parts) if part.submitted}
        missing = [report.student["id"] for report in reports if report.student["id"] not in handed_in]
        who = f"; missing: {', '.join(missing)}" if handed_in and missing else ""
        lines.append(f"{parts[0].name}: {len(handed_in)} of {len(reports)} handed in{who}")
        lines += [f"  {student}: {note}" for student, part in handed_in.items() for note in part.notes]
    lines += ["Not graded:", *(f"  {line}" for line in passed_over)] if passed_over else []
    lines.append(f"Grades: {folder / 'grades.csv'}   Feedback: {folder / 'feedback'}")
    lines.append(f"Left to mark in {folder / 'marks.csv'}: {sum(report.left_to_mark for report in reports)}")
    for line in lines:  # a file's name or an error's text must not be able to steer the terminal
        print("".join(letter if letter.isprintable() else "?" for letter in line))
