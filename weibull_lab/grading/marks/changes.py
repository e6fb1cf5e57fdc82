"""The note in marks.csv on an answer that changed after it was marked."""

import re

from ..sheets import number_in
from .sheet import Row, same_text

LONGEST_ANSWER = 30_000  # a spreadsheet cell holds 32,767 characters
NO_ANSWER = "(no answer)"
FLAG = "[CHANGED since you gave it {} points. Change the points, or delete this note.] "
FLAGGED = re.compile(r"\[CHANGED since you gave it (.*?) points[^\]]*\]\s*")


def as_in_sheet(answer: str) -> str:
    return answer[:LONGEST_ANSWER].replace("\0", "")


def unflagged(cell: str) -> str:
    flag = FLAGGED.match(cell)
    return cell[flag.end() :] if flag else cell


def refresh_answer(row: Row, answer: str | None, points: float | None, marked: str) -> bool:
    """Put the present answer in the row, and say whether its points were given to another.

    `marked` is the answer that these points were last counted for, if that is known.
    """
    flag, shown = FLAGGED.match(row["answer"]), unflagged(row["answer"])
    changed = flag is not None and points is not None and number_in(flag[1]) == points
    if answer is not None and not same_text(shown, answer or NO_ANSWER) and (shown or answer):
        changed = points is not None and bool(shown)
        shown = answer or NO_ANSWER
    if marked and answer and same_text(marked, answer):
        changed = False
    row["answer"] = (FLAG.format(f"{points:g}") if changed else "") + shown
    return changed
