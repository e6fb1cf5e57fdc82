"""Reading marks.csv as spreadsheets save it."""

import csv
import io
import re
import unicodedata

from ..course.folder import Course
from ..course.sheets import Sheet, number_in, sheet_file_text, sheet_in

NAME = "marks.csv"
COLUMNS = ["id", "problem", "answer", "points", "comment", "to settle", "edition"]
NEEDED = {"id", "problem", "points"}
SQUASHED = re.compile(r'"?id,problem,answer,points,comment(,to settle,edition)?"?;')
ROW_START = re.compile(r"[^,\s]+,[^,/]+/[^,]+,")

Row = dict[str, str]


def read_marks(course: Course) -> Sheet:
    path = course.folder / NAME
    if not path.exists() or not path.stat().st_size:
        return Sheet(COLUMNS, {}, course.separator)
    text = sheet_file_text(path, path.read_bytes())
    if squashed := SQUASHED.match(text):
        return _unsquashed(text, has_editions=bool(squashed[1]))
    sheet = sheet_in(text, path, lambda row: {cell.lower() for cell in row} >= NEEDED, "id, problem and points")
    header = [name.lower() if name.lower() in COLUMNS else name for name in sheet.header]
    rows = {at: dict.fromkeys(COLUMNS, "") | dict(zip(header, row.values())) for at, row in sheet.rows.items()}
    return Sheet(header + [name for name in COLUMNS if name not in header], rows, sheet.separator)


def _unsquashed(text: str, *, has_editions: bool) -> Sheet:
    """A spreadsheet that expects semicolons shows each line in its first column, and points get typed beside it."""
    groups: list[list[list[str]]] = []  # an answer's paragraphs became rows of their own
    for cells in list(csv.reader(io.StringIO(text, newline=None), delimiter=";"))[1:]:
        if not groups or (cells and ROW_START.match(cells[0])):
            groups.append([])
        groups[-1].append(cells)
    rows = [_unsquashed_row(group, has_editions) for group in groups]
    numbered = {at: row for at, row in enumerate(rows, start=2) if any(row.values())}
    return Sheet(COLUMNS, numbered, ";", is_repaired=True)


def _unsquashed_row(group: list[list[str]], has_editions: bool) -> Row:
    lines = []
    typed: list[str] = []
    for cells in group:
        numbers = [at for at, cell in enumerate(cells) if at and number_in(cell) is not None]
        end = numbers[0] if numbers else len(cells)
        lines.append(";".join(cells[:end]).rstrip(";"))
        typed += filter(None, cells[end:])
    values = next(csv.reader(io.StringIO("\n".join(lines))), [])
    row = dict.fromkeys(COLUMNS, "")
    if has_editions and len(values) >= len(COLUMNS):
        row["edition"], row["to settle"] = values.pop(), values.pop()
    row |= dict(zip(COLUMNS[:4], values))
    row["comment"] = ",".join(values[4:]).strip(";")  # one that was typed into the line may hold commas
    if typed:
        row["points"] = typed[0]
        row["comment"] = " ".join(typed[1:]) or row["comment"]
    return row


def clean_text(value: object) -> str:
    """As a CSV can hold it."""
    return str(value).encode(errors="replace").decode().replace("\0", "").strip()


def same_text(saved: str, text: str) -> bool:
    """Equal but for what saving does: it changes line ends, and a code page turns β into ? or ß."""
    old, new = (" ".join(unicodedata.normalize("NFC", each).split()).lstrip("'") for each in (saved, text))
    if len(old) != len(new):
        new = re.sub("[\U00010000-\U0010ffff]", "\ufffd\ufffd", new)  # Windows counts an emoji as two
    return len(old) == len(new) and all(a == b or _may_become(b, a) for a, b in zip(old, new))


def _may_become(letter: str, saved: str) -> bool:
    is_lost = not letter.encode("cp1252", "ignore")
    return saved == "\ufffd" or (is_lost and bool(saved.encode("cp1252", "ignore")))
