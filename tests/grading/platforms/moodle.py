"""An in-memory stand-in for a Moodle course in English: what it exports, and what it takes back.

The rules were read from these files of moodle/moodle. No live server was tried.

- mod/assign/classes/downloader.php and files/classes/local/archive_writer/zip_writer.php: the submissions zip
- grade/import/csv/classes/load_data.php: the gradebook's CSV import
- mod/assign/feedback/offline/importgradeslib.php and locallib.php: the offline grading worksheet
- mod/assign/feedback/file/importziplib.php: feedback files in bulk

The headers of the participants list were not read from the source.
It shares no code with the package, so that it can check what the package writes.
"""

import csv
import io
import itertools
import random
import re
import zipfile
from collections import namedtuple
from datetime import datetime, timedelta

Upload = namedtuple("Upload", "name content late time")

WORKSHEET_COLUMNS = [
    "Identifier",
    "Full name",
    "Email address",
    "Status",
    "Grade",
    "Maximum Grade",
    "Grade can be changed",
    "Last modified (submission)",
    "Last modified (grade)",
    "Feedback comments",
]
NUMBER = re.compile(r"-?[0-9]*\.?[0-9]+")

# What stands between "assignsubmission_file" and the file's name. Before 4.1 the folder ended in an underscore.
LAYOUTS = {"folders": "/", "old folders": "_/", "flat": "_"}

# One part of a feedback file's path. What comes before the participant id must hold no underscore.
FEEDBACK_PART = re.compile(r"[^_]*_(?P<participant>[0-9]+)_assign(?:submission|feedback)_file(?:_(?P<name>.*))?")


