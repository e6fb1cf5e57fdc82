"""Read the life data that people bring. The layouts are described in docs/file-layouts.md."""

from __future__ import annotations

import datetime
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import chain
from numbers import Integral
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from ...core.data.life_data import LifeData, amended, from_rows
from ...core.errors import DataError, Note
from .advice import suggest
from .ages import Calendar
from .casting import ROLES, STOCKS, Casting, Columns, keys_in
from .cells import decimal_mark, flag, is_value, listed
from .grid import FoundTable, Grid, check_size
from .groups import labelled_rows
from .layouts import Layout
from .questions import ask
from .roles import assign_roles, given_indices
from .sheets import frame_grid, workbook_grid
from .summaries import rows_summed
from .table import find_table
from .text import decoded, text_grid
from .values import Values
from .warranty import DATINGS
from .words import UNITS, bare_words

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
    notes: tuple[str, ...]  # data.notes without those on unused columns, and how the states were read


@dataclass(frozen=True, kw_only=True)
class Options:
    """As `read_life_data` describes them."""

    columns: Columns | None = None
    failed: Failed | None = None
    decimal: str | None = None
    unit: str | None = None
    as_of: str | datetime.date | None = None
    day_first: bool | None = None
    last_line: int | None = None
    dating: str = "within"

    def __post_init__(self) -> None:
        if not isinstance(self.dating, str) or self.dating not in DATINGS:
            raise DataError(
                f"dating= must be 'within' or 'end', not {self.dating!r}.",
                "A warranty return lies anywhere within its period, or is dated at its end.",
            )
        if self.decimal not in (None, ".", ","):
            raise DataError(f"decimal= must be '.' or ',', not {self.decimal!r}.")
        if self.last_line is not None and not (isinstance(self.last_line, Integral) and self.last_line > 0):
            raise DataError(f"last_line= must be the number of a line, not {self.last_line!r}.")
        is_a_mapping = isinstance(self.given, Mapping) and set(self.given) <= set(ROLES)
        lists = [keys_in(named) for named in self.given.values() if named is not None] if is_a_mapping else []
        if not is_a_mapping or not all(lists) or not all(isinstance(key, str | Integral) for key in self.keys):
            raise DataError(
                f"columns= gives a header or a number for each role, as in {{'time': 'Hours'}}, not {self.columns!r}.",
                f"The roles are {', '.join(ROLES)}.",
            )

    @property
    def given(self) -> Columns:
        return {} if self.columns is None else self.columns

    @property
    def keys(self) -> list[Any]:
        """Every column that was named."""
        return [key for named in self.given.values() if named is not None for key in keys_in(named)]

    @property
    def names(self) -> set[str]:
        return {bare_words(key) for key in self.keys if isinstance(key, str)} - {""}

    @property
    def one_column(self) -> bool:
        keys = self.keys
        return self.decimal is not None and len(keys) < 2 and all(key == 1 or isinstance(key, str) for key in keys)

    @property
    def failed_words(self) -> set[str] | None:
        if self.failed is None:
            return None
        is_a_list = isinstance(self.failed, Iterable) and not isinstance(self.failed, str)
        states: Any = self.failed if is_a_list else [self.failed]
        return {flag(str(state).strip()) for state in states}


