"""The lines of Python that repeat an analysis. They hold only the parts that gave a result."""

import base64
from typing import Any

from ..core.bounds.confidence import Bounds
from ..core.models.fit import Fit
from ..files.reader.text import decoded
from . import findings
from .analysis import B_LIVES, TESTS, Analysis
from .parts import Part
from .sources import DataSource

MOST_SHOWN = 200_000  # bytes of data in the code on the screen, which is sent again at every change
IMPORT = "import weibull_lab as wl"
LIBRARIES = {"import matplotlib.pyplot as plt": "plt.", "import numpy as np": "np."}
TOO_LARGE = (
    "# Too much data to show here. Put it in the notebook's folder under this name, or use the code of a saved report."
)


def script(analysis: Analysis, saved: bool = False) -> str:
    """`saved` code holds its data, whatever the size, so that it runs anywhere."""
    fit, choices = analysis.fit, analysis.choices
    lines = _data(analysis.source, analysis.data.stopped, choices.parts, saved)
    if not isinstance(fit, Fit):
        lines.append("print(data)")
    else:
        # defaults are spelled out, so that the lines are a record of the conventions
        used = {"positions": fit.positions, "ties": fit.ties, "direction": fit.direction}
        fitter = "fit_mle" if choices.likelihood else "fit_regression"
        lines += ["fit = " + call(fitter, "data", threshold=choices.threshold, shape=choices.shape, **used)]
        lines += ["print(fit)", *_bounds(analysis), *_without_bounds(analysis, fit)]
    passed = [name for name, verdict in analysis.verdicts.items() if not isinstance(verdict, str)]
    lines += [f"print({call(TESTS[name].__name__, 'fit')})" for name in passed]
    if not isinstance(analysis.threshold_test, str):
        lines.append(f"print({call('threshold_test', 'data', **choices.ranking)})")
    if not isinstance(analysis.figure, str):
        shown = "fit" if isinstance(fit, Fit) else "data"
        lines.append("ax = " + call("probability_plot", shown, quantity=analysis.source.quantity, **analysis.band))
        lines.append(f"ax.set_title({spelled(analysis.plot_title)}, fontsize=10)")
    return "\n".join(lines)


def script_from(
    source: DataSource, stopped: str | None, parts: tuple[Part, ...], steps: list[str], saved: bool = False
) -> str:
    """The lines that read the data, and then these steps."""
    lines = _data(source, stopped, parts, saved)
    libraries = [line for line, sign in LIBRARIES.items() if any(sign in step for step in steps)]
    place = lines.index(IMPORT)
    return "\n".join([*lines[:place], *libraries, *lines[place:], *steps])


def _data(source: DataSource, stopped: str | None, parts: tuple[Part, ...], saved: bool) -> list[str]:
    plan = [f"data = data.stopped_by({spelled(stopped)})"] if stopped else []
    picks = [f"data = data.{part.split}({spelled(part.column)})[{spelled(part.name)}]" for part in parts]
    return [*_reading(source, saved), *plan, *picks]


def _reading(source: DataSource, saved: bool) -> list[str]:
    imports = [IMPORT, ""]

    def read(function: str, argument: str) -> str:
        return "data = " + call(function, argument, **source.options)

    if source.kind == "example":
        return [*imports, read("load_example", spelled(source.name))]
    if source.kind == "path" and not saved:
        return [*imports, read("read_life_data", spelled(source.name))]
    if source.kind == "upload" and not saved and len(source.content) > MOST_SHOWN:
        return [*imports, TOO_LARGE, read("read_life_data", spelled(source.name))]
    if source.is_workbook:
        workbook = f"workbook = {spelled(base64.b64encode(source.original).decode())}"
        reading = read("read_life_data", "io.BytesIO(base64.b64decode(workbook))")
        return ["import base64", "import io", "", *imports, workbook, reading]
    text = source.content if isinstance(source.content, str) else decoded(source.content)
    return [*imports, f"text = {spelled(text)}", read("parse_life_data", "text")]


def _bounds(analysis: Analysis) -> list[str]:
    found = [bounds for bounds in analysis.bounds.values() if isinstance(bounds, Bounds)]

    def printed(quantity: str, bounds: Bounds) -> str:
        line = call("confidence_bounds", "fit", quantity, at=bounds.at, level=bounds.level, method=bounds.method)
        return f"print({line})"

    lines = [printed('"reliability"', bounds) for bounds in found if bounds.at is not None]
    if names := [bounds.quantity for bounds in found if bounds.at is None]:
        return [f"for quantity in {spelled(names)}:", "    " + printed("quantity", found[0]), *lines]
    return lines


def _without_bounds(analysis: Analysis, fit: Fit) -> list[str]:
    """The other rows of the table, with the table's digits."""
    formulas = {name: f"fit.{name}" for name in ("shape", "scale", "threshold")}
    formulas |= {name: f"fit.model.b_life({percent})" for name, percent in B_LIVES.items()}
    formulas["reliability"] = f"fit.model.reliability({analysis.choices.age!r})"
    rows = zip(findings.values(analysis, fit), findings.estimates(analysis, fit))
    digits = {name: findings.digits_alone(row, fit) for name, row in rows if row.lower is None}
    return [f'print(f"{name}: {{{formulas[name]}:.{digits[name]}g}}")' for name in digits]


def call(function: str, *arguments: str, **options: Any) -> str:
    named = [f"{name}={spelled(value)}" for name, value in options.items() if value is not None]
    return f"wl.{function}({', '.join([*arguments, *named])})"


def spelled(value: Any) -> str:
    """As repr gives it, so that a reader's text stays text; but in the lessons' double quotes where that is safe."""
    text = repr(value)
    return text if '"' in text or "\\'" in text else text.replace("'", '"')
