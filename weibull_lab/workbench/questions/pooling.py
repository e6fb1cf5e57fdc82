"""One model of groups that differ describes none of them. Its shape is the mixture's, and it hides the worst."""

from functools import partial

from ... import LifeData, compare_groups
from ...core.errors import Refusal
from ..parts import column_name, offered
from ..script import spelled
from .answer import Answer
from .offers import offers

CLEARLY = 0.01  # stricter than a comparison's 5%, since every pooled column is tested, and twice
INSTEAD = {
    "stress": ("levels", "Ask instead for the life at the use stress, or analyse one level at a time."),
    "comparison": ("groups", "Compare the groups instead, or analyse one at a time."),
}


def object_to_pooling(answer: Answer) -> str:
    """Returns what to ask instead, if a pooled column's groups clearly differ."""
    on_offer = offers(answer.data, offered(answer.source))
    for question, (kind, instead) in INSTEAD.items():
        for column in on_offer[question].columns:
            if answer.kept(f"pooled {column!r}", (), partial(_differ, answer.data, column)):
                answer.objection = f"the pooled {kind} of {column_name(column)!r} clearly differ"
                answer.code.append(f"print(wl.compare_groups(data.by({spelled(column)})))")
                return instead
    return ""


def _differ(data: LifeData, column: str | int) -> bool:
    try:
        found = compare_groups(data.by(column))
    except Refusal:  # too few failures to tell
        return False
    tests = filter(None, [found.scale_test, found.shape_test])
    # the chi-square's p-value runs too small, so it spares most of the simulations
    return any(test.p_value < CLEARLY and test.corrected_p_value < CLEARLY for test in tests)