def read_life_data(
    source: FileOrFrame,
    *,
    columns: Columns | None = None,
    failed: Failed | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    unit: str | None = None,
    as_of: str | datetime.date | None = None,
    day_first: bool | None = None,
    last_line: int | None = None,
    dating: str = "within",
) -> LifeData:
    r"""Read a CSV, TSV, text or xlsx file from a path or a binary file object, or read a DataFrame.

    Every row and column is used, or is named in the data's `notes`. What the source leaves open raises a DataError,
    which names the option that settles it:

    columns: the header, or the number from 1, of the column for a role: {"time": "Hours", "state": 3}. None means
        no column, and a list means groups side by side. The roles are time, lower, upper, state, count, failures,
        suspensions, left_censored, entry, installed, removed, inspected, at_risk, survivors, cumulative and shipped.
    failed: the state, or a list of states, that means failed. With no state column, "positive" reads
        negative times as suspensions.
    decimal: the decimal mark, "." or ",".
    sheet: the name of a workbook's sheet.
    unit: the unit of the times, in place of the header's. Nothing is converted. Ages from dates are in days.
    as_of: the date on which the units with no date of removal were last seen running.
    day_first: whether 01/02/2024 is in February.
    last_line: the last line that holds units. Those after it are passed over.
    dating: "within" lets a warranty return lie anywhere in its period. "end" dates it at the period's end, as the
        handbooks do, which raises the shape.

    Suspensions that the source shows to be out of service are left out of the data's `n_running`, and of forecasts.
    A table of returns that stops counting at some age gives the data's `warranty`.

    >>> import io
    >>> import weibull_lab as wl
    >>> file = io.BytesIO(b"Hours,Status\n95,1\n260,1\n500,0")  # or a path, such as "seals.csv"
    >>> wl.read_life_data(file, failed=1)
    LifeData: n = 3, 2 failed, 1 suspended; unit: hours
    """
    dates: dict[str, Any] = {"as_of": as_of, "day_first": day_first, "dating": dating}
    return understand(
        source, columns=columns, failed=failed, decimal=decimal, sheet=sheet, unit=unit, last_line=last_line, **dates
    ).data


def parse_life_data(
    text: str,
    *,
    columns: Columns | None = None,
    failed: Failed | None = None,
    decimal: str | None = None,
    unit: str | None = None,
    as_of: str | datetime.date | None = None,
    day_first: bool | None = None,
    last_line: int | None = None,
    dating: str = "within",
) -> LifeData:
    """Read pasted text, such as a spreadsheet's columns or a 32*10 list. Options as in `read_life_data`.

    >>> import weibull_lab as wl
    >>> wl.parse_life_data("410 95 260 500+", unit="h")
    LifeData: n = 4, 3 failed, 1 suspended; unit: h
    """
    dates: dict[str, Any] = {"as_of": as_of, "day_first": day_first, "dating": dating}
    return understand_text(
        text, columns=columns, failed=failed, decimal=decimal, unit=unit, last_line=last_line, **dates
    ).data


def understand(source: FileOrFrame, *, sheet: str | None = None, **others: Any) -> Reading:
    options = Options(**others)
    pandas = sys.modules.get("pandas")  # whoever holds a DataFrame has loaded it
    is_frame = pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series)
    content = b"" if is_frame else _content(source)
    if content.startswith(b"PK\x03\x04"):
        grid = workbook_grid(content, sheet)
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError("This is an old .xls workbook, or one with a password.", "Save it as plain xlsx or CSV.")
    elif sheet is not None:
        raise DataError(f"sheet={sheet!r} was given, but only an xlsx workbook has sheets.")
    elif pandas and is_frame:
        grid = frame_grid(pandas.DataFrame(source))
    else:
        grid = text_grid(decoded(content), options.one_column, options.names)
    return _reading(grid, options)


def understand_text(text: str, **others: Any) -> Reading:
    options = Options(**others)
    if not isinstance(text, str):
        raise DataError(f"parse_life_data takes text, not {type(text).__name__}.", "Use read_life_data.")
    check_size(len(text), "The text")
    return _reading(text_grid(text, options.one_column, options.names), options)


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


