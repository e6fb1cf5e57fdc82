"""The file's first rows, and the controls that say what they mean. Each sets an option of the reader."""

import datetime
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets

from ..files.reader.advice import Suggestion
from ..files.reader.options import ROLES, Key, as_list
from ..files.reader.preview import MOST_STATES, Preview
from .advice import is_conditional
from .controls import UNSET, Controls, Reaction
from .option_words import in_words
from .parts import column_name
from .report import TEMPLATES
from .sources import DataSource

MOST_COLUMNS = 100  # that get a menu
LABEL = "label"
ROLE_MENU = [("Not settled", UNSET), ("Only a label", LABEL), *((words, role) for role, words in ROLES.items())]
SHOWN = {"as the file shows": UNSET}
MENUS: dict[str, tuple[str, dict[str, Any]]] = {
    "day_first": ("Dates", SHOWN | {"day first: 31/01": True, "month first: 01/31": False}),
    "decimal": ("Decimal mark", SHOWN | {"point: 1,234.5": ".", "comma: 1.234,5": ","}),
    "dating": ("Returns came", {"within their period": UNSET, "at their period's end": "end"}),
}
TICKS = {"failed": "failed", "running": "still in service"}
CENSORED = {"left": "failed before this time", "interval": "failed within an interval"}
STATES_HELP = "Tick what each state means. With neither tick, the unit was taken out of service before it failed."
GUESS = "Likeliest first", {"description": "Read it so", "button_style": "primary"}
CLAIM = "Only if so", {"description": "I know that it is so", "button_style": ""}
EXPORT_HELP = "The day on which the units with no date of removal were last seen running"