class Moodle:
    """A course with the offline worksheet, feedback comments and feedback files switched on.

    A person's student number is their ID number, and their username is their email address up to the @.
    Add a student to `locked[title]` to lock their grade.
    """

    def __init__(self, people):
        self.people = {person["id"]: person for person in people}
        self.user_ids = {student: str(number) for number, student in enumerate(self.people, 31)}
        self.participant_ids = {}
        self.points = {}
        self.uploads = {}
        self.locked = {}
        self.grades = {}
        self.comments = {}
        self.feedback = {}
        self.ignored = []
        self.is_recent = False  # then the worksheet has another header, and a 0 in it is not saved
        self.drafts = set()
        self._graded_at = {}
        self._numbers = itertools.count(4711)
        self._now = datetime(2026, 10, 5, 9, 0)

    def add_assignment(self, title, points):
        # A participant id belongs to one assignment. It is neither the user id nor the ID number.
        students = list(self.people)
        random.Random(f"participants of {title}").shuffle(students)
        self.participant_ids[title] = {student: str(next(self._numbers)) for student in students}
        self.points[title] = float(points)
        self.uploads[title] = {}
        self.locked[title] = set()
        self.grades[title] = {}
        self.comments[title] = {}
        self.feedback[title] = {}

    def roster(self, *, id_number=True):
        """The participants list, which has the ID number only if the site shows it."""
        rows = [["First name", "Last name", "ID number", "Email address", "Groups"]]
        for student, person in self.people.items():
            rows.append([person["first"], person["last"], student, person["email"], ""])
        if not id_number:
            rows = [row[:2] + row[3:] for row in rows]
        return _write_table(rows)

    def hand_in(self, title, student_id, file_name, content, late=False):
        """Start a new attempt, which replaces the earlier one."""
        self.uploads[title][student_id] = Upload(file_name, content, late, self._now)

    def download(self, title, built=(2026, 10, 5, 12, 0, 0), *, layout="folders"):
        """The submissions zip, in no set order."""
        uploads = list(self.uploads[title].items())
        random.Random(title).shuffle(uploads)
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for student, upload in uploads:
                # Underscores in the person's name become spaces.
                name = _full_name(self.people[student]).replace("_", " ")
                prefix = f"{name}_{self.participant_ids[title][student]}_assignsubmission_file"
                # An entry's date is the download's, as before Moodle 5.
                archive.writestr(zipfile.ZipInfo(prefix + LAYOUTS[layout] + upload.name, built), upload.content)
        return buffer.getvalue()

    def worksheet(self, title):
        """The offline grading worksheet, with a row for every enrolled person."""
        rows = [[name.capitalize() for name in WORKSHEET_COLUMNS] if self.is_recent else WORKSHEET_COLUMNS]
        for student, person in self.people.items():
            upload = self.uploads[title].get(student)
            grade = self.grades[title].get(student)
            rows.append(
                [
                    f"Participant {self.participant_ids[title][student]}",
                    _full_name(person),
                    person["email"],
                    "Draft (not submitted)" if student in self.drafts else _status(upload),
                    "" if grade is None else f"{grade:.2f}",
                    f"{self.points[title]:.2f}",
                    "No" if student in self.locked[title] else "Yes",
                    _date_text(upload.time if upload else None),
                    _date_text(self._graded_at.get((title, student))),
                    self.comments[title].get(student, ""),
                ]
            )
        return _write_table(rows)

    def import_worksheet(self, title, content, *, override=False):
        """Upload a filled-in worksheet. `override` is the tick that allows changing more recent grades."""
        _, rows = _read_table(content, required=["Identifier", "Grade", "Last modified (grade)"])
        self._now += timedelta(minutes=5)
        students = {f"Participant {number}": student for student, number in self.participant_ids[title].items()}
        for row in rows:
            student = students.get(row["Identifier"])
            reason = self._reason_to_skip(title, student, row, override)
            if reason:
                self.ignored.append(f"The row of {row['Identifier']!r} is skipped: {reason}.")
                continue
            self._set_grade(title, student, float(row["Grade"]))
            # The comments column is optional.
            if row.get("Feedback comments"):
                self.comments[title][student] = row["Feedback comments"]
            elif "Feedback comments" in row:
                self.comments[title].pop(student, None)

    def import_gradebook(self, content, *, user_column, user_field, items, comments=None):
        """The gradebook's CSV import. Headers and their order are free, and columns not mapped are left out.

        `user_field` is "userid", "idnumber", "email" or "username".
        `items` maps columns of grades to assignments' titles, and `comments` does so for columns of feedback text.
        """
        comments = comments or {}
        header, rows = _read_table(content, required=[user_column, *items, *comments])
        for column, title in [*items.items(), *comments.items()]:
            if title not in self.points:
                raise ValueError(f"There is no grade item {title!r}.")
            if header.count(column) > 1:
                raise ValueError(f"Two columns are called {column!r}.")
        if len(set(items.values())) < len(items):
            raise ValueError("Each grade item takes one column.")
        # One unknown user, or one cell that is no number, aborts the whole import, so read it all first.
        students = [self._find_user(user_field, row[user_column]) for row in rows]
        grades = [{title: _read_grade(row[column]) for column, title in items.items()} for row in rows]
        self._now += timedelta(minutes=5)
        for student, row, row_grades in zip(students, rows, grades):
            for title, grade in row_grades.items():
                if student in self.locked[title]:
                    self.ignored.append(f"The grade of {student} in {title!r} is locked.")
                elif grade is not None:
                    self._set_grade(title, student, grade)
            for column, title in comments.items():
                if row[column]:
                    self.comments[title][student] = row[column]

    def import_feedback(self, title, zip_bytes):
        """Upload feedback files in a zip. A student without a submission can get one too."""
        students = {number: student for student, number in self.participant_ids[title].items()}
        for entry, content in _read_zip(zip_bytes):
            participant, name = _split_entry(entry)
            student = students.get(participant)
            upload = self.uploads[title].get(student)
            if student is None or not name:
                self.ignored.append(f"The entry {entry!r} names no file for a participant of {title!r}.")
            elif name.startswith((".", "~")) or entry.split("/")[-1].startswith((".", "~")):
                self.ignored.append(f"The entry {entry!r} is skipped: its name starts with a dot or a tilde.")
            elif upload and upload.content == content:
                self.ignored.append(f"The entry {entry!r} is identical to the submitted file.")
            else:
                # Any name and type will do, and the name is kept. A second upload replaces the first.
                self.feedback[title][student] = (name, content)

    def _reason_to_skip(self, title, student, row, override):
        """Why a row of the worksheet is skipped, or None."""
        cell = row["Grade"].strip()
        if student is None:
            return "it is no participant of this assignment"
        if not cell:
            return "the grade is empty"
        if not NUMBER.fullmatch(cell):
            return "the grade is no number"
        if self.is_recent and not float(cell):
            return "a grade of 0 is not saved"
        if float(cell) == self.grades[title].get(student):
            return "the grade is unchanged"
        if not 0 <= float(cell) <= self.points[title]:
            return "the grade is out of range"
        if student in self.locked[title]:
            return "the grade is locked"
        graded_at = self._graded_at.get((title, student), datetime.min)
        if not override and graded_at - _read_date(row["Last modified (grade)"]) > timedelta(seconds=60):
            return "Moodle's grade is newer than the row"
        return None

    def _find_user(self, field, value):
        matches = []
        for student, person in self.people.items():
            fields = {
                "userid": self.user_ids[student],
                "idnumber": str(student),
                "email": person["email"],
                "username": person["email"].split("@")[0],
            }
            if value and fields[field] == value:
                matches.append(student)
        if len(matches) != 1:
            raise ValueError(f"No one user has the {field} {value!r}.")
        return matches[0]

    def _set_grade(self, title, student, grade):
        self.grades[title][student] = grade
        self._graded_at[title, student] = self._now


