"""A simulated term on a stand-in for Canvas or Moodle: three sets in three weeks, with all that goes wrong in a class.

Each student's grade is worked out here from what they did, and compared with what the platform ends up holding.
"""

import json
import re
from collections import Counter
from dataclasses import dataclass

from . import classroom, desk
from .platforms.canvas import Canvas
from .platforms.moodle import Moodle

SETS = ["probability_paper", "threshold", "grouped_data"]
# A class of three meets the first nine in its three weeks.
KINDS = ["classmate's id", "right", "missing", "resubmits", "late", "excused", "emails", "mistyped id", "two steps"]
KINDS += ["essay in a comment", "blank", "resubmits", "late", "two steps", "two steps", *["right"] * 25]
FIRST_NAMES = ["Ada", "José", "Mei Ling", "Zoë", "Jean-Luc", "Sam"]
LAST_NAMES = ["O'Test", "van der Proef", "Müster", "Ejemplo Prueba", "Sample", "<b>Bold</b>", "Demo"]
LATER, EARLIER = (2026, 10, 9, 8, 0, 0), (2026, 10, 2, 8, 0, 0)


def simulated_people(count):
    """Past the forty-second, each has a classmate of the very same name."""
    return [
        {"id": f"s{at:03d}", "first": FIRST_NAMES[at % 6], "last": LAST_NAMES[at % 7], "email": f"u{at}@example.edu"}
        for at in range(1, count + 1)
    ]


@dataclass
class Homework:
    student: str
    name: str
    kind: str
    essay_points: float

    @property
    def essay(self):
        return f"Essay of {self.student} on {self.name.replace('_', ' ')} ends."

    @property
    def grade(self):
        steps = [classroom.worth(self.name, step) for step in classroom.steps(self.name)]
        computed = sum(steps[:2] if self.kind == "two steps" else steps)
        penalty = 2 if self.kind == "late" else 0  # 10% of 20
        return {"missing": None, "excused": "EX", "blank": 0}.get(self.kind, computed + self.essay_points - penalty)


