"""Competing failure modes. The likelihood of the whole product splits into one factor for each mode, in which the
other modes' failures are suspensions. So each mode is fitted by itself, and models/series.py puts them together again.
fitting/competing.py takes the data for which it does not split.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 15.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..advice import Advice
from ..bounds.cases import cases
from ..bounds.plausible import Weighing
from ..bounds.products import product_cases
from ..data.causes import possible_modes
from ..data.life_data import LifeData
from ..data.parts import checked_parts, listed, named, plain_name, stated_plan, whole_product
from ..data.rows import Name
from ..errors import FitError, Note, note_lines
from ..fitting.competing import are_entangled, fit_together
from ..fitting.mle import fit_mle
from ..models.fit import Fit, tally
from ..models.series import Series
from ..options import number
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


@cases.register(ModesFit)
@lru_cache(maxsize=4)  # a table asks one fit for several bounds
def _cases(system: ModesFit, next_may_be_due: bool) -> Sequence[Weighing]:
    return product_cases(list(system.fits.values()), system.data, next_may_be_due)


def fit_modes(modes: Mapping[Name, LifeData], *, shapes: Mapping[Name, float] | None = None) -> ModesFit:
    """Fit a Weibull to each mode of `data.modes(column)`, and combine them into the whole product.

    shapes: hold the shapes of some modes, by name. A mode with only a failure or two says little of its own.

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
    labels, kept = _all_labels(modes)
    possible = possible_modes([label for label, part in labels.items() if part.n_failures])
    # The product has the failures of its modes, and those that can only be of them.
    names = set(kept.values())
    also = [labels[label] for label, meant in possible.items() if label not in names and names >= set(meant)]
    data = whole_product([*modes.values(), *also]).stopped_by(stated_plan(modes.values()))
    seen = {name: part for name, part in modes.items() if part.n_failures}
    if not seen:
        raise FitError("There are no failures, so no mode can be fitted.")
    fits: dict[Name, Fit]
    if are_entangled(labels):
        labels = {**labels, **{kept[name]: part for name, part in modes.items()}}
        together = fit_together(labels, {kept[name]: shape for name, shape in shapes.items() if name in seen})
        fits = {name: together[kept[name]] for name in seen if kept[name] in together}
        peak = next(iter(fits.values())).log_likelihood or 0
    else:
        fits = {name: _fit_mode(name, part, shapes.get(name)) for name, part in seen.items()}
        peak = sum(fit.log_likelihood or 0 for fit in fits.values())

    notes = list(data.notes)
    if unseen := [name for name in modes if name not in seen]:
        notes.append(Note(f"No unit failed by {listed(unseen)}, so the product's life leaves that out."))
    if shared := [label for label, meant in possible.items() if meant != (label,)]:
        notes.append(Note(f"The failures labelled {listed(shared)} are shared among the modes that they may be of."))
    if few := [name for name, fit in fits.items() if not fit.shape_held and fit.data.n_failures < 10]:
        notes.append(Note(f"With fewer than 10 failures, the shape of {listed(few)} is rough.", Advice.HOLD_MODE_SHAPE))
    if len(fits) > 1:
        notes.append(INDEPENDENCE)
    return ModesFit(
        fits=fits,
        model=Series(tuple(fit.model for fit in fits.values())),
        data=data,
        log_likelihood=peak,
        notes=tuple(notes),
    )


def _all_labels(modes: Mapping[Name, LifeData]) -> tuple[Mapping[Name, LifeData], dict[Name, Name]]:
    """The data of every label in the file, also those left out of `modes`, and the label of each of the `modes`."""
    rivals = {name: part._rivals for name, part in modes.items() if part._rivals}
    files = list({id(each.parts): each.parts for each in rivals.values()}.values())
    if len(rivals) == len(modes) and len(files) == 1:
        return files[0], {name: each.name for name, each in rivals.items()}
    return modes, {name: name for name in modes}


def _checked_shapes(shapes: object, modes: Mapping[Name, LifeData]) -> dict[Name, float]:
    if shapes is None:
        return {}
    if not isinstance(shapes, Mapping):
        raise FitError(f"shapes must be a dict from a mode's name to its shape, not {shapes!r}.")
    if unknown := [name for name in shapes if name not in modes]:
        raise FitError(f"There is no mode {listed(unknown)}.", f"The modes are {listed(modes, 30)}.")
    return {name: number("shape", shape, above=0) for name, shape in shapes.items()}


def _fit_mode(name: Name, data: LifeData, shape: float | None) -> Fit:
    try:
        return fit_mle(data, shape=shape)
    except FitError as error:
        advice = Advice.HOLD_MODE_SHAPE if error.advice == Advice.HOLD_SHAPE else error.advice
        raise FitError(f"The mode {named(name)} has no fit. {error.cause}", advice) from error