def _full_name(person):
    return f"{person['first']} {person['last']}"


def _status(upload):
    if upload is None:
        return "No submission"
    return "Submitted for grading - 2 hours 5 mins late" if upload.late else "Submitted for grading"


def _date_text(time):
    return "-" if time is None else f"{time:%A}, {time.day} {time:%B %Y}, {time.hour % 12 or 12}:{time:%M %p}"


def _read_date(text):
    """A row without a readable date counts as older than any grade."""
    try:
        return datetime.strptime(text, "%A, %d %B %Y, %I:%M %p")
    except ValueError:
        return datetime.min


def _read_grade(cell):
    """In the gradebook's import a grade is a number, and empty or "-" is no grade."""
    if cell.strip() in ("", "-"):
        return None
    if not NUMBER.fullmatch(cell.strip()):
        raise ValueError(f"The grade {cell!r} is no number.")
    return float(cell)


def _split_entry(entry):
    """The participant id in some part of a feedback file's path, and the name that follows it."""
    parts = entry.split("/")
    for index, part in enumerate(parts):
        if match := FEEDBACK_PART.fullmatch(part):
            rest = [match["name"], *parts[index + 1 :]]
            return match["participant"], "/".join(filter(None, rest))
    return None, ""


def _write_table(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def _read_table(content, required):
    """The header and the rows of a file in UTF-8 with commas. Any other encoding raises a ValueError too."""
    header, *rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))) or [[]]
    for column in required:
        if column not in header:
            raise ValueError(f"The column {column!r} is missing.")
    rows = [row for row in rows if row]
    if any(len(row) != len(header) for row in rows):
        raise ValueError("A row has more or fewer cells than the header.")
    return header, [dict(zip(header, row)) for row in rows]


def _read_zip(zip_bytes):
    try:
        with zipfile.ZipFile(io.BytesIO(zip_bytes)) as archive:
            return [(entry.filename, archive.read(entry)) for entry in archive.infolist() if not entry.is_dir()]
    except zipfile.BadZipFile as error:
        raise ValueError("The file is not a zip.") from error
