"""The stand-ins for Canvas and Moodle take a right file, and refuse or skip each kind of wrong one."""

import io
import zipfile

import pytest

from .canvas import Canvas
from .moodle import Moodle

PEOPLE = [
    {"id": "s001", "first": "Ada", "last": "O'Neil", "email": "ada@example.edu"},
    {"id": "s002", "first": "Bo_Yi", "last": "Müller", "email": "bo@example.edu"},
]
CANVAS_HEADER = "Student,ID,SIS User ID,SIS Login ID,Section"
SHEET_HEADER = "Identifier,Grade,Last modified (grade)"
BY_EMAIL = {"user_column": "Who", "user_field": "email", "items": {"Mark": "Paper"}}


def course(platform):
    """Two assignments and two students, of whom the first has handed in the first."""
    site = platform(PEOPLE)
    site.add_assignment("Paper", 20)
    site.add_assignment("Bounds", 10)
    site.hand_in("Paper", "s001", "set.ipynb", b"work")
    return site


@pytest.fixture
def canvas():
    return course(Canvas)


@pytest.fixture
def moodle():
    return course(Moodle)


def table(*lines):
    return "\n".join(lines).encode()


def zipped(name, content=b"notes"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


def names(zip_bytes):
    return sorted(zipfile.ZipFile(io.BytesIO(zip_bytes)).namelist())


def numbered(moodle, text):
    """Fill in the participant ids: both students' in Paper, and the first student's in the other assignment."""
    ids = moodle.participant_ids
    return text.format(ada=ids["Paper"]["s001"], bo=ids["Paper"]["s002"], other=ids["Bounds"]["s001"])


@pytest.mark.parametrize("platform", [Canvas, Moodle])
def test_entries_are_dated_when_the_zip_was_built(platform):
    built = (2027, 1, 2, 3, 4, 6)
    (entry,) = zipfile.ZipFile(io.BytesIO(course(platform).download("Paper", built))).infolist()
    assert entry.date_time == built


@pytest.mark.parametrize("platform", [Canvas, Moodle])
def test_feedback_must_be_a_zip(platform):
    with pytest.raises(ValueError, match="not a zip"):
        course(platform).import_feedback("Paper", b"notes")


def test_canvas_roster(canvas):
    lines = canvas.roster(split_names=True, manual_posting=True, separator=";").decode().splitlines()
    assert lines[0].startswith("LastName;FirstName;ID;SIS User ID;SIS Login ID;Section;Paper (501);Bounds (502);")
    assert lines[1].startswith(";;;;;;Manual Posting (scores hidden from instructors);")
    assert lines[2].startswith("    Points Possible;;;;;;20,00;10,00;")
    assert lines[3].startswith("O'Neil;Ada;101;s001;ada@example.edu;")
    assert lines[-1].startswith("Student;Test;103;;")


def test_canvas_zip_holds_the_current_attempts(canvas):
    canvas.hand_in("Paper", "s001", "set.ipynb", b"more work", late=True)
    canvas.hand_in("Paper", "s002", "set.ipynb", b"work")
    assert names(canvas.download("Paper")) == ["müllerbo_yi_102_9003_set.ipynb", "oneilada_LATE_101_9002_set-1.ipynb"]


@pytest.mark.parametrize(
    "options", [{}, {"separator": ";"}, {"sis_ids": False}, {"bom": True}, {"split_names": True}], ids=str
)
def test_canvas_takes_its_own_export(canvas, options):
    canvas.grades["Paper"] = {"s001": 17.5, "s002": "EX"}
    fresh = course(Canvas)
    fresh.import_grades(canvas.roster(**options), split_names=True)
    assert fresh.grades == canvas.grades
    assert not fresh.ignored


@pytest.mark.parametrize("who", [",101,s002,", ",,s001,bo@example.edu", ",,,ada@example.edu", '"O\'Neil, Ada",,,'])
def test_canvas_matches_by_id_then_sis_id_then_login_then_name(canvas, who):
    canvas.import_grades(table(f"{CANVAS_HEADER},Paper", "Points Possible,,,,,25", f"{who},,17.5"))
    assert canvas.grades["Paper"] == {"s001": 17.5}
    assert canvas.points["Paper"] == 25


def test_canvas_matches_a_column_by_id_before_title(canvas):
    canvas.import_grades(table("Student,ID,Section,Paper (502)", ",101,,7"))
    assert canvas.grades == {"Paper": {}, "Bounds": {"s001": 7}}


@pytest.mark.parametrize(
    "header",
    [
        "",
        "Student,ID,Section",
        "student,ID,Section,Paper",
        "Student,id,Section,Paper",
        "LastName,FirstName,ID,Section,Paper",
        "Student,ID,SIS User ID,Section,Paper",
        "Student,ID,SIS User ID,SIS Login ID,Paper",
        "Student,ID,Email,Section,Paper",
        "Student\tID\tSection\tPaper",
    ],
)
def test_canvas_refuses_a_wrong_header(canvas, header):
    with pytest.raises(ValueError, match="Invalid header row"):
        canvas.import_grades(table(header))


@pytest.mark.parametrize(
    ("column", "row", "reason"),
    [
        ("Notes", ",101,,,,7", "new assignment"),
        ("paper", ",101,,,,7", "new assignment"),
        ("Paper", ",s001,,,,7", "no one student"),
        ("Paper", ",101,,,,nan", "no number"),
    ],
)
def test_canvas_skips_wrong_columns_rows_and_scores(canvas, column, row, reason):
    canvas.import_grades(table(f"{CANVAS_HEADER},{column}", row))
    (sentence,) = canvas.ignored
    assert reason in sentence
    assert not canvas.grades["Paper"]


@pytest.mark.parametrize("anonymous", [False, True])
def test_canvas_shows_feedback_under_the_name_of_the_students_file(canvas, anonymous):
    canvas.hand_in("Paper", "s002", "set_2.ipynb", b"work", late=True)
    for name in names(canvas.download("Paper", anonymous=anonymous)):
        canvas.import_feedback("Paper", zipped(f"out_1_2_3/{name}.html"))
    assert canvas.feedback["Paper"] == {"s001": ("set.ipynb", b"notes"), "s002": ("set_2.ipynb", b"notes")}


@pytest.mark.parametrize(
    "name",
    [
        "a_101_9001_set.ipynb",  # an earlier attempt
        "a_101_9003_set.ipynb",  # another assignment's file
        "a_102_9002_set.ipynb",  # another student's file
        "a_s001_9002_set.ipynb",
        "a_101_set.ipynb",
        "7_a_101_9002_set.ipynb",
        "a_101_9002_set/feedback.html",
        "a_101_9002_linked.ipynb",
        "anon_wrong_9002_set.ipynb",
    ],
)
def test_canvas_skips_wrong_feedback_entries(canvas, name):
    canvas.hand_in("Paper", "s001", "set.ipynb", b"more work")
    canvas.hand_in("Bounds", "s001", "set.ipynb", b"other work")
    canvas.import_feedback("Paper", zipped(name))
    assert len(canvas.ignored) == 1
    assert not canvas.feedback["Paper"]


def test_moodle_roster(moodle):
    assert b"Ada,O'Neil,s001,ada@example.edu,\n" in moodle.roster()
    assert b"Ada,O'Neil,ada@example.edu,\n" in moodle.roster(id_number=False)


@pytest.mark.parametrize(("layout", "joint"), [("folders", "/"), ("old folders", "_/"), ("flat", "_")])
def test_moodle_takes_feedback_in_each_layout_of_its_zip(moodle, layout, joint):
    moodle.hand_in("Paper", "s002", "my_set.ipynb", b"work")
    name = numbered(moodle, "Bo Yi Müller_{bo}_assignsubmission_file") + joint + "my_set.ipynb"
    assert name in names(moodle.download("Paper", layout=layout))
    moodle.import_feedback("Paper", zipped(name))
    assert moodle.feedback["Paper"] == {"s002": ("my_set.ipynb", b"notes")}


def test_moodle_replaces_feedback_and_needs_no_submission(moodle):
    name = numbered(moodle, "out/x_{bo}_assignfeedback_file/feedback.html")
    moodle.import_feedback("Paper", zipped(name, b"first"))
    moodle.import_feedback("Paper", zipped(name, b"second"))
    assert moodle.feedback["Paper"] == {"s002": ("feedback.html", b"second")}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("feedback.html", b"notes"),
        ("A_B_{ada}_assignsubmission_file/feedback.html", b"notes"),
        ("A_{other}_assignsubmission_file/feedback.html", b"notes"),
        ("A_{ada}_assignsubmission_file.html", b"notes"),
        ("A_{ada}_assignsubmission_file/.feedback.html", b"notes"),
        ("~A_{ada}_assignsubmission_file_feedback.html", b"notes"),
        ("A_{ada}_assignsubmission_file/set.ipynb", b"work"),
    ],
)
def test_moodle_skips_wrong_feedback_entries(moodle, name, content):
    moodle.import_feedback("Paper", zipped(numbered(moodle, name), content))
    assert len(moodle.ignored) == 1
    assert not moodle.feedback["Paper"]


