"""The package's advice names functions and options. The workbench has controls in their place."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..core.advice import Advice
from ..core.errors import Kind, Note, Refusal
from ..files.reader.advice import Answer, Split, Suggestion
from ..files.reader.questions import Question
from .parts import Part, picked_mode
from .typed import OPTIONS

FOR_CONTROLS: dict[str, str] = {
    Advice.HOLD_SHAPE: "Hold the shape.",
    Advice.USE_MLE: "Use maximum likelihood.",
    Advice.USE_MLE_FOR_BOUNDS: "For bounds, use maximum likelihood.",
    Advice.HOLD_SHAPE_FOR_SURVIVORS: "If you can defend a shape, hold it. The survivors then give lower bounds.",
    Advice.USE_MLE_OR_BOOTSTRAP: "Use maximum likelihood, or leave the bounds on automatic.",
    Advice.USE_MLE_WITHOUT_SIMULATION: "Use maximum likelihood, and leave the bounds on automatic.",
    Advice.USE_REGRESSION_OR_HOLD: (
        "Use rank regression with a searched threshold, or hold the threshold at a value you can defend."
    ),
    Advice.USE_LARGEST_R2: "Search for the largest R².",
    Advice.USE_DEFAULT_BOUNDS: "Leave the bounds on automatic.",
    Advice.USE_DEFAULT_OR_RATIO: "Leave the bounds on automatic, or use likelihood-ratio bounds.",
    Advice.STATE_PLAN: "If you know, choose it under “Test ended”.",
    Advice.SIMULATE_MORE: "Choose a lower level.",
    Advice.USE_MEAN_TIES: "Use the mean rank for ties.",
    Advice.BUILD_CLASSES: "This data has none.",
    Advice.JUDGE_BY_LIKELIHOOD: "Compare models by their log-likelihood.",
    Advice.SEE_THRESHOLD_BOUNDS: "Search for a threshold by maximum likelihood, and see whether its bounds reach 0.",
    Advice.USE_WEIBULL_WITH_HELD_SHAPE: "Ask for one Weibull fit, and hold a shape that you can defend.",
    Advice.HOLD_MODE_SHAPE: "If you know that mode's shape, choose it under “For the mode”, and hold its shape.",
    Advice.USE_MODES: "Under “Modes in”, choose the column that says how each unit failed.",
    Advice.FIT_MODES_TOGETHER: (
        "Choose no threshold, or choose “all, pooled” under “Failure mode” and ask which mode matters."
    ),
    Advice.FIT_EACH_GROUP: "Go by the table “Each group by itself”. For your own age, fill in “Reliability at”.",
    Advice.GIVE_DEGREES: "Write (°C) or (K) in the column's header.",
    Advice.FIT_ONE_LEVEL: "Pick that level under “Group” to fit it alone, and test at another.",
    Advice.USE_MLE_WITH_HELD_THRESHOLD: "Use maximum likelihood, with no threshold or a held one.",
    Advice.USE_LOG_LOG: "Go by the bounds of a fitted model there.",
}
PICK = {"by": "Pick one under “Group”.", "modes": "Pick one under “Failure mode”."}
HOLD_THRESHOLD = "Hold the threshold at a value you can defend."
HOLD_WITH_A_MODE_PICKED = (
    "If you know the picked mode's shape, type it into “Hold shape at”. To hold another mode's, "
    "choose “all, pooled” under “Failure mode”, ask which mode matters, and use “For the mode”."
)


def for_controls(message: Note | Refusal, parts: Iterable[Part] = ()) -> Note:
    """The same cause, with the advice worded for the controls that are shown while these parts are picked."""
    kind = message.kind if isinstance(message, Note) else Kind.OTHER
    if message.advice is Advice.HOLD_MODE_SHAPE and picked_mode(parts):
        return Note(message.cause, HOLD_WITH_A_MODE_PICKED, kind)
    return Note(message.cause, FOR_CONTROLS.get(message.advice, message.advice), kind)


def for_reading(message: Note | Refusal, parts: Iterable[Part] = ()) -> Note:
    """A reader's note or refusal, worded for the buttons, the boxes, and the menus that offer these parts."""
    advice = message.advice
    if isinstance(message, Question) and isinstance(advice, Suggestion):
        return Note(message.cause, f"{advice.lead} press an answer below. {advice.more}".strip())
    if isinstance(advice, Split):
        has_menu = any((part.split, part.column) == (advice.method, advice.column) for part in parts)
        how = (
            PICK[advice.method] if has_menu else f"In a cell, split them with data.{advice.method}({advice.column!r})."
        )
        return Note(message.cause, f"{how} {_for_boxes(advice.more)}".strip())
    return Note(message.cause, _for_boxes(advice))


def _for_boxes(advice: str) -> str:
    if isinstance(advice, Suggestion):
        settings = " or ".join(map(_settings, advice.answers))
        return f"{advice.lead} set {settings} under “Reading options”. {advice.more}".strip()
    return f"{advice} See “Reading options”." if names_an_option(advice) else advice


def names_an_option(text: str) -> bool:
    return any(f"{option}=" in text for option in (*OPTIONS, "columns"))


def _settings(answer: Answer) -> str:
    options = dict(answer)
    columns = options.pop("columns", {})
    boxes = options | columns
    return " and ".join(f"{box} to {'none' if value is None else repr(value)}" for box, value in boxes.items())


def in_words(answer: Answer, given: Mapping[str, Any]) -> str:
    """An answer for its button. It leaves out the roles that were `given` already."""
    options = dict(answer)
    columns = options.pop("columns", {})
    new = {role: key for role, key in columns.items() if (role, key) not in given.items()} or columns
    words = [_role_in_words(role, key) for role, key in new.items()]
    return "; ".join([*words, *(_option_in_words(name, value) for name, value in options.items())])


def _role_in_words(role: str, key: Any) -> str:
    if key is None:
        return f"no {role} column"
    if isinstance(key, list | tuple):
        return f"{role} from columns {', '.join(map(repr, key))}, as groups"
    return f"{role} from column {key!r}"


def _option_in_words(name: str, value: Any) -> str:
    if name == "failed":
        states = value if isinstance(value, list) else [value]
        return f"{' or '.join(repr(state) if state != '' else 'a blank' for state in states)} means failed"
    if name == "decimal":
        return "decimal comma" if value == "," else "decimal point"
    if name == "day_first":
        return "day first" if value else "month first"
    if name == "last_line":
        return f"the units end on line {value}"
    return f"{name} {value!r}"
