"""What one column looks like, by its header and its cells."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...core.data.life_data import MOST_UNITS, Array
from .cells import ENDLESS, MISSING, UNSAVED, Cell, any_number, as_number, flag, form, is_state, is_value, shown
from .dates import date_in_number, is_date
from .grid import FoundTable
from .labels import is_level
from .remarks import denies, sounds_unfailed, tells_of_survival
from .words import (
    INTERVAL,
    LEFT,
    UNITS,
    bare_words,
    date_meaning,
    meaning,
    names_date,
    names_derived,
    names_identity,
    names_label,
    names_remarks,
    names_surroundings,
)

MOST_CELLS = 500


@dataclass(eq=False)
class Column:
    index: int
    key: str | int
    meaning: str | None
    cells: list[Cell]  # the first few hundred different ones, without the empty ones
    full: bool
    rows: int
    head: list[Cell]  # the first few hundred rows, by which columns are compared
    is_margin: bool = False  # the first column, without a name though others have one, as R's row names are

    @cached_property
    def numbers(self) -> Array:
        """The head as numbers, with NaN for any other cell."""
        return np.array([any_number(cell) for cell in self.head])

    def precedes(self, other: "Column") -> bool:
        """Whether no number is above its neighbour in the other column, and some are below."""
        return bool((self.numbers < other.numbers).any() and not (self.numbers > other.numbers).any())

    @cached_property
    def has_dates(self) -> bool:
        dates = sum(map(is_date, self.cells[:50]))
        return dates > sum(is_value(cell) and not is_date(cell) for cell in self.cells[:50]) and 3 * dates >= len(
            self.cells[:50]
        )

    @property
    def has_dates_as_numbers(self) -> bool:
        numbers = list(filter(is_value, self.cells[:50]))
        return bool(numbers) and names_date(str(self.key)) and all(map(date_in_number, numbers))

    @cached_property
    def has_values(self) -> bool:
        return any(map(is_value, self.cells)) or UNSAVED in self.cells

    @property
    def has_states(self) -> bool:
        return any(is_state(cell) or (len(flag(cell)) > 2 and flag(cell) in LEFT | INTERVAL) for cell in self.cells)

    @property
    def is_flags(self) -> bool:
        return bool(self.cells) and {flag(cell) for cell in self.cells} <= {"0", "1"}

    @property
    def is_codes(self) -> bool:
        return bool(self.cells) and {flag(cell) for cell in self.cells} <= {"-1", "0", "1", "2"}

    @property
    def is_open(self) -> bool:
        """Whether no cell holds more than a mark for an open end."""
        return all(shown(cell).lower() in MISSING | ENDLESS for cell in self.cells)

    @property
    def has_open_ends(self) -> bool:
        return any(shown(cell).lower() in MISSING | ENDLESS for cell in self.head)

    @property
    def is_ragged(self) -> bool:
        """Whether it has no gap, though it may end early."""
        filled = [shown(cell).lower() not in MISSING | ENDLESS for cell in self.head]
        return filled == sorted(filled, reverse=True) and set(self.head[sum(filled) :]) <= {""}

    @property
    def is_tally(self) -> bool:
        """Whether it holds whole numbers, perhaps with gaps."""
        values = [any_number(cell) for cell in self.cells if shown(cell).lower() not in MISSING]
        return bool(values) and all(0 <= value < MOST_UNITS and value % 1 == 0 for value in values)

    @property
    def has_no_fractions(self) -> bool:
        """Unlike `is_tally`, this allows a mistyped count, which must be named and not change the column's role."""
        return not (self.numbers % 1 > 0).any()

    @property
    def falls(self) -> bool:
        return bool((np.diff(self.numbers) <= 0).all())

    @property
    def is_levels(self) -> bool:
        """Whether a few values repeat, as the settings of a test do."""
        return self.rows > 2 and 2 * len(self.cells) <= min(self.rows + 1, 40)

    @property
    def may_be_strengths(self) -> bool:
        """A stress is the life only in a test of strength, where it varies from unit to unit."""
        is_a_load = self.meaning in ("stress", "condition") and not names_surroundings(str(self.key))
        return is_a_load and not self.is_levels

    @property
    def is_level(self) -> bool:
        """Whether the header is a stress, such as 26 kV."""
        return is_level(self.key)

    @property
    def identifies(self) -> bool:
        """Whether this names or numbers the units."""
        if self.is_part_numbers:
            return True
        if isinstance(self.key, int):
            return (self.counts_rows or self.is_margin) and self.is_serial
        return self.is_serial or (names_identity(self.key) and not any(self.numbers % 1 > 0))

    @property
    def numbers_entries(self) -> bool:
        """In a first column headed Entry, rising whole numbers from 1 are no ages."""
        values = self.whole_numbers
        counts_up = not self.repeats and values[:1] == [1] and values == sorted(values) and values[-1] < 2 * self.rows
        return self.index == 0 and bare_words(str(self.key)) == "entry" and counts_up

    @property
    def is_derived(self) -> bool:
        return names_derived(str(self.key))

    @property
    def gives_the_unit(self) -> bool:
        is_named = isinstance(self.key, int) or self.key.lower() in ("unit", "units", "uom", "einheit")
        return is_named and self.full and self.is_units

    @cached_property
    def is_part_numbers(self) -> bool:
        """Whether cells such as 3214-55 are codes: most run backwards, or all share one long stem."""
        codes = [match for cell in self.cells if (match := re.fullmatch(r"(\d{1,15})-(\d{1,15})", shown(cell)))]
        if self.meaning not in (None, "other") or self.rows < 3 or 2 * len(codes) <= len(self.cells):
            return False
        backwards = sum(int(code[1]) > int(code[2]) for code in codes)
        stems = {int(code[1]) for code in codes}
        return 2 * backwards > len(codes) or (len(stems) == 1 and min(stems) > 999 and len(codes) == len(self.cells))

    @cached_property
    def has_classes(self) -> bool:
        if self.has_dates or self.is_part_numbers:
            return False
        forms = (form(cell) for cell in self.cells if isinstance(cell, str))
        return any(found and found[0] in ("class", "bracketed") for found in forms)

    @cached_property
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
    def has_failure_ages(self) -> bool:
        """Whether this gives an age only for the units that failed."""
        return self.meaning == "failure time" and self.has_values and self.has_open_ends and not self.is_codes

    @property
    def may_be_states(self) -> bool:
        if self.has_dates:  # a unit without a date of failure has not failed
            return self.has_open_ends and date_meaning(str(self.key)) in ("failure", "removed")
        if self.meaning == "event":
            return True
        words = set(map(flag, self.cells))
        if any(map(tells_of_survival, words)):
            return True
        if (self.meaning == "mode" or names_remarks(str(self.key))) and any(map(sounds_unfailed, words)):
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
        if values == [1] and isinstance(self.key, str):  # either answer would give the same rows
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
    column = table.column(index)
    cells = dict.fromkeys(column)
    filled = [cell for cell in list(cells)[:MOST_CELLS] if cell != ""]
    said = None if is_level(table.header[index]) else meaning(table.header[index])
    is_margin = index == 0 and not table.header[0] and any(table.header)
    return Column(index, table.key(index), said, filled, "" not in cells, len(column), column[:MOST_CELLS], is_margin)
