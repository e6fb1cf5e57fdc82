"""Maximum likelihood with one, two or three parameters: the model at the peak of `log_likelihood`.

With r exact failures, the best scale for any shape is (sum over all units of age ** shape / r) ** (1 / shape), so only
the shape is searched for. Intervals have no such formula, and both are climbed together. For a threshold, that search
is repeated at each trial value, which gives the profile. With late entry, entry ** shape is taken off each unit's
term in that sum.
"""

from dataclasses import replace

import numpy as np

from ..advice import Advice
from ..data.life_data import LifeData, life_data, refuse_shared_failures, shared_failures
from ..data.parts import as_if_one_failed, was_seen_running
from ..engine.profile import most_likely_threshold
from ..engine.weibull_peak import most_likely
from ..errors import FitError, Kind, Note
from ..models.fit import Fit
from ..models.likelihood import log_likelihood
from ..options import number, one_of
from .checks import fitted_model, held_threshold, model_notes, no_failures
from .competing import fit_together
from .regression import fit_regression


def fit_mle(data: LifeData, *, threshold: float | str = 0.0, shape: float | None = None) -> Fit:
    """Fit a Weibull by maximum likelihood to failures, suspensions and intervals, with their entry ages.

    threshold: a number holds it; "estimate" takes the best local maximum below the first failure.
    shape: a number holds it (Weibayes). With no failures, the oldest unit is then taken to be about to fail.

    References: NIST/SEMATECH e-Handbook of Statistical Methods, 8.4.1.3, whose example this is;
    Lockhart and Stephens (1994) for three parameters.

    >>> import weibull_lab as wl
    >>> fit = wl.fit_mle(wl.load_example("nist"))
    >>> print(f"shape {fit.shape:.4f}, scale {fit.scale:.3f}, log-likelihood {fit.log_likelihood:.3f}")
    shape 1.7208, scale 606.528, log-likelihood -75.135
    """
    if shape is not None:
        shape = number("shape", shape, above=0)
    rule = one_of("A likelihood's threshold search", threshold, ["estimate"]) if isinstance(threshold, str) else "held"
    first = life_data(data).first_failure
    value = held_threshold(threshold, first) if rule == "held" else 0.0
    if shared_failures(data) and data._rivals and (rule, value) == ("held", 0):
        name, parts = data._rivals
        return replace(fit_together(parts, {name: shape} if shape else {})[name], data=data)
    refuse_shared_failures(data)
    is_intact = not data.n_failures and shape is not None and rule == "held" and was_seen_running(data)
    seen = as_if_one_failed(data) if is_intact else data
    _require_a_peak(seen, shape, value)

    with np.errstate(all="ignore"):  # a fit that runs away is caught below
        if rule == "estimate":
            value = _estimated_threshold(data, shape)
        best_shape, best_scale = most_likely(seen, value, shape)
        if np.isnan(best_shape):
            raise _no_peak(data, shape)
        model = fitted_model(best_shape, best_scale, value)
        peak = log_likelihood(model, data)

    notes = model_notes(model, data)
    if is_intact:
        cautious = "No unit has failed, so this scale is no estimate. It is the 63% lower bound."
        notes.append(Note(cautious, "Go by the bounds.", Kind.ON_TRUST))
    if rule == "estimate" and value == 0:
        notes.append(Note("The likelihood falls as the threshold rises from 0, so this is the two-parameter fit."))
    if shape is None and data.n_failures < 10:
        notes.append(Note("With fewer than 10 failures the likelihood's shape is rough, and too high on average."))
    return Fit(
        model=model,
        data=data,
        method="likelihood",
        threshold_rule=rule,
        shape_held=shape is not None,
        notes=tuple(notes),
        log_likelihood=peak,
    )


def _no_peak(data: LifeData, shape: float | None) -> FitError:
    if data.has_late_entry and shape is None:
        cause = "With these entry ages the likelihood has no maximum: the ages that were watched do not fix a shape."
        return FitError(cause, Advice.HOLD_SHAPE)
    advice = Advice.HOLD_SHAPE if shape is None else "No unit is known to outlive the threshold."
    return FitError("These intervals are too coarse for the likelihood to have a maximum.", advice)


def _require_a_peak(data: LifeData, shape: float | None, threshold: float) -> None:
    if not data.n_failures:
        raise no_failures("the likelihood has no maximum")
    last_seen_running = data.lower[data.count > 0].max()
    if data.has_late_entry and not data.count[data.lower > data.entry].any():
        raise FitError("No unit was seen running after its entry, so the likelihood has no maximum.")
    if last_seen_running <= threshold and not data.has_intervals:
        raise FitError("No unit was seen running at an age at which it could fail, so the data shows nothing.")
    if last_seen_running <= max(threshold, 0):
        start = "the threshold" if last_seen_running > 0 else "the start"
        raise FitError(
            f"Every failure is known only to precede some time, and no unit was seen running after {start}. "
            "Ever shorter lives fit such data ever better, whatever the shape, so it has no estimate.",
            "Add the units that were still running when they were inspected.",
        )
    if shape is None and last_seen_running <= data.first_failure:
        if data.has_intervals:
            cause = "One instant fits every interval, and no unit outlives it"
        elif data.n_failures > 1:
            cause = "All failure times are equal, and no unit outlives them"
        else:
            cause = "There is only one failure, and no unit outlives it"
        raise FitError(f"{cause}, so the most likely shape is infinite.", Advice.HOLD_SHAPE)


def _estimated_threshold(data: LifeData, shape: float | None) -> float:
    """The top of the hill in the profile: the best log-likelihood, drawn against the threshold."""
    failed = data.is_failed & (data.count > 0)
    is_new = (np.diff(data.lower[failed]) != 0) | (np.diff(data.upper[failed]) != 0)  # entry ages split equal rows
    distinct = 1 + np.count_nonzero(is_new)
    needed = 3 if shape is None else 2
    if distinct < needed:
        raise FitError(f"Too few points: a threshold needs {needed} distinct failures, not {distinct}.", "Hold it.")
    threshold = most_likely_threshold(data, shape)
    if np.isnan(threshold):
        raise FitError(
            "The three-parameter likelihood has no interior maximum: "
            "it keeps rising as the threshold nears the first failure.",
            _advice_without_a_hill(data),
        )
    return threshold


def _advice_without_a_hill(data: LifeData) -> str:
    try:
        fit_regression(data, threshold="max_r2")
    except FitError:
        return "Hold the threshold at a value you can defend."
    return Advice.USE_REGRESSION_OR_HOLD
