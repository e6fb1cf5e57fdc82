"""Competing failure modes. The likelihood of the whole product splits into one factor for each mode, in which the
other modes' failures are suspensions. So each mode is fitted by itself, and series.py puts them together again.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 15.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..advice import Advice
from ..data.life_data import LifeData, from_rows
from ..data.parts import checked_parts, listed, named, notes_of, plain_name
from ..data.rows import Name, Rows
from ..errors import DataError, FitError, Note, note_lines
from ..fitting.mle import fit_mle
from ..models.fit import Fit, tally
from ..models.series import Series
from ..wording import columns, in_unit, rounded

INDEPENDENCE = Note("The modes are taken to act independently, which such data cannot test.")


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class ModesFit:
    """What fit_modes returns: `fits` by mode, the whole product's `model`, and the `data` with all modes pooled.

    >>> import weibull_lab as wl
    >>> system = wl.fit_modes(wl.load_example("device_g").modes("mode"))
    >>> system.data.n_failures, system.fits["Surge"].data.n_failures
    (22, 15)
    """

    fits: Mapping[Name, Fit]
    model: Series
    data: LifeData
    log_likelihood: float
    notes: tuple[Note, ...]

    conventions = "Competing Weibull modes, by maximum likelihood"

    def __repr__(self) -> str:
        rows = [["mode", "failures", "shape", "scale", "B10"]]
        for name, fit in self.fits.items():
            shape = rounded(fit.shape) + (" (held)" if fit.shape_held else "")
            lives = [rounded(fit.scale), rounded(fit.model.b_life(10))]
            rows.append([plain_name(name), str(fit.data.n_failures), shape, *lives])
        rows.append(["whole product", str(self.data.n_failures), "", "", rounded(self.model.b_life(10))])
        title = f"Failure modes; {tally(self.data)}{in_unit(self.data.unit)}"
        return "\n".join([title, *columns(rows), *note_lines(self.notes)])


def fit_modes(modes: Mapping[Name, LifeData], *, shapes: Mapping[Name, float] | None = None) -> ModesFit:
    """Fit a Weibull to each mode of `data.modes(column)`, and combine them into the whole product.

    shapes: hold the shapes of some modes, by name. A mode with one failure is otherwise held at the shape 1.

    Leave a mode out of the dict to see the product with that mode cured.

    >>> import weibull_lab as wl
    >>> system = wl.fit_modes(wl.load_example("device_g").modes("mode"))
    >>> {name: round(fit.shape, 2) for name, fit in system.fits.items()}
    {'Wearout': 4.34, 'Surge': 0.67}
    >>> round(system.model.reliability(100), 3)
    0.691
    """
    modes = checked_parts(modes, "data.modes('Mode')")
    shapes = _checked_shapes(shapes, modes)
    data = _whole_product(list(modes.values()))
    seen = {name: part for name, part in modes.items() if part.n_failures}
    if not seen:
        raise FitError("There are no failures, so no mode can be fitted.")
    lone = [name for name, part in seen.items() if part.n_failures == 1 and name not in shapes]
    held = shapes | dict.fromkeys(lone, 1.0)
    fits = {name: _fit_mode(name, part, held.get(name)) for name, part in seen.items()}

    notes = list(data.notes)
    if unseen := [name for name in modes if name not in seen]:
        notes.append(Note(f"No unit failed by {listed(unseen)}, so the product's life leaves that out."))
    if lone:
        constant = f"One failure cannot show a shape, so a constant hazard, the shape 1, is assumed for {listed(lone)}."
        notes.append(Note(constant, Advice.HOLD_MODE_SHAPE))
    if few := [name for name, fit in fits.items() if not fit.shape_held and fit.data.n_failures < 10]:
        notes.append(Note(f"With fewer than 10 failures, the shape of {listed(few)} is rough."))
    if len(fits) > 1:
        notes.append(INDEPENDENCE)
    return ModesFit(
        fits=fits,
        model=Series(tuple(fit.model for fit in fits.values())),
        data=data,
        log_likelihood=sum(fit.log_likelihood or 0 for fit in fits.values()),
        notes=tuple(notes),
    )


def _checked_shapes(shapes: object, modes: Mapping[Name, LifeData]) -> dict[Name, float]:
    if shapes is None:
        return {}
    if not isinstance(shapes, Mapping):
        raise FitError(f"shapes must be a dict from a mode's name to its shape, not {shapes!r}.")
    if unknown := [name for name in shapes if name not in modes]:
        raise FitError(f"There is no mode {listed(unknown)}.", f"The modes are {listed(modes, 30)}.")
    return dict(shapes)


def _fit_mode(name: Name, data: LifeData, shape: float | None) -> Fit:
    try:
        return fit_mle(data, shape=shape)
    except FitError as error:
        advice = Advice.HOLD_MODE_SHAPE if error.advice == Advice.HOLD_SHAPE else error.advice
        raise FitError(f"The mode {named(name)} has no fit. {error.cause}", advice) from error


def _whole_product(modes: list[LifeData]) -> LifeData:
    """Every mode's failures, and the units that none of them claims."""
    first = modes[0]
    starts, totals = _last_seen_running(first.lower, first.entry, first.count)
    for mode in modes[1:]:
        its_starts, its_totals = _last_seen_running(mode.lower, mode.entry, mode.count)
        if not (np.array_equal(starts, its_starts) and np.array_equal(totals, its_totals)):
            raise DataError("Each mode must hold every unit, and these parts hold different units.", Advice.USE_MODES)
    lower = np.concatenate([mode.lower[mode.is_failed] for mode in modes])
    upper = np.concatenate([mode.upper[mode.is_failed] for mode in modes])
    count = np.concatenate([mode.count[mode.is_failed] for mode in modes])
    entry = np.concatenate([mode.entry[mode.is_failed] for mode in modes])
    starts, running = _last_seen_running(
        np.append(first.lower, lower), np.append(first.entry, entry), np.append(first.count, -count)
    )
    if (running < 0).any():
        raise DataError("Some units fail in more than one of these modes.", Advice.USE_MODES)
    rows = Rows(
        lower=np.append(lower, starts.real),
        upper=np.append(upper, np.full(starts.size, np.inf)),
        count=np.append(count, running),
        entry=np.append(entry, starts.imag),
        labels={},
    )
    return from_rows(rows, max(mode.unit for mode in modes), notes_of(modes))


def _last_seen_running(lower: np.ndarray, entry: np.ndarray, count: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The units at each pair of an age and an entry age, which is kept as one complex number so that it sorts."""
    pairs, places = np.unique(lower + 1j * entry, return_inverse=True)
    totals = np.bincount(places, count)
    return pairs[totals != 0], totals[totals != 0]
