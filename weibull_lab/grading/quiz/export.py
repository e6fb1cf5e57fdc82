"""Drawing a quiz for a course, writing it into the course folder, and saying what comes next."""

from collections.abc import Sequence
from pathlib import Path

from ...lessons.questions.bank import LESSONS
from ..course.folder import Course
from . import canvas, moodle, paper
from .choosing import can_be_marked, choose
from .pools import Quiz, draw_pool

STEPS = {"canvas": canvas.STEPS, "moodle": moodle.STEPS, "paper": paper.STEPS}


def export(
    folder: Path,
    to: str,
    *,
    lessons: Sequence[int] | None,
    questions: int | str | None,
    variants: int,
    name: str | None,
) -> None:
    course = Course.load(folder)
    lessons = sorted(set(lessons or range(len(LESSONS))))
    name = name or _usual_name(lessons)
    seed = f"quiz {course.seed} {name}"
    fits = canvas.fits if to == "canvas" else can_be_marked
    pools = [draw_pool(entry, variants, seed, fits) for entry in choose(lessons, questions, seed)]
    quiz = Quiz(name, seed, pools)
    files = _files(quiz, to, course)
    _describe(quiz, variants)
    for file, content in files.items():
        _write(course, f"quiz/{file}", content)
    print(STEPS[to])


def _usual_name(lessons: Sequence[int]) -> str:
    if len(lessons) == len(LESSONS):
        return "all-lessons"
    word = "lesson" if len(lessons) == 1 else "lessons"
    return "-".join([word, *map(str, lessons)])


def _files(quiz: Quiz, to: str, course: Course) -> dict[str, bytes]:
    if to == "paper":
        return paper.files(quiz, course.students)
    return canvas.files(quiz) if to == "canvas" else moodle.files(quiz)


def _describe(quiz: Quiz, variants: int) -> None:
    print(f"The quiz {quiz.name} gives each student one variant from each of these pools:")
    for label, pool in quiz.labelled.items():
        size = len(pool.variants)
        count = "1 variant" if size == 1 else f"{size} variants"
        shortfall = ", as no more were found" if size < variants else ""
        print(f"  {label} ({count}{shortfall})")


def _write(course: Course, name: str, content: bytes) -> None:
    path = course.folder / name
    existed = path.exists()
    if course.write(name, content) and existed:
        print(f"Replaced {path}, which was different. To keep two quizzes, give each a --name.")
    else:
        print(f"Wrote {path}")
