"""Is the gain in R² from a threshold more than a two-parameter sample would show by chance?"""

from dataclasses import dataclass, field

import numpy as np

from .engine.simulation import Replica, batches
from .errors import FitError
from .life_data import Array, LifeData
from .ranks import life_data
from .regression import first_failure, fit_regression
from .results import describe, ranking, with_unit


@dataclass(frozen=True, kw_only=True, repr=False)
class ThresholdTest:
    p_value: float
    gain: float
    threshold: float
    simulated_gains: Array = field(compare=False)
    positions: str
    ties: str
    data: LifeData
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        rows = {
            "data": f"n = {self.data.n}",
            "best threshold": with_unit(self.threshold, self.data.unit),
            "gain in R²": f"{self.gain:.4f}",
            "p-value": f"{self.p_value:.3f}, from {self.simulated_gains.size} two-parameter samples",
        }
        return describe(f"Threshold test, {ranking(self.positions, self.ties)}", rows, self.notes)


def threshold_test(
    data: LifeData,
    *,
    positions: str | None = None,
    ties: str | None = None,
    samples: int = 1000,
    seed: int = 0,
    progress: bool = False,
) -> ThresholdTest:
    """Simulate the two-parameter fit, and count how often a threshold gains as much R² as it does in the data."""
    if life_data(data).has_intervals and not data.is_grouped:
        raise FitError(
            "The threshold test needs plotted points, and overlapping or mixed intervals have none. "
            "See whether the bounds on the threshold of fit_mle(data, threshold='estimate') reach 0."
        )
    three = fit_regression(data, threshold="max_r2", positions=positions, ties=ties)
    two = fit_regression(data, positions=positions, ties=ties)
    positions, ties = str(two.positions), str(two.ties)
    gain = max(0.0, float(three.r_squared or 0) - float(two.r_squared or 0))
    replica, found = Replica(data, two.model, seed), []
    with np.errstate(all="ignore"):  # a sample with too few distinct times gives NaN
        for size in batches(samples, data.n if data.is_grouped else data.n_failures, progress):
            plots, limit = replica.plots(size, positions, ties)
            threshold = np.where(limit > 0, plots.threshold("max_r2", limit), 0)
            gained = plots.fit(threshold, "x_on_y", None)[2] - plots.fit(0.0, "x_on_y", None)[2]
            found.append(np.maximum(gained[np.isfinite(gained) & (plots.distinct() >= 3)], 0))
    gains = np.concatenate(found)
    if gains.size < samples / 5:
        raise FitError("Too few distinct times: most simulated samples cannot be given a threshold.")
    gains.setflags(write=False)
    p_value = float((1 + np.count_nonzero(gains >= gain - 1e-12)) / (1 + gains.size))
    notes = []
    if first_failure(data) == 0 and ties != "highest":
        notes.append("The first class starts at 0, so this test has no threshold to find.")
    elif p_value <= 0.05:
        notes.append("The bend is more than chance. Its cause may be a threshold, a lognormal life or mixed batches.")
    else:
        notes.append("Chance can explain the bend. That does not prove that there is no threshold.")
    if replica.rounding.is_likely:
        notes.append(f"Many times are tied, so the simulated times are rounded to steps of {replica.rounding.step:g}.")
    return ThresholdTest(
        p_value=p_value,
        gain=gain,
        threshold=three.threshold,
        simulated_gains=gains,
        positions=positions,
        ties=ties,
        data=data,
        notes=tuple(notes),
    )
