"""What a platform's file names say about who handed a file in."""

import re
import unicodedata
from dataclasses import dataclass

CANVAS = re.compile(r"(?:(?P<name>.*?)_)??(?P<late>LATE_)?(?P<user>\d+|anon_[A-Za-z0-9]+)_(?P<attachment>\d+)_(?=.)")
MOODLE = re.compile(r"(?P<name>.+?)_(?P<user>\d+)_assignsubmission_(file|onlinetext)(_|$)")


@dataclass(frozen=True)
class Sender:
    platform: str
    name: str  # empty if the marking is anonymous
    user: str  # Canvas's number for the student, or Moodle's for the student in this one assignment
    download: str  # the zip or folder that the file came in
    part: str  # the file or folder whose name says all this
    prefix: str = ""  # of that name: Canvas needs it back
    attachment: int = 0  # Canvas counts up with every upload
    is_late: bool = False

    @property
    def is_in_zip(self) -> bool:
        return ".zip/" in self.download.lower() + "/"


def sender_of(path: str) -> Sender | None:
    """The outermost name decides, since students choose the names inside their own zips."""
    parts = path.split("/")
    found = [
        sender for at in range(len(parts)) if (sender := _sender("/".join(parts[:at]), parts[at], parts[at + 1 :]))
    ]
    # Directly in submitted/, a name such as week_1_2_all.zip may be the instructor's own.
    if len(found) > 1 and not found[0].download and found[0].platform == "canvas" and found[0].attachment < 100:
        return found[1]
    return found[0] if found else None


def _is_one_word(text: str) -> bool:
    """By Canvas's rule. Python's \\w lacks the joiners, and the marks that Thai and Devanagari vowels are."""
    return bool(text) and all(unicodedata.category(letter).startswith(("L", "M", "N", "Pc", "Cf")) for letter in text)


def _sender(download: str, part: str, inside: list[str]) -> Sender | None:
    if found := MOODLE.match(part):
        return Sender("moodle", re.sub("^Participant$", "", found["name"]), found["user"], download, part)
    found = CANVAS.match(part)
    if not found or (inside and not part.lower().endswith(".zip")):  # Canvas makes no folders
        return None
    is_anonymous = found["user"].startswith("anon")
    if not is_anonymous and not _is_one_word(found["name"] or ""):
        return None
    if re.fullmatch(r"(19|20)\d\d", found["user"]) and int(found["attachment"]) <= 31:  # a date
        return None
    name = "" if is_anonymous else found["name"]
    return Sender(
        "canvas", name, found["user"], download, part, found[0], int(found["attachment"]), bool(found["late"])
    )