def _reading(grid: Grid, options: Options) -> Reading:
    calendar = Calendar.of(options.as_of, options.day_first)
    table = find_table(grid, options.names, len(options.given) > 1 or len(options.keys) > 1, options.last_line)
    cast = assign_roles(table, options.given, options.failed_words or ())
    roles = {role: cast.roles[role].index for role in ROLES if cast.has(role)}
    values = Values(table, roles, options.decimal or _decimal(cast))
    if options.last_line is None and (terms := rows_summed(table, values.decimal)) > 1:
        _drop_sums(cast, terms)
    for column in (column for column in cast.spare if column.gives_the_unit):
        for cell in column.cells:
            values.meet(str(cell))
    has_dates = cast.has("installed") and not cast.has("shipped") and not cast.has_meter
    if options.as_of is not None and not has_dates:
        values.note("as_of= was not used, since the ages do not come from dates.")
    if options.unit and has_dates and UNITS.get(options.unit) != "d":
        values.note(f"Ages from dates are in days, and unit={options.unit!r} converts nothing.", "Leave it out.")
    if options.dating == "end" and not cast.has("shipped"):
        values.note("dating= was not used, since these are no warranty returns beside the units shipped.")
    layout = Layout(cast, values, options.failed_words, calendar, options.dating)
    rows, on_labels = labelled_rows(layout)
    notes = list(dict.fromkeys(table.notes))
    data = from_rows(rows, values.unit(options.unit), [*notes, *on_labels])
    data = amended(data, warranty=values.warranty)
    used = {role: table.header[index] or f"column {index + 1}" for role, index in roles.items()}
    unused = {c.key: listed(rows.labels[c.key].names, 4) for c in cast.spare if c.key in rows.labels}
    return Reading(data, layout.name(), used, unused, (*notes, *dict.fromkeys(table.key_used)))


def _decimal(cast: Casting) -> str:
    table = cast.table
    grouped = given_indices(table, cast.given)
    numeric = [role for role in cast.roles if cast.has_meter or role not in ("installed", "removed")]
    numeric = [role for role in numeric if role != "state" or cast.roles[role].has_failure_ages]
    indices = [index for role in numeric for index in grouped.get(role, [cast.roles[role].index])]
    indices += [column.index for column in cast.returns]
    mark, doubtful = decimal_mark(chain.from_iterable(map(table.column, indices)))
    for role in ("count", "shipped", *STOCKS) if doubtful else ():  # a count is whole, so 1,200 shows the thousands
        counts = table.column(cast.roles[role].index) if cast.has(role) else []
        if whole := decimal_mark(c for c in counts if role != "count" or not str(c).endswith("000"))[1]:
            mark, doubtful = "." if "," in whole else ",", None
    if doubtful and table.separator != ",":  # where commas separate the cells, the decimal mark is a point
        raise _which_mark(table, indices, doubtful)
    if mark == "," or (doubtful and "," in doubtful):
        table.key_used.append(f"Read commas in numbers as marking {'decimals' if mark else 'thousands'}.")
    return mark or "."


def _which_mark(table: FoundTable, indices: list[int], doubtful: str) -> DataError:
    index = next(index for index in indices if doubtful in table.column(index))
    where = table.cell(table.column(index).index(doubtful), index)
    cause = f"{where} has a {'comma' if ',' in doubtful else 'point'} that may mark decimals or thousands."
    return ask(cause, *({"decimal": mark} for mark in (",." if table.separator == ";" else ".,")))


def _drop_sums(cast: Casting, terms: int) -> None:
    """A total without its label. If it could be a unit as well, only the reader can tell."""
    table = cast.table
    last = {role: table.rows[-1][c.index] for role, c in cast.roles.items() if c.index < len(table.rows[-1])}
    timed = [role for role in ("time", "lower", "upper", "installed") if cast.has(role)] or list(cast.roles)
    filled = [role for role in timed if is_value(last.get(role, ""))]
    if cast.was_told(*timed) and any(isinstance(key, list | tuple) for key in cast.given.values()):
        filled = timed  # the first group may have ended
    if not filled or (cast.has("state") and last.get("state", "") == ""):
        table.pass_over(-1, "a total")
    elif terms > 2 and not cast.has("lower"):
        cause = f"{table.quoted(len(table.rows) - 1)} is the sum of the cells above it."
        if cast.was_told(filled[0]):
            table.notes.append(
                Note(f"{cause} It was read as a unit.", suggest("If it is none,", {"last_line": table.lines[-2]}))
            )
        elif table.place == "Entry":
            answer = cast.answer({filled[0]: cast.roles[filled[0]].key})
            raise ask(cause, answer, lead="If it is a total, remove it. If it is a time,")
        else:
            raise ask(cause, *({"last_line": line} for line in table.lines[-2:]), lead="Say where the units end:")
