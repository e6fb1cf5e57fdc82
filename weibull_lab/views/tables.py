"""Tables that write their own text and HTML, so that they look the same with any version of pandas."""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np


@dataclass(frozen=True, repr=False)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()

    def _sides(self) -> list[str]:
        """Numbers line up on the right, words on the left."""
        wordy = [any(row[i][:1].isalpha() and row[i] != "inf" for row in self.rows) for i in range(len(self.header))]
        return ["left" if words else "right" for words in wordy]

    def __repr__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(len(line[i]) for line in lines) for i in range(len(self.header))]
        pads = [str.ljust if side == "left" else str.rjust for side in self._sides()]
        text = ["  ".join(pad(cell, width) for cell, pad, width in zip(line, pads, widths)) for line in lines]
        return "\n".join(line.rstrip() for line in [*text, *self.notes])

    def _repr_html_(self) -> str:
        notes = [f"<p><small>{markup(note)}</small></p>\n" for note in self.notes]
        return "".join([self.grid(), "\n", *notes])

    def grid(self) -> str:
        """The table as HTML, without its notes."""
        sides = self._sides()

        def line(cells: Sequence[str], tag: str) -> str:
            parts = (f'<{tag} style="text-align:{side}">{markup(cell)}</{tag}>' for cell, side in zip(cells, sides))
            return f"<tr>{''.join(parts)}</tr>\n"

        body = "".join(line(row, "td") for row in self.rows)
        head = line(self.header, "th")
        return f'<table class="dataframe">\n<thead>{head}</thead>\n<tbody>\n{body}</tbody></table>'


def markup(text: str) -> str:
    """Text as HTML. A dollar sign gets an element of its own, or MathJax would start a formula there."""
    return html.escape(text).replace("$", "<span>$</span>")


def table(columns: Any, *, digits: int | Sequence[int] = 3) -> Table:
    """Show named columns (a dict or a DataFrame). `digits` is the decimals for all columns, or for each.

    >>> from weibull_lab.lessons import table
    >>> table({"hours": [95, 260], "fraction": [0.2917, 0.7083]}, digits=2)
    hours  fraction
       95      0.29
      260      0.71
    """
    named: Mapping[Any, Any] = dict(columns.items())
    cells = [list(column) if np.ndim(column) else [column] for column in named.values()]
    decimals = [digits] * len(cells) if isinstance(digits, int) else list(digits)
    if len({len(column) for column in cells}) != 1 or len(decimals) != len(cells):
        lengths = ", ".join(f"{name}: {len(column)}" for name, column in zip(named, cells))
        raise ValueError(f"A table needs columns of one length ({lengths}), and digits for each if they are listed.")
    text = [[_cell(value, places) for value in column] for column, places in zip(cells, decimals)]
    return Table([str(name) for name in named], list(zip(*text)))


def _cell(value: Any, places: int) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, str | Integral):
        return str(value)
    return "" if value is None or value != value else f"{value:z.{places}f}"
