"""The ages of warranty returns, in a chart or in long form."""

from collections.abc import Sequence

import numpy as np

from ...core.data.life_data import Array
from .cells import Cell, shown
from .dates import month_in
from .values import Values
from .words import period_in


def month_numbers(shipments: Sequence[Cell], returns: Sequence[Cell]) -> tuple[Array, Array] | None:
    """Both as counts of months. Without years, each month is the nearest to the one before it."""
    known = {cell: month_in(cell) for cell in {*shipments, *returns}}
    found = {cell: month for cell, month in known.items() if month}
    if len(found) < len(known) or len({found[cell] for cell in shipments}) < len(set(shipments)):  # weeks, perhaps
        return None
    if all(year for year, _ in found.values()):
        counted = {cell: 12 * (year or 0) + month for cell, (year, month) in found.items()}
        return np.array([counted[cell] for cell in shipments]), np.array([counted[cell] for cell in returns])
    starts, ends = (np.unwrap([found[cell][1] for cell in cells], period=12) for cells in (shipments, returns))
    if ends.size:  # the first returns come in the year that starts with the first shipment
        ends = ends - 12 * ((ends.min() - starts.min()) // 12)
    return starts, ends


def dated_ages(values: Values, ages: Array, returns: Array) -> Array:
    """The ages at which the returns are dated, with a note that says how."""
    unit = values.unit(None) or _period(values)
    values.meet(unit)
    period = unit.removesuffix("s") if period_in(unit) else "period"
    at_once = bool((returns[ages == 0] > 0).any())
    first = f"the {period} of shipment" if at_once else f"the first {period} of a shipment's returns"
    values.note(
        f"Each return was dated at the end of its {period}: one in {first} has the age 1. "
        "The units that did not come back were taken as in use since shipment.",
        "To let a return fall anywhere in its period, which can lower the shape a lot, give the ages as classes such "
        "as 0-1: in a column 'Age', or as the headers of a chart whose rows all start at the left.",
    )
    return ages + at_once


def _period(values: Values) -> str:
    if not values.has("installed"):
        return "periods"
    cells = values.cells("installed")
    named = period_in(str(values.key("installed"))) or period_in(shown(cells[0]))
    return named or ("months" if month_numbers(cells, []) else "periods")


def within_cover(values: Values, ages: Array, oldest: float) -> Array:
    """Nothing is known of ages past the end of the warranty, which may be the oldest age that the table counts."""
    if (ages > oldest).any():
        cause = f"No returns are counted beyond the age {oldest:g}, so older units were suspended there."
        values.note(cause, "If they were still covered, enter 0 returns for the oldest shipment's last period.")
    return np.minimum(ages, oldest)
