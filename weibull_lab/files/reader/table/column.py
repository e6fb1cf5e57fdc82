"""One column: what its header means, and of which type its cells are."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ....core.data.life_data import MOST_UNITS, Array
from ..cells import (
    ENDLESS,
    MISSING,
    UNSAVED,
    Cell,
    as_number,
    flag,
    form,
    is_missing,
    is_state,
    is_value,
    level_in,
    shown,
)
from ..dates import date_in_number, is_date, is_datum, month_in
from ..units import UNITS
from ..words import INTERVAL, LEFT, has_word, meaning, names_date, names_load, spoken

SAMPLE = 500  # different cells, by which the type of a column is judged


@dataclass(eq=False)
class Column:
    index: int
    key: str | int  # what names it in columns=
    header: str
    cells: list[Cell]
    is_headed: bool  # whether the table has a header
    _values: dict[str, Array] = field(default_factory=dict)  # by the decimal mark

    @cached_property
    def meaning(self) -> str | None:
        """What the header says, as far as the cells allow it."""
        said = None if level_in(self.header) else meaning(self.header)  # 26 kV heads the lives at that stress
        if said in ("failures", "suspensions", "left_censored", "survivors") and self.sample and not self.has_values:
            return self._meaning_of_words(said)
        if said == "survivors" and (self.is_flags or not self.is_whole or self.has_gaps):
            return "suspensions"
        if said == "state" and has_word(self.header, "not? pass") and self.is_whole and not self.is_codes:
            return "survivors"
        is_not_days = said == "time" and len(spoken(self.header)) == 1 and self.is_flags
        is_not_ages = self.header.lower() == "entry" and self.counts_up
        if said is None or is_not_days or is_not_ages:
            return "identity" if self._identifies else None
        return said

    def _meaning_of_words(self, said: str) -> str:
        if self.has_dates:
            return "date"
        if said != "failures" or len(self.sample) == 1 or self.is_flags or self.has_states:
            return "state"
        return "event" if has_word(self.header, "events?") else "mode"  # an event may be the end of the test

    @property
    def _identifies(self) -> bool:
        """Whether a first column numbers the rows, or every row has a code of its own, such as P-12."""
        is_a_margin = self.index == 0 and self.is_headed and not self.header  # as pandas and R save their rows' names
        if is_a_margin or (self.index == 0 and self.is_headed and self.counts_up):
            return not self.repeats and self.is_whole and bool(self.numbers.min() <= 1)
        codes = (
            re.search(r"\d", shown(cell)) and (not is_datum(cell) or "-" in shown(cell)[1:]) for cell in self.sample
        )
        return not self.repeats and len(self.cells) > 1 and all(codes) and not (self.has_dates or self.has_classes)

    @cached_property
    def distinct(self) -> list[Cell]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def codes(self) -> Array:
        """Which of the distinct cells each row has."""
        if not self.repeats:
            return np.arange(len(self.cells))
        place = dict(zip(self.distinct, range(len(self.distinct))))
        return np.fromiter(map(place.__getitem__, self.cells), dtype=int, count=len(self.cells))

    def each(self, read: Callable[[Cell], Any]) -> Array:
        """For every row, though each different cell is read only once."""
        return np.array([read(cell) for cell in self.distinct])[self.codes]

    def values(self, decimal: str) -> Array:
        """The cells as numbers with this decimal mark, and NaN for any other cell."""
        if decimal not in self._values:
            plain = _plain_numbers(self.cells, decimal)
            self._values[decimal] = self.each(lambda cell: as_number(cell, decimal)) if plain is None else plain
        return self._values[decimal]

    @cached_property
    def numbers(self) -> Array:
        """With whichever decimal mark reads more of the sample. This serves to compare cells, never to read one."""
        if not self.has_values:
            return np.full(len(self.cells), np.nan)
        return self.values(min(".,", key=lambda mark: sum(np.isnan([as_number(cell, mark) for cell in self.sample]))))

    @cached_property
    def sample(self) -> list[Cell]:
        """The first different cells that are not empty."""
        return list(islice((cell for cell in self.distinct if cell != ""), SAMPLE))

    @cached_property
    def words(self) -> set[str]:
        return set(map(flag, self.sample))

    @cached_property
    def has_dates(self) -> bool:
        first = self.sample[:50]
        dates = sum(map(is_date, first))
        return dates > sum(is_value(cell) and not is_date(cell) for cell in first) and 3 * dates >= len(first)

    @cached_property
    def is_dated(self) -> bool:
        """Whether it has dates, or numbers that its header shows to be dates."""
        numbers = list(filter(is_value, self.sample[:50]))
        return self.has_dates or (bool(numbers) and names_date(self.header) and all(map(date_in_number, numbers)))

    @property
    def is_months(self) -> bool:
        return bool(self.sample) and all(map(month_in, self.sample))

    @cached_property
    def has_values(self) -> bool:
        return (any(map(is_value, self.sample)) and not self.has_dates) or UNSAVED in self.sample

    @cached_property
    def is_numeric(self) -> bool:
        """Unlike `has_values`, this is not true of words with a number among them."""
        return self.has_values and 2 * sum(is_value(cell) or is_missing(cell) for cell in self.sample) >= len(
            self.sample
        )

    @cached_property
    def has_classes(self) -> bool:
        """Part numbers such as 3214-55 are none: most of them run backwards, or all have one stem."""
        forms = filter(None, (form(cell) for cell in self.sample if isinstance(cell, str)))
        limits = [(parts["a"], parts["b"]) for name, parts in forms if name in ("class", "bracketed")]
        backwards = sum(as_number(start, ".") > as_number(end, ".") for start, end in limits)
        has_one_stem = len(limits) > 2 and len({start for start, _ in limits} - {"0"}) == 1 and limits[0][0] != "0"
        is_codes = meaning(self.header) != "time" and (2 * backwards > len(limits) or has_one_stem)
        return bool(limits) and not self.has_dates and not is_codes

    @cached_property
    def is_whole(self) -> bool:
        """Whether its numbers could be counts. A mistyped one is named later, and does not change the type."""
        numbers = self.numbers[~np.isnan(self.numbers)]
        return bool(
            self.is_numeric and numbers.size and ((numbers >= 0) & (numbers < MOST_UNITS) & (numbers % 1 == 0)).all()
        )

    @property
    def is_load(self) -> bool:
        """Whether this is what is the life only in a test of strength."""
        return self.meaning == "stress" or (self.meaning == "condition" and names_load(self.header))

    @property
    def has_states(self) -> bool:
        return any(is_state(word) or (len(word) > 2 and word in LEFT | INTERVAL) for word in self.words)

    @property
    def is_flags(self) -> bool:
        return bool(self.words) and (self.words <= {"0", "1"} or self.sample == [UNSAVED])

    @property
    def is_codes(self) -> bool:
        return bool(self.words) and self.words <= {"-1", "0", "1", "2"}

    @cached_property
    def has_gaps(self) -> bool:
        """Whether a cell is empty, or marks an open end."""
        marks = (shown(cell).lower() for cell in self.sample)
        return "" in self.distinct or not (MISSING | ENDLESS).isdisjoint(marks)

    @property
    def is_empty(self) -> bool:
        """Whether no cell holds more than a mark for an open end."""
        return all(shown(cell).lower() in MISSING | ENDLESS for cell in self.sample)

    @property
    def repeats(self) -> bool:
        return len(self.distinct) < len(self.cells)

    @property
    def is_levels(self) -> bool:
        """Whether a few values repeat, as the settings of a test do."""
        return len(self.cells) > 2 and 2 * len(self.distinct) <= min(len(self.cells) + 1, 40)

    @property
    def counts_up(self) -> bool:
        return self.is_whole and len(self.cells) > 2 and bool((np.diff(self.numbers) == 1).all())

    @property
    def gives_the_unit(self) -> bool:
        is_named = self.header.lower() in ("", "unit", "units", "uom", "einheit")
        return is_named and all(shown(cell).lower() in UNITS for cell in self.distinct[:SAMPLE])

    @property
    def has_failure_ages(self) -> bool:
        """Whether this gives an age only for the units that failed."""
        return self.meaning == "failure time" and self.has_values and self.has_gaps and not self.is_codes

    def precedes(self, other: "Column") -> bool:
        """Whether no number is above its neighbour in the other column, and some are below."""
        return bool((self.numbers < other.numbers).any() and not (self.numbers > other.numbers).any())


def _plain_numbers(cells: list[Any], decimal: str) -> Array | None:
    """Most columns of numbers hold only digits and the decimal mark, and can be read in one go."""
    with suppress(TypeError, ValueError):  # a workbook's numbers; an empty cell
        text = " ".join(cells)
        if not re.search(rf"[^0-9 {decimal}]", text):
            numbers = np.array(text.replace(",", ".").split(" ") if decimal == "," else cells, dtype=float)
            return numbers if numbers.size == len(cells) and np.isfinite(numbers).all() else None
    return None