class ReadingForm:
    """Drawn from the source as it is read now. A change goes to `read_with`, as all the options."""

    def __init__(self, controls: Controls, source: DataSource, read_with: Callable[[dict[str, Any]], None]) -> None:
        self.controls = controls
        self.options = source.options
        self.read_with = read_with
        attempt, preview = source.attempt, source.attempt.preview
        self.is_open = attempt.refusal is not None
        self.roles = preview.roles if preview else {}
        self.table = [self._sheets(attempt.sheets)] if len(attempt.sheets) > 1 else []
        if preview:
            self.table += [*self._columns(preview), self._states(preview), self._conventions(preview)]
        advice = attempt.refusal.advice if attempt.refusal else ""
        self.rest = [self._answers(advice), self._fold()] if isinstance(advice, Suggestion) else [self._fold()]

    def _set(self, **changes: Any) -> None:
        options = self.options | changes
        self.read_with({name: value for name, value in options.items() if value not in (None, UNSET)})

    def _option(self, name: str) -> Callable[[Any], None]:
        return lambda value: self._set(**{name: value})

    def _sheets(self, sheets: Sequence[str]) -> widgets.Widget:
        chosen = as_list(self.options.get("sheet"))

        def tick(sheet: str, is_on: bool) -> None:
            names = [name for name in sheets if (is_on if name == sheet else name in chosen)]
            # the other answers were about other columns
            self.read_with({"sheet": names[0] if len(names) == 1 else names} if names else {})

        lines = [
            self._line("sheet", sheet, [self._tick(("sheet", sheet), "read", sheet in chosen, partial(tick, sheet))])
            for sheet in sheets
        ]
        return self._list("sheets", "Tick a sheet. Several are read as groups.", lines)

    def _columns(self, preview: Preview) -> list[widgets.Widget]:
        labels = as_list(self.options.get("labels"))
        columns = []
        for place, key in enumerate(preview.keys[:MOST_COLUMNS]):
            is_label = key in labels or not self.is_open
            role = preview.roles.get(key, LABEL if is_label else UNSET)
            options = [*ROLE_MENU, ("Returns", role)] if role == "returns" else ROLE_MENU
            traits = {"options": options, "value": role, "description": f"Role of column {place + 1}"}
            menu = self.controls.draw(("role", place), widgets.Dropdown, partial(self._cast, key), **traits)
            cells = [row[place] if place < len(row) else "" for row in preview.rows]
            is_used = role not in (UNSET, LABEL)
            markup = TEMPLATES.fill("column.html", header=column_name(key), cells=cells, is_used=is_used)
            body = self.controls.draw(("cells", place), widgets.HTML, value=markup)
            columns.append(self.controls.box(("column", place), "column", [menu, body]))
        rows = f"Rows 1 to {len(preview.rows)} of {preview.n_rows:,}"
        if len(preview.keys) > MOST_COLUMNS:
            rows += f", and columns 1 to {MOST_COLUMNS} of {len(preview.keys):,}"
        caption = self.controls.text("caption", f"{rows}. The menus say what each column is taken for.")
        return [caption, self.controls.box("table", "table", columns)]

    def _cast(self, key: Key, role: str) -> None:
        """The reader's own guess for this role gives way. A column that the user gave it stays, as another group."""
        given = self.options.get("columns", {})
        kept = {name: [each for each in as_list(keys) if each != key] for name, keys in given.items()}
        if role in ROLES:
            kept[role] = [*kept.get(role, []), key]
        columns = {name: None for name, keys in given.items() if keys is None}
        columns |= {name: keys[0] if len(keys) == 1 else keys for name, keys in kept.items() if keys}
        labels = [each for each in as_list(self.options.get("labels")) if each != key]
        labels += [key] if role == LABEL else []
        # the ticks are of one column's words
        ticks = {"failed": None, "running": None} if "state" in (role, self.roles.get(key)) else {}
        self._set(columns=columns or None, labels=labels or None, **ticks)

    def _states(self, preview: Preview) -> widgets.Widget:
        running = as_list(self.options.get("running"))  # a tick stays while another state is in question
        states = {name: meaning or ("running" if name in running else "") for name, meaning in preview.states.items()}
        if len(states) >= MOST_STATES:  # some may be missing, and a tick would make suspensions of them
            states = {}
        lines = []
        for state, meaning in states.items():
            ticks = [
                self._tick((kind, state), label, meaning == kind, partial(self._mark, states, state, kind))
                for kind, label in TICKS.items()
            ]
            if meaning in CENSORED:
                ticks = [self.controls.text(("meaning", state), CENSORED[meaning])]
            lines.append(self._line("state", state or "(blank)", ticks))
        return self._list("states", STATES_HELP, lines)

    def _mark(self, states: dict[str, str], state: str, kind: str, is_on: bool) -> None:
        """A state has one tick at most. What is in service is left to the reader until the user says."""
        meanings = states | {state: kind if is_on else "removed"}
        failed, running = ([each for each in meanings if meanings[each] == name] for name in TICKS)
        is_said = kind == "running" or "running" in self.options
        # with no list at all, the reader would put its own tick back
        is_chosen = failed or states[state] == "failed" or "failed" in self.options
        self._set(failed=failed if is_chosen else None, running=running if is_said else None)

    def _conventions(self, preview: Preview) -> widgets.Widget:
        drawn = []
        if "as_of" in preview.needs or "as_of" in self.options:
            given = self.options.get("as_of")
            traits = {"description": "Date of export", "value": given and datetime.date.fromisoformat(given)}
            drawn.append(self.controls.draw("as_of", widgets.DatePicker, self._date, tooltip=EXPORT_HELP, **traits))
        for name, (label, choices) in MENUS.items():
            if name in preview.needs or name in self.options:
                value = self.options.get(name)
                value = value if value in choices.values() else UNSET
                traits = {"description": label, "options": list(choices.items()), "value": value}
                drawn.append(self.controls.draw(name, widgets.Dropdown, self._option(name), **traits))
        return self.controls.box("conventions", "row", drawn)

    def _date(self, day: datetime.date | None) -> None:
        self._set(as_of=day and day.isoformat())

    def _answers(self, advice: Suggestion) -> widgets.Widget:
        answers = advice.answers
        label, look = CLAIM if is_conditional(advice) else GUESS
        options = [(in_words(answer, self.options), place) for place, answer in enumerate(answers)]
        menu = self.controls.draw("answers", widgets.Dropdown, description=label, options=options, value=0)
        button = self.controls.draw("accept", widgets.Button, lambda _: self._set(**answers[menu.value]), **look)
        return self.controls.box("answer", "answer", [menu, button])

    def _fold(self) -> widgets.Widget:
        controls, options = self.controls, self.options
        unit = controls.entry("unit", "Unit of life", "such as h", options.get("unit", ""), self._option("unit"))
        line = str(options.get("last_line", ""))
        last = controls.entry("last_line", "Last line", "the last with units", line, self._last_line)
        again = controls.draw("again", widgets.Button, lambda _: self.read_with({}), description="Undo all my answers")
        inside = controls.box("more", "row", [unit, last, again])
        return controls.draw("fold", widgets.Accordion, children=(inside,), titles=("Unit, last line, undo",))

    def _last_line(self, text: str) -> None:
        self._set(last_line=int(text) if text.strip().isdecimal() else text.strip())  # the reader refuses the rest

    def _tick(self, name: Hashable, label: str, is_on: bool, react: Reaction) -> widgets.Widget:
        return self.controls.draw(name, widgets.Checkbox, react, description=label, value=is_on, indent=False)

    def _line(self, kind: str, name: str, ticks: list[widgets.Widget]) -> widgets.Widget:
        label = self.controls.text((kind, name, "name"), name)
        return self.controls.box((kind, name, "line"), "ticks", [label, *ticks])

    def _list(self, name: str, caption: str, lines: list[widgets.Widget]) -> widgets.Widget:
        return self.controls.box(
            name, "column", [self.controls.text((name, "caption"), caption), *lines] if lines else []
        )
