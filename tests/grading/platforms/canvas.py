"""An in-memory stand-in for a Canvas course: what it exports, and what it takes back.

The rules were read from these files of instructure/canvas-lms. No live server was tried.

- lib/gradebook_exporter.rb: the gradebook export
- lib/content_zipper.rb: the submissions zip
- lib/gradebook_importer.rb: importing grades
- app/models/abstract_assignment.rb and lib/file_in_context.rb: re-uploading submissions as feedback

It shares no code with the package, so that it can check what the package writes.
"""

import csv
import io
import itertools
import random
import re
import unicodedata
import zipfile
from collections import Counter, namedtuple
from pathlib import PurePosixPath

Upload = namedtuple("Upload", "attachment_id name content late")

TEST_STUDENT = {"id": "test student", "first": "Test", "last": "Student", "email": "5f1c0e7a9b3d48c2a6e4"}
TOTALS = ["Current Score", "Unposted Current Score", "Final Score", "Unposted Final Score"]
TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade)$")
NUMBER = re.compile(r"-?[0-9]*[.,]?[0-9]+")
SIS_COLUMNS = ["SIS User ID", "SIS Login ID"]

# The columns that may stand between ID and Section. SIS User ID never comes without the login.
IDENTITY_COLUMNS = [
    [],
    ["SIS Login ID"],
    SIS_COLUMNS,
    [*SIS_COLUMNS, "Integration ID"],
    [*SIS_COLUMNS, "Root Account"],
    [*SIS_COLUMNS, "Integration ID", "Root Account"],
]


class Canvas:
    """A course. A person's student number is their SIS User ID, and their email address is their login."""

    def __init__(self, people):
        # The test student of Student View comes last, with an ID and a login like anyone else.
        self.people = {person["id"]: person for person in [*people, TEST_STUDENT]}
        self.user_ids = {student: str(number) for number, student in enumerate(self.people, 101)}
        self.assignment_ids = {}
        self.points = {}
        self.uploads = {}
        self.grades = {}
        self.feedback = {}
        self.ignored = []
        self._attachment_ids = itertools.count(9001)
        self._file_names = Counter()

    def add_assignment(self, title, points):
        self.assignment_ids[title] = str(501 + len(self.assignment_ids))
        self.points[title] = float(points)
        self.uploads[title] = {}
        self.grades[title] = {}
        self.feedback[title] = {}

    def roster(self, *, split_names=False, manual_posting=False, separator=",", sis_ids=True, bom=False):
        """The gradebook export. A semicolon as the separator brings a decimal comma with it."""
        names = ["LastName", "FirstName"] if split_names else ["Student"]
        identity = [*names, "ID", *(SIS_COLUMNS if sis_ids else ["SIS Login ID"]), "Section"]
        blanks = [""] * len(identity)
        mark = "," if separator == ";" else "."
        columns = [f"{title} ({number})" for title, number in self.assignment_ids.items()]
        rows = [identity + columns + TOTALS]
        if manual_posting:
            note = "Manual Posting (scores hidden from instructors)"
            rows.append(blanks + [note] * len(columns) + [""] * len(TOTALS))
        maxima = [_score_text(points, mark) for points in self.points.values()]
        rows.append(["    Points Possible", *blanks[1:], *maxima] + ["(read only)"] * len(TOTALS))
        for student, person in self.people.items():
            cells = {
                "Student": _sortable_name(person),
                "LastName": person["last"],
                "FirstName": person["first"],
                "ID": self.user_ids[student],
                "SIS User ID": _sis_id(person),
                "SIS Login ID": person["email"],
                "Section": "Section 1",
            }
            scores = [_score_text(grades.get(student, ""), mark) for grades in self.grades.values()]
            rows.append([cells[column] for column in identity] + scores + [""] * len(TOTALS))
        text = io.StringIO()
        csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
        return text.getvalue().encode("utf-8-sig" if bom else "utf-8")

    def hand_in(self, title, student_id, file_name, content, late=False):
        """Start a new attempt. A name that the student has used before, in any assignment, gets a number."""
        repeats = self._file_names[student_id, file_name]
        self._file_names[student_id, file_name] += 1
        if repeats:
            path = PurePosixPath(file_name)
            file_name = f"{path.stem}-{repeats}{path.suffix}"
        self.uploads[title][student_id] = Upload(str(next(self._attachment_ids)), file_name, content, late)

    def download(self, title, built=(2026, 10, 5, 12, 0, 0), *, anonymous=False):
        """The submissions zip: flat, with the current attempts only, in no set order."""
        uploads = list(self.uploads[title].items())
        random.Random(title).shuffle(uploads)
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for student, upload in uploads:
                late = ["LATE"] if upload.late else []
                if anonymous:
                    owner = [*late, "anon", self._anonymous_id(title, student)]
                else:
                    # The sortable name in lower case, word characters only; then the ID, never the SIS id.
                    name = "".join(filter(_is_word_character, _sortable_name(self.people[student]).lower()))
                    owner = [name, *late, self.user_ids[student]]
                entry = "_".join([*owner, upload.attachment_id, upload.name])
                # An entry's date is when the zip was built, not when the file was handed in.
                archive.writestr(zipfile.ZipInfo(entry, built), upload.content)
        return buffer.getvalue()

    def import_grades(self, content, *, split_names=False):
        """Import a gradebook file. `split_names` switches on the feature that allows LastName,FirstName."""
        header, *rows = _read_table(content)
        identity = _identity_columns(header, split_names)
        titles = self._assignment_columns(header, len(identity))
        for row in rows:
            row += [""] * (len(header) - len(row))
            # This row is optional, and sets the maximum.
            if "Points Possible" in row[0]:
                for column, title in titles.items():
                    if NUMBER.fullmatch(row[column].strip()):
                        self.points[title] = float(row[column].replace(",", "."))
                continue
            student = self._find_student(dict(zip(identity, row)))
            if student is None:
                self.ignored.append(f"The row {row[: len(identity)]} matches no one student.")
                continue
            for column, title in titles.items():
                self._set_grade(title, student, row[column].strip())

    def import_feedback(self, title, zip_bytes):
        """Re-Upload Submissions: attach each file to a comment on the submission that its name points to."""
        for entry, content in _read_zip(zip_bytes):
            # Only the base name counts. It is split at underscores, and LATE is dropped.
            parts = [part for part in PurePosixPath(entry).name.split("_") if part != "LATE"]
            if parts and parts[-1].startswith("link"):
                self.ignored.append(f"The entry {entry!r} is taken for a link submission.")
                continue
            student = self._find_owner(title, parts)
            if student is None:
                self.ignored.append(f"The entry {entry!r} names no file of a student's submission.")
                continue
            # The student sees it under the name of their own file, whatever it holds.
            self.feedback[title][student] = (self.uploads[title][student].name, content)

    def _anonymous_id(self, title, student):
        return "".join(random.Random(f"{title} {student}").choices("abcdefghkmnpqrstABCDEFGHKMNPQRST23456789", k=5))

    def _assignment_columns(self, header, start):
        """Every column after Section is an assignment, except the totals. This course has no custom columns."""
        by_id = {number: title for title, number in self.assignment_ids.items()}
        titles = {}
        for column, name in enumerate(header[start:], start):
            if TOTAL.search(name):
                continue
            # By the id in "Title (id)", else by exact title, else it is offered as a new assignment.
            bracket = re.search(r"\(([0-9]+)\)$", name)
            if bracket and bracket[1] in by_id:
                titles[column] = by_id[bracket[1]]
            elif name in self.assignment_ids:
                titles[column] = name
            else:
                self.ignored.append(f"The column {name!r} is offered as a new assignment.")
        return titles

    def _find_student(self, cells):
        """By ID, else SIS user id, else login, else exact name. Section is not used."""
        name = cells["Student"] if "Student" in cells else f"{cells['LastName']}, {cells['FirstName']}"
        keys = [
            (cells["ID"], lambda person: self.user_ids[person["id"]]),
            (cells.get("SIS User ID"), _sis_id),
            (cells.get("SIS Login ID"), lambda person: person["email"]),
            (name, _sortable_name),
        ]
        for value, key in keys:
            matches = [student for student, person in self.people.items() if key(person) == value]
            if value and len(matches) == 1:
                return matches[0]
        return None

    def _set_grade(self, title, student, cell):
        # EX excuses, and a decimal comma is understood.
        if cell == "EX":
            self.grades[title][student] = "EX"
        elif NUMBER.fullmatch(cell):
            self.grades[title][student] = float(cell.replace(",", "."))
        elif cell not in ("", "N/A"):
            self.ignored.append(f"The score {cell!r} of {student} in {title!r} is no number.")

    def _find_owner(self, title, parts):
        """The student whose submission holds the attachment that these parts of a file's name point to."""
        numbers = [part for part in parts if re.fullmatch("[0-9]+", part)]
        for student, upload in self.uploads[title].items():
            # Either "anon", the anonymous id and the attachment id...
            if parts[:3] == ["anon", self._anonymous_id(title, student), upload.attachment_id]:
                return student
            # ...or the first two all-digit parts, which are the user id and the attachment id.
            if numbers[:2] == [self.user_ids[student], upload.attachment_id]:
                return student
        return None


