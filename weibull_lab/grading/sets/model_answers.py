"""The numbers of a bundled set's model answer, worked out for the course's own version."""

import io
from contextlib import redirect_stdout
from typing import Any

import numpy as np
from jinja2 import Environment, StrictUndefined
from nbformat import NotebookNode
from nbgrader import utils

from .variants import is_model_answer


def fill_in(notebook: NotebookNode) -> None:
    """Each model answer is a Jinja template, which sees the variables of the worked solution for the id `example`."""
    variables: dict[str, Any] = {}
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    last_check = max(at for at, cell in enumerate(code) if utils.is_grade(cell))
    with redirect_stdout(io.StringIO()):
        for cell in code[:last_check]:  # the plot comes after it
            if not utils.is_grade(cell):
                exec(cell.source, variables)
    templates = Environment(undefined=StrictUndefined, finalize=_to_digits)  # of Markdown, so nothing is escaped
    templates.filters["digits"] = _to_digits
    for cell in filter(is_model_answer, notebook.cells):
        cell.source = templates.from_string(cell.source).render(variables)


def _to_digits(value: Any, digits: int = 3) -> Any:
    if not isinstance(value, float):
        return value
    return np.format_float_positional(value, precision=digits, fractional=False, trim="-")
