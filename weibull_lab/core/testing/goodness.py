"""The goodness-of-fit tests of Kolmogorov, Pearson and Romanovsky."""

from dataclasses import dataclass, field

import numpy as np
import scipy

from ..advice import Advice
from ..data.class_table import classes
from ..data.life_data import Array, refuse_late_entry
from ..data.ranks import failure_rows, plotting_points
from ..errors import FitError, Note
from ..models.fit import Fit, a_fit
from ..options import number, one_of
from ..wording import describe


@dataclass(frozen=True, kw_only=True, repr=False)
class Verdict:
    """A model passes when the statistic is below the limit."""

    test: str
    statistic: float
    limit: float
    p_value: float | None = None
    dof: int | None = None
    observed: Array = field(compare=False)
    expected: Array = field(compare=False)
    notes: tuple[Note, ...] = ()

    @property
    def passed(self) -> bool:
        return self.statistic < self.limit

    def __repr__(self) -> str:
        rows = {"statistic": f"{self.statistic:.4g}", "limit": f"{self.limit:.4g}"}
        if self.dof is not None:
            rows["degrees of freedom"] = str(self.dof)
        if self.p_value is not None:
            rows["p-value"] = f"{self.p_value:.3f}"
        return describe(f"{self.test}: {'not rejected' if self.passed else 'rejected'}", rows, self.notes)


def kolmogorov_test(fit: Fit, *, alpha: float = 0.05) -> Verdict:
    """The largest gap between the observed and the fitted fraction failed, against the limit λ/√n.

    Classes are compared at their plotted points, and exact times on both sides of each step.

    Reference: Ćatić and others, Determination of parameters of the Weibull distribution by applying the method of
    least squares, Table 4.

    >>> import weibull_lab as wl
    >>> fit = wl.fit_regression(wl.load_example("brake_drums"), threshold=76.115, direction="y_on_x")
    >>> verdict = wl.kolmogorov_test(fit, alpha=0.20)
    >>> print(f"gap {verdict.statistic:.4f}, limit {verdict.limit:.3f}, passed: {verdict.passed}")
    gap 0.0143, limit 0.133, passed: True
    """
    data = a_fit(fit).data
    alpha = number("alpha", alpha, above=0, below=1)
    refuse_late_entry(data, "Kolmogorov's test", Advice.JUDGE_BY_LIKELIHOOD)
    if data.n_suspensions:
        raise FitError("Kolmogorov's test needs a complete sample.", "With suspensions, judge the probability plot.")
    if not data.has_rank_order:
        raise FitError("Kolmogorov's test needs exact times or classes, and these intervals overlap or are mixed.")
    if data.has_intervals:
        points = plotting_points(data, positions="hazen", ties="highest" if fit.ties == "highest" else "mean")
        expected = fit.model.cdf(points.times)
        observed = points.ranks / data.n if points.ties == "highest" else points.fractions
    else:
        times, count, _ = failure_rows(data)
        expected = fit.model.cdf(times)
        after = count.cumsum() / data.n
        before = after - count / data.n
        # the side of each step that is farther from the model
        observed = np.where(after - expected >= expected - before, after, before)
    statistic = float(np.abs(observed - expected).max())
    note = Note("The limit assumes exact times and a model not fitted to them, so it is far too lenient here.")
    if not data.has_intervals and data.count.max() > 0.05 * data.n + 1:
        note = Note("Many times are tied, which widens the gap and can reject a good model.", "Give them as classes.")
    return Verdict(
        test=f"Kolmogorov's test at α = {alpha:g}",
        statistic=statistic,
        limit=float(scipy.stats.kstwobign.isf(alpha) / np.sqrt(data.n)),
        p_value=float(scipy.stats.kstwobign.sf(statistic * np.sqrt(data.n))),
        observed=observed,
        expected=expected,
        notes=(note,),
    )


def pearson_test(fit: Fit, *, alpha: float = 0.05, outer: str = "open") -> Verdict:
    """Chi-square on the class counts of grouped data. Suspensions at the last edge form one more class.

    outer: "open" stretches the outer classes to cover all time, so that the expected counts add up to n.
        "closed" keeps their limits.

    Reference: Ćatić and others, Determination of parameters of the Weibull distribution by applying the method of
    least squares.

    >>> import weibull_lab as wl
    >>> fit = wl.fit_regression(wl.load_example("brake_drums"), threshold="zero_curvature", direction="y_on_x")
    >>> verdict = wl.pearson_test(fit, outer="closed")
    >>> print(f"χ² = {verdict.statistic:.2f} with {verdict.dof} degrees of freedom, p = {verdict.p_value:.2f}")
    χ² = 0.97 with 3 degrees of freedom, p = 0.81
    """
    data = a_fit(fit).data
    alpha = number("alpha", alpha, above=0, below=1)
    refuse_late_entry(data, "A chi-square test", Advice.JUDGE_BY_LIKELIHOOD)
    edges, observed = classes(data)
    if (data.lower[data.is_suspended] != edges[-1]).any():
        raise FitError("Pearson's test needs all suspensions at the last class edge.", "Judge the probability plot.")
    failed = fit.model.cdf(edges)
    if data.n_suspensions:
        failed = np.append(failed, 1)
        observed = np.append(observed, data.n_suspensions)
    if one_of("outer", outer, ("open", "closed")) == "open":
        failed[0] = 0
        failed[-1] = 1
    expected = data.n * np.diff(failed)
    possible = (expected > 0) | (observed > 0)
    dof = int(possible.sum()) - fit.n_parameters - 1
    if dof < 1:
        raise FitError(f"Too few classes: testing {fit.n_parameters} parameters needs {fit.n_parameters + 2}.")
    with np.errstate(divide="ignore", over="ignore"):  # a failure that the model rules out gives infinity
        statistic = float(((observed - expected)[possible] ** 2 / expected[possible]).sum())
    notes = []
    if small := int((expected[possible] < 5).sum()):
        notes.append(Note(f"Expected counts under 5, in {small} of the classes, make the p-value rough.", "Pool them."))
    if outer == "closed":
        total = expected.sum()
        notes.append(Note(f"With closed outer classes the expected counts add up to {total:.1f}, not {data.n}."))
    return Verdict(
        test=f"Pearson's test at α = {alpha:g}",
        statistic=statistic,
        limit=float(scipy.stats.chi2.isf(alpha, dof)),
        p_value=float(scipy.stats.chi2.sf(statistic, dof)),
        dof=dof,
        observed=observed,
        expected=expected,
        notes=tuple(notes),
    )


def romanovsky_test(fit: Fit, *, outer: str = "open") -> Verdict:
    """How many standard deviations Pearson's statistic lies from its mean. Under 3 passes.

    Reference: Ćatić and others, Determination of parameters of the Weibull distribution by applying the method of
    least squares.

    >>> import weibull_lab as wl
    >>> fit = wl.fit_regression(wl.load_example("brake_drums"), threshold="zero_curvature", direction="y_on_x")
    >>> round(wl.romanovsky_test(fit, outer="closed").statistic, 2)
    0.83
    """
    pearson = pearson_test(fit, outer=outer)
    dof = int(pearson.dof or 0)
    return Verdict(
        test="Romanovsky's test",
        statistic=float(abs(pearson.statistic - dof) / np.sqrt(2 * dof)),
        limit=3.0,
        dof=dof,
        observed=pearson.observed,
        expected=pearson.expected,
        notes=(Note("This is Pearson's statistic on another scale, not a second piece of evidence."),),
    )
