"""Accelerated tests. Stress shortens every life by the same factor, so the levels' lines are parallel, and a law puts

    ln scale = intercept + slope * x

where x is a function of the stress. All levels are fitted at once, by likelihood, and the law is then read at the
stress of use. For a lognormal, the median takes the place of the scale.

Reference: Nelson, Accelerated Testing (1990).
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from ..advice import Advice
from ..bounds.cases import cases, trials_by_reading
from ..bounds.conditional import Posterior, posterior, priors_for
from ..bounds.plausible import WeighedLines, Weighing
from ..data.life_data import Array, LifeData, refuse_shared_failures
from ..data.parts import checked_parts, listed, named, notes_of, pooled
from ..data.rows import Temperature
from ..engine.climb import Parallel, most_likely_lines
from ..engine.surface import Surface
from ..errors import DataError, FitError, Kind, Note
from ..fitting.checks import fitted_model
from ..models.families import FAMILIES
from ..models.fit import tally
from ..models.laws import LAWS, SCALES, Law, converted, law_named
from ..models.likelihood import log_likelihood
from ..models.lognormal import Lognormal
from ..models.weibull import Weibull
from ..options import number, one_of
from ..testing.nested_models import MOST_GROUPS, RatioTest, common_shape_test, location_test
from ..wording import describe, rounded, with_unit


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LifeStressFit:
    """What fit_life_stress returns. `at(stress)` gives the fit at any stress.

    A Weibull has a `shape` and a lognormal a `sigma`; the other is None.

    >>> import weibull_lab as wl
    >>> law = wl.fit_life_stress(wl.load_example("fluid_voltages").by("kV"))
    >>> law.shape_test.rejects, law.law_test.rejects
    (False, False)
    """

    groups: Mapping[float, LifeData]
    law: str
    distribution: str
    intercept: float
    slope: float
    shape: float | None
    sigma: float | None
    degrees: str | None  # the scale of the stresses, if they are temperatures
    _lines: Parallel

    @property
    def _rule(self) -> Law:
        return law_named(self.law, self.degrees)

    @cached_property
    def log_likelihood(self) -> float:
        return sum(log_likelihood(self.at(stress).model, data) for stress, data in self.groups.items())

    def at(self, stress: float) -> "FitAtStress":
        """The fit at this stress, for confidence_bounds and probability_plot. A temperature is in the levels' scale.

        >>> import weibull_lab as wl
        >>> law = wl.fit_life_stress(wl.load_example("fluid_voltages").by("kV"))
        >>> round(wl.confidence_bounds(law.at(30), "B50", sides="lower").lower)
        43
        """
        if isinstance(stress, Temperature) and self.degrees and not stress.is_assumed:
            stress = converted(stress, stress.scale, self.degrees)
        stress = number("The stress", stress, above=self._rule.above)
        location = self.intercept + self.slope * self._rule.x(stress)
        if not abs(location) < 700:
            raise FitError(f"The stress {stress:g} is so far from the tested ones that the life overflows.")
        if self.shape is None:
            return FitAtStress(law=self, stress=stress, model=Lognormal(mu=location, sigma=self.sigma or 0))
        return FitAtStress(law=self, stress=stress, model=fitted_model(self.shape, float(np.exp(location)), 0))

    @cached_property
    def data(self) -> LifeData:
        """The units of all levels."""
        return pooled(self.groups.values())

    @property
    def conventions(self) -> str:
        return f"{self.distribution.capitalize()} with the {self._rule.title}, by maximum likelihood"

    @cached_property
    def shape_test(self) -> RatioTest | None:
        """Of one shape or sigma at all levels. None if fewer than two levels can show their own."""
        if len(self.groups) > MOST_GROUPS:
            return None
        return common_shape_test(FAMILIES[self.distribution], list(self.groups.values()))

    @cached_property
    def law_test(self) -> RatioTest | None:
        """Of the law, against a free location for each level. None if the levels are too few to show a bend."""
        # A level without failures tests the law only if the law expects one there.
        telling = [data for stress, data in self.groups.items() if data.n_failures or self._expected(stress) >= 1]
        dof = len(telling) - 2
        return location_test(list(self.groups.values()), self._lines, dof) if dof > 0 else None

    @cached_property
    def _posteriors(self) -> list[tuple[Surface, Posterior]]:
        groups = list(self.groups.values())
        readings = trials_by_reading(FAMILIES[self.distribution], groups, self._lines.x)
        return [
            (lines.surface, posterior(lines, trials, prior))
            for lines, trials in readings
            for prior in priors_for(groups, 2)
        ]

    def _weighings(self, stress: float) -> list[WeighedLines]:
        x = np.array([self._rule.x(level) for level in self.groups])
        low, high = x.argmin(), x.argmax()
        found = []
        for surface, weighed in self._posteriors:
            rise = (weighed.a[:, high] - weighed.a[:, low]) / (x[high] - x[low])
            a = weighed.a[:, low] + rise * (self._rule.x(stress) - x[low])
            found.append(WeighedLines.of(surface, weighed, a, slopes=rise * surface.width / weighed.b))
        return found

    def _expected(self, stress: float) -> float:
        data, model = self.groups[stress], self.at(stress).model
        return float(data.count @ (model.cdf(data.lower) - model.cdf(data.entry)))

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        notes = []
        spread = "sigma" if self.shape is None else "shape"
        title = self._rule.title
        if self.shape_test is None:
            notes.append(Note(f"One {spread} at all levels is assumed. These levels cannot test it."))
        elif self.shape_test.rejects:
            rejected = f"The data rejects one {spread} at all levels ({self.shape_test})."
            notes.append(Note(rejected, "See whether the highest stress brings another failure mode."))
        if self.law_test is None:
            notes.append(Note(f"The {title} is assumed. These levels cannot test it: any law fits two of them."))
        elif self.law_test.rejects:
            rejected = f"The data rejects the {title} ({self.law_test})."
            notes.append(Note(rejected, "Try another law, or leave out the levels furthest from use."))
        if self.at(max(self.groups)).model.b_life(50) > self.at(min(self.groups)).model.b_life(50):
            notes.append(Note("The fitted life rises with the stress.", "Check that this column is a stress."))
        return (*notes_of(self.groups.values()), *(Note(note.cause, note.advice, Kind.ON_TRUST) for note in notes))

    def __repr__(self) -> str:
        life = "ln median" if self.shape is None else "ln scale"
        sign = "-" if self.slope < 0 else "+"
        rows = {
            "data": f"{tally(self.data)}; {len(self.groups)} levels" + (f" in {self.degrees}" if self.degrees else ""),
            life: f"{self.intercept:.5g} {sign} {abs(self.slope):.5g} * {self._rule.formula}",
        }
        spread = "sigma" if self.shape is None else "shape"
        rows[spread] = f"{self.shape or self.sigma:.5g}"
        rows["log-likelihood"] = f"{self.log_likelihood:.3f}"
        rows[f"one {spread}?"] = str(self.shape_test or "not tested")
        rows["this law?"] = str(self.law_test or "not tested")
        return describe(self.conventions, rows, self.notes)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class FitAtStress:
    """What a `law` says of one `stress`: a Weibull or lognormal `model`, whose parameters it repeats.

    >>> import weibull_lab as wl
    >>> law = wl.fit_life_stress(wl.load_example("fluid_voltages").by("kV"))
    >>> print(f"shape {law.at(20).shape:.3f}, scale {law.at(20).scale:,.0f} min")
    shape 0.777, scale 124,757 min
    """

    law: LifeStressFit
    stress: float
    model: Weibull | Lognormal

    @property
    def shape(self) -> float | None:
        return self.law.shape

    @property
    def scale(self) -> float | None:
        return self.model.scale if isinstance(self.model, Weibull) else None

    @property
    def mu(self) -> float | None:
        return self.model.mu if isinstance(self.model, Lognormal) else None

    @property
    def sigma(self) -> float | None:
        return self.law.sigma

    @property
    def data(self) -> LifeData:
        """The units of all levels, on which this fit rests."""
        return self.law.data

    @property
    def conventions(self) -> str:
        return f"{self.law.conventions}, at the stress {with_unit(self.stress, self.law.degrees or '')}"

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        failed = [stress for stress, data in self.law.groups.items() if data.n_failures]
        if min(failed) <= self.stress <= max(failed):
            return self.law.notes
        nearest = min(failed, key=lambda stress: abs(stress - self.stress))
        factor = self.model.b_life(50) / self.law.at(nearest).model.b_life(50)
        own, low, high, near = (
            with_unit(stress, self.law.degrees or "") for stress in (self.stress, min(failed), max(failed), nearest)
        )
        outside = (
            f"The stress {own} lies outside those with failures, {low} to {high}, and its life is "
            f"{rounded(factor, 2)} times that at {near}. The bounds assume that the law still holds there."
        )
        return (
            *self.law.notes,
            Note(outside, "See what another law that the physics allows would give.", Kind.ON_TRUST),
        )

    def __repr__(self) -> str:
        unit = self.data.unit
        if isinstance(self.model, Weibull):
            rows = {"shape": f"{self.model.shape:.5g}", "scale": with_unit(self.model.scale, unit)}
        else:
            rows = {"sigma": f"{self.model.sigma:.5g}", "median": with_unit(self.model.b_life(50), unit)}
        rows["B10"] = with_unit(self.model.b_life(10), unit)
        return describe(self.conventions, rows, self.notes)


@cases.register
def _of_a_law(law: LifeStressFit, next_may_be_due: bool) -> Sequence[Weighing]:
    return law._weighings(min(law.groups))


@cases.register
def _at_a_stress(fit: FitAtStress, next_may_be_due: bool) -> Sequence[Weighing]:
    return fit.law._weighings(fit.stress)


def fit_life_stress(
    groups: Mapping[Any, LifeData], *, law: str | None = None, distribution: str = "weibull", degrees: str | None = None
) -> LifeStressFit:
    """Fit one law to the stress levels of `data.by(column)`. A level without failures counts too.

    law: x is ln(stress) for "power", the stress itself for "exponential", and 11605 / kelvin for "arrhenius", whose
        slope is the activation energy in eV. None is "arrhenius" for temperatures, and else "power".
    degrees: "°C", "°F" or "K", if the levels are temperatures. Those from a file know their scale. For the Arrhenius
        law, plain numbers are °C, unless they could all be kelvin.
    distribution: "weibull" or "lognormal".

    >>> import weibull_lab as wl
    >>> law = wl.fit_life_stress(wl.load_example("fluid_voltages").by("kV"), law="power")
    >>> print(f"shape {law.shape:.3f}, exponent {law.slope:.2f}, B1 at 20 kV {law.at(20).model.b_life(1):.0f} min")
    shape 0.777, exponent -17.73, B1 at 20 kV 334 min
    """
    family = FAMILIES[one_of("distribution", distribution, FAMILIES)]
    groups = checked_parts(groups, "data.by('kV')")
    degrees = _scale_of(groups, degrees)
    are_temperatures = degrees or any(isinstance(level, Temperature) for level in groups)
    law = one_of("law", law or ("arrhenius" if are_temperatures else "power"), LAWS)
    rule = law_named(law, degrees)
    levels = _checked_levels(groups, rule)
    if law == "arrhenius" and not degrees:
        if min(levels) > -SCALES["°C"][0]:
            raise FitError(f"Temperatures from {min(levels):g} up may be in °C or in kelvin.", Advice.GIVE_DEGREES)
        degrees = "°C"
    x = np.array([rule.x(stress) for stress in levels])
    lines = most_likely_lines(family, list(levels.values()), _design(x))
    if lines is None:
        cause = (
            "The likelihood has no maximum: the failures are too few or too coarsely timed to fix a law and a shape."
        )
        raise FitError(cause, "Test for longer, or inspect more often.")
    low, high = x.argmin(), x.argmax()
    locations, spread = lines.locations, lines.spread
    slope = float((locations[high] - locations[low]) / (x[high] - x[low]))
    return LifeStressFit(
        groups=levels,
        law=law,
        distribution=distribution,
        intercept=float(locations[low] - slope * x[low]),
        slope=slope,
        shape=1 / spread if distribution == "weibull" else None,
        sigma=spread if distribution == "lognormal" else None,
        degrees=degrees,
        _lines=lines,
    )


def _design(x: Array) -> Array:
    """With x centred and scaled, which keeps the search's digits."""
    return np.column_stack([np.ones(x.size), (x - x.mean()) / np.ptp(x)])


