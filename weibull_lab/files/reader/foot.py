"""Rows that are no units: totals, statistics and footnotes. A row that could be either is asked about.

A footer is known by its label, or by breaking the pattern of the rows above it.
"""

import re
from functools import cached_property

import numpy as np

from ...core.data.life_data import COLUMNS, Array
from ...core.errors import Note
from .advice import suggest
from .cells import MISSING, Cell, any_number, is_state, is_value, shown
from .dates import is_datum, month_in
from .grid import FoundTable, Row
from .questions import ask
from .summaries import SUMMARIES, TOTAL, drop_subtotals, is_summary, names_summary
from .words import bare_words, meaning

LONGEST = 30  # rows of a footer
DOUBTFUL = "doubtful"
_OR_A_NAME = re.compile(r"(n|min|max|sd|std|var|cv|range|beta|eta|β|η|r2|[bl]\d\d?( life)?|media)( \d+)*")
_FOOTNOTE = re.compile(r"#\s|(notes?|source|exported|generated|quelle)\b.*:|end of ", re.IGNORECASE)


class Body:
    """The rows above a possible footer, which starts at the row `end`."""

    def __init__(self, table: FoundTable, end: int, numbers: dict[int, Array]) -> None:
        self.table = table
        self.end = end
        self.sample = table.rows[max(end - 100, 0) : end]
        self._numbers = numbers  # of whole columns, shared between the trials

    def cells(self, index: int) -> list[Cell]:
        return [row[index] if index < len(row) else "" for row in self.sample]

    def numbers(self, index: int) -> Array:
        if index not in self._numbers:
            self._numbers[index] = np.array([any_number(cell) for cell in self.table.column(index)])
        values = self._numbers[index][: self.end]
        return values[~np.isnan(values)]

    @cached_property
    def is_set_apart(self) -> bool:
        """Whether an empty line comes next, though there was none before."""
        steps = np.diff(self.table.lines[max(self.end - 100, 0) : self.end + 1])
        return steps.size > 1 and bool(steps[-1] > steps[:-1].max())

    def holds_states(self, index: int) -> bool:
        cells = self.cells(index)
        return 2 * sum(map(is_state, cells)) > len(cells)

    def has_hole(self, row: Row) -> bool:
        """Whether the row leaves out a cell that every row above has."""
        empty = (i for i in range(len(self.sample[-1])) if i >= len(row) or row[i] == "")
        return any("" not in self.cells(index) for index in empty)

    def is_strange(self, index: int, label: str) -> bool:
        """Whether a word stands under numbers, or under codes such as A or S-12."""
        above = [bare_words(shown(cell)) for cell in self.cells(index)]
        if len(above) < 2 or not all(0 < len(text) < 3 or re.search(r"\d", text) for text in above):
            return False
        words = set(re.findall(r"[^\W\d]{3,}", bare_words(label)))
        if all(re.search(r"\d", text) for text in above) and not re.search(r"\d", label):
            return True
        return bool(words) and not any(word in text for word in words for text in above)

    def recurs(self, index: int, label: str) -> bool:
        """Whether several of the rows to come have this label, as a group's have and a summary's have not."""
        return sum(index < len(row) and shown(row[index]) == label for row in self.table.rows[self.end :]) > 1

    def continues(self, index: int, label: str) -> bool:
        """Whether a label is the next in a series, as B10 after B9, or N after M."""
        last = shown(self.cells(index)[-1])
        return len(label) == len(last) == 1 or re.sub(r"\d+", "1", label) == re.sub(r"\d+", "1", last)

    def sums_up(self, row: Row, names: tuple[str, ...] = tuple(SUMMARIES), digits: int = 1) -> bool:
        """Whether a number with this many digits is a summary of its column. A short one may be so by chance."""
        telling = [i for i, cell in enumerate(row) if len(re.sub(r"\D", "", shown(cell)).lstrip("0")) >= digits]
        if digits > 1:  # the mean of a setting that never changes is that setting
            telling = [i for i in telling if row[i] not in self.cells(i)]
        return any(is_summary(row[i], self.numbers(i), names) for i in telling if is_value(row[i]))

    def is_next_saved_row(self, row: Row) -> bool:
        """Whether the row keeps the order of a table from `to_frame`, as a mean of the rows above would not."""
        header = self.table.header
        if not set(COLUMNS[:3]) <= set(header) or self.is_set_apart or len(row) != len(header) or "" in row:
            return False
        lower, upper = header.index("lower"), header.index("upper")
        if (rise := any_number(row[lower]) - any_number(self.cells(lower)[-1])) != 0:
            return rise > 0
        return shown(row[upper]) == "inf" or any_number(row[upper]) >= any_number(self.cells(upper)[-1])

    def is_out_of_line(self, row: Row) -> bool:
        """Whether a number is far below all those above it, or is the only one that is not whole."""
        for index, cell in enumerate(row):
            above = np.array([any_number(other) for other in self.cells(index)])
            value = any_number(cell)
            if above.size > 2 and (value < above.min() / 10 or (value % 1 > 0 and (above % 1 == 0).all())):
                return True
        return False


