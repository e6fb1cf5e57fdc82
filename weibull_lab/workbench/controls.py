"""Controls that are drawn again after every change. Their look is in templates/panel.html."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import ipywidgets as widgets

from .report import TEMPLATES

UNSET = ""  # a menu's default. Not None, which ipywidgets shows as a blank
Reaction = Callable[[Any], None]


class Controls:
    """Each name keeps its widget, so the browser keeps the focus, and a click that is under way still lands."""

    def __init__(self) -> None:
        self.widgets: dict[Hashable, widgets.Widget] = {}
        self.reactions: dict[Hashable, Reaction | None] = {}

    def draw(self, name: Hashable, kind: type, react: Reaction | None = None, **traits: Any) -> widgets.Widget:
        """`react` gets the value that the user sets."""
        self.reactions[name] = None  # what is set here is no change by the user
        widget = self.widgets.get(name)
        if widget is None or ("options" in traits and list(widget.options) != traits["options"]):
            widget = self.widgets[name] = kind(**traits)
            if kind is widgets.Button:
                widget.on_click(lambda _: self._react(name, widget, None))
            elif react:
                widget.observe(lambda change: self._react(name, widget, change.new), "value")
        for trait in traits.keys() - {"options"}:
            setattr(widget, trait, traits[trait])
        self.reactions[name] = react
        return widget

    def _react(self, name: Hashable, widget: widgets.Widget, value: Any) -> None:
        if self.widgets[name] is widget and (react := self.reactions[name]):
            react(value)

    def entry(self, name: Hashable, label: str, hint: str, value: str, react: Reaction) -> widgets.Widget:
        """A box whose value arrives on Enter, or when it is left."""
        traits = {"description": label, "placeholder": hint, "value": value}
        return self.draw(name, widgets.Text, react, continuous_update=False, **traits)

    def text(self, name: Hashable, text: str) -> widgets.Widget:
        """For a user's words. MathJax would read them in a control's own label."""
        return self.draw(name, widgets.HTML, value=TEMPLATES.fill("text.html", text=text))

    def box(self, name: Hashable, look: str, children: Iterable[widgets.Widget]) -> widgets.Widget:
        return self.draw(name, widgets.Box, children=tuple(children)).add_class(f"wl-{look}")


def page(markup: str = "") -> widgets.HTML:
    return widgets.HTML(markup).add_class("wl-report")


def display_if(shown: object, *parts: widgets.Widget) -> None:
    for part in parts:
        part.layout.display = None if shown else "none"
