"""No failures, and a held shape. Nothing can be estimated, but the survivors bound the life from below."""

import math

import numpy as np
from matplotlib.axes import Axes

from ... import Weibull, confidence_bounds, fit_mle
from ...core.bounds.cautions import assumption_notes
from ...core.digits import digits_for
from ...core.errors import FitError, Kind, Note
from ...core.models.fit import Fit
from ...core.wording import with_unit
from ...views.style import BLUE, GREY, axis_label, plain
from ...views.tables import Table
from ..analysis import B_LIVES
from ..findings import Estimate
from ..script import call, spelled
from .answer import Answer, four_digits

TRUSTED = Note(
    "These bounds take the held shape as known, and data with no failures cannot check it.",
    "Try several shapes across the range that you can defend, and go by the most cautious result.",
)


def fill_in(answer: Answer) -> None:
    query, data = answer.query, answer.data
    if isinstance(query.threshold, str):
        raise FitError("With no failures, a threshold cannot be searched for.", "Hold it, or choose none.")
    fit = fit_mle(data, threshold=query.threshold, shape=query.shape)
    answer.code.append(f"fit = {call('fit_mle', 'data', threshold=query.threshold, shape=query.shape)}")
    shape, values = fit.shape, _add_bounds(answer, fit)
    one_sided = one_sided_words(answer)
    b10 = answer.amount(four_digits(values["B10"]))
    answer.verdict = [
        f"If the shape is {shape:g}, the B10 is at least {b10}, with {one_sided} confidence.",
        "With no failures there is no estimate, and no upper bound.",
    ]
    answer.caution([TRUSTED, *(note for note in assumption_notes(fit) if note.kind is not Kind.HELD_SHAPE)])
    reach = {name: values[name] for name in B_LIVES} | {"the reliability": query.age or 0}
    if beyond := [name for name, age in reach.items() if age > data.oldest]:
        answer.caution([Note(f"Extrapolated beyond the oldest unit: {', '.join(beyond)}.")])

    worst = Weibull(shape=shape, scale=values["scale"], threshold=fit.threshold)
    end = max(1.5 * data.oldest, query.age or 0)
    label = f"Lower bound, {one_sided}, at the shape {shape:g}"
    xlabel = axis_label(answer.source.quantity, data.unit)

    def drawing(ax: Axes) -> None:
        times = np.linspace(0, end, 200)
        ax.plot(times, worst.reliability(times), color=BLUE, label=label)
        ax.axvline(data.oldest, color=GREY, linestyle=":", label="The oldest unit")
        ax.set(xlabel=xlabel, ylabel="Reliability")
        ax.legend(loc="lower left")

    lines = [
        'worst = wl.Weibull(shape=fit.shape, scale=lower["scale"], threshold=fit.threshold)',
        f"times = np.linspace(0, {end!r}, 200)",
        'ax = plt.subplots(layout="constrained")[1]',
        f"ax.plot(times, worst.reliability(times), label={spelled(label)})",
        'ax.axvline(data.oldest, color="grey", linestyle=":", label="The oldest unit")',
        f'ax.set(xlabel={spelled(xlabel)}, ylabel="Reliability")',
        'ax.legend(loc="lower left")',
    ]
    answer.draw(drawing, lines, "The lower bound on the reliability falls with the age.")


def one_sided_level(answer: Answer) -> float:
    """That of one end of two-sided bounds, which is what “Confidence” sets everywhere in the workbench."""
    return round((1 + answer.query.level) / 2, 10)


def one_sided_words(answer: Answer) -> str:
    return f"one-sided {100 * one_sided_level(answer):g}%"


def _add_bounds(answer: Answer, fit: Fit) -> dict[str, float]:
    """The table. Returns each quantity's lower bound."""
    query, data = answer.query, answer.data
    level, one_sided = one_sided_level(answer), one_sided_words(answer)
    remark = (
        f"As in every table here, these are the lower ends of {answer.percent} two-sided bounds, so each is a "
        f"{one_sided} bound. The method and the kind of bounds play no part."
    )
    section = answer.section("Lower bounds", remark)
    answer.code.append("lower = {}")
    lines, values = [], {}
    for name in answer.lives("scale", *B_LIVES):
        is_a_life = name != "reliability"
        at = None if is_a_life else query.age
        value = values[name] = confidence_bounds(fit, name, at=at, level=level, sides="lower").lower
        quantity = name if is_a_life else f"reliability at {with_unit(query.age or 0, data.unit)}"
        unit = data.unit if is_a_life else ""
        digits = 4 if is_a_life else digits_for(value, 1 - value)
        row = Estimate(quantity, value, math.nan, None, unit)
        answer.add(row, f"No failures, with the shape held at {query.shape:g}", f"{one_sided} lower bound")
        lines.append([quantity, plain(float(f"{value:.{digits}g}")), unit])
        bounds = call("confidence_bounds", "fit", spelled(name), at=at, level=level, sides="lower")
        answer.code.append(f"lower[{spelled(name)}] = {bounds}.lower")
        answer.code.append(f"""print(f"{name} is at least {{lower[{name!r}]:.{digits}g}}")""")
    width = 3 if data.unit else 2
    section.grid = Table(["Quantity", "At least", "Unit"][:width], [line[:width] for line in lines])
    return values