class Term:
    def __init__(self, course, platform, students, run):
        """`run(label, *arguments)` carries out one command."""
        self.course, self.run, self.people = course, run, simulated_people(students)
        self.platform = {"canvas": Canvas, "moodle": Moodle}[platform](self.people)
        self.is_canvas = platform == "canvas"
        self.faults, self.kinds, self.choices = [], Counter(), 0

    def week(self, number):
        name, count = SETS[number], len(self.people)
        self.title = name.replace("_", " ").capitalize()
        self.platform.add_assignment(self.title, 20)
        self._assign(name, is_first=number == 0)
        homework = [
            Homework(person["id"], name, KINDS[(at + number * min(count, 3)) % len(KINDS)], (at + number) % 15 / 2)
            for at, person in enumerate(self.people)
        ]
        self.kinds.update(each.kind for each in homework)
        for at, each in enumerate(homework):
            self._hand_in_on_time(each, classmate=homework[(at + 1) % count].student)
        # The clock of the server is no guide, so the first download bears the later date.
        self._download(f"week{number}", LATER)
        self.run("first run", "grade", self.course)
        # No essay is marked yet, so only the blank files are final.
        self._expect_uploaded(name, {each.student: 0 for each in homework if each.kind in ("blank", "emails")})
        for each in homework:
            self._hand_in_late(each)
        self._download(f"a later week{number}", EARLIER)
        self.run("with the late work", "grade", self.course)
        self._settle(homework, number)
        self.run("with the choices", "grade", self.course)
        self._mark(homework)
        self.run("with the marks", "grade", self.course)
        self._expect_uploaded(name, {each.student: each.grade for each in homework})
        self._check_feedback(homework)
        return homework

    def check_grade_sheet(self, homework):
        rows = {row["id"]: row for row in classroom.rows(self.course / "grades.csv")}
        self._expect("the class", sorted(rows), [person["id"] for person in self.people])
        for each in homework:
            row, total = rows[each.student], each.grade if each.grade == "EX" else f"{each.grade or 0:g}"
            self._expect(f"grades.csv, {each}", (row[f"{each.name} total"], row["left_to_mark"]), (total, "0"))
            self._expect(f"late, {each}", bool(row[f"{each.name} late"]), each.kind == "late")
            is_flagged = f"{each.name}: another id is typed" in row["notes"]
            self._expect(f"flag, {each}", is_flagged, each.kind.endswith(" id"))

    def _expect(self, what, found, wanted):
        if found != wanted:
            self.faults.append(f"{what}: {found!r}, not {wanted!r}")

    def _assign(self, name, is_first):
        roster = self.course.parent / "roster.csv"
        options = {"split_names": True, "manual_posting": True, "separator": ";"} if self.is_canvas else {}
        roster.write_bytes(self.platform.roster(**options))
        first = ["--roster", roster, "--seed", "term"] if is_first else []
        self.run("assign", "assign", self.course, "--sets", name, *first)

    def _notebook(self, each, typed=None, **options):
        notebook = classroom.hand_in(
            self.course, each.name, typed or each.student, **{"judgement": each.essay} | options
        )
        if each.kind == "essay in a comment":
            classroom.cell(notebook, "judgement")["source"] = ""
            notebook["cells"].append({"cell_type": "code", "source": f"# {each.essay}"})
        return json.dumps(classroom.saved(notebook)).encode()

    def _hand_in_on_time(self, each, classmate):
        options = {
            "classmate's id": {"typed": classmate},
            "mistyped id": {"typed": each.student + "9"},
            "two steps": {"solved": 2},
            "resubmits": {"solved": 1, "judgement": "A first try."},
            "emails": {"solved": 0, "judgement": ""},
            "blank": {"solved": 0, "judgement": ""},
        }
        if each.kind not in ("missing", "excused", "late"):
            content = self._notebook(each, **options.get(each.kind, {}))
            self.platform.hand_in(self.title, each.student, f"{each.name}.ipynb", content)

    def _hand_in_late(self, each):
        if each.kind in ("resubmits", "late"):
            content, late = self._notebook(each), each.kind == "late"
            self.platform.hand_in(self.title, each.student, f"{each.name}.ipynb", content, late=late)
        elif each.kind == "emails":
            desk.put(self.course, f"emailed/{each.name} {each.student}.ipynb", self._notebook(each))

    def _download(self, label, built):
        desk.put(self.course, f"{label}.zip", self.platform.download(self.title, built))
        if not self.is_canvas:
            desk.put(self.course, f"Grades-{self.title}.csv", self.platform.worksheet(self.title))

    def _settle(self, homework, number):
        """Only Canvas numbers its uploads. An emailed file has no number."""
        paths = {"emails": "emailed/"} | ({} if self.is_canvas else {"resubmits": f"a later week{number}.zip"})
        for each in homework:
            is_asked = "nothing says which is later" in desk.card(self.course, each.student, each.name)
            self._expect(f"asked to choose, {each}", is_asked, each.kind in paths)
            if is_asked and each.kind in paths:
                desk.choose(self.course, each.student, paths[each.kind], each.name)
                self.choices += 1

    def _mark(self, homework):
        """An essay gets the points of the student who wrote it, in whatever row it stands."""
        by_essay = {each.essay: each for each in homework}
        for row in desk.sheet(self.course)[0]:
            if each := by_essay.get(row["answer"]):
                desk.enter(self.course, row["id"], row["problem"], each.essay_points, f"Comment for {each.student}.")
        for each in homework:
            if each.kind == "late":
                desk.enter(self.course, each.student, f"{each.name}/penalty", "10%")
            if each.kind == "classmate's id":
                self._give_the_open_steps(each)
            if each.kind == "excused":
                desk.enter(self.course, each.student, f"{each.name}/excused", "yes")

    def _give_the_open_steps(self, each):
        row = next(row for row in classroom.rows(self.course / "grades.csv") if row["id"] == each.student)
        for step in classroom.steps(each.name):
            self._expect(f"{step} is open, {each}", row[f"{each.name}/{step}"], "")
            desk.enter(self.course, each.student, f"{each.name}/{step}", classroom.worth(each.name, step))

    def _expect_uploaded(self, name, wanted):
        """Upload both files. The platform should then hold these grades, and no others. Moodle takes no EX."""
        grades, feedback = desk.uploads(self.course, name)
        self.platform.grades[self.title].clear()
        if self.is_canvas:
            self.platform.import_grades(grades)
        else:
            self.platform.import_worksheet(self.title, grades, override=True)
        self.platform.import_feedback(self.title, feedback)
        wanted = {student: grade for student, grade in wanted.items() if self.is_canvas or grade != "EX"}
        for person in self.platform.people:
            self._expect(f"{name}, {person}", self.platform.grades[self.title].get(person), wanted.get(person))
        self._expect("passed over by the platform", self.platform.ignored, [])

    def _check_feedback(self, homework):
        for each in homework:
            _, content = self.platform.feedback[self.title].get(each.student, ("", b""))
            is_reachable = each.kind != "missing" and not (self.is_canvas and each.kind == "excused")
            named = set(re.findall(r"\bs\d{3}\b", re.sub(r"base64,[^\"]*", "", content.decode())))
            self._expect(f"named in the feedback, {each}", named, {each.student} if is_reachable else set())
            has_essay = each.kind not in ("missing", "excused", "blank")
            self._expect(f"essay in the feedback, {each}", each.essay.encode() in content, has_essay)
