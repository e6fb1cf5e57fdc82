"""Is A better than B? Fit three models, each within the one before, and test each step by its likelihood ratio:

    separate        a shape and a scale for each group
    common shape    parallel lines: one shape, and a scale for each group
    pooled          one line for all

On parallel lines every B-life of one group is the same multiple of the other's: the ratio of their scales.

Reference: Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 17.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..advice import Advice
from ..data.life_data import LifeData, refuse_shared_failures
from ..data.parts import checked_parts, listed, notes_of, plain_name, was_seen_running
from ..data.rows import Name
from ..engine.climb import most_likely_lines
from ..errors import FitError, Note, note_lines
from ..fitting.checks import fitted_model
from ..fitting.mle import fit_mle
from ..models.families import EXTREME_VALUE
from ..models.fit import Fit
from ..models.likelihood import log_likelihood
from ..models.weibull import Weibull
from ..options import number
from ..testing.nested_models import MOST_GROUPS, RatioTest, common_shape_test, location_test
from ..wording import columns, in_unit, rounded
from .ratios import Ratio, life_ratios

FEW = 15


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class GroupComparison:
    """What compare_groups returns. `fits` are the groups' own, and `models` their lines with the common `shape`.

    >>> import weibull_lab as wl
    >>> test = wl.compare_groups(wl.load_example("snubbers").by("design"))
    >>> round(test.shape, 2), round(test.fits["Old"].shape, 2), round(test.models["Old"].scale)
    (1.81, 2.25, 1202)
    """

    groups: Mapping[Name, LifeData]
    fits: Mapping[Name, Fit]
    shape: float
    models: Mapping[Name, Weibull]
    log_likelihoods: Mapping[str, float]
    shape_test: RatioTest | None
    scale_test: RatioTest
    ratios: Mapping[Name, Ratio]
    level: float

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        return tuple(_notes(self.groups, self.shape_test))

    @property
    def shape_p_value(self) -> float | None:
        """Of one shape for all, by simulation. None if fewer than two groups have a shape of their own."""
        return self.shape_test.corrected_p_value if self.shape_test else None

    @property
    def scale_p_value(self) -> float:
        """Of one scale for all, given the common shape, by simulation."""
        return self.scale_test.corrected_p_value

    def __repr__(self) -> str:
        first = plain_name(next(iter(self.groups)))
        rows = [["group", "failed", "own shape", "scale", f"life over {first}'s", f"{100 * self.level:.10g}% bounds"]]
        for name, data in self.groups.items():
            own_shape = rounded(self.fits[name].shape, 3) if name in self.fits else "none"
            scale = rounded(self.models[name].scale) if name in self.models else "none"
            ratio = self.ratios.get(name)
            lives = [rounded(ratio.estimate, 3), ratio.span] if ratio else ["", ""]
            rows.append([plain_name(name), f"{data.n_failures} of {data.n}", own_shape, scale, *lives])
        unit = max(data.unit for data in self.groups.values())
        title = f"Weibull groups with the common shape {self.shape:.4g}{in_unit(unit)}"
        tests = [f"  one shape?  {self.shape_test or 'not tested'}", f"  one scale?  {self.scale_test}"]
        return "\n".join([title, *columns(rows), *tests, *note_lines(self.notes)])


def compare_groups(groups: Mapping[Name, LifeData], *, level: float = 0.9) -> GroupComparison:
    """Test whether the groups of `data.by(column)` share a shape and a scale, and bound the ratios of their lives.

    `ratios` holds two-sided bounds, at this `level`, on each later group's life over the first's.

    >>> import weibull_lab as wl
    >>> test = wl.compare_groups(wl.load_example("snubbers").by("design"))
    >>> print(f"one shape: p = {test.shape_p_value:.2f}; one scale: p = {test.scale_p_value:.2f}")
    one shape: p = 0.18; one scale: p = 0.39
    >>> test.ratios["New"]
    1.18, with 90% bounds of 0.839 to 1.67
    """
    groups = checked_parts(groups, "data.by('Supplier')")
    level = number("level", level, above=0, below=1)
    _require_comparable(groups)
    failed = {name: data for name, data in groups.items() if data.n_failures}
    parts = list(groups.values())
    parallel = most_likely_lines(EXTREME_VALUE, list(failed.values()))
    one_line = most_likely_lines(EXTREME_VALUE, parts, np.ones((len(parts), 1)))
    scale_test = location_test(parts, one_line, len(parts) - 1) if one_line else None
    if parallel is None or scale_test is None:
        cause = "The failures are too few or too coarsely timed to fix a common shape."
        raise FitError(cause, Advice.USE_WEIBULL_WITH_HELD_SHAPE)
    shape = 1 / parallel.spread
    with np.errstate(over="ignore"):
        models = {name: fitted_model(shape, float(scale), 0) for name, scale in zip(failed, np.exp(parallel.locations))}
    common = sum(log_likelihood(models[name], data) for name, data in failed.items())
    shape_test = common_shape_test(EXTREME_VALUE, list(failed.values()))
    gain = shape_test.statistic / 2 if shape_test else 0.0
    return GroupComparison(
        groups=groups,
        fits=_own_fits(groups),
        shape=shape,
        models=models,
        log_likelihoods={
            "separate": common + gain,
            "common shape": common,
            "pooled": common - scale_test.statistic / 2,
        },
        shape_test=shape_test,
        scale_test=scale_test,
        ratios=life_ratios(groups, models, level),
        level=level,
    )


def _require_comparable(groups: Mapping[Name, LifeData]) -> None:
    if len(groups) < 2:
        raise FitError(f"A comparison needs two groups, and there is only {listed(groups)}.", Advice.USE_MLE)
    if len(groups) > MOST_GROUPS:
        raise FitError(f"{len(groups):,} groups are too many to compare.", f"Merge them into {MOST_GROUPS} or fewer.")
    for data in groups.values():
        refuse_shared_failures(data)
    if not any(data.n_failures for data in groups.values()):
        raise FitError("No group has a failure, so nothing tells them apart.", "Test for longer.")
    if unseen := [name for name, data in groups.items() if not was_seen_running(data)]:
        cause = f"No unit of {listed(unseen)} was seen running, so its life has no estimate."
        raise FitError(cause, "Add the units that were still running when inspected, or leave that group out.")


def _own_fits(groups: Mapping[Name, LifeData]) -> dict[Name, Fit]:
    fits = {}
    for name, data in groups.items():
        with suppress(FitError):  # _notes names the groups that are too small
            fits[name] = fit_mle(data)
    return fits


def _notes(groups: Mapping[Name, LifeData], shape_test: RatioTest | None) -> list[Note]:
    notes = notes_of(groups.values())
    if shape_test is None:
        notes.append(Note("Fewer than two groups can show a shape, so the common shape is assumed, not tested."))
    elif shape_test.rejects:
        rejected = f"The data rejects a common shape ({shape_test})."
        crossing = "The lines cross, so no one ratio holds at all ages, and the test of the scales means little."
        notes.append(Note(f"{rejected} {crossing}", Advice.FIT_EACH_GROUP))
    if intact := [name for name, data in groups.items() if not data.n_failures]:
        notes.append(Note(f"No unit of {listed(intact)} failed, so its life is bounded only from below."))
    if len(groups) > 2:
        notes.append(Note("Each ratio's bounds hold by themselves. Among many, some will miss by chance."))
    if min(data.n_failures for data in groups.values()) < FEW:
        notes.append(Note(f"With fewer than {FEW} failures in a group, a real difference is easily missed."))
    return notes
