"""No failures, and a held shape. Nothing can be estimated, but the survivors bound the life from below.

All units last with the chance exp(-exposure / scale ** shape), where the exposure is the sum of age ** shape. The
bound is the scale at which that chance equals the risk.
"""

import math

import numpy as np
from matplotlib.axes import Axes

from ...core.digits import digits_for
from ...core.errors import FitError, Note
from ...core.fitting.checks import fitted_model
from ...core.options import number
from ...core.wording import with_unit
from ...views.style import BLUE, GREY, axis_label, plain
from ...views.tables import Table
from ..analysis import B_LIVES
from ..findings import Estimate
from ..script import spelled
from .answer import Answer, four_digits

TRUSTED = Note(
    "These bounds take the held shape as known, and data with no failures cannot check it.",
    "Try several shapes across the range that you can defend, and go by the lowest result.",
)


def fill_in(answer: Answer) -> None:
    query, data = answer.query, answer.data
    shape = number("The shape", query.shape, above=0)
    if isinstance(query.threshold, str):
        raise FitError("With no failures, a threshold cannot be searched for.", "Hold it, or choose none.")
    threshold = query.threshold
    risk = round((1 - query.level) / 2, 10)  # the lower end of two-sided bounds, as everywhere in the workbench
    ages, entries = (np.maximum(each - threshold, 0) for each in (data.lower, data.entry))
    if not (ages > entries).any():
        raise FitError("No unit was seen running at an age at which it could fail, so the data shows nothing.")
    # in units of the oldest age, so that no power overflows
    exposure = data.count @ ((ages / ages.max()) ** shape - (entries / ages.max()) ** shape)
    with np.errstate(over="ignore"):
        scale = float(ages.max() * (exposure / -math.log(risk)) ** (1 / shape))
    model = fitted_model(shape, scale, threshold)
    answer.code += [
        f"shape, threshold, risk = {shape!r}, {threshold!r}, {risk!r}",
        "ages, entries = np.maximum(data.lower - threshold, 0), np.maximum(data.entry - threshold, 0)",
        "exposure = data.count @ ((ages / ages.max()) ** shape - (entries / ages.max()) ** shape)",
        "scale = ages.max() * (exposure / -np.log(risk)) ** (1 / shape)",
        "worst = wl.Weibull(shape=shape, scale=scale, threshold=threshold)  # the poorest that the survivors allow",
    ]

    one_sided = f"one-sided {100 * (1 - risk):g}%"
    values = {"scale": (scale, "worst.scale")}
    values |= {name: (float(model.b_life(percent)), f"worst.b_life({percent})") for name, percent in B_LIVES.items()}
    if query.age is not None:
        values["reliability"] = float(model.reliability(query.age)), f"worst.reliability({query.age!r})"
    _add_table(answer, values, one_sided)
    b10 = answer.amount(four_digits(values["B10"][0]))
    answer.verdict = [
        f"If the shape is {shape:g}, the B10 is at least {b10}, with {one_sided} confidence.",
        "With no failures there is no estimate, and no upper bound.",
    ]
    answer.caution([TRUSTED])
    if threshold:
        answer.caution([Note("These bounds take the held threshold as known.")])
    reach = {name: values[name][0] for name in B_LIVES} | {"the reliability": query.age or 0}
    if beyond := [name for name, age in reach.items() if age > data.oldest]:
        answer.caution([Note(f"Extrapolated beyond the oldest unit: {', '.join(beyond)}.")])

    end = max(1.5 * data.oldest, query.age or 0)
    label = f"Lower bound, {one_sided}, at the shape {shape:g}"
    xlabel = axis_label(answer.source.quantity, data.unit)

    def drawing(ax: Axes) -> None:
        times = np.linspace(0, end, 200)
        ax.plot(times, model.reliability(times), color=BLUE, label=label)
        ax.axvline(data.oldest, color=GREY, linestyle=":", label="The oldest unit")
        ax.set(xlabel=xlabel, ylabel="Reliability")
        ax.legend(loc="lower left")

    lines = [
        f"times = np.linspace(0, {end!r}, 200)",
        'ax = plt.subplots(layout="constrained")[1]',
        f"ax.plot(times, worst.reliability(times), label={spelled(label)})",
        'ax.axvline(data.oldest, color="grey", linestyle=":", label="The oldest unit")',
        f'ax.set(xlabel={spelled(xlabel)}, ylabel="Reliability")',
        'ax.legend(loc="lower left")',
    ]
    answer.draw(drawing, lines, "The lower bound on the reliability falls with the age.")


def _add_table(answer: Answer, values: dict[str, tuple[float, str]], one_sided: str) -> None:
    """`values` has each quantity's lower bound, and the Python for it."""
    query, data = answer.query, answer.data
    remark = (
        f"As in every table here, these are the lower ends of {answer.percent} two-sided bounds, so each is a "
        f"{one_sided} bound. The method and the kind of bounds play no part."
    )
    section = answer.section("Lower bounds", remark)
    lines = []
    for name, (value, code) in values.items():
        is_a_life = name != "reliability"
        quantity = name if is_a_life else f"reliability at {with_unit(query.age or 0, data.unit)}"
        unit = data.unit if is_a_life else ""
        digits = 4 if is_a_life else digits_for(value, 1 - value)
        row = Estimate(quantity, value, math.nan, None, unit)
        answer.add(row, f"No failures, with the shape held at {query.shape:g}", f"{one_sided} lower bound")
        lines.append([quantity, plain(float(f"{value:.{digits}g}")), unit])
        answer.code.append(f'print(f"{name} is at least {{{code}:.{digits}g}}")')
    width = 3 if data.unit else 2
    section.grid = Table(["Quantity", "At least", "Unit"][:width], [line[:width] for line in lines])
