"""The note in marks.csv on an answer, or on the code behind a step, that changed after it was marked."""

import re

from ..sheets import number_in
from .edits import digest_of
from .sheet import Row, same_text

LONGEST_ANSWER = 30_000  # a spreadsheet cell holds 32,767 characters
NO_ANSWER = "(no answer)"
NO_FILE = "(no file)"
EARLIER = "(earlier work)"  # that a page showed, and of which only a digest is known
STAMP = "(for the code {}; leave this here)"
STAMPED = re.compile(r"\(for the code \w+; leave this here\)")
FLAGGED = re.compile(r"\[CHANGED since you gave it (.*?) point[^\]]*\]\s*")


def flag_for(points: str, *, is_step: bool = False) -> str:
    advice = "Change the points, or delete this note."
    if is_step:
        advice = "Change the points, type - there to let the check decide, or delete only what is in square brackets."
    return f"[CHANGED since you gave it {points} {'point' if points == '1' else 'points'}. {advice}] "


def as_in_sheet(answer: str) -> str:
    return answer[:LONGEST_ANSWER].replace("\0", "")


def stamp_of(code: list[str]) -> str:
    return STAMP.format(digest_of("\n".join(cell.strip() for cell in code)))


def unflagged(cell: str) -> str:
    flag = FLAGGED.match(cell)
    return cell[flag.end() :] if flag else cell


def _is_flagged(cell: str, points: float | None) -> bool:
    """Other points than the note names were given since, and so to the present work."""
    flag = FLAGGED.match(cell)
    return flag is not None and points is not None and number_in(flag[1]) == points


def refresh_answer(row: Row, answer: str | None, points: float | None, marked: str) -> bool:
    """Put the present answer in the row, and say whether its points were given to another.

    `marked` is the answer that these points were last counted for, if that is known.
    """
    shown = unflagged(row["answer"]) or marked  # the column may have been cleared
    changed = _is_flagged(row["answer"], points)
    if answer is not None and not same_text(shown, answer or NO_ANSWER) and (shown or answer):
        changed = points is not None and bool(shown)
        shown = answer or NO_ANSWER
    if marked and answer and same_text(marked, answer):
        changed = False
    row["answer"] = (flag_for(f"{points:g}") if changed else "") + shown
    return changed


def refresh_stamp(row: Row, stamp: str | None, points: float | None, marked: str) -> bool:
    """The same for an overruled step. Its row is the instructor's own, and is left alone until the code changes."""
    if stamp is None:
        return False
    flag, shown = FLAGGED.match(row["answer"]), STAMPED.search(row["answer"])
    is_flagged = _is_flagged(row["answer"], points)
    given_for = shown[0] if shown else marked
    changed = points is not None and marked != stamp and (is_flagged or given_for not in ("", stamp))
    if changed or flag or shown:
        own_text = STAMPED.sub("", unflagged(row["answer"])).replace(NO_FILE, "").replace(EARLIER, "").strip()
        row["answer"] = (flag_for(f"{points:g}", is_step=True) if changed else "") + f"{stamp} {own_text}".strip()
    return changed
