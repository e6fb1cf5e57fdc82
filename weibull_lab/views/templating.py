"""Pages are filled in from Jinja templates, which escape every value. Jinja is loaded with the first page."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from . import style
from .tables import markup

if TYPE_CHECKING:
    from jinja2 import Environment


@dataclass(frozen=True)
class Templates:
    """The folder templates/ of one package.

    hide_dollars: for pages that JupyterLab shows, where MathJax would read a user's "$5 or $6" as a formula.
        It adds elements, so a value in an attribute or in <title> takes the filter `e` instead.
    """

    package: str
    hide_dollars: bool = False

    def fill(self, template: str, **values: Any) -> str:
        return self._environment.get_template(template).render(values, colours=style)

    @cached_property
    def _environment(self) -> Environment:
        from jinja2 import Environment, PackageLoader, StrictUndefined

        return Environment(
            loader=PackageLoader(self.package),
            autoescape=True,
            finalize=_without_formulas if self.hide_dollars else None,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )


def _without_formulas(value: object) -> Markup:
    return value if isinstance(value, Markup) else Markup(markup(str(value)))
