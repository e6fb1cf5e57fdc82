"""Menus and boxes that show a setting and give its value. A setting whose control is not drawn has no effect."""

import math
from collections.abc import Callable, Hashable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..core.errors import FitError
from .controls import Controls


class Fields:
    def __init__(self, controls: Controls, chosen: dict[Hashable, Any], changed: Callable[[], None]) -> None:
        self.controls = controls
        self.chosen = chosen
        self.changed = changed
        self.drawn: list[widgets.Widget] = []
        self.mistakes: list[FitError] = []  # raised later, so that the box at fault is still drawn

    def menu(
        self, name: str, label: str, options: Mapping[str, Any], usual: Any = None, of: Hashable = None, **look: Any
    ) -> Any:
        """The value is the `usual` one, or the first, until another is chosen. It is kept apart for each `of`."""
        key = name if of is None else (name, of)
        values = list(options.values())
        value = next(each for each in (self.chosen.get(key), usual, values[0]) if each in values)
        kind = look.pop("kind", widgets.Dropdown)
        traits = {"description": label, "options": list(options.items()), "value": value, **look}
        self.drawn.append(self.controls.draw(name, kind, partial(self._set, key), **traits))
        return value

    def number(self, name: str, label: str, hint: str, unit: str = "", of: Hashable = None) -> float | None:
        key = name if of is None else (name, of)
        entry = self.controls.entry(name, label, hint, self.chosen.get(key, ""), partial(self._set, key))
        self.drawn.append(
            self.controls.box((name, "line"), "number", [entry, self.controls.text((name, "unit"), unit)])
        )
        return self.typed(key, f"“{label}”", may_be_negative=name == "stress")

    def typed(self, key: Hashable, subject: str, may_be_negative: bool = False) -> float | None:
        text = self.chosen.get(key, "")
        if not text.strip():
            return None
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if math.isfinite(value) and (value >= 0 or may_be_negative):
            return value
        kind = "a number" if may_be_negative else "a number, 0 or more"
        self.mistakes.append(FitError(f"{subject} needs {kind}, written like 1250.5, not {text!r}."))
        return None

    def gathered(self, name: str, look: str) -> widgets.Widget:
        """The controls that were drawn since the last call, in one box."""
        drawn, self.drawn = self.drawn, []
        return self.controls.box((name, "box"), look, drawn)

    def _set(self, key: Hashable, value: Any) -> None:
        self.chosen[key] = value
        self.changed()
