"""All the rows of a table, whether it has one set of columns, or one for each of several groups side by side."""

from dataclasses import replace

import numpy as np

from ...core.data.life_data import Array
from ...core.data.rows import Label, Rows
from ...core.errors import DataError, Note
from .advice import split
from .cells import MISSING, listed, shown
from .grid import FoundTable
from .labels import label_of
from .layouts import Layout
from .roles import given_indices
from .unused import labels_of
from .values import COUNT, LOWER, SOURCE, UNSEEN, UPPER


def labelled_rows(layout: Layout) -> tuple[Rows, list[Note]]:
    """The rows, and the notes on their labels."""
    values = layout.values
    own = {role: found for role, found in given_indices(values.table, layout.cast.given).items() if len(found) > 1}
    if own:
        parts = [_one_group(layout, dict(zip(own, indices))) for indices in zip(*own.values())]
        rows, entries = (np.concatenate(arrays) for arrays in zip(*parts))
    else:
        rows, entries = layout.rows()
    source = rows[:, SOURCE].astype(int)
    labels, notes = labels_of(layout.cast, values.decimal, source[rows[:, UPPER] < np.inf])
    labels = {key: label._replace(codes=label.codes[source]) for key, label in labels.items()}
    if own:
        if "state" in own:
            del labels[values.key("state")]
        key = next(name for name in ("Group", "Column", *map(str, range(1000))) if name not in labels)
        labels[key] = _group_label(values.table, key, own, [len(part) for part, _ in parts])
        notes += filter(None, [labels[key].note])
    lower, upper, count = (rows[:, column].copy() for column in (LOWER, UPPER, COUNT))
    age_today = lower + rows[:, UNSEEN] if rows[:, UNSEEN].any() else None
    return Rows(lower, upper, count, entries, labels, age_today), notes


def _one_group(layout: Layout, own: dict[str, int]) -> tuple[Array, Array]:
    """A group's columns may end before the others do."""
    table = layout.values.table
    cells = zip(*map(table.column, own.values()))
    filled = [row for row, mine in enumerate(cells) if any(shown(cell).lower() not in MISSING for cell in mine)]
    if not filled:
        raise DataError(f"Column {table.key(min(own.values()))!r} is empty.", "Leave it out of columns=.")
    values = replace(layout.values, table=table.only(filled), roles=layout.values.roles | own)
    rows, entries = replace(layout, values=values).rows()
    rows[:, SOURCE] = np.array(filled)[rows[:, SOURCE].astype(int)]
    return rows, entries


def _group_label(table: FoundTable, key: str, own: dict[str, list[int]], sizes: list[int]) -> Label:
    """A group is named by its header; or, where the headers are all the same, by the title above it."""
    indices = own.get("time") or next(iter(own.values()))
    names = [table.header[index] for index in indices]
    if len(set(names) - {""}) < len(names):
        titles = [shown(cell) for cell in table.title if cell != ""]
        is_titled = len(set(titles)) == len(titles) == len(names)
        names = titles if is_titled else [f"column {index + 1}" for index in indices]
    label = label_of(names, ".")
    cause = f"The groups that stand side by side are pooled: {listed(label.names, 4)}."
    return Label(label.names, np.repeat(label.codes, sizes), Note(cause, split("by", key)))
