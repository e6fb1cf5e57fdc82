"""The table of published numbers, data/published.csv."""

import csv
from dataclasses import dataclass
from decimal import Decimal

from .locate import bundled

RELATIVE_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Number:
    example: str
    item: str
    row: str
    printed: str  # the source's own text, so its digits give the tolerance
    exact: str  # an independent recomputation
    status: str  # agrees, rounding, misprint, read_from_graph, back_solved, other_basis or quoted
    note: str

    def matches(self, value: float) -> bool:
        """Whether a computed value rounds to the printed one or, where the source differs, equals the exact one."""
        if self.status == "agrees":
            last_digit = 10.0 ** int(Decimal(self.printed).as_tuple().exponent)
            return abs(value - float(self.printed)) <= last_digit / 2
        return abs(value - float(self.exact)) <= RELATIVE_TOLERANCE * abs(float(self.exact))


def published_numbers() -> list[Number]:
    with (bundled("data") / "published.csv").open(encoding="utf-8", newline="") as file:
        return [Number(**row) for row in csv.DictReader(file)]