def _is_word_character(letter):
    """Ruby's include the combining marks."""
    return letter.isalnum() or letter == "_" or unicodedata.category(letter).startswith("M")


def _sortable_name(person):
    return f"{person['last']}, {person['first']}"


def _sis_id(person):
    return "" if person is TEST_STUDENT else str(person["id"])


def _score_text(score, mark):
    return score if isinstance(score, str) else f"{score:.2f}".replace(".", mark)


def _read_table(content):
    """The rows of a file separated by commas or by semicolons, whichever gives the header more columns."""
    text = content.decode("utf-8-sig")
    if not text.strip():
        raise ValueError("Invalid header row: the file is empty.")
    separator = max(",;", key=lambda mark: len(next(csv.reader(io.StringIO(text, newline=""), delimiter=mark))))
    return [row for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) if row]


def _identity_columns(header, split_names):
    """Check the header, and give the standard names of its columns up to Section."""
    if len(header) <= 3:
        raise ValueError("Invalid header row: there must be over three columns.")
    if split_names and header[:3] == ["LastName", "FirstName", "ID"]:
        start = header[:3]
    # The first two headers need only contain these words, but in this case.
    elif "Student" in header[0] and "ID" in header[1]:
        start = ["Student", "ID"]
    else:
        raise ValueError("Invalid header row: it must start with Student and ID.")
    for middle in IDENTITY_COLUMNS:
        rest = [*middle, "Section"]
        if header[len(start) : len(start) + len(rest)] == rest:
            return start + rest
    raise ValueError("Invalid header row: the identity columns are wrong, or do not end with Section.")


def _read_zip(zip_bytes):
    try:
        with zipfile.ZipFile(io.BytesIO(zip_bytes)) as archive:
            return [(entry.filename, archive.read(entry)) for entry in archive.infolist() if not entry.is_dir()]
    except zipfile.BadZipFile as error:
        raise ValueError("The file is not a zip.") from error
