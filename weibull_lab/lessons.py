"""What the lessons need besides the statistics: checks, exercises, tables, figures and widgets."""

from .course.checks import Source
from .views.stills import show
from .views.tables import table

__all__ = ["Source", "show", "table"]
