"""Which rows of a state column are failures."""

import re
from collections.abc import Collection

import numpy as np

from ...core.errors import DataError
from ...core.life_data import Array
from .cells import MISSING, Cell, flag, listed, shown
from .table import FoundTable
from .words import FAILED, INEXACT, SUSPENDED, meaning


def failed_rows(table: FoundTable, index: int, failed: Collection[str] | None, intervals: bool) -> Array:
    """`failed` holds the reader's words for a failure, as `flag` spells them."""
    cells = table.column(index)
    words = {cell: flag(cell) for cell in dict.fromkeys(cells)}
    failures = FAILED | INEXACT if intervals else FAILED
    if failed is None:
        key = _usual_key(table.header[index], set(words.values()), failures)
    else:
        key = _given_key(table, index, words, failed, failures)
    for cell, word in words.items():
        if word not in key:
            raise table.bad_cell(cells.index(cell), index, _why(word, failed is not None))
    for state, kind in ((True, "failed"), (False, "suspended")):
        if seen := [cell for cell, word in words.items() if key[word] is state]:
            table.notes.append(f"Read as {kind}: {listed(seen, 30)}.")
    return np.array([key[words[cell]] for cell in cells])


def _usual_key(header: str, words: set[str], failures: Collection[str]) -> dict[str, bool]:
    key = dict.fromkeys(failures, True) | dict.fromkeys(SUSPENDED, False)
    legend = {flag(code): flag(word) for code, word in re.findall(r"(\w+) ?= ?(\w+)", header[:200])}
    if legend:  # Status (1 = failed)
        stated = {code: key[word] for code, word in legend.items() if word in key}
        other = {"1": "0", "0": "1"}
        if len(stated) == 1 and (code := next(iter(stated))) in other:
            stated[other[code]] = not stated[code]
        return key | stated
    if meaning(header) in ("failures", "suspensions"):
        one = meaning(header) == "failures"
        key |= {"1": one, "0": not one}
        if "t" in words:  # R writes T and F
            key |= {"t": one, "f": not one}
    return key


def _given_key(
    table: FoundTable, index: int, words: dict[Cell, str], failed: Collection[str], failures: Collection[str]
) -> dict[str, bool]:
    rest = [word for word in dict.fromkeys(words.values()) if word not in failed]
    flags = {*rest, *failed} <= {"0", "1"} or {*rest, *failed} <= FAILED | SUSPENDED
    if len(rest) == len(set(words.values())) and not (flags and len(rest) == 1):
        found = [shown(cell)[:40] for cell in list(words)[:10]]
        raise DataError(f"failed= matches nothing in column {table.key(index)!r}, which holds {found}.")
    if len(rest) > 1:
        coded = all(word.isdigit() for word in failed)
        if coded:  # a third code is a slip, or another kind of censoring
            rest = sorted((word for word in rest if word.isdigit()), key=lambda word: word not in "01")[:1]
        rest = [word for word in rest if word not in MISSING]
    rest = [w for w in rest if (w not in failures and w not in INEXACT) or (w == "f" and "t" in failed)]
    return dict.fromkeys(rest, False) | dict.fromkeys(failed, True)


def _why(word: str, given: bool) -> str:
    if word in INEXACT:
        return "needs an interval. Write the time as <30 or 30-60, or use start and end columns."
    if word == "":
        return (
            "does not say whether the unit failed. Fill it in, or list the failed states in failed= ('' for a blank)."
        )
    if given:
        return "is not in failed=, and is not clearly a suspension. Correct it, or add it to failed=."
    if word.lstrip("-").isdigit():
        return (
            "is a code, and tools disagree on whether 1 means failed. Say which value does: failed=1 or "
            "failed=0. If the column counts units, give it the role 'count' in columns=."
        )
    return "is not a known state. Write F or S, or list the states that mean failed: failed=['worn', ...]."
