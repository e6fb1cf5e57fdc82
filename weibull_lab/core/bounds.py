"""Confidence bounds on a fit's parameters, B-lives and reliability."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .asymptotic import Fisher, LikelihoodRatio
from .bootstrap import Bootstrap
from .cautions import clipping_notes, method_notes, range_notes
from .conditional import Conditional
from .digits import told_apart
from .engine.likelihood import Records
from .errors import FitError, number, one_of
from .life_data import Array
from .quantities import Quantity
from .results import Fit, a_fit, describe, with_unit

METHODS = {
    "bootstrap": "bootstrap",
    "fisher": "Fisher matrix",
    "likelihood_ratio": "likelihood ratio",
    "conditional": "conditional method",
}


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
    fit: Fit
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        unit = "" if self.quantity in ("shape", "reliability") else self.fit.data.unit
        name = self.quantity + ("" if self.at is None else f" at {with_unit(self.at, self.fit.data.unit)}")
        kind = "two-sided bounds" if self.sides == "both" else f"{self.sides} bound"
        shown = told_apart([self.lower, self.estimate, self.upper], fraction=self.quantity == "reliability")
        rows = {end: with_unit(value, unit, 15) for end, value in zip(("lower", "estimate", "upper"), shown)}
        rows["fit"] = f"{self.fit.conventions}; n = {self.fit.data.n}"
        return describe(f"{100 * self.level:.10g}% {kind} on {name}, by {METHODS[self.method]}", rows, self.notes)


def confidence_bounds(
    fit: Fit,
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

    sides: "both", "lower" or "upper". The open side is the quantity's own limit.
    method: "bootstrap", or for likelihood fits "conditional", "likelihood_ratio" or "fisher". None picks the best
        calibrated one for this fit, and that pick may improve in later versions.
    samples: how many tests the bootstrap simulates. None takes 1,000, or more where refits are cheap.
    """
    return Uncertainty(fit, method, samples, seed, progress).bounds(quantity, level=level, sides=sides, at=at)


class Uncertainty:
    """One method's view of one fit. The costly part is done once, however many bounds are read from it."""

    def __init__(
        self, fit: Fit, method: str | None = None, samples: int | None = None, seed: int = 0, progress: bool = False
    ) -> None:
        self.fit = fit
        self.method = pick_method(fit, method)
        self.simulation = samples, seed, progress

    @cached_property
    def source(self) -> Bootstrap | Conditional | Fisher | LikelihoodRatio:
        if self.method == "bootstrap":
            return Bootstrap(self.fit, *self.simulation)
        if self.method == "conditional":
            return Conditional(self.fit)
        return Fisher(self.fit) if self.method == "fisher" else LikelihoodRatio(self.fit)

    def bounds(self, quantity: str, *, level: float = 0.9, sides: str = "both", at: float | None = None) -> Bounds:
        fit, target = self.fit, Quantity.named(quantity, at)
        level = number("level", level, above=0, below=1)
        sides = one_of("sides", sides, ("both", "lower", "upper"))
        if (quantity == "shape" and fit.shape_held) or (quantity == "threshold" and fit.threshold_rule == "held"):
            raise FitError(f"The {quantity} was held, not estimated, so it has no bounds.")
        tail = (1 - level) / 2 if sides == "both" else 1 - level
        estimate = self._estimate(target)
        ends = {"lower": 0.0, "upper": _ceiling(fit, target)}
        notes = []
        for side in ("lower", "upper") if sides == "both" else (sides,):
            found, ends[side] = self._limit(target, side, tail)
            notes += clipping_notes(side, found, ends[side], estimate)
        bootstrap = self.source if isinstance(self.source, Bootstrap) else None
        notes += range_notes(fit, quantity, target, estimate) + method_notes(fit, self.method, target, bootstrap)
        return Bounds(
            lower=ends["lower"],
            estimate=estimate,
            upper=ends["upper"],
            method=self.method,
            quantity=quantity,
            level=level,
            sides=sides,
            at=at,
            fit=fit,
            notes=tuple(notes),
        )

    def band(self, heights: Array, level: float) -> tuple[Array, Array]:
        """Two-sided bounds on the life at each height on Weibull paper."""
        tail = (1 - number("level", level, above=0, below=1)) / 2
        lives = [Quantity("life", y) for y in heights]
        lower = [self._limit(life, "lower", tail)[1] for life in lives]
        upper = [self._limit(life, "upper", tail)[1] for life in lives]
        return np.array(lower), np.array(upper)

    def _estimate(self, quantity: Quantity) -> float:
        fit = self.fit
        with np.errstate(over="ignore"):
            estimate = quantity.of((np.array([fit.shape]), np.array([fit.scale]), np.array([fit.threshold])))[0]
        return max(float(estimate), 0.0)

    def _limit(self, quantity: Quantity, side: str, tail: float) -> tuple[float, float]:
        """The limit that misses with probability `tail`: as the method finds it, and as it is reported."""
        with np.errstate(all="ignore"):  # far from the fit, models may overflow; they fall outside the bounds
            found = self.source.limit(quantity, tail if side == "lower" else 1 - tail)
        if np.isnan(found):
            raise FitError("This method finds no bounds for this fit. Try another method, or hold the threshold.")
        reported = found
        if tail <= 0.25:  # a method may correct for bias, and must not leave the estimate outside
            outermost = min if side == "lower" else max
            reported = outermost(found, self._estimate(quantity))
        return found, float(np.clip(reported, 0, _ceiling(self.fit, quantity)))


def life_band(fit: Fit, heights: Array, level: float, method: str | None) -> tuple[Array, Array, str]:
    """Two-sided bounds on the life at each height on Weibull paper, and the method that gave them."""
    uncertainty = Uncertainty(fit, method)
    return *uncertainty.band(heights, level), uncertainty.method


def pick_method(fit: Fit, method: str | None) -> str:
    data = a_fit(fit).data
    if method is not None:
        one_of("method", method, METHODS)
    if fit.method == "regression":
        if data.is_grouped and fit.ties != "highest":
            raise FitError(
                "Regression on class midpoints is biased at any n, so its bounds would mislead. Use fit_mle."
            )
        if method not in (None, "bootstrap"):
            raise FitError(f"method={method!r} needs a likelihood. Use fit_mle, or method='bootstrap'.")
        return "bootstrap"
    # With many failures all the methods agree, and the likelihood ratio is the quickest that follows the real peak.
    if fit.threshold_rule == "held":
        return method or ("conditional" if data.n_failures < 1000 else "likelihood_ratio")
    if method == "conditional":
        raise FitError("Conditional bounds need a held threshold. Leave method=None.")
    return method or ("bootstrap" if data.n_failures < 300 and not data.has_intervals else "likelihood_ratio")


def _ceiling(fit: Fit, quantity: Quantity) -> float:
    return float(Records.of(fit.data).first_failure()[0]) if quantity.kind == "threshold" else quantity.ceiling
