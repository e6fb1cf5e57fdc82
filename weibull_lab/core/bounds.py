"""Confidence bounds on a fit's parameters, B-lives and reliability."""

from dataclasses import dataclass

import numpy as np

from .asymptotic import Fisher, LikelihoodRatio
from .bootstrap import Bootstrap
from .errors import FitError, number, one_of
from .life_data import Array
from .likelihood import Records
from .quantities import Quantity
from .results import Fit, a_fit, describe, with_unit
from .simulation import stopped_by_count

METHODS = {"bootstrap": "bootstrap", "fisher": "Fisher matrix", "likelihood_ratio": "likelihood ratio"}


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
        rows = {end: with_unit(float(f"{getattr(self, end):.4g}"), unit) for end in ("lower", "estimate", "upper")}
        rows["fit"] = f"{self.fit.conventions}; n = {self.fit.data.n}"
        return describe(f"{100 * self.level:g}% {kind} on {name}, by {METHODS[self.method]}", rows, self.notes)


def confidence_bounds(
    fit: Fit,
    quantity: str,
    *,
    level: float = 0.9,
    sides: str = "both",
    method: str | None = None,
    at: float | None = None,
    samples: int = 1000,
    seed: int = 0,
    progress: bool = False,
) -> Bounds:
    """Bounds on "shape", "scale", "threshold", a B-life such as "B10", or "reliability" at the time `at`.

    sides: "both", "lower" or "upper". The open side is the quantity's own limit.
    method: "bootstrap", or for likelihood fits "fisher" or "likelihood_ratio". None picks the best
        calibrated one for this fit, and that pick may improve in later versions.
    """
    target = Quantity.named(quantity, at)
    level = number("level", level, above=0, below=1)
    tail = (1 - level) / 2 if one_of("sides", sides, ("both", "lower", "upper")) == "both" else 1 - level
    method = pick_method(fit, method)
    if (quantity == "shape" and fit.shape_held) or (quantity == "threshold" and fit.threshold_rule == "held"):
        raise FitError(f"The {quantity} was held, not estimated, so it has no bounds.")
    with np.errstate(all="ignore"):  # far from the fit, models may overflow; they fall outside the bounds
        source = _source(fit, method, samples, seed, progress)
        lower, estimate, upper = _limits(fit, source, target, tail)
    notes = list(source.notes)
    if fit.shape_held:
        notes.append("These bounds take the held shape as known. They are too narrow if it is in doubt.")
    if fit.threshold_rule != "held" and method == "bootstrap" and target.kind in ("shape", "scale", "threshold"):
        notes.append("The three parameters trade off against each other, so these bounds are rough. Use B-lives.")
    return Bounds(
        lower=0.0 if sides == "upper" else lower,
        estimate=estimate,
        upper=_ceiling(fit, target) if sides == "lower" else upper,
        method=method,
        quantity=quantity,
        level=level,
        sides=sides,
        at=at,
        fit=fit,
        notes=tuple(notes),
    )


def life_band(fit: Fit, heights: Array, level: float, method: str | None) -> tuple[Array, Array, str]:
    """Two-sided bounds on the life at each height on Weibull paper, and the method that gave them."""
    tail, method = (1 - number("level", level, above=0, below=1)) / 2, pick_method(fit, method)
    with np.errstate(all="ignore"):
        source = _source(fit, method, 1000, 0, False)
        lower, _, upper = np.array([_limits(fit, source, Quantity("life", y), tail) for y in heights]).T
    return lower, upper, method


def pick_method(fit: Fit, method: str | None) -> str:
    data = a_fit(fit).data
    if method is not None:
        one_of("method", method, METHODS)
    if fit.method == "regression":
        if data.is_grouped:
            raise FitError("Regression on classes is biased at any n, so its bounds would mislead. Use fit_mle.")
        if method not in (None, "bootstrap"):
            raise FitError(f"method={method!r} needs a likelihood. Use fit_mle, or method='bootstrap'.")
        return "bootstrap"
    # With many failures the two agree, and the likelihood ratio needs no simulation. Where a repeat of the
    # test could well end with no failure at all, the bootstrap loses those samples and misses too often.
    large = data.n_failures >= (100 if fit.threshold_rule == "held" else 300) or data.n > 5000
    sparse = not stopped_by_count(data) and (fit.shape_held or data.n_failures < data.n / 4)
    return method or ("likelihood_ratio" if large or sparse or data.has_intervals else "bootstrap")


def _source(fit: Fit, method: str, samples: int, seed: int, progress: bool) -> Bootstrap | Fisher | LikelihoodRatio:
    if method == "bootstrap":
        return Bootstrap(fit, samples, seed, progress)
    return Fisher(fit) if method == "fisher" else LikelihoodRatio(fit)


def _ceiling(fit: Fit, quantity: Quantity) -> float:
    return float(Records.of(fit.data).first_failure()[0]) if quantity.kind == "threshold" else quantity.ceiling


def _limits(
    fit: Fit, source: Bootstrap | Fisher | LikelihoodRatio, quantity: Quantity, tail: float
) -> tuple[float, float, float]:
    estimate = quantity.of((np.array([fit.shape]), np.array([fit.scale]), np.array([fit.threshold])))[0]
    lower, upper = source.limits(quantity, tail)
    if np.isnan(lower) or np.isnan(upper):
        raise FitError("This method finds no bounds for this fit. Try another method, or hold the threshold.")
    if tail <= 0.25:  # the bootstrap corrects for bias, and must not leave the estimate outside
        lower, upper = min(lower, estimate), max(upper, estimate)
    lower, estimate, upper = np.clip([lower, estimate, upper], 0, _ceiling(fit, quantity))
    return float(lower), float(estimate), float(upper)
