"""What one column looks like, by its header and its cells."""

from dataclasses import dataclass
from itertools import pairwise

from .cells import MISSING, UNSAVED, Cell, as_number, flag, form, is_state, is_value, shown
from .table import FoundTable
from .words import UNITS, bare_words, denies, meaning, names_label, names_remarks, tells_of_survival

MOST_CELLS = 500


@dataclass
class Column:
    index: int
    key: str | int
    meaning: str | None
    cells: list[Cell]  # the first few hundred different ones, without the empty ones
    full: bool
    rows: int

    @property
    def has_values(self) -> bool:
        return any(map(is_value, self.cells)) or UNSAVED in self.cells

    @property
    def has_states(self) -> bool:
        return any(map(is_state, self.cells))

    @property
    def is_flags(self) -> bool:
        return bool(self.cells) and {flag(cell) for cell in self.cells} <= {"0", "1"}

    @property
    def has_classes(self) -> bool:
        forms = (form(cell) for cell in self.cells if isinstance(cell, str))
        return any(found and found[0] in ("class", "bracketed") for found in forms)

    @property
    def whole_numbers(self) -> list[float]:
        values = [as_number(cell, ".") for cell in self.cells]
        return values if all(value >= 0 and value % 1 == 0 for value in values) else []

    @property
    def is_serial(self) -> bool:
        values = self.whole_numbers
        return len(values) > 2 and all(b - a == 1 for a, b in pairwise(values))

    @property
    def counts_rows(self) -> bool:
        """Whether this is the index that pandas saves."""
        return self.key == 1 and self.whole_numbers == list(range(len(self.cells))) and self.full

    @property
    def is_units(self) -> bool:
        return all(shown(cell).lower() in UNITS for cell in self.cells)

    @property
    def is_label(self) -> bool:
        """Whether the header names something that has no bearing on the state or the count, such as a batch."""
        return isinstance(self.key, str) and names_label(self.key)

    @property
    def repeats(self) -> bool:
        return len(self.cells) < min(self.rows, MOST_CELLS)

    @property
    def may_be_states(self) -> bool:
        words = set(map(flag, self.cells))
        if any(map(tells_of_survival, words)):
            return True
        if self.meaning == "mode":  # a unit without a failure mode may not have failed
            return self.has_states or not (self.full and MISSING.isdisjoint(words))
        if names_remarks(str(self.key)):  # the same two or three remarks on every row are a verdict
            verdicts = self.full and 2 <= len(words) <= 3 and self.repeats and not self.has_values
            if verdicts or any(denies(bare_words(word)) for word in words):
                return True
        if self.is_label:  # batch C is not censored, and operator F has not failed
            lettered = words <= {"f", "s", "c"} and (len(words) > 1 or not self.full)
            return lettered or any(is_state(word) and len(word) > 1 for word in words)
        if self.has_states:
            return True
        if self.meaning not in (None, "other") or self.is_units:
            return False
        if words <= {"-1", "0", "1", "2"}:
            return not self.full or (len(words) > 1 and ("0" in words or self.repeats))
        kinds = len(words) if self.full else len(words) + 1  # an empty cell may be a state too
        few = 2 <= kinds <= 4 and (self.repeats or len(words) == 2)
        return not self.has_values and (few or isinstance(self.key, int))

    def may_be_counts(self, time: "Column", grouped: bool) -> bool:
        values = self.whole_numbers
        if self.meaning is not None or not values or not self.full or self.counts_rows:
            return False
        if self.is_label or (self.is_serial and self.index < time.index):
            return False
        if isinstance(self.key, int):  # no header says otherwise
            return True
        times = [as_number(cell, ".") for cell in time.cells]
        tally = not time.repeats and not any(a > b for a, b in pairwise(times))
        if grouped or tally:
            return min(values) < 100
        numbering = not self.repeats and (self.index < time.index or self.is_serial)
        return not numbering and min(values) < 4

    @property
    def may_be_suspension_counts(self) -> bool:
        """Few rows of a tally have suspensions, so such a column has zeros or gaps."""
        values = self.whole_numbers
        if self.meaning is not None or self.is_label or self.counts_rows or not any(values):
            return False
        return 0 in values or not self.full or tells_of_survival(bare_words(str(self.key)))


def column_of(table: FoundTable, index: int) -> Column:
    cells = dict.fromkeys(table.column(index))
    filled = [cell for cell in list(cells)[:MOST_CELLS] if cell != ""]
    return Column(index, table.key(index), meaning(table.header[index]), filled, "" not in cells, len(table.rows))
