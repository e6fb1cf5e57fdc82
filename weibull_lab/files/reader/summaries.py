"""Totals and statistics: their names, their values, and the rows within a table that hold them."""

import math
import re
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ...core.data.life_data import Array
from ...core.errors import Note
from .cells import MISSING, Cell, any_number, as_number, is_state, shown
from .grid import FoundTable, Row
from .words import bare_words

MOST_LINES = 30  # that a note lists
_FILLER = r"number|no|of|units?|failures|failed|suspensions|suspended|censored|count|tested|time|hours|\d+"
TOTAL = re.compile(
    rf"((grand |sub ?)?(totals?|totale|sum|summe|gesamt|suma|somme)|average|mean|mittelwert|σ)( ({_FILLER}))*"
)
_STATISTIC = re.compile(
    r"\b(sub ?total|total|sum|mean|average|avg|median|count|minimum|maximum|std? ?dev\w*|standard (dev\w*|error)"
    r"|variance|skewness|kurtosis|sample size|shape|scale|slope|weibull|mt[bt]f|characteristic life|r squared"
    r"|percentile|quartile|anzahl|standardabweichung|moyenne|ecart type|promedio)\b"
)
SUMMARIES: dict[str, Callable[[Array], Any]] = {
    "mean": np.mean,
    "sd": lambda values: np.std(values, ddof=1),
    "sum": np.sum,
    "median": np.median,
    "count": np.size,
    "min": np.min,
    "max": np.max,
    "range": np.ptp,
}


def is_summary(cell: Cell, above: Array, names: tuple[str, ...] = tuple(SUMMARIES)) -> bool:
    """Whether the cell is one of these summaries of the numbers above, to the digits that it shows."""
    if above.size < 2:
        return False
    step = _last_digit(shown(cell))
    with np.errstate(all="ignore"):
        return any(abs(any_number(cell) - SUMMARIES[name](above)) <= step / 2 for name in names)


def _last_digit(text: str) -> float:
    """What one in a number's last place is worth: 0.01 for 3.25, and 100 for 3.25e4."""
    scientific = re.fullmatch(r"(.*\d)[eE]([+-]?\d{1,3})", text)
    digits, exponent = scientific.groups() if scientific else (text, "0")
    decimals = re.search(r"[.,](\d+)$", digits)
    places = min(len(decimals[1]), 9) if decimals else 0
    return float(f"1e{int(exponent) - places}")


def names_summary(label: str) -> bool:
    return len(label) < 60 and bool(_STATISTIC.search(words := bare_words(label)) or TOTAL.fullmatch(words))


def drop_subtotals(table: FoundTable) -> None:
    """Within the table, a row is passed over only if its label and its number both say that it sums up a block."""
    is_named = cache(names_summary)
    block: list[Row] = []
    dropped: list[int] = []
    kept: list[int] = []
    for place, row in enumerate(table.rows):
        label = next(cell for cell in row if cell != "")
        if dropped and dropped[-1] == place - 1 and not is_named(shown(label)):
            block = []
        if not (isinstance(label, str) and label[:1].isalpha() and is_named(label)) or any(map(is_state, row)):
            block.append(row)
        elif (dropped and dropped[-1] == place - 1) or (len(kept) < MOST_LINES and _sums_up(row, block)):
            dropped.append(place)
        else:
            kept.append(place)
    if kept:
        cause = f"{table.quoted(kept[0])} was read as a unit, but its label may mark a summary."
        table.notes.append(Note(cause, "If it does, remove such rows."))
    if dropped:
        lines = ", ".join(str(table.lines[place]) for place in dropped[:MOST_LINES])
        more = f" and {len(dropped) - MOST_LINES:,} more" if len(dropped) > MOST_LINES else ""
        table.notes.append(Note(f"Passed over summaries of the rows above them, on line {lines}{more}."))
        table.keep(sorted(set(range(len(table.rows))) - set(dropped)))


def _sums_up(row: Row, block: list[Row]) -> bool:
    for index, cell in enumerate(row):
        above = np.array([any_number(other[index]) for other in block if index < len(other)])
        if is_summary(cell, above[~np.isnan(above)]):
            return True
    return False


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