def drop_foot(table: FoundTable) -> None:
    numbers: dict[int, Array] = {}
    for end in range(max(len(table.rows) - LONGEST, 1), len(table.rows)):
        if kinds := _footer(Body(table, end, numbers)):
            _settle(table, end, kinds)
            break
    for end in range(max(len(table.rows) - LONGEST, 2), len(table.rows)):
        if table.lines[end] > table.lines[end - 1] + 1 and Body(table, end, {}).is_set_apart:
            cause = f"The rows from line {table.lines[end]} on stand apart from the rest, and were read as units too."
            table.notes.append(Note(cause, suggest("If they are not,", {"last_line": table.lines[end - 1]})))
    drop_subtotals(table)


def _footer(body: Body) -> list[str]:
    """What each row after the body is; or nothing, if one of them is a unit."""
    kinds: list[str] = []
    for row in body.table.rows[body.end :]:
        if not (kind := _kind(row, body, follows=bool(kinds))):
            return []
        kinds.append(kind)
    return kinds


def _settle(table: FoundTable, end: int, kinds: list[str]) -> None:
    if kinds[0] == DOUBTFUL:
        unsure = next((place for place, kind in enumerate(kinds) if kind != DOUBTFUL), len(kinds))
        cause = f"{table.quoted(end)} is unlike the rows above it. It may be a summary, or one more unit."
        lines = table.lines[end - 1], table.lines[end + unsure - 1]
        raise ask(cause, *({"last_line": line} for line in lines), lead="Say where the units end:")
    first = table.lines[end]
    advice: str = suggest("If it is a unit,", {"last_line": first})
    for kind in kinds:
        table.pass_over(end, "below the table" if kind == DOUBTFUL else kind, "" if kind == "a footnote" else advice)
        advice = f"If it is a unit, move it above line {first}."  # a later last_line would take in the rows between


def _kind(row: Row, body: Body, follows: bool) -> str:
    """`follows` says that a row of the footer has come before."""
    filled = [(index, cell) for index, cell in enumerate(row) if shown(cell).lower() not in MISSING]
    if not filled:
        return ""
    if any(is_state(cell) and body.holds_states(index) for index, cell in filled):
        is_a_tally = len(filled) == 2 and body.is_set_apart and body.is_out_of_line(row)  # Failed, 7
        return DOUBTFUL if is_a_tally else ""
    if _FOOTNOTE.match(shown(filled[0][1])) and not any(map(is_value, row)):
        return "a footnote"
    labels = [(index, shown(cell)) for index, cell in filled if not is_datum(cell)]
    if not labels:
        if not follows and body.is_next_saved_row(row):
            return ""
        is_odd = follows or body.is_set_apart or body.has_hole(row) or body.is_out_of_line(row)
        names, digits = (("mean", "sd", "median", "count"), 1) if body.is_set_apart else (("mean", "sd"), 3)
        return DOUBTFUL if is_odd and len(body.sample) > 2 and body.sums_up(row, names, digits) else ""
    index, label = labels[0]
    if len(label) < 20 and month_in(label) and month_in(body.cells(index)[-1]):
        return ""
    if label in body.cells(index) and not TOTAL.fullmatch(bare_words(label)):
        return ""
    if index > filled[0][0]:  # a remark or a mode, unless it names the number to its left
        is_named = names_summary(label) or (_OR_A_NAME.fullmatch(bare_words(label)) and len(label) > 1)
        return "a statistic" if is_named and (follows or body.sums_up(row)) else ""
    if len(filled) == 1 and len(body.sample[-1]) > 1 and len(re.findall(r"[^\W\d]{2,}", label)) > 1:
        return "a footnote" if follows or body.is_set_apart or body.is_strange(index, label) else ""
    return _labelled_kind(row, body, index, label, follows)


def _labelled_kind(row: Row, body: Body, index: int, label: str, follows: bool) -> str:
    words = bare_words(label)
    is_odd = follows or body.is_set_apart or body.is_out_of_line(row)
    if TOTAL.fullmatch(words):
        return "a total" if label not in body.cells(index) or not any(map(is_value, row)) else ""
    is_strange = body.is_strange(index, label)
    if names_summary(label):
        may_be_a_name = len(words.split()) > 2 or meaning("".join(body.table.header[index : index + 1])) == "mode"
        return "a statistic" if is_odd or is_strange or not may_be_a_name else DOUBTFUL
    is_a_code = len(words) < 3 or (bool(re.search(r"\d", words)) and len(words.split()) < 4)  # such as a serial number
    if _OR_A_NAME.fullmatch(words):
        is_next = body.continues(index, label) and not (len(label) == 1 and body.sums_up(row, ("count",)))
        if follows or (not is_next and (is_odd or is_strange or body.sums_up(row))):
            return "a statistic"
        return DOUBTFUL if is_a_code and len(label) > 1 and not is_next else ""
    if sum(cell != "" for cell in row) < 2:
        return DOUBTFUL if follows else ""
    if is_strange and not body.recurs(index, label):
        return DOUBTFUL
    if not body.is_set_apart and not body.has_hole(row) and (len(row) > 2 or len(body.table.rows) - body.end > 5):
        return ""  # a whole row under a name, like those above
    is_a_summary = is_odd or (len(body.sample) > 3 and body.sums_up(row, ("mean", "sd", "sum", "range"), digits=4))
    return DOUBTFUL if not is_a_code and len(body.sample) > 1 and is_a_summary else ""
