"""The controls that settle what a file leaves open: a box for each option, and a button for each answer."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets

from ..files.reader.advice import Answer
from ..files.reader.options import ROLES
from .advice import in_words
from .controls import UNSET, display_if, page
from .sources import DataSource
from .typed import options_in, text_of, value_of

HOW = "Type a value and press Enter. You may also type an option as a message spells it. New data empties these boxes."
COLUMNS = (
    "<code>columns=</code> Give a role a header, a column's number, or <i>none</i>. "
    "For groups side by side, give a list such as <code>[Old, New]</code>."
)


def menu(label: str, options: dict[str, Any]) -> widgets.Dropdown:
    return widgets.Dropdown(options=list(options.items()), description=label)


def entry(label: str, hint: str) -> widgets.Text:
    return widgets.Text(placeholder=hint, continuous_update=False, description=label)


def row(*children: widgets.Widget) -> widgets.Box:
    return widgets.Box(children).add_class("wl-row")


class ReadingForm:
    def __init__(self, read_with: Callable[[dict[str, Any]], None]) -> None:
        self.read_with = read_with
        self.is_quiet = False
        usual = {"as the file shows": UNSET}
        self.entries = {
            "failed": entry("failed=", "such as 1, or worn, leaking"),
            "decimal": menu("decimal=", usual | {"point: 1,234.5": ".", "comma: 1.234,5": ","}),
            "sheet": entry("sheet=", "a workbook's sheet"),
            "unit": entry("unit=", "such as h"),
            "as_of": entry("as_of=", "such as 2024-06-30"),
            "day_first": menu("day_first=", usual | {"day first: 31/01": "True", "month first: 01/31": "False"}),
            "last_line": entry("last_line=", "the last line with units"),
            "dating": menu("dating=", {"returns within their period": UNSET, "returns at their period's end": "end"}),
        }
        self.roles = {role: entry(role, "found by its header") for role in ROLES}
        self.boxes = self.entries | self.roles
        self.empty = widgets.Button(description="Empty these boxes")
        self.empty.on_click(lambda _: read_with({}))
        for box in self.boxes.values():
            box.observe(
                lambda change: None if self.is_quiet else self._take(options_in(change.new), change.owner), "value"
            )
        self.answers = row()
        entries = [page(f"<p>{HOW}</p>"), row(*self.entries.values())]
        roles = [page(f"<p>{COLUMNS}</p>"), row(*self.roles.values())]
        inside = widgets.VBox([*entries, *roles, row(self.empty)])
        self.view = widgets.VBox([self.answers, widgets.Accordion([inside], titles=["Reading options"])])

    def draw(self, source: DataSource | None) -> None:
        display_if(source and source.kind != "example", self.view)
        self.is_quiet = True
        self.clear()
        self.fill(source.options if source else {})
        self.offer([])
        self.is_quiet = False

    def _take(self, answer: Answer, typed_into: widgets.Widget | None = None) -> None:
        self.is_quiet = True
        if answer and typed_into:
            typed_into.value = UNSET
        self.fill(answer)
        self.is_quiet = False
        self.read_with(self.options())

    def options(self) -> dict[str, Any]:
        """As for read_life_data."""
        options = _values(self.entries)
        if columns := _values(self.roles):
            options["columns"] = columns
        return options

    def clear(self) -> None:
        for box in self.boxes.values():
            box.value = UNSET

    def fill(self, answer: Answer) -> None:
        """Add an answer to those already given. A column gives up its old role for the new one."""
        values = dict(answer)
        columns = values.pop("columns", {})
        for role, key in _values(self.roles).items():
            if key is not None and key in columns.values():
                self.roles[role].value = UNSET
        if values.get("dating") == "within":  # the menu's default
            values["dating"] = UNSET
        for name, value in (values | columns).items():
            self.boxes[name].value = text_of(name, value)

    def offer(self, answers: Sequence[Answer]) -> None:
        given = _values(self.roles)
        labels = [in_words(answer, given) for answer in answers]
        buttons = [widgets.Button(description=label, tooltip=label, button_style="primary") for label in labels]
        for choice, answer in zip(buttons, answers):
            choice.on_click(lambda _, answer=answer: self._take(answer))
        self.answers.children = buttons


def _values(boxes: dict[str, widgets.Widget]) -> dict[str, Any]:
    return {name: value_of(name, box.value) for name, box in boxes.items() if box.value.strip()}
