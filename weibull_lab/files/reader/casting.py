"""The roles that columns can play, and the state of the search for them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from .columns import Column
from .grid import FoundTable
from .questions import Question, ask

ROLES = (
    *("time", "lower", "upper", "state", "count", "failures", "suspensions", "left_censored", "entry"),
    *("installed", "removed", "inspected", "at_risk", "survivors", "cumulative", "shipped"),
)
OUTCOMES = ("failures", "suspensions", "left_censored")  # lists of times; or counts, beside a time
STOCKS = ("inspected", "at_risk", "survivors")  # counts of units, from which the suspensions follow
Key = str | int
Columns = Mapping[str, Key | Sequence[Key] | None]


@dataclass
class Casting:
    table: FoundTable
    columns: list[Column]
    given: Columns
    roles: dict[str, Column] = field(default_factory=dict)
    returns: list[Column] = field(default_factory=list)  # of a Nevada chart
    failed: Collection[str] = ()  # the user's words for a failure, as `flag` spells them

    @property
    def spare(self) -> list[Column]:
        taken = {column.index for column in (*self.roles.values(), *self.returns)}
        return [column for column in self.columns if column.index not in taken]

    @property
    def time(self) -> Column | None:
        """The column that says when each row's units were last seen."""
        return self.roles.get("time") or self.roles.get("upper")

    @property
    def is_grouped(self) -> bool:
        return "upper" in self.roles or ("time" in self.roles and self.roles["time"].has_classes)

    @property
    def has_meter(self) -> bool:
        """Whether installation and removal are given as plain numbers, such as miles, and not as dates."""
        ends = [self.roles[role] for role in ("installed", "removed") if role in self.roles]
        return len(ends) == 2 and not any(c.has_dates or c.has_dates_as_numbers for c in ends) and ends[0].has_values

    def has(self, *roles: str) -> bool:
        return any(role in self.roles for role in roles)

    def was_told(self, *roles: str) -> bool:
        return any(role in self.given for role in roles)

    def answer(self, choice: Columns) -> dict[str, Columns]:
        """With the columns that were given already, so that the answer can take their place."""
        earlier = {role: key for role, key in self.given.items() if key is None or key not in choice.values()}
        return {"columns": {**earlier, **choice}}

    def ask(self, cause: str, *choices: Columns, more: str = "") -> Question:
        return ask(cause, *map(self.answer, choices[:5]), more=more)


def keys_in(named: Key | Sequence[Key]) -> list[Key]:
    """The columns that one entry of `columns=` names."""
    return list(named) if isinstance(named, Sequence) and not isinstance(named, str) else [named]
