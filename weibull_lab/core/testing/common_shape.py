"""Parallel lines: a location for each group and one spread for all, and the test of that one spread."""

from collections.abc import Sequence

import numpy as np

from ..data.life_data import LifeData
from ..engine.surface import Peak, Surface
from ..models.families import Family
from .nested_models import RatioTest, ratio_test, shape_excess

MOST_GROUPS = 200


def parallel_lines(family: Family, groups: Sequence[LifeData]) -> tuple[Surface, Peak | None]:
    """For groups with failures. One without any adds 0 to the log-likelihood, at an infinite location."""
    surface = Surface(family, groups, np.eye(len(groups)))
    return surface, surface.peak()


def common_shape_test(family: Family, groups: Sequence[LifeData]) -> RatioTest | None:
    """Among the groups that can show a spread of their own, or None if fewer than two can."""
    peaks = [(data, parallel_lines(family, [data])[1]) for data in groups if _can_show_a_spread(data)]
    fitted = [data for data, peak in peaks if peak]
    if len(fitted) < 2:
        return None
    common = parallel_lines(family, fitted)[1]
    if common is None:
        return None
    separate = sum(peak.log_likelihood for _, peak in peaks if peak)
    return ratio_test(separate, common.log_likelihood, len(fitted) - 1, shape_excess(fitted))


def _can_show_a_spread(data: LifeData) -> bool:
    return data.n_failures >= 2 and data.lower[data.count > 0].max() > data.first_failure
