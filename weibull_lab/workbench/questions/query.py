"""A question, with all that its controls say."""

from dataclasses import dataclass, field

from ...core.data.rows import Name
from ..parts import Part


@dataclass(frozen=True, kw_only=True)
class Query:
    question: str = "fit"
    parts: tuple[Part, ...] = ()  # the failure mode and the group to analyse alone
    stopped: str | None = None  # how the test was planned to end
    level: float = 0.9
    percent: float = 10  # failed at the B-life on which the conclusion rests
    required: float | None = None  # the least of that B-life, or the most failures of a forecast
    age: float | None = None  # at which to give the reliability
    shape: float | None = None
    # of the one fit
    likelihood: bool = False
    threshold: float | str = 0.0
    conventions: dict[str, str] = field(default_factory=dict)  # of a regression: positions, ties, direction
    bounds: str | None = None
    # of the other questions
    column: str | int | None = None  # of the groups, modes or stresses
    first: Name | None = None  # the group that the others are compared with
    shapes: dict[Name, float] = field(default_factory=dict)  # held, of modes
    model: str = "weibull"  # or "lognormal"; for a forecast also "modes"
    law: str | None = None
    stress: float | None = None
    period: float | None = None
    warranty: float | None = None

    @property
    def b_life(self) -> str:
        return f"B{self.percent:g}"

    @property
    def two_sided(self) -> str:
        return f"{100 * self.level:g}%"

    @property
    def one_sided_level(self) -> float:
        """That of one end of the two-sided bounds."""
        return round((1 + self.level) / 2, 10)

    @property
    def one_sided(self) -> str:
        return f"{100 * self.one_sided_level:g}%"

    def lives(self, *percents: float) -> list[str]:
        """These B-lives and the conclusion's, and the reliability if an age was given."""
        b_lives = [f"B{percent:g}" for percent in sorted({*percents, self.percent})]
        return b_lives if self.age is None else [*b_lives, "reliability"]
