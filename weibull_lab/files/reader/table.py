"""Where the table is among the rows: its header, and the titles and totals around it."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass

from ...core.errors import DataError
from .cells import MISSING, UNSAVED, Cell, as_number, is_state, is_value, shown
from .grid import TOP, Grid, Row, check_cells, check_rows
from .text import ALIGNED
from .words import NOT_LIFE, bare_words, is_unit, meaning

_TOTAL = re.compile(
    r"((grand |sub ?)?(totals?|totale|sum|summe|gesamt|suma|somme)|average|mean|mittelwert|σ)"
    r"( (number|no|of|units|failures|failed|suspensions|suspended|censored|count|tested|time|hours|\d+))*"
)
_STATISTIC = re.compile(r"(n|count|median|min(imum)?|max(imum)?|sd|std? ?dev|standard deviation)( \d+)*")
_FOOTNOTE = re.compile(r"#\s|(notes?|source|exported|generated|quelle)\b.*:|end of ", re.IGNORECASE)
_NOT_A_NAME = re.compile(r"[-+<>~]?\.?\d|#[A-Z/0]+[!?A]$|(n/?a|nan|inf|infinity|true|false|[fs])$", re.I)


@dataclass
class FoundTable:
    header: list[str]  # "" for a column without a name
    units: list[str]  # from a row of units under the header
    rows: list[Row]
    lines: list[int]
    notes: list[str]
    place: str = "Line"

    def column(self, index: int) -> list[Cell]:
        return [row[index] if index < len(row) else "" for row in self.rows]

    def key(self, index: int) -> str | int:
        """What names the column in `columns=`."""
        name = self.header[index]
        return name if name and self.header.count(name) == 1 else index + 1

    def bad_cell(self, row: int, index: int, why: str) -> DataError:
        text = shown(self.rows[row][index]) if index < len(self.rows[row]) else ""
        where = f"{self.place} {self.lines[row]}, column {self.key(index)!r}"
        if text == UNSAVED:
            return DataError(f"{where} holds {UNSAVED}. Open the workbook in a spreadsheet and save it.")
        return DataError(f"{where}: {repr(text[:80]) if text else 'the empty cell'} {why}")

    def pass_over(self, row: int, kind: str) -> None:
        self.notes.append(_passed(self.lines.pop(row), self.rows.pop(row), kind))


def _passed(line: int, row: Row, kind: str) -> str:
    return f"Passed over line {line}, {kind}: {' '.join(shown(c) for c in row if c != '')[:80]!r}."


def find_table(grid: Grid, names: Collection[str], by_position: bool) -> FoundTable:
    """`names` are the headers that the reader has named, in plain words."""
    table = FoundTable([], [], grid.rows, grid.lines, grid.notes, "Line" if grid.header is None else "Row")
    if grid.header is not None:
        table.header = [shown(cell) for cell in grid.header]
    else:
        _turn(table, by_position)
    width = max(map(len, [table.header, *table.rows]))
    if width > 1000:
        raise DataError(f"The table has {width} columns. Keep only those with life data.")
    check_cells(width * len(table.rows))
    if grid.header is None:
        _take_header(table, names)
    _drop_foot(table)
    if not table.rows:
        raise DataError("The data is empty: there are no rows with times.")
    check_rows(len(table.rows))
    if grid.separator and not grid.even and (table.header or grid.separator in ALIGNED):
        _check_widths(table, grid.separator)
    width = max(map(len, [table.header, *table.rows]))  # without the titles and totals
    table.header += [""] * (width - len(table.header))
    table.units += [""] * (width - len(table.units))
    return table


def _turn(table: FoundTable, by_position: bool) -> None:
    """Stand up a list on one line, or a table that runs across the page."""
    rows = table.rows
    if not 0 < len(rows) <= 3 or len(rows[0]) < 3 or len({len(row) for row in rows}) > 1:
        return
    labels = [None if is_value(row[0]) else meaning(shown(row[0])) for row in rows]
    listed = len(rows) == 1 and is_value(rows[0][0]) and not by_position
    across = len(set(labels) - set(NOT_LIFE)) == len(rows) and not is_value(rows[0][0])
    check_rows(len(rows[0]), 1)
    if (listed or across) and all(map(is_value, rows[0][1:3])):
        table.rows, table.lines = list(zip(*rows)), list(range(1, len(rows[0]) + 1))
        table.place = "Entry"
        table.notes.append("The values run across the page, and were read from left to right.")


def _is_data(row: Row) -> bool:
    return any(map(is_value, row))


def _take_header(table: FoundTable, names: Collection[str]) -> None:
    top = table.rows[:TOP]
    at = _header_row(top, names)
    if at is None:
        start = next((i for i, row in enumerate(top) if _starts_data(row)), len(top))
        if top and start == len(top):
            raise DataError(f"There are no times here. Line {table.lines[0]} has {shown(top[0][0])[:80]!r}.")
        filled = [sum(cell != "" for cell in row) for row in top]
        at = start - 1 if start and filled[start - 1] >= min(2, filled[start]) else None
    for _ in range(start if at is None else at):
        cells = [cell for cell in table.rows[0] if cell != ""]
        if _is_data(table.rows[0]) and (all(map(is_value, cells)) or any(map(is_state, cells[1:]))):
            raise _data_above(table)
        table.pass_over(0, "above the table")
    if at is None:
        return
    line, table.header = table.lines.pop(0), [shown(cell) for cell in table.rows.pop(0)]
    _check_header(table, line, names)
    while table.rows and _is_units(table.rows[0], len(table.header)):
        table.units = [shown(cell).strip("()[]") if is_unit(shown(cell)) else "" for cell in table.rows[0]]
        table.pass_over(0, "under the header")


def _check_header(table: FoundTable, line: int, names: Collection[str]) -> None:
    """A first row such as "about 410" must not pass for a header."""
    filled = [name for name in table.header if name and not is_state(name)]
    if len(filled) != 1 or bare_words(name := filled[0]) in names:
        return
    digit = re.search(r"\d", re.sub(r"[(\[].*", "", name))
    if digit and meaning(name[: digit.start()]) in NOT_LIFE:
        raise DataError(
            f"Line {line}, column {table.header.index(name) + 1}: {name[:80]!r} may be a header or a "
            f"mistyped time. Correct it, or name it: columns={{'time': {name[:80]!r}}}."
        )


def _data_above(table: FoundTable) -> DataError:
    text = " ".join(map(shown, table.rows[0])).strip()[:80]
    return DataError(
        f"Line {table.lines[0]}: {text!r} looks like data, but a header comes after it. "
        "Keep one table, with its header at the top."
    )


def _header_row(top: list[Row], names: Collection[str]) -> int | None:
    """The row with most names that we know. Of equals, the one nearest above the first numbers."""
    best, at, passed_data = (0, 0), None, False
    for index, row in enumerate(top):
        cells = [shown(cell) for cell in row[:1000] if cell != ""]
        named = sum(bare_words(cell) in names for cell in cells)
        if _is_data(row) and (not named or index):
            if best[0] > 1:
                break
            passed_data = at is not None
            continue
        known = [meaning(cell) for cell in cells if not _NOT_A_NAME.match(cell)]
        score = named + sum(map(bool, known)), min(len(cells), 2)
        if not named and not set(known) - set(NOT_LIFE):
            continue
        if at is not None and _is_units(row, len(top[at])) and len(top[at]) >= len(row):
            continue
        if score > best or (score == best and not passed_data):
            best, at, passed_data = score, index, False
    if at is not None and best == (1, 1) and len(top[at]) < len(next(filter(_is_data, top[at:]), ())):
        words = bare_words(shown(top[at][-1])).split()
        return at if all(map(meaning, words)) else None  # a title, such as "Life test of seals"
    return at


def _starts_data(row: Row) -> bool:
    return _is_data(row) or any(cell == UNSAVED or _NOT_A_NAME.match(shown(cell)) for cell in row[:2])


def _is_units(row: Row, width: int) -> bool:
    cells = [shown(cell) for cell in row if cell != ""]
    rules = [re.fullmatch(r"[-:=_–+ ]+" if width > 1 else r"[-:=_]{3,}", cell) for cell in cells]
    units = [is_unit(cell) and cell != "S" and not re.fullmatch(r"[(\[][\d.,; -]+[)\]]", cell) for cell in cells]
    return all(r or u or (any(units) and meaning(c) == "number") for r, u, c in zip(rules, units, cells))


def _drop_foot(table: FoundTable) -> None:
    kinds: list[str] = []
    for row in reversed(table.rows[1:][-20:]):
        cells = [shown(cell) for cell in row if cell != ""]
        label = next((bare_words(cell) for cell in cells if not is_value(cell)), "")
        if any(map(is_state, cells)):
            break
        if _TOTAL.fullmatch(label) and (label == bare_words(cells[0]) or not is_value(row[0])):
            kinds.append("a total")
        elif _FOOTNOTE.match(cells[0]) and not _is_data(row):
            kinds.append("a footnote")
        elif _STATISTIC.fullmatch(bare_words(cells[0])):
            kinds.append("a statistic")
        else:
            break
    while kinds and kinds[-1] == "a statistic":  # unless it follows a total, Max may be the operator
        kinds.pop()
    for place in range(len(kinds), 0, -1):
        table.pass_over(-place, kinds[place - 1])


def _check_widths(table: FoundTable, separator: str) -> None:
    width = len(table.header or table.rows[0])
    advice = "Name every column, and put quotes round a cell that holds the separator."
    if separator in ALIGNED:
        advice = "Spaces do not show which cell is which: separate the columns with tabs or commas."
    if width == 1:
        advice += " If each line is one number, give decimal=."
    for line, row in zip(table.lines, table.rows):
        if len(row) > width or (len(row) < width and separator in ALIGNED):
            text = separator.join(map(shown, row))[:80]
            raise DataError(f"Line {line} has {len(row)} cells, not {width}: {text!r}. {advice}")


def rows_summed(table: FoundTable, decimal: str) -> int:
    """How many numbers the last row adds up, if it holds nothing but the sums of its columns; else 0."""
    most = 0
    for index, cell in enumerate(table.rows[-1]):
        if shown(cell) in MISSING:
            continue
        last, total, terms, rounded = as_number(cell, decimal), 0.0, 0, False
        for above in table.column(index)[:-1] if last > 0 else ():
            if (value := as_number(above, decimal)) > 0:
                total, terms, rounded = total + value, terms + 1, rounded or value % 1 > 0
            if total > 2 * last:
                break
        if not math.isclose(total, last, rel_tol=1e-3 if rounded else 1e-12):
            return 0
        most = max(most, terms)
    return most
