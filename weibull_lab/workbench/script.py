"""The lines of Python that repeat an analysis. They hold only the parts that gave a result."""

from typing import Any

from ..core.bounds import Bounds
from ..core.results import Fit
from .analysis import TESTS, Analysis
from .sources import DataSource


def script(analysis: Analysis) -> str:
    fit, choices = analysis.fit, analysis.choices
    lines = ["import weibull_lab as wl", "", _reading(analysis.source)]
    if isinstance(fit, Fit):
        # defaults are spelled out, so that the lines are a record of the conventions
        used = {"positions": fit.positions, "ties": fit.ties, "direction": fit.direction}
        fitter = "fit_mle" if choices.likelihood else "fit_regression"
        lines += ["fit = " + _call(fitter, "data", threshold=choices.threshold, shape=choices.shape, **used)]
        lines += ["print(fit)", *_bounds(analysis)]
    passed = [name for name, verdict in analysis.verdicts.items() if not isinstance(verdict, str)]
    lines += [f"print({_call(TESTS[name].__name__, 'fit')})" for name in passed]
    if not isinstance(analysis.threshold_test, str):
        lines.append(f"print({_call('threshold_test', 'data', **choices.ranking)})")
    if not isinstance(analysis.figure, str):
        shown = "fit" if isinstance(fit, Fit) else "data"
        lines.append(_call("probability_plot", shown, quantity=analysis.source.quantity, **analysis.band))
    return "\n".join(lines)


def _reading(source: DataSource) -> str:
    if source.kind == "paste":
        return "data = " + _call("parse_life_data", _literal(source.content), **source.options)
    reader = "load_example" if source.kind == "example" else "read_life_data"
    line = "data = " + _call(reader, _literal(source.name), **source.options)
    if source.kind == "upload":
        return f"# put the file in the notebook's folder first\n{line}"
    return line


def _bounds(analysis: Analysis) -> list[str]:
    found = [bounds for bounds in analysis.bounds.values() if isinstance(bounds, Bounds)]

    def printed(quantity: str, bounds: Bounds) -> str:
        call = _call("confidence_bounds", "fit", quantity, at=bounds.at, level=bounds.level, method=bounds.method)
        return f"print({call})"

    lines = [printed('"reliability"', bounds) for bounds in found if bounds.at is not None]
    if names := [bounds.quantity for bounds in found if bounds.at is None]:
        return [f"for quantity in {_literal(names)}:", "    " + printed("quantity", found[0]), *lines]
    return lines


def _call(function: str, *arguments: str, **options: Any) -> str:
    named = [f"{name}={_literal(value)}" for name, value in options.items() if value is not None]
    return f"wl.{function}({', '.join([*arguments, *named])})"


def _literal(value: Any) -> str:
    """As repr gives it, so that a reader's text stays text; but in the lessons' double quotes where that is safe."""
    text = repr(value)
    return text if '"' in text or "\\'" in text else text.replace("'", '"')
