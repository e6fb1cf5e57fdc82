"""The live workbench. Every change first takes the old results away, so none can stand beside new data."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from ..core.data.life_data import LifeData
from ..core.errors import DataError, Refusal
from ..files.reader.advice import Answer
from ..files.reader.questions import Question
from ..files.reader.reading import Reading
from ..views.saving import LIVE_VIEW
from ..views.stills import Bundle, display_described
from . import report
from .advice import for_controls
from .analysis import AT_ONCE, LONGEST, Analysis, analyse, needs_likelihood
from .controls import button, display_if, page
from .forms import DataForm, ModelForm, PartForm
from .parts import Part, in_order, offered, picked
from .question_form import QuestionForm
from .questions import ONE_FIT, answered
from .questions.answer import Answer as Result
from .questions.answer import Query
from .questions.offers import Offers, offers
from .reading_form import ReadingForm
from .sources import DataSource
from .still import worked_still

INVITATIONS = {
    "upload": "Choose a CSV, TSV, text or xlsx file. If a large one does not arrive, open it by name.",
    "paste": "Paste your data, then press Read.",
    "path": "Type the file's name, then press Enter.",
}
HOLDS_THE_DATA = "The report holds all the data that you gave, with any columns and sheets that were not used."
SetAside = tuple[dict[widgets.Widget, Any], tuple[Part, ...], dict[Hashable, Any]]  # values, picks, a question's


class Workbench:
    @cached_property
    def live(self) -> "Panel":
        return Panel()

    def _ipython_display_(self) -> None:
        display_described(self._repr_mimebundle_())

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        data, metadata = worked_still()
        return data | {LIVE_VIEW: self.live.view._repr_mimebundle_()[LIVE_VIEW]}, metadata

    def __repr__(self) -> str:
        return "<widget: the workbench>"


class Panel:
    def __init__(self) -> None:
        self.data, self.options, self.part, self.ask = DataForm(), ReadingForm(), PartForm(), QuestionForm()
        self.model = ModelForm(self.ask.details)
        self.read: tuple[DataSource, Reading] | None = None  # kept, as a large workbook is slow to read
        self.analysis: Analysis | Result | None = None
        self.picks: tuple[Part, ...] = ()  # outlast the menus, which a refusal empties
        self.set_aside: dict[str, SetAside] = {}  # for each kind of source
        self.last_fit: Analysis | None = None  # most controls have no bearing on its tests
        self.is_quiet = False
        self.understood, self.results, self.saved = page(), page(), page()
        self.results.layout.min_height = "450px"  # or the page would jump at every change
        self.bar, self.step = widgets.FloatProgress(max=1), widgets.Label()
        self.run = button("", button_style="warning")
        # never disabled: a click straight after typing comes while the analysis is being redone, and would be lost
        self.save = button("Save report, figure and table")
        actions = widgets.HBox([self.save, self.run, self.bar, self.step], layout={"min_height": "34px"})
        reading = [self.understood, self.options.answers, self.part.view, self.options.view]
        data = [page("<h3>1. The data</h3>"), self.data.view, *reading]
        model = [page("<h3>2. The model</h3>"), self.ask.question, self.model.view]
        result = [page("<h3>3. The result</h3>"), actions, self.saved, self.results]
        self.view = widgets.VBox([widgets.HTML(report.style()), *data, *model, *result])
        self.view.add_class("wl-bench")
        self._wire()
        self._update(reread=True)

    def _wire(self) -> None:
        data = self.data
        self._watch([data.kind], self._other_kind)
        self._watch([data.example, data.upload, data.text, data.path], self._new_data)
        self._watch(list(self.options.boxes.values()), self._new_option)
        self._watch(list(self.part.menus.values()), self._new_pick)
        self._watch([self.model.method], lambda _: setattr(self.model, "is_method_chosen", True))
        self._watch(self.model.controls, lambda _: self._update())
        self._watch([self.ask.question, *self.ask.details], self._new_question)
        data.read.on_click(lambda _: self._read_again())
        data.path.on_msg(self._key_in_name)
        self.options.empty.on_click(lambda _: self._empty_options())
        self.run.on_click(lambda _: self._update(slow_parts=True))
        self.save.on_click(lambda _: self._save())

    def _watch(self, controls: list[widgets.Widget], react: Callable[[Any], None]) -> None:
        for control in controls:
            control.observe(lambda change: None if self.is_quiet else react(change), "value")

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Set controls without an analysis for each."""
        self.is_quiet = True
        try:
            yield
        finally:
            self.is_quiet = False

    def _forget(self) -> None:
        """That 1 meant failed in the last file, or that its shape was 2, says nothing about this one."""
        with self._quietly():
            self.options.clear()
            self.model.forget_facts()
        self.picks, self.ask.memory = (), {}

    def _other_kind(self, change: Any) -> None:
        """Each kind of source keeps its data while another is looked at, so it keeps its answers too."""
        own = [*self.options.boxes.values(), *self.model.facts]
        if self.model.threshold.value == "held":
            own.append(self.model.threshold)
        self.set_aside[change.old] = {control: control.value for control in own}, self.picks, self.ask.memory
        self._forget()
        values, self.picks, self.ask.memory = self.set_aside.pop(change.new, ({}, (), {}))
        with self._quietly():
            for control, value in values.items():
                control.value = value
        self._update(reread=True)

    def _new_data(self, change: Any) -> None:
        if change.old:  # what was typed while there was no data is meant for this data
            self._forget()
        if change.owner is self.data.text:  # not read at every keystroke
            self.read = None
            self._clear()
            self._arrange()
        else:
            self._update(reread=True)

    def _key_in_name(self, _: object, message: dict[str, Any], buffers: object) -> None:
        if message.get("event") == "submit":  # Enter on an unchanged name changes no value
            self._read_again()

    def _read_again(self) -> None:
        with suppress(DataError):
            if self.analysis and self.analysis.source == self.data.source(self.options.options()):
                return
        self._update(reread=True)

    def _new_option(self, change: Any) -> None:
        with self._quietly():
            self.options.sort_out(change.owner)
        self._update(reread=True)

    def _take(self, answer: Answer) -> None:
        with self._quietly():
            self.options.fill(answer)
        self._update(reread=True)

    def _empty_options(self) -> None:
        with self._quietly():
            self.options.clear()
        self._update(reread=True)

    def _new_pick(self, _: object) -> None:
        self.picks = self.part.parts()
        self._update()

    def _new_question(self, change: Any) -> None:
        self.ask.remember(change.owner)
        self._update()

    def _clear(self) -> None:
        self.analysis = None
        self.results.value = self.saved.value = ""
        self.data.arrange()
        display_if(self.data.kind.value != "example", self.options.view)
        display_if(self.data.kind.value != "paste", self.options.entries["sheet"])
        if not self.read:
            self.understood.value = report.paragraph(INVITATIONS.get(self.data.kind.value, ""))
            self.options.offer([], self._take)

    def _arrange(self) -> None:
        """Hide what no longer applies. That waits for the outcome, since a click on it may be under way."""
        waiting = self.analysis.waiting if self.analysis else 0
        self.run.description = f"Run the slow parts (about {waiting:.0f} s)"
        display_if(waiting, self.run)
        display_if(self.read, self.part.view)
        display_if(False, self.bar, self.step)
        if not self.read:
            with self._quietly():
                self.ask.offer(Offers())
            self.model.arrange(needs_likelihood=False)

    def _update(self, reread: bool = False, slow_parts: bool = False) -> None:
        if reread:
            self.read = None
        self._clear()
        display_if(True, self.bar, self.step)
        try:
            self.read = self.read or self._reading()
            if self.read:
                self._analyse(*self.read, patience=LONGEST if slow_parts else AT_ONCE)
        except Refusal as error:
            title = "No fit" if self.ask.question.value == ONE_FIT else "No answer"
            self.results.value = report.box("error", title, [for_controls(error, self.part.parts())])
        except KeyboardInterrupt:
            self.results.value = report.box("caution", "Stopped. Change any control to start again.")
        except Exception as error:  # raised in a callback, it would reach only JupyterLab's log
            self.results.value = report.box("error", "The analysis broke down", [f"{type(error).__name__}: {error}"])
        finally:
            self._arrange()

    def _reading(self) -> tuple[DataSource, Reading] | None:
        self._progress(0, "Reading")
        source = None
        try:
            source = self.data.source(self.options.options())
            if source is None:
                return None
            reading = source.read()
        except DataError as error:
            self.understood.value = report.refusal(source, error)
            self.options.offer(error.answers if isinstance(error, Question) else [], self._take)
            self.options.open_for(str(error))
            return None
        with self._quietly():
            self.part.offer(offered(source, reading), self.picks)
        return source, reading

    def _analyse(self, source: DataSource, reading: Reading, patience: float) -> None:
        reading = replace(reading, data=self.model.planned(reading.data))
        parts = in_order(reading.data, self.part.parts())
        data = picked(reading.data, parts)
        with self._quietly():
            self.ask.offer(offers(data, offered(source, reading)))
            self.model.suggest_method(reading.data)
        self.understood.value = report.understood(source, reading, parts, self.ask.column_in_use)
        self._progress(0, "Fitting")
        analysis: Analysis | Result
        if self.ask.question.value == ONE_FIT:
            analysis = self._one_fit(source, reading, parts, data, patience)
        else:
            self.model.arrange_for(self.ask.question.value, self.ask.model.value)
            analysis = answered(source, reading, self.ask.query(parts, **self.model.shared()))
        self.results.value = report.results(analysis)
        self.analysis = analysis

    def _one_fit(
        self, source: DataSource, reading: Reading, parts: tuple[Part, ...], data: LifeData, patience: float
    ) -> Analysis | Result:
        self.model.arrange(needs_likelihood(data))
        choices = self.model.choices(needs_likelihood(data), parts)
        if data.n_failures or choices.shape is None:
            self.last_fit = analyse(source, reading, choices, patience, self._progress, self.last_fit)
            return self.last_fit
        query = Query(question=ONE_FIT, parts=parts, threshold=choices.threshold, **self.model.shared())
        return answered(source, reading, query)

    def _progress(self, share: float, step: str) -> None:
        self.bar.value, self.step.value = share, f"{step}…"

    def _save(self) -> None:
        if not self.analysis or (isinstance(self.analysis, Result) and not self.analysis.rows):
            self.saved.value = report.box("caution", "Not saved: there is no result yet.")
            return
        try:
            files = report.save(self.analysis, Path.cwd())
        except OSError as error:
            self.saved.value = report.box("error", "Not saved", [f"{error.strerror}: {Path.cwd()}"])
        else:
            names = ", ".join(file.name for file in files)
            self.saved.value = report.box("", f"Saved in {files[0].parent}", [names, HOLDS_THE_DATA])
