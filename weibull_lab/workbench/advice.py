"""The package's advice names functions and options. The workbench has controls in their place."""

from collections.abc import Iterable

from ..core.advice import Advice
from ..core.errors import Note, Refusal
from ..files.reader.advice import Split, Suggestion
from ..files.reader.questions import Question
from .option_words import CONTROLS, for_controls, in_words, without_options
from .parts import Part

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
    Advice.USE_WEIBULL_WITH_HELD_SHAPE: "Ask “What is the life?”, and hold a shape that you can defend.",
    Advice.HOLD_MODE_SHAPE: (
        "If you know that mode's shape, hold it under “For the mode”, with all modes pooled. "
        "For a picked mode, type it into “Hold shape at”."
    ),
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


class Hint(str):
    """Advice that speaks of the controls, and so is left out of a report."""


def for_screen(text: str | Refusal, on_offer: Iterable[Part] = ()) -> str:
    """A note's or a refusal's cause, with its advice worded for the controls that are shown."""
    if not isinstance(text, Note | Refusal):
        return text
    return f"{without_options(text.cause)} {_worded(text.advice, on_offer, isinstance(text, Question))}".strip()


def for_report(text: str) -> str:
    """Without any advice on controls or code."""
    is_for_the_analyst = isinstance(text, Note) and isinstance(text.advice, Advice | Hint | Split | Suggestion)
    return text.cause if isinstance(text, Note) and is_for_the_analyst else text


def _worded(advice: str, on_offer: Iterable[Part], is_asked: bool) -> str:
    if isinstance(advice, Split):
        has_menu = any((part.split, part.column) == (advice.method, advice.column) for part in on_offer)
        in_a_cell = f"In a cell, split them with data.{advice.method}({advice.column!r})."
        return PICK[advice.method] if has_menu else in_a_cell
    if not isinstance(advice, Suggestion):
        return FOR_CONTROLS.get(advice) or for_controls(advice)
    controls = " and ".join(dict.fromkeys(CONTROLS[option] for option in advice.answers[0]))
    if not is_asked:
        way = f"{for_controls(advice.lead)} use {controls}: {in_words(advice.answers[0], {})}."
    elif is_conditional(advice):
        way = f"{for_controls(advice.lead)} use the menu below."
    else:
        way = f"If the file is right, answer with {controls}, or with the menu below."
    return f"{way} {for_controls(advice.more)}"


def is_conditional(advice: Suggestion) -> bool:
    """Its answer is no guess of the reader's, but holds only if the user knows so."""
    return advice.lead.endswith(",")
