"""How many fail next period? Prediction bounds on the failures among the running units, under more than one model."""

from contextlib import suppress
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ... import fit_lognormal, fit_mle, forecast
from ...core.errors import FitError, Note
from ...core.field.forecast import Forecast
from ...core.field.model_comparison import CLOSE
from ...core.field.modes import ModesFit
from ...core.fitting.lognormal import LognormalFit
from ...core.models.fit import Fit
from ...views.style import BLUE, axis_label, plain
from ...views.tables import Table
from ..findings import Estimate
from ..script import call, spelled
from . import modes
from .answer import Answer

PROMPT = "Type how long each running unit will run into “Next period”, in the unit of the lives, and press Enter."
TITLES = {"weibull": "Weibull", "lognormal": "lognormal", "modes": "competing modes"}
STEPS = 4  # of the plot
FLEET = Note(
    "Every suspension is taken as a unit that is still running, and will run for the whole period. "
    "Units that fail are not replaced.",
    "If some were scrapped or will retire, fewer will fail.",
)


def fill_in(answer: Answer) -> None:
    query, period = answer.query, answer.query.period
    if period is None:
        answer.verdict = [PROMPT]
        return
    remark = f"{answer.percent} two-sided prediction bounds. They allow for chance, and for the fit's own uncertainty."
    answer.section(f"Failures in the next {answer.amount(period)}", remark)
    fit = _fitted(answer, query.model, "fit")
    own = _add_forecast(answer, fit, query.model, "fit")
    answer.caution([FLEET, *fit.notes, *own.notes])
    units = "running unit" if own.running == 1 else "running units"
    answer.verdict = [
        f"Of the {own.running:,} {units}, expect {_expected(own)} to fail in the next {answer.amount(period)}, "
        f"with {answer.percent} prediction bounds of {own.lower:,} to {own.upper:,}."
    ]
    _check_held_shape(answer, fit)
    _draw(answer, own)
    for model in TITLES:
        if model != query.model and (model != "modes" or query.column is not None):
            _add_rival(answer, own, model)


def _fitted(answer: Answer, model: str, name: str) -> Fit | LognormalFit | ModesFit:
    if model == "modes":
        return modes.fitted(answer, name)
    shape = answer.query.shape
    fit = fit_mle(answer.data, shape=shape) if model == "weibull" else fit_lognormal(answer.data)
    code = call("fit_mle", "data", shape=shape) if model == "weibull" else call("fit_lognormal", "data")
    answer.code.append(f"{name} = {code}")
    return fit


def _add_forecast(answer: Answer, fit: Fit | LognormalFit | ModesFit, model: str, name: str) -> Forecast:
    query = answer.query
    assert query.period is not None
    found = forecast(fit, query.period, level=query.level)
    answer.code.append(f"print({call('forecast', name, repr(query.period), level=query.level)})")
    held = f" with the shape held at {fit.shape:g}" if isinstance(fit, Fit) and fit.shape_held else ""
    quantity = f"failures in {answer.amount(query.period)}, {TITLES[model]}{held}"
    row = Estimate(quantity, found.lower, found.expected, found.upper, "")
    answer.add(row, fit.conventions, f"{answer.percent} two-sided prediction bounds")
    section = answer.sections[-1]
    lines = [
        *(section.grid.rows if section.grid else []),
        [f"{TITLES[model]}{held}", f"{found.lower:,}", _expected(found), f"{found.upper:,}"],
    ]
    section.grid = Table(["Model", "Lower", "Expected", "Upper"], lines)
    return found


def _add_rival(answer: Answer, own: Forecast, model: str) -> None:
    try:
        rival = _add_forecast(answer, _fitted(answer, model, "rival"), model, "rival")
    except FitError as error:
        answer.caution([Note(f"No forecast by the {TITLES[model]} model. {error.cause}")])
        return
    lead = 0.0 if "modes" in (model, answer.query.model) else _aic(own.fit) - _aic(rival.fit)
    name = f"The {TITLES[model]} model"
    if lead > CLOSE:
        bounds = f"{rival.lower:,} to {rival.upper:,}"
        answer.verdict.append(f"{name} fits clearly better, and expects {_expected(rival)}, with bounds of {bounds}.")
    elif rival.upper > own.upper:
        doubt = ", but it fits clearly worse" if lead < -CLOSE else ""
        answer.verdict.append(f"{name} allows up to {rival.upper:,}{doubt}.")
    elif rival.expected < own.lower and lead >= -CLOSE:
        answer.verdict.append(f"{name} expects only {_expected(rival)}, so the choice of model matters.")


def _aic(fit: Any) -> float:
    """Of one distribution. That of competing modes cannot be set beside it, as it also explains which mode struck."""
    parameters = 1 if isinstance(fit, Fit) and fit.shape_held else 2
    return float(2 * parameters - 2 * fit.log_likelihood)


def _check_held_shape(answer: Answer, fit: Fit | LognormalFit | ModesFit) -> None:
    if not (isinstance(fit, Fit) and fit.shape_held):
        return
    with suppress(FitError):  # too few failures, which is the usual reason to hold a shape
        free = fit_mle(answer.data)
        if _aic(fit) > _aic(free) + CLOSE:
            answer.code.append("print(wl.fit_mle(data))  # with the shape left free")
            answer.verdict.append(
                f"The data speaks against the held shape of {fit.shape:g}: left free, the shape is {free.shape:.3g}."
            )


def _expected(found: Forecast) -> str:
    """With the digits that a forecast prints."""
    return plain(float(f"{found.expected:.3g}" if found.expected < 100 else f"{found.expected:.0f}"))


def _draw(answer: Answer, last: Forecast) -> None:
    """The failures as they add up over the period."""
    periods = [last.period * step / STEPS for step in range(1, STEPS + 1)]
    steps = [*(forecast(last.fit, period, level=last.level) for period in periods[:-1]), last]
    labels = {"xlabel": axis_label("Further running of each unit", answer.data.unit), "ylabel": "Failures from now on"}
    bounds = f"{answer.percent} prediction bounds"

    def drawing(ax: Axes) -> None:
        ax.plot([0, *periods], [0, *(step.expected for step in steps)], "o-", color=BLUE, label="Expected")
        lower, upper = [step.lower for step in steps], [step.upper for step in steps]
        ax.vlines(periods, lower, upper, color=BLUE, alpha=0.3, linewidth=10, label=bounds)
        ax.set(**labels)
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
        ax.legend(loc="upper left")

    lines = [
        f"periods = {periods!r}",
        f"steps = [{call('forecast', 'fit', 'period', level=last.level)} for period in periods]",
        'ax = plt.subplots(layout="constrained")[1]',
        'ax.plot([0, *periods], [0, *(step.expected for step in steps)], "o-", label="Expected")',
        "lower, upper = [step.lower for step in steps], [step.upper for step in steps]",
        f"ax.vlines(periods, lower, upper, alpha=0.3, linewidth=10, label={spelled(bounds)})",
        f"ax.set(xlabel={spelled(labels['xlabel'])}, ylabel={spelled(labels['ylabel'])})",
        'ax.legend(loc="upper left")',
    ]
    answer.draw(drawing, lines, "The expected failures add up over the period, with a bar of bounds at each quarter.")
