"""The controls that choose a question and complete it. Each shows only while it has a bearing on the answer."""

from collections.abc import Hashable, Mapping
from typing import Any

import ipywidgets as widgets

from ..core.data.rows import Name
from .controls import UNSET, display_if, entry, menu, number_in, typed_number
from .parts import Part, column_name, part_name
from .questions import ONE_FIT, QUESTIONS
from .questions.answer import Query
from .questions.offers import Offers

DISTRIBUTIONS = {"Weibull": "weibull", "lognormal": "lognormal"}
LAWS = {"usual for this column": UNSET, "power": "power", "exponential": "exponential", "Arrhenius": "arrhenius"}
COLUMN_LABELS = {"modes": "Modes in", "forecast": "Modes in", "comparison": "Compare by", "stress": "Stress in"}


class QuestionForm:
    def __init__(self) -> None:
        self.question = widgets.RadioButtons(
            options=[(QUESTIONS[ONE_FIT].words, ONE_FIT)],
            description="Question",
            layout={"width": "620px", "max_width": "99%", "margin": "0 2px 10px"},
        )
        empty = {"": UNSET}
        self.paper = menu("Paper", DISTRIBUTIONS)
        self.column = menu("Column", empty)
        self.first = menu("Compare with", empty)
        self.law = menu("Law", LAWS)
        self.model = menu("Model", DISTRIBUTIONS)
        # A mode is named in a menu and not beside a box of its own, as MathJax reads the labels of boxes.
        self.mode = menu("For the mode", empty)
        self.mode_shape = entry("Hold its shape", "empty: fit the shape")
        self.stress = entry("Use stress", "in the column's unit")
        self.period = entry("Next period", "in the unit of the lives")
        self.details = [self.period, self.stress, self.paper, self.model, self.column, self.first, self.law]
        self.details += [self.mode, self.mode_shape]
        self.wanted = ONE_FIT  # outlasts data that cannot answer it
        # What was chosen for this data. A stress belongs to its column and a shape to its mode, so the keys say which.
        self.memory: dict[Hashable, Any] = {}
        self.keys: dict[widgets.Widget, Hashable] = {}  # of the controls that are shown
        self.offers = Offers()

    def remember(self, control: widgets.Widget) -> None:
        if control is self.question:
            self.wanted = control.value
        elif control in self.keys:
            self.memory[self.keys[control]] = control.value

    def offer(self, offers: Offers) -> None:
        """Set and show the controls for this data, with what was chosen before."""
        self.offers, self.keys = offers, {}
        on_offer = [ONE_FIT, *offers.questions]
        _fill(self.question, {QUESTIONS[name].words: name for name in on_offer}, self.wanted)
        display_if(offers.questions, self.question)
        question = self.question.value
        columns = offers.questions.get(question, {})
        if question == "distribution":
            self._show(self.paper, "paper", DISTRIBUTIONS)
        if question == "stress":
            self._show(self.model, "stress model", DISTRIBUTIONS)
        if question == "forecast":
            self._show(self.period, "period")
            models = ({"competing modes": "modes"} if columns else {}) | DISTRIBUTIONS
            self._show(self.model, "forecast model", {"Weibull": "weibull"} if offers.only_weibull else models)
        if columns and (question != "forecast" or self.model.value == "modes"):
            self._offer_columns(question, columns)
        for control in self.details:
            display_if(control in self.keys, control)

    def _offer_columns(self, question: str, columns: Mapping[str | int, list[Name]]) -> None:
        self.column.description = COLUMN_LABELS[question]
        self._show(self.column, self.column.description, {column_name(column): column for column in columns})
        column = self.column.value
        names = {part_name(name): name for name in columns[column]}
        if question == "comparison":
            self._show(self.first, ("first", column), names)
        elif question == "stress":
            self._show(self.law, ("law", column), LAWS)
            self._show(self.stress, ("stress", column))
        else:
            self._show(self.mode, ("mode", column), names)
            self._show(self.mode_shape, ("shape", column, self.mode.value))

    def _show(self, control: widgets.Widget, key: Hashable, options: Mapping[str, Any] | None = None) -> None:
        self.keys[control] = key
        if options is None:
            control.value = self.memory.get(key, "")
        else:
            _fill(control, options, self.memory.get(key))

    @property
    def column_in_use(self) -> str | int | None:
        return self.column.value if self.column in self.keys else None

    def query(self, parts: tuple[Part, ...], **shared: Any) -> Query:
        """`shared` has the settings that the model's form holds."""
        question, column = self.question.value, self.column_in_use
        columns = self.offers.questions[question]
        shown = {control: control.value for control in self.keys}
        return Query(
            question=question,
            parts=parts,
            column=next(iter(columns), None) if column is None else column,  # a forecast's rival needs one too
            pooled=tuple(other for other in self.offers.groups if other != column),
            first=shown.get(self.first),
            shapes=self._shapes(columns[column]) if column is not None and self.mode in shown else {},
            paper=self.paper.value,
            model=shown.get(self.model, "weibull"),
            law=shown.get(self.law) or None,
            stress=number_in(self.stress, negative=True) if self.stress in shown else None,
            period=number_in(self.period) if self.period in shown else None,
            **shared,
        )

    def _shapes(self, modes: list[Name]) -> dict[Name, float]:
        typed = {name: self.memory.get(("shape", self.column.value, name), "") for name in modes}
        shapes = {name: typed_number(text, f"The shape of {part_name(name)}") for name, text in typed.items()}
        return {name: shape for name, shape in shapes.items() if shape is not None}


def _fill(control: widgets.Widget, options: Mapping[str, Any], wanted: Any) -> None:
    if list(control.options) != list(options.items()):  # or the browser would build the menu anew, and lose the focus
        control.options = list(options.items())
    values = list(options.values())
    control.index = values.index(wanted) if wanted in values else 0
