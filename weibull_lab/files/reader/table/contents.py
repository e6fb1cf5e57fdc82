"""The cells of one column, as numbers or as days. A long column is read at once, or each different cell only once."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ....core.data.life_data import Array
from ..cells import ENDLESS, MISSING, UNSAVED, Cell, as_number, is_value, shown
from ..dates import FAR_FUTURE, any_day, is_date

SAMPLE = 500  # different cells, by which the type of a column is judged
_GAPS = dict.fromkeys(("", "*", "NA"), "nan")
_ISO = re.compile(r"(?:(?:[1-9]\d{3}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?)?\n)*+")
_DAY_ZERO = np.datetime64("0000-12-31")  # of date.toordinal


class Contents:
    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells
        self._values: dict[str, Array] = {}  # by the decimal mark

    @cached_property
    def text(self) -> str:
        """All the cells, one to a line, to be searched in one go."""
        try:
            return "\n".join(self.cells)  # type: ignore[arg-type]
        except TypeError:  # a workbook's numbers
            return "\n".join(map(str, self.cells))

    @cached_property
    def distinct(self) -> list[Cell]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def repeats(self) -> bool:
        rises = (np.diff(self.numbers) > 0).all()  # as serial numbers do, which is quicker to see
        return not rises and len(self.distinct) < len(self.cells)

    @cached_property
    def sample(self) -> list[Cell]:
        """The first different cells that are not empty."""
        first = dict.fromkeys(self.cells[: 2 * SAMPLE])
        return list(islice((cell for cell in (first if len(first) > SAMPLE else self.distinct) if cell != ""), SAMPLE))

    @cached_property
    def codes(self) -> Array:
        """Which of the distinct cells each row has."""
        if len(self.distinct) == len(self.cells):
            return np.arange(len(self.cells))
        place = dict(zip(self.distinct, range(len(self.distinct))))
        return np.fromiter(map(place.__getitem__, self.cells), dtype=int, count=len(self.cells))

    def each(self, read: Callable[[Cell], Any]) -> Array:
        """What `read` gives for each row."""
        return np.array([read(cell) for cell in self.distinct])[self.codes]

    @cached_property
    def has_gaps(self) -> bool:
        """Whether a cell is empty, or marks an open end."""
        marks = (shown(cell).lower() for cell in self.sample)
        return not (MISSING | ENDLESS).isdisjoint(marks) or "\n\n" in f"\n{self.text}\n"

    @cached_property
    def has_dates(self) -> bool:
        first = self.sample[:50]
        dates = sum(map(is_date, first))
        numbers = sum(is_value(cell) and not is_date(cell) and shown(cell).strip("0.") != "" for cell in first)
        return dates > numbers and 3 * dates >= len(first)

    @cached_property
    def has_values(self) -> bool:
        return (any(map(is_value, self.sample)) and not self.has_dates) or UNSAVED in self.sample

    def values(self, decimal: str) -> Array:
        """The cells as numbers with this decimal mark, and NaN for any other cell."""
        if decimal not in self._values:
            plain = self._plain_numbers(decimal)
            self._values[decimal] = self.each(lambda cell: as_number(cell, decimal)) if plain is None else plain
        return self._values[decimal]

    def _plain_numbers(self, decimal: str) -> Array | None:
        """Most columns of numbers hold only digits, the decimal mark and gaps, which NumPy can read."""
        if self.text.encode(errors="replace").translate(None, f"0123456789\n*NAinf{decimal}".encode()):
            return None
        cells: list[Any] = self.text.replace(",", ".").split("\n") if decimal == "," else self.cells
        with suppress(ValueError):
            numbers = np.array(list(map(_GAPS.get, cells, cells)) if self.has_gaps else cells, dtype=float)
            return np.where(np.isinf(numbers), np.nan, numbers) if numbers.size == len(self.cells) else None
        return None

    @cached_property
    def has_plus(self) -> Array:
        """For each row, whether it is written like 500+."""
        return np.array([str(cell)[-1:] == "+" for cell in self.cells]) if "+" in self.text else np.array(False)

    @cached_property
    def without_plus(self) -> "Contents":
        if not self.has_plus.any():
            return self
        return Contents([cell.removesuffix("+") if isinstance(cell, str) else cell for cell in self.cells])

    @cached_property
    def numbers(self) -> Array:
        """With whichever decimal mark reads more of the sample. This serves to compare cells, never to read one."""
        if not self.has_values:
            return np.full(len(self.cells), np.nan)
        mark = min(".,", key=lambda mark: np.isnan([as_number(cell, mark) for cell in self.sample]).sum())
        return self.without_plus.values(mark)

    @cached_property
    def iso_days(self) -> Array | None:
        """Each row's day or NaN, if all dates are like 2024-06-30 or 2024-06-30 14:05:00, which NumPy can read."""
        with suppress(ValueError):
            if _ISO.fullmatch(f"{self.text}\n"):
                return (np.array(self.cells, dtype="datetime64[s]") - _DAY_ZERO) / np.timedelta64(1, "D")
        return None

    @cached_property
    def days(self) -> Array:
        """Each row's day, with whichever of day and month first reads it. This too serves only to compare cells."""
        days = self.each(any_day) if self.iso_days is None else self.iso_days
        return np.where(days < FAR_FUTURE, days, np.nan)

    @property
    def is_past(self) -> Array:
        """For each row, whether it has a date on which something happened."""
        return ~np.isnan(self.days)
