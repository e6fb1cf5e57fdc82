"""How many fail next period? Prediction bounds on the failures among the running units, under more than one model."""

import math
from contextlib import suppress
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ... import fit_lognormal, fit_mle, forecast
from ...core.data.life_data import shared_failures
from ...core.errors import FitError, Kind, Note
from ...core.field.forecast import Forecast
from ...core.field.model_comparison import CLOSE
from ...core.field.modes import ModesFit
from ...core.fitting.lognormal import LognormalFit
from ...core.models.fit import Fit
from ...views.style import BLUE, axis_label, plain
from ...views.tables import Table
from ..findings import Estimate
from ..parts import picked_mode
from ..script import call, spelled
from . import modes
from .answer import Answer, called
from .survivors import TRUSTED, one_sided_words

PROMPT = "Type how long each running unit will run into “Next period”, in the unit of the lives, and press Enter."
NO_FAILURES = "With no failures, a forecast needs a shape that you can defend. Type it into “Hold shape at”."
TITLES = {"weibull": "Weibull", "lognormal": "lognormal", "modes": "competing modes"}
STEPS = 4  # of the plot
FLEET = Note(
    "A suspension counts as in service unless the data says that it was removed, or failed in another way. "
    "Each is taken to stay in use for the whole period, and a unit that fails is not replaced.",
    "If some will retire, fewer will fail.",
)
ONE_MODE = Note("The other modes are taken to remove no unit during the period, so this count is on the high side.")


def fill_in(answer: Answer) -> None:
    query, period, data = answer.query, answer.query.period, answer.data
    if not data.n_failures and query.shape is None:
        answer.verdict.append(NO_FAILURES)
    if period is None:
        answer.verdict.append(PROMPT)
    if period is None or answer.verdict:
        return
    remark = f"{answer.percent} two-sided prediction bounds. They allow for chance, and for the fit's own uncertainty."
    answer.section(f"Failures in the next {answer.amount(period)}", remark)
    fit = _fitted(answer, query.model, "fit")
    own = _add_forecast(answer, fit, query.model, "fit")
    answer.verdict = [_outlook(answer, own), _cover(answer, own)]
    answer.caution([FLEET, *([ONE_MODE] if picked_mode(query.parts) else [])])
    _draw(answer, own)
    if not data.n_failures:
        answer.caution([TRUSTED, *(note for note in own.notes if note.kind is not Kind.HELD_SHAPE)])
        return
    answer.caution([*fit.notes, *own.notes])
    _check_held_shape(answer, fit)
    if shared_failures(data):  # the joint fit has no rival
        return
    for model in TITLES:
        if model != query.model and (model != "modes" or query.column is not None):
            _add_rival(answer, own, model)


def _outlook(answer: Answer, own: Forecast) -> str:
    if not own.running:
        return "No unit in service is still under warranty, so there is no failure to count."
    units = f"{own.running:,} running unit{'' if own.running == 1 else 's'}"
    units += "" if own.warranty is None else " under warranty"
    mode = picked_mode(answer.query.parts)
    fail = f"fail{f' by {called(mode.name)}' if mode else ''} in the next {answer.amount(own.period)}"
    if not answer.data.n_failures:
        return (
            f"If the shape is {answer.query.shape:g}, at most {own.upper:,} of the {units} will {fail}, "
            f"with {one_sided_words(answer)} confidence. With no failures so far, there is no expected number."
        )
    bounds = f"{answer.percent} prediction bounds of {own.lower:,} to {own.upper:,}"
    return f"Of the {units}, expect {_expected(own)} to {fail}, with {bounds}."


def _cover(answer: Answer, own: Forecast) -> str:
    if own.warranty is None:
        return "No warranty applies: a failure counts at any age."
    return f"A failure counts only up to the age of {answer.amount(own.warranty)}, where the data's warranty ends."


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
    expected = found.expected if answer.data.n_failures else math.nan
    row = Estimate(quantity, found.lower, expected, found.upper, "")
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
    """With the digits that a forecast prints. With no failures, its fit is a bound and no estimate."""
    if not found.fit.data.n_failures:
        return "–"
    return plain(float(f"{found.expected:.3g}" if found.expected < 100 else f"{found.expected:.0f}"))


def _draw(answer: Answer, last: Forecast) -> None:
    """The failures as they add up over the period."""
    periods = [last.period * step / STEPS for step in range(1, STEPS + 1)]
    steps = [*(forecast(last.fit, period, level=last.level) for period in periods[:-1]), last]
    labels = {"xlabel": axis_label("Further running of each unit", answer.data.unit), "ylabel": "Failures from now on"}
    bounds = f"{answer.percent} prediction bounds"

    has_estimate = answer.data.n_failures > 0

    def drawing(ax: Axes) -> None:
        if has_estimate:
            ax.plot([0, *periods], [0, *(step.expected for step in steps)], "o-", color=BLUE, label="Expected")
        lower, upper = [step.lower for step in steps], [step.upper for step in steps]
        ax.vlines(periods, lower, upper, color=BLUE, alpha=0.3, linewidth=10, label=bounds)
        ax.set(**labels)
        ax.yaxis.set_major_locator(MaxNLocator(integer=True))
        ax.legend(loc="upper left")

    line = 'ax.plot([0, *periods], [0, *(step.expected for step in steps)], "o-", label="Expected")'
    lines = [
        f"periods = {periods!r}",
        f"steps = [{call('forecast', 'fit', 'period', level=last.level)} for period in periods]",
        'ax = plt.subplots(layout="constrained")[1]',
        *([line] if has_estimate else []),
        "lower, upper = [step.lower for step in steps], [step.upper for step in steps]",
        f"ax.vlines(periods, lower, upper, alpha=0.3, linewidth=10, label={spelled(bounds)})",
        f"ax.set(xlabel={spelled(labels['xlabel'])}, ylabel={spelled(labels['ylabel'])})",
        'ax.legend(loc="upper left")',
    ]
    answer.draw(drawing, lines, "The failures add up over the period, with a bar of bounds at each quarter.")