def test_moodle_takes_its_worksheet_filled_in(moodle):
    moodle.hand_in("Paper", "s001", "set.ipynb", b"work", late=True)
    sheet = moodle.worksheet("Paper").replace(b"late,,20.00", b"late,17.5,20.00").replace(b"-,\n", b"-,Good\n")
    moodle.import_worksheet("Paper", sheet)
    assert moodle.grades["Paper"] == {"s001": 17.5}
    assert moodle.comments["Paper"] == {"s001": "Good"}
    moodle.import_worksheet("Paper", moodle.worksheet("Paper").replace(b"17.50", b"18"))
    assert moodle.grades["Paper"] == {"s001": 18}
    moodle.import_worksheet("Paper", sheet, override=True)
    assert moodle.grades["Paper"] == {"s001": 17.5}


@pytest.mark.parametrize(
    "content",
    [
        b"",
        table("Identifier,Grade"),
        table(SHEET_HEADER.replace(",", ";")),
        table(SHEET_HEADER, "Participant 4711,17,5,-"),
        SHEET_HEADER.encode("utf-16"),
    ],
)
def test_moodle_refuses_a_wrong_worksheet(moodle, content):
    with pytest.raises(ValueError):
        moodle.import_worksheet("Paper", content)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("{ada},7,-", "no participant"),
        ("Participant {other},7,-", "no participant"),
        ("Participant {ada},,-", "empty"),
        ("Participant {ada},EX,-", "no number"),
        ("Participant {ada},5.00,-", "unchanged"),
        ("Participant {ada},20.5,-", "out of range"),
        ("Participant {ada},-1,-", "out of range"),
        ("Participant {bo},7,-", "locked"),
        ("Participant {ada},7,-", "newer"),
        ('Participant {ada},7,"Monday, 5 October 2026, 9:03 AM"', "newer"),
    ],
)
def test_moodle_skips_wrong_worksheet_rows(moodle, row, reason):
    moodle.import_gradebook(table("Who,Mark", "ada@example.edu,5"), **BY_EMAIL)
    moodle.locked["Paper"].add("s002")
    moodle.import_worksheet("Paper", table(SHEET_HEADER, numbered(moodle, row)))
    (sentence,) = moodle.ignored
    assert reason in sentence
    assert moodle.grades["Paper"] == {"s001": 5}