def _scale_of(groups: Mapping[Any, LifeData], degrees: str | None) -> str | None:
    """As the levels or the user state it."""
    scales = {level.scale for level in groups if isinstance(level, Temperature) and not level.is_assumed}
    if degrees is not None:
        scales.add(one_of("degrees", {"C": "°C", "F": "°F"}.get(degrees, degrees), SCALES))
    if len(scales) > 1:
        cause = f"The temperatures are said to be in different scales: {' and '.join(sorted(scales))}."
        raise DataError(cause, "Give them all in one, and leave degrees= out if the file names it.")
    return scales.pop() if scales else None


def _checked_levels(groups: Mapping[Any, LifeData], rule: Law) -> dict[float, LifeData]:
    levels: dict[float, LifeData] = {}
    for stress, data in groups.items():
        refuse_shared_failures(data)
        if isinstance(stress, bool) or not isinstance(stress, Real) or not np.isfinite(float(stress)):
            cause = f"The stress {named(stress)} is not a number."
            raise DataError(cause, "Give every unit its stress as a plain number, with the unit in the header.")
        if stress <= rule.above:
            raise FitError(f"The {rule.title} needs stresses above {rule.above:g}, not {stress:g}.", "Use another law.")
        levels[stress if isinstance(stress, Temperature) else float(stress)] = data
    if len(levels) < 2:
        raise FitError(f"A law needs two stress levels, and there is only {listed(levels)}.", Advice.FIT_ONE_LEVEL)
    failed = [stress for stress, data in levels.items() if data.n_failures]
    if not failed:
        raise FitError("There are no failures, so the likelihood has no maximum.", "Test for longer.")
    if len(failed) < 2:
        cause = f"Units failed only at the stress {listed(failed)}, so nothing fixes the law's slope."
        raise FitError(cause, Advice.FIT_ONE_LEVEL)
    return levels
