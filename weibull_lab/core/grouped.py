"""Descriptive statistics and the life table of failures counted in classes."""

import math
from dataclasses import dataclass

import numpy as np

from .errors import FitError, whole_number
from .life_data import Array, LifeData
from .ranks import life_data


def class_count(n: int) -> float:
    """Sturges' rule, 1 + 3.3 log10(n): about how many classes suit n observations."""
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
    if not life_data(data).is_grouped:
        raise FitError("This needs failures counted in classes. Build them with LifeData.grouped(edges, counts).")
    closed = data.upper < np.inf
    edges = np.union1d(data.lower[closed], data.upper[closed])
    counts = np.zeros(edges.size - 1, dtype=np.int64)
    counts[edges.searchsorted(data.lower[closed])] = data.count[closed]
    return edges, counts


def grouped_table(data: LifeData) -> GroupedTable:
    """The life table and the moments of a complete grouped sample, taking each unit at its class's midpoint."""
    edges, counts = classes(data)
    if data.n_suspensions:
        raise FitError("Moments need every unit's life, and this data has suspensions. Use fit_mle.")
    if np.count_nonzero(counts) < 2:
        raise FitError("All failures are in one class, so they show no spread. Use narrower classes.")
    n, widths = data.n, np.diff(edges)
    midpoints, survivors = edges[:-1] + widths / 2, n - counts.cumsum() + counts / 2
    density = counts / (n * widths)
    hazard = np.divide(density * n, survivors, out=np.full(counts.size, np.nan), where=survivors > 0)
    mean = float(np.average(midpoints, weights=counts))
    second, third, fourth = (np.average(((midpoints - mean) / edges[-1]) ** k, weights=counts) for k in (2, 3, 4))
    middle, top = int(counts.cumsum().searchsorted(n / 2)), int(density.argmax())
    rise, fall = density[top] - np.pad(density, 1)[[top, top + 2]]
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
        median=float(edges[middle] + widths[middle] * (n / 2 - counts[:middle].sum()) / counts[middle]),
        mode=float(edges[top] + widths[top] * rise / (rise + fall)),
        skewness=float(third / second**1.5),
        kurtosis=float(fourth / second**2),
    )
