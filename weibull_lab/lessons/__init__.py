"""What the lessons need besides the statistics: checks, exercises, tables, figures and widgets."""

from ..views.stills import show
from ..views.tables import table
from ..workbench import workbench
from . import explore
from .checks import CHANGED, Source
from .problem_set import ProblemSet
from .questions import check_answer

__all__ = ["CHANGED", "ProblemSet", "Source", "check_answer", "explore", "show", "table", "workbench"]
