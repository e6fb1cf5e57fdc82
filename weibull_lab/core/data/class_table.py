"""Descriptive statistics and the life table of failures counted in classes."""

import math
from dataclasses import dataclass

import numpy as np

from ..advice import Advice
from ..errors import FitError
from ..options import whole_number
from .life_data import Array, LifeData, life_data, refuse_late_entry

SAME = 1e-13  # times that differ by a smaller share than this differ only by the rounding of floats


def class_count(n: int) -> float:
    """Sturges' rule, 1 + 3.3 log10(n): about how many classes suit n observations.

    >>> import weibull_lab as wl
    >>> round(wl.class_count(65), 2)
    6.98
    """
    return 1 + 3.3 * math.log10(whole_number("n", n, 1))


@dataclass(frozen=True, eq=False)
class GroupedTable:
    """One entry per class, with estimates at its midpoint, and the statistics of the whole sample."""

    edges: Array
    counts: Array
    midpoints: Array
    survivors: Array
    reliability: Array
    unreliability: Array
    density: Array
    hazard: Array
    mean: float
    sd: float  # divides by n
    median: float
    mode: float
    skewness: float
    kurtosis: float  # 3 for a normal distribution


def classes(data: LifeData) -> tuple[Array, Array]:
    """The edges and counts of grouped data. A gap between two classes is an empty class."""
    refuse_late_entry(life_data(data), "A table of classes")
    if not data.is_grouped:
        raise FitError("This needs failures counted in classes.", Advice.BUILD_CLASSES)
    closed = data.is_failed
    edges = np.union1d(data.lower[closed], data.upper[closed])
    edges = edges[np.append(np.diff(edges) > SAME * edges[1:], True)]  # 0.1 + 0.2 and 0.3 are one edge
    counts = np.zeros(edges.size - 1, dtype=np.int64)
    np.add.at(counts, edges[:-1].searchsorted(data.lower[closed]).clip(max=counts.size - 1), data.count[closed])
    return edges, counts


def grouped_table(data: LifeData) -> GroupedTable:
    """The life table and the moments of a complete grouped sample, taking each unit at its class's midpoint.

    Reference: Ćatić and others, Determination of parameters of the Weibull distribution by applying the method of
    least squares, Table 2.

    >>> import weibull_lab as wl
    >>> drums = wl.grouped_table(wl.load_example("brake_drums"))
    >>> print(f"mean {drums.mean:.3f}, median {drums.median:.3f}, hazard in the first class {drums.hazard[0]:.4f}")
    mean 221.692, median 214.706, hazard in the first class 0.0037
    """
    edges, counts = classes(data)
    if data.n_suspensions:
        raise FitError("Moments need every unit's life, and this data has suspensions.", Advice.USE_MLE)
    if np.count_nonzero(counts) < 2:
        raise FitError("All failures are in one class, so they show no spread.", "Use narrower classes.")
    n = data.n
    widths = np.diff(edges)
    midpoints = edges[:-1] + widths / 2
    survivors = n - counts.cumsum() + counts / 2  # half of a class has failed by its midpoint
    density = counts / (n * widths)
    hazard = np.divide(counts / widths, survivors, out=np.full(counts.size, np.nan), where=survivors > 0)
    mean = float(np.average(midpoints, weights=counts))
    deviations = (midpoints - mean) / edges[-1]  # as a share of the last edge, so that no power overflows
    second, third, fourth = (np.average(deviations**power, weights=counts) for power in (2, 3, 4))
    return GroupedTable(
        edges=edges,
        counts=counts,
        midpoints=midpoints,
        survivors=survivors,
        reliability=survivors / n,
        unreliability=1 - survivors / n,
        density=density,
        hazard=hazard,
        mean=mean,
        sd=float(np.sqrt(second) * edges[-1]),
        median=_median(edges, counts),
        mode=_mode(edges, density),
        skewness=float(third / second**1.5),
        kurtosis=float(fourth / second**2),
    )


def _median(edges: Array, counts: Array) -> float:
    """Go into the middle class as far as it takes to reach half of the units."""
    half = counts.sum() / 2
    middle = int(counts.cumsum().searchsorted(half))
    share = (half - counts[:middle].sum()) / counts[middle]
    return float(edges[middle] + share * (edges[middle + 1] - edges[middle]))


def _mode(edges: Array, density: Array) -> float:
    """Within the densest class, the peak leans towards the denser neighbour. Of equal peaks, the first is taken."""
    noise = SAME * edges[-1] / np.diff(edges).min()  # equal widths differ in their last digits, by the unit
    top = int((density >= density.max() * (1 - min(noise, 1e-3))).argmax())
    left, _, right = np.pad(density, 1)[top : top + 3]
    above_left = density[top] - left
    above_right = max(density[top] - right, 0)
    share = above_left / (above_left + above_right)
    return float(edges[top] + share * (edges[top + 1] - edges[top]))
