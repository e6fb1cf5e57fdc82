"""An answer as it is put together. Each number is recorded with the line of Python that prints it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ... import confidence_bounds, probability_plot
from ...core.bounds.confidence import METHODS, Bounds
from ...core.data.life_data import LifeData
from ...core.data.parts import named
from ...core.data.rows import Name, Temperature
from ...core.digits import told_apart
from ...core.errors import FitError, Note
from ...core.testing.nested_models import RatioTest, p_text
from ...core.wording import with_unit
from ...files.reader.reading import Reading
from ...views.style import plain
from ...views.tables import Table
from ..advice import PICK, for_controls
from ..figure import figure_of
from ..findings import Estimate
from ..parts import Part, column_name, part_name, plot_title, titled
from ..script import call, spelled
from ..sources import DataSource

PURE_NUMBERS = ("shape", "sigma", "slope", "reliability")


@dataclass(frozen=True, kw_only=True)
class Query:
    """A question, and what its controls say."""

    question: str
    parts: tuple[Part, ...] = ()
    level: float = 0.9
    age: float | None = None  # at which to give the reliability
    column: str | int | None = None  # of the groups, modes or stresses
    pooled: tuple[str | int, ...] = ()  # the other columns of groups
    first: Name | None = None  # the group that the others are compared with
    shapes: dict[Name, float] = field(default_factory=dict)  # held, of modes
    shape: float | None = None
    threshold: float | str = 0.0
    paper: str = "weibull"
    model: str = "weibull"  # or "lognormal"; for a forecast also "modes"
    law: str | None = None
    stress: float | None = None
    period: float | None = None


class Row(NamedTuple):
    """A line of the saved table."""

    estimate: Estimate
    fit: str
    bounds: str = "no bounds"


@dataclass
class Section:
    title: str
    remark: str
    rows: list[Row] = field(default_factory=list)
    grid: Table | None = None  # shown in place of the rows, which then go only into the saved table

    @property
    def table(self) -> Table:
        if self.grid:
            return self.grid
        lines = [[row.estimate.quantity, *texts(row.estimate), row.estimate.unit] for row in self.rows]
        width = 5 if any(line[4] for line in lines) else 4
        return Table(["Quantity", "Lower", "Estimate", "Upper", "Unit"][:width], [line[:width] for line in lines])


@dataclass(kw_only=True)
class Answer:
    source: DataSource
    reading: Reading
    query: Query
    data: LifeData  # the part of the reading that was picked
    heading: str
    verdict: list[str] = field(default_factory=list)  # the answer in a few sentences
    sections: list[Section] = field(default_factory=list)
    notes: dict[Note, list[str]] = field(default_factory=dict)  # each with the parts that it speaks of
    code: list[str] = field(default_factory=list)  # goes on from `data`
    figure: Figure | str = ""
    alt: str = ""
    waiting: float = 0.0  # as in an Analysis. No part of an answer is put off

    @property
    def title(self) -> str:
        return titled(self.source.title, self.query.parts)

    @property
    def column_in_use(self) -> str | int | None:
        """That which divides the units. A forecast by one distribution pools the modes, though a rival does not."""
        query = self.query
        return None if query.question == "forecast" and query.model != "modes" else query.column

    @property
    def rows(self) -> list[Row]:
        return [row for section in self.sections for row in section.rows]

    @property
    def percent(self) -> str:
        return f"{100 * self.query.level:g}%"

    @property
    def cautions(self) -> list[str]:
        # the reader has a note on each column of a file, but an example has none
        unnoted = self.query.pooled if self.source.kind == "example" else ()
        pooled = [f"The groups or levels of {column_name(column)!r} are pooled. {PICK['by']}" for column in unnoted]
        notes = [note if "" in parts else f"For {', '.join(parts)}: {note}" for note, parts in self.notes.items()]
        return [*pooled, *notes]

    def caution(self, notes: Iterable[Note], about: str = "") -> None:
        for note in notes:
            if note not in self.data.notes:  # those are shown with the data
                parts = self.notes.setdefault(for_controls(note, self.query.parts), [])
                parts += [] if about in parts else [about]

    def check_names(self, names: Iterable[Name], kind: str) -> None:
        """Blank cells and slips of the shift key make groups or modes that the reader never meant."""
        spellings: dict[str, list[Name]] = {}
        for name in names:
            spellings.setdefault(str(name).casefold(), []).append(name)
        if "" in spellings:
            blank = f"Rows with no {kind} are taken as one more {kind}, (empty), though they may belong to the others."
            self.caution([Note(blank, "Fill them in if you can.")])
        for alike in spellings.values():
            if len(alike) > 1:
                cause = f"{' and '.join(map(called, alike))} are taken as different {kind}s."
                self.caution([Note(cause, "If they are one, spell them alike in the data.")])

    def section(self, title: str, remark: str) -> Section:
        self.sections.append(Section(title, remark))
        return self.sections[-1]

    def add(self, estimate: Estimate, fit: str, bounds: str = "no bounds") -> None:
        self.sections[-1].rows.append(Row(estimate, fit, bounds))

    def bound(self, fit: Any, code: str, quantity: str, label: str = "{}", about: str = "") -> Bounds | None:
        """Add a row of bounds. `code` names the fit in Python, and the first {} of `label` takes the quantity."""
        unit = "" if quantity in PURE_NUMBERS else self.data.unit
        at = self.query.age if quantity == "reliability" else None
        name = quantity if at is None else f"reliability at {with_unit(at, self.data.unit)}"
        try:
            bounds = confidence_bounds(fit, quantity, at=at, level=self.query.level)
        except FitError as error:
            self.caution([Note(f"No bounds on {name}. {error.cause}", error.advice)], about)
            return None
        estimate = Estimate(label.replace("{}", name, 1), bounds.lower, bounds.estimate, bounds.upper, unit)
        self.add(estimate, fit.conventions, f"{self.percent} two-sided bounds, by {METHODS[bounds.method]}")
        self.caution(bounds.notes, about)
        self.code.append(f"print({call('confidence_bounds', code, spelled(quantity), at=at, level=self.query.level)})")
        return bounds

    def lives(self, *b_lives: str) -> list[str]:
        """These quantities, and the reliability if an age was given."""
        return [*b_lives, *([] if self.query.age is None else ["reliability"])]

    def tests(self, tests: dict[str, RatioTest | None], fit: str) -> None:
        """A table of hypotheses, each with its likelihood-ratio test."""
        remark = "Likelihood-ratio tests at 5%, with p-values by simulation. Not rejected does not mean proven."
        section = self.section("Tests", remark)
        lines = []
        for claim, test in tests.items():
            if test is None:
                lines.append([claim, "–", "not tested"])
                continue
            lines.append([claim, p_text(test.corrected_p_value), "rejected" if test.rejects else "not rejected"])
            self.add(Estimate(f"{claim}: p-value", None, test.corrected_p_value, None, ""), fit)
        section.grid = Table(["Hypothesis", "p-value", "It is"], lines)

    def plot(self, subject: Any, code: str, alt: str, **options: Any) -> None:
        """On probability paper. `code` names the subject in Python."""
        options["quantity"] = self.source.quantity
        lines = [f"ax = {call('probability_plot', code, **options)}"]
        self.draw(lambda ax: probability_plot(subject, ax, **options), lines, alt)

    def draw(self, drawing: Callable[[Axes], object], lines: list[str], alt: str) -> None:
        """`lines` draw the same, on axes that they call `ax`."""
        title = plot_title(self.title)
        try:
            self.figure = figure_of(drawing, title)
        except FitError as error:
            self.figure = for_controls(error)
            return
        self.alt = alt
        self.code += [*lines, f"ax.set_title({spelled(title)}, fontsize=10)"]

    def in_words(self, bounds: Bounds) -> str:
        """Such as "637 h, with 90% bounds of 290 to 880"."""
        lower, estimate, upper = told_apart([bounds.lower, bounds.estimate, bounds.upper])
        return f"{self.amount(estimate)}, with {self.percent} bounds of {plain(lower)} to {plain(upper)}"

    def amount(self, value: float) -> str:
        """A life with its unit."""
        unit = self.data.unit
        return f"{plain(value)} {'× ' if unit[:1].isdigit() else ''}{unit}".rstrip()


def texts(row: Estimate) -> list[str]:
    """The lower bound, the estimate and the upper bound, with the digits that tell them apart."""
    if row.lower is None or row.upper is None:
        return ["–", plain(four_digits(row.estimate)), "–"]
    fraction = row.quantity.startswith("reliability")
    return [plain(value) for value in told_apart([row.lower, row.estimate, row.upper], fraction)]


def four_digits(value: float) -> float:
    return float(f"{value:.4g}")


def called(name: Name) -> str:
    """A group or a mode within a sentence."""
    return part_name(name) if isinstance(name, Temperature) else named(name)
