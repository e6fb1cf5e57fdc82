"""What a column of states says of each row."""

import re
from collections import Counter
from collections.abc import Collection
from enum import IntEnum

import numpy as np

from ...core.data.life_data import Array
from ...core.errors import DataError, Note
from .cells import MISSING, Cell, flag, listed, shown
from .dates import is_date
from .grid import FoundTable
from .marks import SIGNS
from .questions import ask
from .remarks import denies, sounds_unfailed
from .words import FAILED, INTERVAL, LEFT, SUSPENDED, bare_words, meaning, names_reason, one_means


class State(IntEnum):
    FAILED = 0
    SUSPENDED = 1
    LEFT = 2  # failed at some time before
    INTERVAL = 3


Key = dict[str, State]  # for each word, as `flag` spells it
_USUAL: Key = {
    word: state for state, words in zip(State, (FAILED, SUSPENDED, LEFT, INTERVAL), strict=True) for word in words
}
NO_DATE = {*map(flag, MISSING), "nat", "active"}
_SIGN = r"\s*(?:->|=>|[=:→–-]|\bif\b|\bfor\b|\bis\b|\bmeans\b|\s)\s*"
_CODE = r"(?<![\w.])(-?\d|[A-Za-z]\b|yes\b|no\b|true\b|false\b)"


def states_of(table: FoundTable, index: int, failed: Collection[str] | None) -> Array:
    """`failed` holds the reader's words for a failure, as `flag` spells them."""
    cells = table.column(index)
    words = {cell: "a date" if is_date(cell) else flag(cell) for cell in dict.fromkeys(cells)}
    key = _usual_key(table, index, set(words.values())) if failed is None else _given_key(table, index, words, failed)
    for cell, word in words.items():
        if word not in key:
            raise _unknown(table, index, cells.index(cell), key, failed is not None)
    _tell(table, index, words, key)
    return np.array([key[words[cell]] for cell in cells])


def _tell(table: FoundTable, index: int, words: dict[Cell, str], key: Key) -> None:
    for state, kind in zip(State, ("failed", "suspended", "failed before their time", "failed in an interval")):
        seen = [cell for cell, word in words.items() if key[word] is state]
        if seen:
            table.key_used.append(f"Read as {kind}: {listed(seen, 30)}.")
        assumed = [cell for cell in seen if _USUAL.get(words[cell]) is not state]
        if state is State.SUSPENDED and len(assumed) > 1 < len({words[cell] for cell in assumed}):
            cause = f"In column {table.key(index)!r}, these were read as suspended: {listed(assumed, 10)}."
            table.notes.append(Note(cause, "If one means a failure, add it to failed=."))
        if state is State.LEFT and "l" in {words[cell] for cell in seen}:
            cause = f"In column {table.key(index)!r}, L was read as left-censored: failed at some time before."
            table.notes.append(Note(cause, "If it means a failure at that time, list it in failed=."))


def _usual_key(table: FoundTable, index: int, words: set[str]) -> Key:
    header = table.header[index]
    if "a date" in words:
        return _USUAL | dict.fromkeys(NO_DATE, State.SUSPENDED) | {"a date": State.FAILED}
    if meaning(header) == "mode" and not names_reason(header) and any(len(word) > 2 for word in words & SUSPENDED):
        modes = [word for word in words if word not in MISSING and not sounds_unfailed(word)]
        return dict.fromkeys(modes, State.FAILED) | {word: _USUAL[word] for word in words & (SUSPENDED | FAILED)}
    if stated := _legend(header):
        return _USUAL | stated
    one = one_means(header)
    if one is None:
        return _USUAL
    yes, no = (State.FAILED, State.SUSPENDED) if one == "failed" else (State.SUSPENDED, State.FAILED)
    if any(_legend(text).get("1", yes) is not yes for text in table.asides):  # a title or a footnote disagrees
        return _USUAL
    return _USUAL | {"1": yes, "0": no} | ({"t": yes, "f": no} if "t" in words else {})  # R writes T and F


def _legend(text: str) -> Key:
    """The codes of `Status (1 = failed)`, `1: failed, 0: censored` or `failed = 1`."""
    stated: Key = {}
    for part in re.split(r"[,;/|()\[\]]|(?<=[a-z]) (?=\d ?[=:])", text[:200]):
        before = re.search(rf"{_CODE}{_SIGN}([^\W\d][\w -]+)$", part.strip(), re.IGNORECASE)
        after = re.search(rf"([^\W\d][\w -]+?) ?[=:] ?{_CODE}$", part.strip(), re.IGNORECASE)
        for code, said in [*([before.groups()] if before else []), *([after.groups()[::-1]] if after else [])]:
            is_plain = code.lstrip("-").isdigit() or re.search("[=:]", part)  # not "no failure"
            if is_plain and (state := _USUAL.get(bare_words(said))) is not None:
                stated[flag(code)] = state
    if len(stated) == 1 and (code := next(iter(stated))) in ("0", "1") and stated[code] <= State.SUSPENDED:
        stated[str(1 - int(code))] = State(1 - stated[code])
    return stated


