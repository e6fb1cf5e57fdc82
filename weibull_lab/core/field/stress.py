"""Accelerated tests. Stress shortens every life by the same factor, so the levels' lines are parallel, and a law puts

    ln scale = intercept + slope * x

where x is a function of the stress. All levels are fitted at once, by likelihood, and the law is then read at the
stress of use. For a lognormal, the median takes the place of the scale.

Reference: Nelson, Accelerated Testing (1990).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..advice import Advice
from ..data.life_data import Array, LifeData
from ..data.parts import checked_parts, listed, named, notes_of, pooled, was_seen_running
from ..engine.surface import Peak, Surface
from ..errors import DataError, FitError, Note
from ..fitting.checks import fitted_model
from ..models.families import FAMILIES
from ..models.fit import tally
from ..models.lognormal import Lognormal
from ..models.weibull import Weibull
from ..options import number, one_of
from ..testing.common_shape import MOST_GROUPS, common_shape_test, parallel_lines
from ..testing.nested_models import RatioTest, location_excess, p_text, ratio_test
from ..wording import describe, rounded, with_unit

KELVIN_PER_EV = 11605  # 1 / Boltzmann's constant


class Law(NamedTuple):
    title: str
    x: Callable[[float], float]
    formula: str
    above: float  # every stress must be


LAWS = {
    "power": Law("power law", lambda stress: float(np.log(stress)), "ln(stress)", 0),
    "exponential": Law("exponential law", lambda stress: stress, "stress", -np.inf),
    "arrhenius": Law("Arrhenius law", lambda celsius: KELVIN_PER_EV / (celsius + 273.15), "11605 / kelvin", -273.15),
}


class Solution(NamedTuple):
    """The engine's view of a fit. It works with an x that is centred and scaled."""

    surface: Surface
    peak: Peak
    middle: float
    span: float

    def columns(self, x: float) -> Array:
        return np.array([1, (x - self.middle) / self.span])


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
    log_likelihood: float
    _solution: Solution

    def at(self, stress: float) -> "FitAtStress":
        """The fit at this stress, for confidence_bounds and probability_plot.

        >>> import weibull_lab as wl
        >>> law = wl.fit_life_stress(wl.load_example("fluid_voltages").by("kV"))
        >>> round(wl.confidence_bounds(law.at(30), "B50", sides="lower").lower)
        43
        """
        stress = number("The stress", stress, above=LAWS[self.law].above)
        location = self.intercept + self.slope * LAWS[self.law].x(stress)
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
        return f"{self.distribution.capitalize()} with the {LAWS[self.law].title}, by maximum likelihood"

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
        failed = [data for data in telling if data.n_failures and was_seen_running(data)]
        dof = len(telling) - 2
        if dof < 1 or not 0 < len(failed) <= MOST_GROUPS:
            return None
        free = parallel_lines(FAMILIES[self.distribution], failed)[1]
        if free is None:
            return None
        return ratio_test(free.log_likelihood, self.log_likelihood, dof, location_excess(telling, dof))

    def _expected(self, stress: float) -> float:
        data, model = self.groups[stress], self.at(stress).model
        return float(data.count @ (model.cdf(data.lower) - model.cdf(data.entry)))

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        notes = notes_of(self.groups.values())
        spread = "sigma" if self.shape is None else "shape"
        title = LAWS[self.law].title
        if self.shape_test is None:
            notes.append(Note(f"One {spread} at all levels is assumed. These levels cannot test it."))
        elif self.shape_test.rejects:
            rejected = f"The data rejects one {spread} at all levels ({p_text(self.shape_test.corrected_p_value)})."
            notes.append(Note(rejected, "See whether the highest stress brings another failure mode."))
        if self.law_test is None:
            notes.append(Note(f"The {title} is assumed. These levels cannot test it: any law fits two of them."))
        elif self.law_test.rejects:
            rejected = f"The data rejects the {title} ({p_text(self.law_test.corrected_p_value)})."
            notes.append(Note(rejected, "Try another law, or leave out the levels furthest from use."))
        if self.at(max(self.groups)).model.b_life(50) > self.at(min(self.groups)).model.b_life(50):
            notes.append(Note("The fitted life rises with the stress.", "Check that this column is a stress."))
        if self.law == "arrhenius" and min(self.groups) > 273:
            notes.append(Note("The temperatures are taken as degrees Celsius.", "If they are kelvin, subtract 273.15."))
        return tuple(notes)

    def __repr__(self) -> str:
        life = "ln median" if self.shape is None else "ln scale"
        sign = "-" if self.slope < 0 else "+"
        rows = {
            "data": f"{tally(self.data)}; {len(self.groups)} levels",
            life: f"{self.intercept:.5g} {sign} {abs(self.slope):.5g} * {LAWS[self.law].formula}",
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
        return f"{self.law.conventions}, at the stress {self.stress:g}"

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        failed = [stress for stress, data in self.law.groups.items() if data.n_failures]
        if min(failed) <= self.stress <= max(failed):
            return self.law.notes
        nearest = min(failed, key=lambda stress: abs(stress - self.stress))
        factor = self.model.b_life(50) / self.law.at(nearest).model.b_life(50)
        outside = (
            f"The stress {self.stress:g} lies outside those with failures, {min(failed):g} to {max(failed):g}, and its "
            f"life is {rounded(factor, 2)} times that at {nearest:g}. The bounds assume that the law still holds there."
        )
        return (*self.law.notes, Note(outside, "See what another law that the physics allows would give."))

    def __repr__(self) -> str:
        unit = self.data.unit
        if isinstance(self.model, Weibull):
            rows = {"shape": f"{self.model.shape:.5g}", "scale": with_unit(self.model.scale, unit)}
        else:
            rows = {"sigma": f"{self.model.sigma:.5g}", "median": with_unit(self.model.b_life(50), unit)}
        rows["B10"] = with_unit(self.model.b_life(10), unit)
        return describe(self.conventions, rows, self.notes)


def fit_life_stress(
    groups: Mapping[Any, LifeData], *, law: str = "power", distribution: str = "weibull"
) -> LifeStressFit:
    """Fit one law to the stress levels of `data.by(column)`. A level without failures counts too.

    law: x is ln(stress) for "power", the stress itself for "exponential", and 11605 / (Celsius + 273.15) for
        "arrhenius", whose slope is the activation energy in eV.
    distribution: "weibull" or "lognormal".

    >>> import weibull_lab as wl
    >>> law = wl.fit_life_stress(wl.load_example("fluid_voltages").by("kV"), law="power")
    >>> print(f"shape {law.shape:.3f}, exponent {law.slope:.2f}, B1 at 20 kV {law.at(20).model.b_life(1):.0f} min")
    shape 0.777, exponent -17.73, B1 at 20 kV 334 min
    """
    rule = LAWS[one_of("law", law, LAWS)]
    family = FAMILIES[one_of("distribution", distribution, FAMILIES)]
    levels = _checked_levels(groups, rule)
    x = np.array([rule.x(stress) for stress in levels])
    middle, span = (x.max() + x.min()) / 2, x.max() - x.min()
    surface = Surface(family, list(levels.values()), np.column_stack([np.ones(x.size), (x - middle) / span]))
    peak = surface.peak()
    if peak is None:
        cause = (
            "The likelihood has no maximum: the failures are too few or too coarsely timed to fix a law and a shape."
        )
        raise FitError(cause, "Test for longer, or inspect more often.")
    spread = float(surface.spread(peak.theta))
    slope = float(peak.theta[1] * spread / span)
    return LifeStressFit(
        groups=levels,
        law=law,
        distribution=distribution,
        intercept=float(surface.centre + peak.theta[0] * spread - slope * middle),
        slope=slope,
        shape=1 / spread if distribution == "weibull" else None,
        sigma=spread if distribution == "lognormal" else None,
        log_likelihood=peak.log_likelihood,
        _solution=Solution(surface, peak, middle, span),
    )


def _checked_levels(groups: object, rule: Law) -> dict[float, LifeData]:
    levels: dict[float, LifeData] = {}
    for stress, data in checked_parts(groups, "data.by('kV')").items():
        if isinstance(stress, bool) or not isinstance(stress, Real) or not np.isfinite(stress):
            cause = f"The stress {named(stress)} is not a number."
            raise DataError(cause, "Give every unit its stress as a plain number, with the unit in the header.")
        if stress <= rule.above:
            raise FitError(f"The {rule.title} needs stresses above {rule.above:g}, not {stress:g}.", "Use another law.")
        levels[float(stress)] = data
    if len(levels) < 2:
        raise FitError(f"A law needs two stress levels, and there is only {listed(levels)}.", Advice.FIT_ONE_LEVEL)
    failed = [stress for stress, data in levels.items() if data.n_failures]
    if not failed:
        raise FitError("There are no failures, so the likelihood has no maximum.", "Test for longer.")
    if len(failed) < 2:
        cause = f"Units failed only at the stress {listed(failed)}, so nothing fixes the law's slope."
        raise FitError(cause, Advice.FIT_ONE_LEVEL)
    return levels
