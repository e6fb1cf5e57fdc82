"""What the lessons need besides the statistics: checks, exercises, tables, figures and widgets."""

from .course.answers import check_answer
from .course.assignments.problem_set import ProblemSet
from .course.checks import CHANGED, Source
from .course.workbench import workbench
from .views import explore
from .views.stills import show
from .views.tables import table

__all__ = ["CHANGED", "ProblemSet", "Source", "check_answer", "explore", "show", "table", "workbench"]
