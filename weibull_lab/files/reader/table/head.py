"""The header, and the titles above it."""

import re
from collections.abc import Collection
from itertools import zip_longest

from ....core.errors import DataError
from ..cells import UNSAVED, is_state, is_value, level_in, shown
from ..dates import is_date, is_datum, month_in
from ..questions import ask
from ..units import is_unit
from ..words import NOT_LIFE, bare_words, date_meaning, meaning
from .table import Row, Table, text_of

_NOT_A_NAME = re.compile(r"[-+<>~]?\.?\d|#[A-Z/0]+[!?A]$|(n/?a|nan|inf|infinity|true|false|[fs])$", re.I)


def take_header(table: Table, names: Collection[str]) -> list[str]:
    """Take it out of the rows, with all above it. `names` are the headers that the user has named, in bare words."""
    top = table.top()
    at = _numbered_header(top)
    if at is None:
        at = _header_row(top, names)
    if at is None:
        start = next((place for place, row in enumerate(top) if _starts_data(row)), len(top))
        if top and start == len(top):
            raise DataError(f"There are no times here. Line {table.lines[0]} has {text_of(top[0])[:80]!r}.")
        filled = [sum(cell != "" for cell in row) for row in top]
        is_headed = start and filled[start - 1] >= min(2, filled[start]) and not _is_a_title(top[start - 1 :], 0)
        at = start - 1 if is_headed else None
    if at and _continues([shown(cell) for cell in top[at - 1]], top[at]):
        at -= 1
    for place in range(start if at is None else at):
        _pass_over_title(table, place)
    if at is None:
        table.keep(slice(start, None))
        return []
    header = [shown(cell) for cell in top[at]]
    _check_header(header, table.lines[at], names)
    for row in top[at + 1 :]:
        if _is_units(row, len(header)):
            units = [shown(cell).strip("()[]") if is_unit(shown(cell)) else "" for cell in row]
            table.units = units if any(units) else table.units  # a rule may follow them
        elif _continues(header, row):
            header = [shown(lower) or upper for upper, lower in zip_longest(header, row, fillvalue="")]
        else:
            break
        at += 1
    table.keep(slice(at + 1, None))
    return header


def _pass_over_title(table: Table, place: int) -> None:
    table.title = table.row(place)
    cells = [cell for cell in table.title if cell != ""]
    has_times = any(is_value(cell) and not level_in(cell) for cell in cells)
    if has_times and (all(map(is_value, cells)) or any(map(is_state, cells[1:]))):
        cause = f"{table.line(place)}: {text_of(table.title)[:80]!r} looks like data, but a header comes after it."
        raise DataError(cause, "Keep one table, with its header at the top.")
    table.name_aside(place, "above the table")


def _continues(header: list[str], row: Row) -> bool:
    """Whether the row names the columns that share one cell of the header, as Feb and Mar do under Returns."""
    unnamed = [lower for upper, lower in zip_longest(header, row, fillvalue="") if upper == ""]
    cells = [shown(cell) for cell in row if cell != ""]
    are_ages = len(cells) > 1 and cells == [str(age + (cells[0] != "0")) for age in range(len(cells))]
    are_names = not any((is_value(cell) and not month_in(cell)) or cell in ("F", "S") for cell in cells)
    fills_the_gaps = row[0] == "" and sum(map(bool, header)) > 1 and bool(unnamed) and "" not in unnamed
    return fills_the_gaps and (are_ages or are_names)


def _numbered_header(top: list[Row]) -> int | None:
    """A header that holds numbers or dates: the periods of a Nevada chart, or stresses such as 26 kV."""
    for index, (row, below) in enumerate(zip(top, top[1:])):
        cells = [shown(cell) for cell in row if cell != ""]
        if len(cells) > 1 and all(map(level_in, cells)) and not any(map(level_in, below)):
            return index
        periods = [cell for cell in cells if is_datum(cell) or month_in(cell)]
        has_sizes = any(meaning(cell) in ("shipped", "count") for cell in cells if cell not in periods)
        is_a_tally = len(periods) == len(row) - 1 and not is_datum(row[0]) and all(map(is_value, periods))  # n, 5, 7
        if len(periods) > 1 and has_sizes and not is_a_tally:
            return index
        if sum(map(is_datum, row)) > 1:
            break
    return None


def _check_header(header: list[str], line: int, names: Collection[str]) -> None:
    """A first row such as "about 410" must not pass for a header."""
    filled = [name for name in header if name and not is_state(name)]
    if len(filled) != 1 or bare_words(name := filled[0]) in names:
        return
    digit = re.search(r"\d", re.sub(r"[(\[].*", "", name))
    if digit and meaning(name[: digit.start()]) in NOT_LIFE and not is_unit(name):
        cause = f"Line {line}, column {header.index(name) + 1}: {name[:80]!r} may be a header or a mistyped time."
        raise ask(cause, {"columns": {"time": name[:200]}}, lead="Correct it, or name it:")


def _header_row(top: list[Row], names: Collection[str]) -> int | None:
    """The row with a role and the most names that we know. Of equals, the one nearest above the first numbers."""
    best, at, passed_data = (False, 0, 0), None, False
    for index, row in enumerate(top):
        cells = [shown(cell) for cell in row if cell != ""]
        named = sum(bare_words(cell) in names for cell in cells)
        if any(map(is_datum, row)) and (not named or index):
            if best[1] > 1 and (best[0] or len(row) >= len(top[at or 0])):
                break
            passed_data = at is not None
            continue
        known = [_header_meaning(cell) for cell in cells if not _NOT_A_NAME.match(cell)]
        score = bool(named or set(known) - set(NOT_LIFE)), named + sum(map(bool, known)), min(len(cells), 2)
        is_units = at is not None and _is_units(row, len(top[at])) and len(top[at]) >= len(row)
        if (score[0] or score[1] > 1) and not is_units and (score > best or (score == best and not passed_data)):
            best, at, passed_data = score, index, False
    return None if at is None or _is_a_title(top[at:], best[1]) else at


def _is_a_title(rows: list[Row], known: int) -> bool:
    """As "Life test of seals" is, above several columns."""
    cells = [shown(cell) for cell in rows[0] if cell != ""]
    below = next((row for row in rows[1:] if any(map(is_datum, row))), ())
    is_short = len(rows[0]) + (len(cells) > 1) < len(below) and (len(cells) == 1 or all(map(is_value, below)))
    return is_short and known < 2 and not all(map(meaning, bare_words(cells[-1]).split()))


def _header_meaning(name: str) -> str | None:
    return "installed" if date_meaning(name) == "installed" else meaning(name)


def _starts_data(row: Row) -> bool:
    if sum(map(is_date, row)) > 1:
        return True
    return any(map(is_value, row)) or any(cell == UNSAVED or _NOT_A_NAME.match(shown(cell)) for cell in row[:2])


def _is_units(row: Row, width: int) -> bool:
    cells = [shown(cell) for cell in row if cell != ""]
    rules = [re.fullmatch(r"[-:=_–+ ]+" if width > 1 else r"[-:=_]{3,}", cell) for cell in cells]
    units = [is_unit(cell) and cell != "S" and not re.fullmatch(r"[(\[][\d.,; -]+[)\]]", cell) for cell in cells]
    counts = [any(units) and meaning(cell) in ("count", "number") for cell in cells]  # pcs
    return all(map(any, zip(rules, units, counts)))
