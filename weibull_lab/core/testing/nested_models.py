"""The likelihood-ratio test of a simpler model within a richer one:

    statistic = 2 * (log-likelihood of the richer - log-likelihood of the simpler)

If the simpler model is true and failures are many, this is chi-square, with a degree of freedom for each parameter
that was given up. With few failures it runs larger, so the test rejects too often. Bartlett's cure is to divide it by
its expected excess. The excesses below are this package's rules of thumb; benchmarks/field_calibration.py tries them.

Reference: Lawless, Statistical Models and Methods for Lifetime Data, 2nd edition (2003).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from ..data.life_data import LifeData

RISK = 0.05


@dataclass(frozen=True, kw_only=True, repr=False)
class RatioTest:
    """`p_value` is the textbook's. `corrected_p_value` allows for few failures, and `rejects` if it is under 5%.

    >>> import weibull_lab as wl
    >>> test = wl.compare_groups(wl.load_example("snubbers").by("design"))
    >>> round(test.scale_test.statistic, 2), test.scale_test.dof, test.scale_test.rejects
    (0.74, 1, False)
    """

    statistic: float
    dof: int
    p_value: float
    corrected_p_value: float

    @property
    def rejects(self) -> bool:
        return self.corrected_p_value < RISK

    def __repr__(self) -> str:
        return f"{p_text(self.p_value)} ({p_text(self.corrected_p_value)} allowing for few failures)"


def p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def ratio_test(richer: float, simpler: float, dof: int, excess: float) -> RatioTest:
    statistic = max(2 * (richer - simpler), 0.0)
    return RatioTest(
        statistic=statistic,
        dof=dof,
        p_value=float(scipy.special.chdtrc(dof, statistic)),  # the chi-square's upper tail
        corrected_p_value=float(scipy.special.chdtrc(dof, statistic / excess)),
    )


def shape_excess(groups: Sequence[LifeData]) -> float:
    """For the test of one spread. A group's own spread comes out too small, the more so the fewer its failures."""
    failures = np.array([data.n_failures for data in groups])
    by_count = np.array([_share_by_count(data) for data in groups])
    excesses = (0.3 + 1.6 * by_count) / np.maximum(failures - by_count, 0.5)
    shares_of_dof = 1 - failures / failures.sum()
    return 1 + float(np.average(excesses, weights=shares_of_dof))


def location_excess(groups: Sequence[LifeData], dof: int) -> float:
    """For a test of locations. Each fitted location shrinks the common spread, as in the analysis of variance."""
    failures = np.array([data.n_failures for data in groups if data.n_failures])
    by_count = float(np.mean([_share_by_count(data) for data in groups if data.n_failures]))
    spent = by_count * (failures.size + 1 - dof / 2)
    return 1 / max(1 - spent / failures.sum(), 0.2) + float(np.mean(1 / failures)) / 6


def _share_by_count(data: LifeData) -> float:
    """1 if the number of failures was fixed beforehand. In a test that ends by date, the share that failed."""
    return 1.0 if data.is_stopped_by_count else data.n_failures / data.n