def _given_key(table: FoundTable, index: int, words: dict[Cell, str], failed: Collection[str]) -> Key:
    rest = [word for word in dict.fromkeys(words.values()) if word not in failed]
    flags = {*rest, *failed} <= {"0", "1"} or {*rest, *failed} <= FAILED | SUSPENDED
    if len(rest) == len(set(words.values())) and not (flags and len(rest) == 1):
        found = [shown(cell)[:40] for cell in list(words)[:10]]
        raise DataError(f"failed= matches nothing in column {table.key(index)!r}, which holds {found}.")
    if len(rest) > 1:
        coded = all(word.lstrip("-").isdigit() for word in failed)
        if coded:  # a third code is a slip, or another kind of censoring
            rest = sorted((word for word in rest if word.isdigit()), key=lambda word: word not in "01")[:1]
        rest = [word for word in rest if word not in MISSING]
    inexact = {word: _USUAL[word] for word in LEFT | INTERVAL if len(word) > 2 or word not in failed}
    rest = [word for word in rest if word not in FAILED or (word == "f" and "t" in failed)]
    return dict.fromkeys(rest, State.SUSPENDED) | dict.fromkeys(failed, State.FAILED) | inexact


def _unknown(table: FoundTable, index: int, row: int, key: Key, given: bool) -> DataError:
    cells = table.column(index)
    word, where = flag(cells[row]), table.cell(row, index)
    if word == "" and (given or all(flag(cell) in key for cell in set(cells) - {""})):
        why = "does not say whether the unit failed."
        advice = "Fill it in, or list the failed states in failed= ('' for a blank)"
        if not given and len({key.get(flag(cell)) for cell in set(cells)}) == 2:  # only one state is ever marked
            return ask(f"{where} {why}", {"failed": _unmarked_failures(cells, key)}, lead=f"{advice}:")
        return table.bad_cell(row, index, why, f"{advice}.")
    if given:
        why = "is not in failed=, and is not clearly a suspension."
        return table.bad_cell(row, index, why, "Correct it, or add it to failed=.")
    if word.lstrip("-").isdigit():
        return _which_code(table, index, where)
    answers = ({"failed": words} for words in _likely_failures(cells, key))
    lead = "Write F or S, or list the states that mean failed ('' for a blank):"
    return ask(f"{where} is not a known state.", *answers, lead=lead)


def _which_code(table: FoundTable, index: int, where: str) -> DataError:
    codes = sorted({int(word) for word in map(flag, set(table.column(index))) if re.fullmatch(r"-?\d{1,9}", word)})
    more = "If the column counts units, give it the role 'count' in columns=."
    likely: list[int] | list[list[int]]
    if set(codes) <= {0, 1}:
        words = bare_words(table.header[index])
        is_told = any(_legend(text).get("0") is State.FAILED for text in table.asides)
        is_denied = denies(words) or re.search(r"free|without|surviv|\b(ok|pass)", words)
        likely = [0, 1] if is_told or is_denied else [1, 0]
    elif len(codes) < 3:
        likely = sorted(codes, key=lambda code: (code < 1, -code))  # R has 2 for a death
    else:  # one code for a suspension, and one for each mode
        likely = [[code for code in codes[:30] if code != other] for other in sorted(codes, key=abs)[:2]]
        more = f"Or explain the codes in the header, as in 'State (0 = failed, 1 = suspended, -1 = left)'. {more}"
    cause = f"{where} is a code, and tools disagree on whether 1 means failed."
    return ask(cause, *({"failed": code} for code in likely), lead="Say which value does:", more=more)


def _unmarked_failures(cells: list[Cell], key: Key) -> list[str]:
    """Where only one state is written, an empty cell is the other."""
    return [shown(cell) for cell in dict.fromkeys(cells) if key.get(flag(cell)) is State.FAILED] or [""]


def _likely_failures(cells: list[Cell], key: Key) -> list[list[str]]:
    """Lists of the words that may mean failed: all that do not sound like survival, then fewer, then every one."""
    common = [shown(cell) for cell, _ in Counter(cells).most_common(30)]
    known = [text for text in common if key.get(flag(text)) is State.FAILED]
    unknown = [text for text in common if flag(text) not in key]
    blanks = [text for text in unknown if flag(text) in NO_DATE]
    alive = [text for text in unknown if sounds_unfailed(flag(text)) and text not in blanks]
    denials = [text for text in unknown if denies(flag(text)) and text not in alive]  # no leak, but also no output
    others = [text for text in unknown if text not in blanks + alive + denials]
    is_marked = bool(alive) or any(key.get(flag(text)) is State.SUSPENDED for text in common)
    choices = [known + others + blanks] if is_marked and blanks and not known else []
    if others and set(others) <= set(SIGNS.values()):  # a star usually marks a suspension
        choices.append(known + blanks)
    if is_marked or blanks or denials:
        choices += [known + others, known + others + denials]
    choices += [known, known + blanks]
    if len(others) > 2:  # several modes, and one word for the survivors
        choices += [known + [text for text in others if text != survivor] for survivor in others[:4]]
    else:
        choices += [known + [text] for text in others + denials]
    choices.append(known + unknown)
    return [choice for place, choice in enumerate(choices) if choice and choice not in choices[:place]][:5]
