"""Confidence bounds on a fit's parameters, B-lives and reliability. Each method has a file of its own."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..advice import Advice
from ..data.life_data import Array
from ..digits import fewest_digits, told_apart
from ..errors import FitError, Note
from ..field.stress import FitAtStress, LifeStressFit
from ..models.fit import Fit, a_fit
from ..options import number, one_of
from ..wording import describe, with_unit
from .bootstrap import Bootstrap, Simulation, usual_samples
from .bootstrap_threshold import ThresholdBootstrap
from .cautions import clipping_notes, distance_notes, method_notes, range_notes, simulation_notes
from .conditional import Conditional, has_dated_failures, has_new_units
from .field_bounds import Spread, spread_of
from .fisher import Fisher
from .likelihood_ratio import LikelihoodRatio
from .plausible import FieldFit
from .quantities import Quantity

METHODS = {
    "bootstrap": "bootstrap",
    "fisher": "Fisher matrix",
    "likelihood_ratio": "likelihood ratio",
    "conditional": "conditional method",
}
MANY_FAILURES = 1000  # from here on the methods nearly agree, and the likelihood ratio is far quicker


@dataclass(frozen=True, kw_only=True, repr=False)
class Bounds:
    lower: float
    estimate: float
    upper: float
    method: str
    quantity: str
    level: float
    sides: str
    at: float | None
    fit: Fit | FieldFit | LifeStressFit
    notes: tuple[Note, ...]

    def __repr__(self) -> str:
        data = self.fit.data
        name = self.quantity if self.at is None else f"{self.quantity} at {with_unit(self.at, data.unit)}"
        kind = "two-sided bounds" if self.sides == "both" else f"{self.sides} bound"
        unit = "" if self.quantity in ("shape", "reliability", "mu", "sigma", "slope") else data.unit
        shown = told_apart([self.lower, self.estimate, self.upper], fraction=self.quantity == "reliability")
        texts = [with_unit(value, unit, fewest_digits(value)) for value in shown]
        rows = dict(zip(("lower", "estimate", "upper"), texts))
        rows["fit"] = f"{self.fit.conventions}; n = {data.n}"
        return describe(f"{100 * self.level:.10g}% {kind} on {name}, by {METHODS[self.method]}", rows, self.notes)


def confidence_bounds(
    fit: Fit | FieldFit | LifeStressFit,
    quantity: str,
    *,
    level: float = 0.9,
    sides: str = "both",
    method: str | None = None,
    at: float | None = None,
    samples: int | None = None,
    seed: int = 0,
    progress: bool = False,
) -> Bounds:
    """Bounds on "shape", "scale", "threshold", a B-life such as "B10", or "reliability" at the time `at`.

    fit: a Weibull fit, a lognormal one (with "mu" and "sigma"), that of fit_modes, or `law.at(stress)`. A law itself
        has bounds on its "slope". All but the Weibull fits have only the conditional method.
    sides: "both", "lower" or "upper". The open side is the quantity's own limit.
    method: "bootstrap", or for likelihood fits "conditional", "likelihood_ratio" or "fisher". None picks the best
        calibrated one for this fit, and that pick may improve in later versions.
    samples: how many tests the bootstrap simulates. None takes 1,000, or more where refits are cheap.

    References: Meeker and Escobar, Statistical Methods for Reliability Data (1998); Lawless, Statistical Models and
    Methods for Lifetime Data (2003), for the conditional method.

    >>> import weibull_lab as wl
    >>> fit = wl.fit_mle(wl.load_example("insulating_fluid"))
    >>> b10 = wl.confidence_bounds(fit, "B10", sides="lower")
    >>> print(f"B10 is about {b10.estimate:.2f} min, and over {b10.lower:.2f} min with 90% confidence")
    B10 is about 0.66 min, and over 0.19 min with 90% confidence
    """
    if isinstance(fit, FieldFit | LifeStressFit):
        return _field_bounds(fit, quantity, level, sides, at, spread_of(fit, quantity, at, method, samples, seed))
    return Uncertainty(fit, method, samples, seed, progress).bounds(quantity, level=level, sides=sides, at=at)


def _field_bounds(
    fit: FieldFit | LifeStressFit, name: str, level: float, sides: str, at: float | None, spread: Spread
) -> Bounds:
    level = number("level", level, above=0, below=1)
    one_of("sides", sides, ("both", "lower", "upper"))
    risk = (1 - level) / 2 if sides == "both" else 1 - level
    if risk * spread.values.size < 2:
        raise FitError(f"{spread.values.size} plausible models are too few for this level.", Advice.SIMULATE_MORE)
    lower = spread.ends[0] if sides == "upper" else spread.limit(risk)
    upper = spread.ends[1] if sides == "lower" else spread.limit(1 - risk)
    if risk <= 0.25:  # as for a Weibull: wide limits must not leave the estimate outside
        lower, upper = min(lower, spread.estimate), max(upper, spread.estimate)
    notes = spread.notes
    if not isinstance(fit, LifeStressFit | FitAtStress) and name not in ("mu", "sigma"):
        subject, time = (name, spread.estimate) if at is None else ("This age", at)
        notes = distance_notes(fit.data, subject, time, fit.model.cdf(time)) + notes
    return Bounds(
        lower=float(lower),
        estimate=float(spread.estimate),
        upper=float(upper),
        method="conditional",
        quantity=name,
        level=level,
        sides=sides,
        at=at,
        fit=fit,
        notes=tuple(notes),
    )


def pick_method(fit: Fit, method: str | None) -> str:
    """The method that was asked for, if it suits this fit, or else the default."""
    data = a_fit(fit).data
    if method is not None:
        one_of("method", method, METHODS)
    if fit.method == "regression":
        if data.is_grouped and fit.ties != "highest":
            biased = "Regression on class midpoints is biased at any n, so its bounds would mislead."
            raise FitError(biased, Advice.USE_MLE)
        if method not in (None, "bootstrap"):
            raise FitError("That kind of bounds needs a likelihood.", Advice.USE_MLE_OR_BOOTSTRAP)
        return "bootstrap"
    conditional_suits = fit.threshold_held and has_dated_failures(fit)
    if method == "conditional" and not conditional_suits:
        needs = "Conditional bounds need a held threshold, and failures that are dated."
        raise FitError(needs, Advice.USE_DEFAULT_BOUNDS)
    if method == "conditional" and data.has_late_entry and not has_new_units(fit):
        needs = "Conditional bounds need a held shape, or units that were watched from new."
        raise FitError(needs, Advice.USE_DEFAULT_BOUNDS)
    if method is not None:
        return method
    if data.n_failures >= MANY_FAILURES:
        return "likelihood_ratio"
    if conditional_suits and (has_new_units(fit) or not data.has_late_entry):
        return "conditional"
    return "likelihood_ratio" if data.has_intervals or data.has_late_entry else "bootstrap"


class Uncertainty:
    """One method's view of one fit. The costly part is done once, however many bounds are read from it."""

    def __init__(
        self, fit: Fit, method: str | None = None, samples: int | None = None, seed: int = 0, progress: bool = False
    ) -> None:
        self.fit = fit
        self.method = pick_method(fit, method)
        self.samples = usual_samples(fit) if samples is None else samples
        self.seed = seed
        self.progress = progress

    @cached_property
    def recipe(self) -> Bootstrap | Conditional | Fisher | LikelihoodRatio:
        fit = self.fit
        if self.method == "conditional":
            return Conditional(fit)
        if self.method == "fisher":
            return Fisher(fit)
        if self.method == "likelihood_ratio":
            return LikelihoodRatio(fit)
        simulation = Simulation.of(fit, self.samples, self.seed, self.progress)
        return Bootstrap(fit, simulation) if fit.threshold_held else ThresholdBootstrap(fit, simulation)

    def bounds(self, name: str, *, level: float = 0.9, sides: str = "both", at: float | None = None) -> Bounds:
        fit = self.fit
        quantity = Quantity.named(name, at)
        level = number("level", level, above=0, below=1)
        one_of("sides", sides, ("both", "lower", "upper"))
        if (name == "shape" and fit.shape_held) or (name == "threshold" and fit.threshold_held):
            raise FitError(f"The {name} was held, not estimated, so it has no bounds.")
        risk = (1 - level) / 2 if sides == "both" else 1 - level  # that one limit misses
        estimate = self._estimate(quantity)
        limits = {"lower": 0.0, "upper": self._ceiling(quantity)}
        notes = []
        for side in limits if sides == "both" else [sides]:
            found, limits[side] = self._limit(quantity, side, risk)
            notes += clipping_notes(side, found, limits[side], estimate)
        notes += range_notes(fit, name, quantity, estimate)
        if isinstance(self.recipe, Bootstrap):
            notes += simulation_notes(self.recipe, quantity)
        notes += method_notes(fit, self.method)
        return Bounds(
            lower=limits["lower"],
            estimate=estimate,
            upper=limits["upper"],
            method=self.method,
            quantity=name,
            level=level,
            sides=sides,
            at=at,
            fit=fit,
            notes=tuple(notes),
        )

    def band(self, heights: Array, level: float) -> tuple[Array, Array]:
        """Two-sided bounds on the life at each height on Weibull paper."""
        risk = (1 - number("level", level, above=0, below=1)) / 2
        lives = [Quantity("life", y=y) for y in heights]
        lower = [self._limit(life, "lower", risk)[1] for life in lives]
        upper = [self._limit(life, "upper", risk)[1] for life in lives]
        return np.array(lower), np.array(upper)

    def _estimate(self, quantity: Quantity) -> float:
        with np.errstate(over="ignore"):
            return max(float(quantity.of(self.fit.model)), 0.0)

    def _ceiling(self, quantity: Quantity) -> float:
        return {"reliability": 1.0, "threshold": self.fit.data.first_failure}.get(quantity.kind, np.inf)

    def _limit(self, quantity: Quantity, side: str, risk: float) -> tuple[float, float]:
        """The limit that misses with probability `risk`: as the method finds it, and as it is reported."""
        share = risk if side == "lower" else 1 - risk
        with np.errstate(all="ignore"):  # far from the fit, models may overflow; they fall outside the bounds
            found = float(self.recipe.limit(quantity, share))
        if np.isnan(found):
            raise FitError("This method finds no bounds for this fit.", "Try another method, or hold the threshold.")
        reported = found
        # A method may correct for bias. Limits that are meant to be wide must still not leave the estimate outside.
        if risk <= 0.25:
            outermost = min if side == "lower" else max
            reported = outermost(found, self._estimate(quantity))
        return found, min(max(reported, 0.0), self._ceiling(quantity))


def life_band(fit: Fit | FieldFit, heights: Array, level: float, method: str | None) -> tuple[Array, Array, str]:
    """Two-sided bounds on the life at each height on Weibull paper, and the method that gave them."""
    if not isinstance(fit, Fit):
        names = [f"B{-100 * np.expm1(-np.exp(y)):.14f}" for y in heights]
        band = [confidence_bounds(fit, name, level=level, method=method) for name in names]
        return np.array([each.lower for each in band]), np.array([each.upper for each in band]), "conditional"
    uncertainty = Uncertainty(fit, method)
    lower, upper = uncertainty.band(heights, level)
    return lower, upper, uncertainty.method
