"""Two markers and a student who do things in any order, beside a plain model of what then has to count.

The model shares no code with the package. Each opinion is on some work, and is in place of all that its marker saw.
"""

import itertools
import json
import re
import shutil
import tempfile
from contextlib import redirect_stdout
from dataclasses import dataclass
from io import StringIO
from pathlib import Path

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from . import classroom, desk
from .desk import JUDGEMENT, SET

STEP, PENALTY, EXCUSED = (f"{SET}/{name}" for name in ("fit", "penalty", "excused"))
TAKEN_BACK = ""
VALUES = {JUDGEMENT: ["0", "3", "5"], STEP: ["0", "2"], PENALTY: ["1", "2", "late"], EXCUSED: ["yes"]}
ENTRIES = st.sampled_from([JUDGEMENT] * 4 + [STEP, PENALTY] * 2 + [EXCUSED]).flatmap(
    lambda problem: st.tuples(st.just(problem), st.sampled_from([*VALUES[problem], TAKEN_BACK]))
)
AGES = st.sampled_from([0, 0, 0, 1, 2, 4])  # how many runs ago a marker's sheet or page was written
FILES = st.tuples(st.sampled_from(["It bends.", "It is straight.", ""]), st.sampled_from(["a = 1", "a = 2"]))
GRADES = st.sampled_from([True, True, False])


@dataclass(frozen=True)
class Opinion:
    name: object
    problem: str
    value: str
    work: object
    saw: frozenset


@dataclass(frozen=True)
class View:
    sheet: bytes
    page: desk.Page
    file: object  # the essay and the code, or the number of the absence
    opinions: frozenset


def work_for(problem, file):
    if problem in (PENALTY, EXCUSED):
        return None
    return file[1] if problem == STEP and isinstance(file, tuple) else file


def right_grade(opinions, file, had_file):
    """What has to be uploaded, or None while something is left to do. No step earns a point by itself."""
    values, is_open, has_file = {}, {}, isinstance(file, tuple)
    for problem in VALUES:
        work = work_for(problem, file)
        own = [each for each in opinions if each.problem == problem]
        own = [each for each in own if not (each.value == "0" and isinstance(each.work, int) and each.work != work)]
        live = [each for each in own if not any(each.name in other.saw for other in own)]
        values[problem] = live[0].value if live else ""
        is_stale = has_file and values[problem] and all(each.work != work for each in live)
        is_open[problem] = is_stale or len({each.value for each in live}) > 1 or values[problem] == "late"
    if values[EXCUSED] and not is_open[EXCUSED]:
        return "EX"
    if any(is_open.values()):
        return None
    if has_file and file[0] and not values[JUDGEMENT]:
        return None
    if not has_file and (had_file or not (values[JUDGEMENT] or values[STEP])):
        return None
    return f"{max(int(values[JUDGEMENT] or 0) + int(values[STEP] or 0) - int(values[PENALTY] or 0), 0)}"


class Markers(RuleBasedStateMachine):
    """All is done to s1. The essay of s2 is never marked. `template` is a course in which that is graded."""

    template = None

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.course = shutil.copytree(self.template, Path(self.folder.name) / "course")
        self.numbers = itertools.count()
        self.file, self.graded_file, self.had_file = None, 0, False
        self.opinions, self.views, self.typed, self.saved = {}, [], [], []

    def teardown(self):
        self.folder.cleanup()

    @initialize(file=st.none() | FILES)
    def start(self, file):
        if file:
            self.hand_in(file, grades=False)
        self.grade()

    @rule(file=FILES, grades=GRADES)
    def hand_in(self, file, grades):
        notebook = classroom.hand_in(self.course, SET, "s1", solved=0, judgement=file[0], instead={"fit": file[1]})
        # No file is the same as an earlier one, which would raise the question of which one counts.
        notebook["cells"].insert(0, {"cell_type": "raw", "source": str(next(self.numbers))})
        desk.put(self.course, "s1.ipynb", json.dumps(notebook).encode())
        self.file = file
        self.grade(grades)

    @rule(grades=GRADES)
    def take_file_away(self, grades):
        (self.course / "submitted" / "s1.ipynb").unlink(missing_ok=True)
        self.file = None
        self.grade(grades)

    @rule(age=AGES, entries=st.lists(ENTRIES, max_size=2, unique_by=lambda entry: entry[0]), grades=GRADES)
    def save_a_sheet(self, age, entries, grades):
        view, self.typed = self._view(age), []
        (self.course / "marks.csv").write_bytes(view.sheet)
        shown = {row["problem"]: row["points"] for row in desk.sheet(self.course)[0] if row["id"] == "s1"}
        for problem, value in entries:
            if shown.get(problem) != (value or "-"):
                desk.enter(self.course, "s1", problem, value or "-", comment_for(value) or "-")
                self.typed.append(self._opinion((view.sheet, problem, value), problem, value, view))
        self.grade(grades)

    @rule(age=AGES, entry=ENTRIES, grades=GRADES)
    def save_from_a_page(self, age, entry, grades):
        view, (problem, value) = self._view(age), entry
        view.page.save("s1", problem, value, comment_for(value))
        self.saved.append(self._opinion(next(self.numbers), problem, value, view))
        self.grade(grades)

    def grade(self, does=True):
        if not does:
            return
        for opinion in self.typed + self.saved:
            self.opinions.setdefault(opinion.name, opinion)
        self.typed, self.saved = [], []
        if self.file or isinstance(self.graded_file, tuple):
            self.graded_file = self.file or 1 + next(self.numbers)
        self.had_file |= bool(self.file)
        with redirect_stdout(StringIO()) as said:
            desk.main(["grade", str(self.course)])
        sheet = (self.course / "marks.csv").read_bytes()
        self.views.append(View(sheet, desk.Page(self.course), self.graded_file, frozenset(self.opinions)))

        right = right_grade(self.opinions.values(), self.graded_file, self.had_file)
        uploaded = {row["ID number"]: row["Threshold"] for row in classroom.rows(self.course / "upload" / f"{SET}.csv")}
        assert uploaded == ({} if right is None else {"s1": right})
        if right not in (None, "EX"):
            essay = classroom.rows(self.course / "grades.csv")[0][JUDGEMENT]
            assert essay == "0" or comment_for(essay) in desk.feedback(self.course, "s1")
        left = re.search(r"\d+ students? to do|Nothing left to do", said.getvalue())[0]
        assert left == ("2 students to do" if right is None else "1 student to do")
        self.check_page(left)

    def check_page(self, left):
        """It takes a browser."""

    def _view(self, age):
        return self.views[max(len(self.views) - 1 - age, 0)]

    def _opinion(self, name, problem, value, view):
        return Opinion(name, problem, value, work_for(problem, view.file), view.opinions)


def comment_for(value):
    return value and f"That is why it is {value}."


def course_for_markers(course):
    desk.assign(course, "id\ns1\ns2\n")
    desk.put(course, "s2.ipynb", desk.work(course, "s2", solved=0))
    desk.grade(course)
    return course
