"""The rows of any source before they are understood, and the limits on their size."""

from dataclasses import dataclass, field

from ...core.errors import DataError
from .cells import Cell

MOST_BYTES = 50 * 2**20
MOST_ROWS = 1_000_000
MOST_CELLS = MOST_BYTES // 2  # as many as the largest text file can fill
TOP = 200  # the header is looked for in this many rows

Row = tuple[Cell, ...]


@dataclass
class Grid:
    rows: list[Row] = field(default_factory=list)  # without empty rows, or empty cells at a row's end
    lines: list[int] = field(default_factory=list)  # where the reader finds each row
    separator: str | None = None  # None for a workbook or a DataFrame, and "" for one column of text
    header: Row | None = None  # only a DataFrame knows its header
    even: bool = True  # whether every line of text has the same number of separators
    notes: list[str] = field(default_factory=list)

    def add(self, line: int, cells: list[Cell]) -> None:
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            self.rows.append(tuple(cells))
            self.lines.append(line)


def check_size(size: int, what: str) -> None:
    if size > MOST_BYTES:
        raise DataError(f"{what} is larger than the limit of 50 MB. Keep only the columns with life data.")


def check_rows(rows: int, spare: int = 0) -> None:
    if rows > MOST_ROWS + spare:
        raise DataError(
            "There are more than a million rows, which is the limit. "
            "Put equal times on one row, with a column of counts."
        )


def check_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise DataError("The table has too many cells. Keep only the columns with life data.")