@pytest.mark.parametrize(
    ("field", "who"), [("userid", "31"), ("idnumber", "s001"), ("email", "ada@example.edu"), ("username", "ada")]
)
def test_moodle_gradebook_takes_mapped_columns(moodle, field, who):
    content = table("A,Other,Who,B,Note", f"17.5,x,{who},-,Good")
    items = {"A": "Paper", "B": "Bounds"}
    moodle.import_gradebook(content, user_column="Who", user_field=field, items=items, comments={"Note": "Paper"})
    assert moodle.grades == {"Paper": {"s001": 17.5}, "Bounds": {}}
    assert moodle.comments["Paper"] == {"s001": "Good"}


@pytest.mark.parametrize("row", ["nobody@example.edu,7", ",7", "bo@example.edu,EX", 'bo@example.edu,"7,5"'])
def test_moodle_gradebook_aborts_on_one_wrong_row(moodle, row):
    with pytest.raises(ValueError):
        moodle.import_gradebook(table("Who,Mark", "ada@example.edu,5", row), **BY_EMAIL)
    assert not moodle.grades["Paper"]


@pytest.mark.parametrize("items", [{"A": "Paper", "B": "Paper"}, {"C": "Paper"}, {"A": "Unknown"}])
def test_moodle_gradebook_refuses_a_wrong_mapping(moodle, items):
    with pytest.raises(ValueError):
        moodle.import_gradebook(table("Who,A,B", "s001,5,6"), user_column="Who", user_field="idnumber", items=items)
