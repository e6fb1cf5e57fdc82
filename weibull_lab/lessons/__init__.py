"""What the lessons need besides the statistics: checks, questions, tables, figures and widgets."""

from ..views.stills import show
from ..views.tables import table
from ..workbench import workbench
from . import explore
from .answer import Answer
from .checks import CHANGED, Source
from .key import Key
from .problem_set import ProblemSet
from .pump_log import pump_log
from .questions import ask, check_answer, predict

__all__ = [
    "CHANGED",
    "Answer",
    "Key",
    "ProblemSet",
    "Source",
    "ask",
    "check_answer",
    "explore",
    "predict",
    "pump_log",
    "show",
    "table",
    "workbench",
]
