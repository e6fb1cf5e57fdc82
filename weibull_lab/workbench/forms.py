"""The controls that choose the data, its part and the model, and what their values mean."""

from typing import Any

import ipywidgets as widgets

from ..core.bounds.confidence import METHODS
from ..core.data.life_data import LifeData
from ..core.errors import FitError
from ..files.examples import EXAMPLES
from .analysis import Choices
from .controls import UNSET, display_if, entry, menu, number_in, row
from .parts import Part
from .sources import DataSource, content_of

FIRST_EXAMPLE = "ball_bearings"


class DataForm:
    """Which data."""

    def __init__(self) -> None:
        kinds = {"Example": "example", "Upload": "upload", "Paste": "paste", "File by name": "path"}
        self.kind = widgets.ToggleButtons(options=list(kinds.items()))
        self.example = menu("Example", {name: name for name in EXAMPLES}, list(EXAMPLES).index(FIRST_EXAMPLE))
        self.upload = widgets.FileUpload(description="Choose a file")
        self.another = widgets.Button(description="Another file")
        self.another.on_click(lambda _: setattr(self.upload, "value", ()))
        self.text = widgets.Textarea(placeholder="Paste a spreadsheet's columns, with their headers", rows=7)
        self.path = entry("File name", "such as results.xlsx")
        self.read = widgets.Button(description="Read", button_style="primary")
        self.text.layout.width = "470px"
        chosen = row(self.example, self.upload, self.another, self.text, self.path, self.read)
        self.view = widgets.VBox([self.kind, chosen])

    def arrange(self) -> None:
        kind = self.kind.value
        display_if(kind == "example", self.example)
        # Jupyter drops too large an upload without a word, so the last file's results go before the next is chosen
        display_if(kind == "upload" and not self.upload.value, self.upload)
        display_if(kind == "upload" and self.upload.value, self.another)
        display_if(kind == "paste", self.text)
        display_if(kind == "path", self.path)
        display_if(kind in ("paste", "path"), self.read)

    def source(self, options: dict[str, Any]) -> DataSource | None:
        kind = self.kind.value
        if kind == "example":
            return DataSource(kind, self.example.value)
        if kind == "upload" and self.upload.value:
            file = self.upload.value[0]
            return DataSource(kind, file["name"], bytes(file["content"]), options)
        if kind == "paste" and self.text.value.strip():
            return DataSource(kind, "", self.text.value, {name: options[name] for name in options if name != "sheet"})
        if kind == "path" and (name := _bare(self.path.value)):
            return DataSource(kind, name, content_of(name), options)
        return None


def _bare(name: str) -> str:
    """Without the quotes that come along when a path is copied."""
    name = name.strip()
    is_quoted = len(name) > 1 and name[0] == name[-1] and name[0] in "'\""
    return name[1:-1] if is_quoted else name


class PartForm:
    """Which group and which failure mode."""

    ALL = ("all, pooled", UNSET)

    def __init__(self) -> None:
        self.mode = menu("Failure mode", dict([self.ALL]))
        self.group = menu("Group", dict([self.ALL]))
        self.menus = {"modes": self.mode, "by": self.group}
        self.view = row(self.group, self.mode)

    def offer(self, parts: list[Part], wanted: tuple[Part, ...]) -> None:
        for split, control in self.menus.items():
            own = [part for part in parts if part.split == split]
            control.options = [self.ALL, *((part.label, part) for part in own)]
            control.value = next((part for part in wanted if part in own), UNSET)
            display_if(own, control)

    def parts(self) -> tuple[Part, ...]:
        return tuple(control.value for control in self.menus.values() if control.value)


