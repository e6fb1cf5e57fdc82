"""Read the life data that people bring. The layouts are described in docs/file-layouts.md."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from numbers import Integral
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from ...core.errors import DataError
from ...core.life_data import LifeData
from .cells import decimal_mark, flag, is_value, listed
from .grid import Grid, check_size
from .layouts import Layout
from .roles import ROLES, Columns, assign_roles
from .sheets import frame_grid, workbook_grid
from .table import FoundTable, find_table, rows_summed
from .text import decoded, text_grid
from .words import bare_words

if TYPE_CHECKING:
    import pandas as pd

    FileOrFrame: TypeAlias = str | os.PathLike[str] | IO[bytes] | pd.DataFrame
    Failed: TypeAlias = str | float | Iterable[str | float]


@dataclass(frozen=True)
class Reading:
    """The data, and how the source was understood."""

    data: LifeData
    layout: str
    columns: dict[str, str]  # the header used for each role
    passed_over: dict[str | int, str]  # for each column that was not used, some of what it holds
    notes: tuple[str, ...]


def read_life_data(
    source: FileOrFrame,
    *,
    columns: Columns | None = None,
    failed: Failed | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    unit: str | None = None,
) -> LifeData:
    r"""Read a CSV, TSV, text or xlsx file from a path or a binary file object, or read a DataFrame.

    What the source leaves open raises a DataError, which names the option that settles it:

    columns: the header, or the number from 1, of the column for a role: {"time": "Hours", "state": 3}.
        The roles are time, lower, upper, state, count, failures and suspensions. None means no column.
    failed: the state, or a list of states, that means failed. With no state column, "positive" reads
        negative times as suspensions.
    decimal: the decimal mark, "." or ",".
    sheet: the name of a workbook's sheet.
    unit: the unit of the times, in place of the header's. Nothing is converted.

    >>> import io
    >>> import weibull_lab as wl
    >>> file = io.BytesIO(b"Hours,Status\n95,1\n260,1\n500,0")  # or a path, such as "seals.csv"
    >>> wl.read_life_data(file, failed=1)
    LifeData: n = 3, 2 failed, 1 suspended; unit: hours
    """
    return understand(source, columns=columns, failed=failed, decimal=decimal, sheet=sheet, unit=unit).data


def parse_life_data(
    text: str,
    *,
    columns: Columns | None = None,
    failed: Failed | None = None,
    decimal: str | None = None,
    unit: str | None = None,
) -> LifeData:
    """Read pasted text, such as a spreadsheet's columns or a 32*10 list. Options as in `read_life_data`.

    >>> import weibull_lab as wl
    >>> wl.parse_life_data("410 95 260 500+", unit="h")
    LifeData: n = 4, 3 failed, 1 suspended; unit: h
    """
    return understand_text(text, columns=columns, failed=failed, decimal=decimal, unit=unit).data


def understand(
    source: FileOrFrame,
    *,
    columns: Columns | None = None,
    failed: Failed | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    unit: str | None = None,
) -> Reading:
    given = _checked(columns, decimal)
    pandas = sys.modules.get("pandas")  # whoever holds a DataFrame has loaded it
    is_frame = pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series)
    content = b"" if is_frame else _content(source)
    if content.startswith(b"PK\x03\x04"):
        grid = workbook_grid(content, sheet)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("This is an old .xls workbook, or one with a password. Save it as plain xlsx or CSV.")
    elif sheet is not None:
        raise DataError(f"sheet={sheet!r} was given, but only an xlsx workbook has sheets.")
    elif pandas and is_frame:
        grid = frame_grid(pandas.DataFrame(source))
    else:
        grid = text_grid(decoded(content), _one_column(given, decimal))
    return _reading(grid, given, failed, decimal, unit)


def understand_text(
    text: str,
    *,
    columns: Columns | None = None,
    failed: Failed | None = None,
    decimal: str | None = None,
    unit: str | None = None,
) -> Reading:
    given = _checked(columns, decimal)
    if not isinstance(text, str):
        raise DataError(f"parse_life_data takes text, not {type(text).__name__}. Use read_life_data.")
    check_size(len(text), "The text")
    return _reading(text_grid(text, _one_column(given, decimal)), given, failed, decimal, unit)


def _checked(columns: Columns | None, decimal: str | None) -> Columns:
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal= must be '.' or ',', not {decimal!r}.")
    if columns is None:
        return {}
    if not isinstance(columns, Mapping) or not all(
        role in ROLES and isinstance(key, str | Integral | None) for role, key in columns.items()
    ):
        raise DataError(
            f"columns= gives a header or a number for each role, as in {{'time': 'Hours'}}, not {columns!r}. "
            f"The roles are {', '.join(ROLES)}."
        )
    return columns


def _one_column(given: Columns, decimal: str | None) -> bool:
    keys = [key for key in given.values() if key is not None]
    return decimal is not None and len(keys) < 2 and all(key == 1 or isinstance(key, str) for key in keys)


def _content(source: Any) -> bytes:
    if isinstance(source, str) and "\n" in source:
        raise DataError("This is text, not the name of a file. Use parse_life_data.")
    if isinstance(source, str | os.PathLike):
        with Path(source).expanduser().open("rb") as file:
            return _content(file)
    if not hasattr(source, "read"):
        raise DataError(f"Give a path, a binary file object or a DataFrame, not {type(source).__name__}.")
    if getattr(source, "seekable", bool)():
        source.seek(0)  # or a cell that is run again would find the file empty
    content = bytearray()
    try:
        while chunk := source.read(2**20):
            content += chunk.encode() if isinstance(chunk, str) else chunk
            check_size(len(content), "The file")
    except UnicodeError:
        raise DataError("The file was opened as text in the wrong encoding. Open it with 'rb'.") from None
    return bytes(content)


def _reading(grid: Grid, given: Columns, failed: Any, decimal: str | None, unit: str | None) -> Reading:
    names = {bare_words(key) for key in given.values() if isinstance(key, str)} - {""}
    table = find_table(grid, names, by_position=len(given) > 1)
    roles = assign_roles(table, given)
    decimal = decimal or _decimal(table, roles, grid.separator)
    if (terms := rows_summed(table, decimal)) > 1:
        _drop_sums(table, roles, given, terms)
    if failed is not None:
        states = failed if isinstance(failed, Iterable) and not isinstance(failed, str) else [failed]
        failed = {flag(str(state).strip()) for state in states}
    layout = Layout(table, roles, decimal, failed)
    data = layout.data(unit)
    used = {role: table.header[index] or f"column {index + 1}" for role, index in roles.items()}
    return Reading(data, layout.name(), used, _passed_over(table, roles), tuple(table.notes))


def _passed_over(table: FoundTable, roles: dict[str, int]) -> dict[str | int, str]:
    spare = (index for index in range(len(table.header)) if index not in roles.values())
    held = ((index, [cell for cell in dict.fromkeys(table.column(index)) if cell != ""]) for index in spare)
    return {table.key(index): listed(cells, 4) for index, cells in held if cells}


def _decimal(table: FoundTable, roles: dict[str, int], separator: str | None) -> str:
    indices = [index for role, index in roles.items() if role != "state"]
    mark, doubtful = decimal_mark(chain.from_iterable(map(table.column, indices)))
    if doubtful and "count" in roles:  # a count is whole, so 1,200 shows which mark groups thousands
        grouped = decimal_mark(c for c in table.column(roles["count"]) if not str(c).endswith("000"))[1]
        if grouped:
            mark, doubtful = "." if "," in grouped else ",", None
    if doubtful and separator != ",":  # where commas separate the cells, the decimal mark is a point
        index = next(index for index in indices if doubtful in table.column(index))
        name = "comma" if "," in doubtful else "point"
        why = f"has a {name} that may mark decimals or thousands. Give decimal=',' or decimal='.'."
        raise table.bad_cell(table.column(index).index(doubtful), index, why)
    if mark == "," or (doubtful and "," in doubtful):
        table.notes.append(f"Read commas in numbers as marking {'decimals' if mark else 'thousands'}.")
    return mark or "."


def _drop_sums(table: FoundTable, roles: dict[str, int], given: Columns, terms: int) -> None:
    """A total without its label. If it could be a unit as well, only the reader can tell."""
    last = {role: table.rows[-1][index] for role, index in roles.items() if index < len(table.rows[-1])}
    timed: list[str] = [role for role in ("time", "lower", "upper") if role in roles] or list(roles)
    filled = [role for role in timed if is_value(last.get(role, ""))]
    if not filled or ("state" in roles and last.get("state", "") == ""):
        table.pass_over(-1, "a total")
    elif terms > 2 and "lower" not in roles and filled[0] not in given:
        key = table.key(roles[filled[0]])
        why = (
            "is the sum of the cells above it. If it is a total, remove it. "
            f"If it is a time, give columns={ {filled[0]: key}!r}."
        )
        raise table.bad_cell(len(table.rows) - 1, roles[filled[0]], why)