class ModelForm:
    """How to fit, and what to put bounds on."""

    def __init__(self, details: list[widgets.Widget]) -> None:
        """`details` are the controls of the other questions, which take the place of the fit's."""
        usual = {"usual for this data": UNSET}
        self.method = menu("Method", {"rank regression": False, "maximum likelihood": True})
        self.is_method_chosen = False
        # stands in for the menu above, which so keeps the user's choice for the next file
        self.only_method = menu("Method", {"maximum likelihood": True})
        self.only_method.disabled = True
        self.threshold = menu("Threshold", {"none": "none", "held": "held", "searched": "searched"})
        self.search = menu("Search for", {"largest R²": "max_r2", "zero curvature": "zero_curvature"})
        self.held = entry("Threshold at", "a number")
        self.shape = entry("Hold shape at", "empty: fit the shape")
        positions = {"Benard": "benard", "mean rank": "mean", "Hazen": "hazen", "exact median": "exact"}
        self.conventions = {
            "positions": menu("Positions", usual | positions),
            "ties": menu("Ties", usual | {"each unit": "each", "highest rank": "highest", "mean rank": "mean"}),
            "direction": menu("Direction", {"X on Y": "x_on_y", "Y on X": "y_on_x"}),
        }
        self.level = menu("Confidence", {f"{level:.0%}": level for level in (0.6, 0.8, 0.9, 0.95, 0.99)}, 2)
        methods = {words: method for method, words in METHODS.items()}
        self.bounds = menu("Bounds", {"automatic": UNSET} | methods)
        self.age = entry("Reliability at", "an age, if you want it")
        self.stopped = menu("Test ended", {"not known": UNSET, "by count": "count", "by date": "date"})
        self.stopped.tooltip = "As it was planned: at a set number of failures, or at a set age or day"
        left = [self.method, *self.conventions.values(), self.shape, self.stopped]
        right = [self.threshold, self.search, self.held, self.level, self.bounds, self.age]
        self.controls = left + right
        self.view = row(widgets.VBox([*details, self.only_method, *left]), widgets.VBox(right))
        self.facts = [self.shape, self.held, self.age, self.stopped]  # which are true of one data set only

    def forget_facts(self) -> None:
        for control in self.facts:
            control.value = UNSET
        if self.threshold.value == "held":
            self.threshold.value = "none"

    def suggest_method(self, data: LifeData) -> None:
        """Until the user chooses. A regression on a chart of returns, or on other censored classes, has no bounds."""
        if not self.is_method_chosen:
            self.method.value = data.is_grouped and data.n_suspensions > 0

    def planned(self, data: LifeData) -> LifeData:
        """The data with how its test ended. That is asked only if some life was cut short, or first seen late."""
        matters = data.n_suspensions or data.has_late_entry
        display_if(matters, self.stopped)
        return data.stopped_by(self.stopped.value) if matters and self.stopped.value else data

    def arrange(self, needs_likelihood: bool) -> None:
        likelihood = needs_likelihood or self.method.value
        display_if(True, self.shape, self.threshold, self.bounds, self.age)
        display_if(needs_likelihood, self.only_method)
        display_if(not needs_likelihood, self.method)
        display_if(not likelihood, *self.conventions.values())
        display_if(not likelihood and self.threshold.value == "searched", self.search)
        display_if(self.threshold.value == "held", self.held)

    def arrange_for(self, question: str, model: str) -> None:
        """Leave only the controls that another question shares with the fit."""
        shared = [self.level]
        if question != "forecast":
            shared.append(self.age)
        elif model == "weibull":
            shared.append(self.shape)
        for control in [self.only_method, *self.controls]:
            if control is not self.stopped:
                display_if(control in shared, control)

    def shared(self) -> dict[str, Any]:
        """The values of those controls, as a Query names them."""
        boxes = {"age": self.age, "shape": self.shape}
        numbers = {name: number_in(box) for name, box in boxes.items() if box.layout.display != "none"}
        return {"level": self.level.value, **numbers}

    def choices(self, needs_likelihood: bool, parts: tuple[Part, ...]) -> Choices:
        likelihood = needs_likelihood or self.method.value
        conventions = {name: control.value for name, control in self.conventions.items() if control.value}
        return Choices(
            parts=parts,
            likelihood=likelihood,
            threshold=self._threshold(likelihood),
            shape=number_in(self.shape),
            conventions={} if likelihood else conventions,
            level=self.level.value,
            bounds=self.bounds.value or None,
            age=number_in(self.age),
        )

    def _threshold(self, likelihood: bool) -> float | str:
        if self.threshold.value == "none":
            return 0.0
        if self.threshold.value == "searched":
            return "estimate" if likelihood else str(self.search.value)
        held = number_in(self.held)
        if held is None:
            raise FitError("Type the threshold to hold into “Threshold at”, and press Enter.")
        return held
