"""Do the bounds hold the truth as often as they say, and does the threshold test keep to its 5%?

    python benchmarks/calibration.py [--share FRACTION] [--only TEXT]

All data is simulated, with scale 100. Bounds use their default seed, as a reader's do. A sample that cannot be fitted
or bounded is counted as refused. A full run takes about 90 minutes on two cores.
"""

import argparse
import os
import zlib
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import cycle, groupby, islice
from typing import Any

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cells already fill the cores

import numpy as np
from tqdm import tqdm

import weibull_lab as wl
from weibull_lab.core.bounds.confidence import Uncertainty
from weibull_lab.core.models.fit import Fit

SHAPES = (1.2, 2, 3.5)
Design = Callable[[wl.Weibull, np.random.Generator, int, float], wl.LifeData]
Fitter = Callable[[wl.LifeData, float], Fit]  # it is told the true shape, in case it holds the shape


# Each design tests n units, of which `failures` are meant to fail.
def by_count(model: wl.Weibull, random: np.random.Generator, n: int, failures: float) -> wl.LifeData:
    lives = model.b_life(100 * np.sort(random.random(n))[: int(failures)])
    return wl.LifeData(lives, lives[-1:], suspension_counts=[n - lives.size])


def by_date(model: wl.Weibull, random: np.random.Generator, n: int, failures: float) -> wl.LifeData:
    percents, stop = 100 * random.random(n), 100 * failures / n
    lives = model.b_life(percents[percents <= stop])
    return wl.LifeData(lives, [model.b_life(stop)], suspension_counts=[n - lives.size])


def at_random(model: wl.Weibull, random: np.random.Generator, n: int, failures: float) -> wl.LifeData:
    lives = model.b_life(100 * random.random(n))
    leaving = model.scale * (failures / (n - failures)) ** (1 / model.shape)
    stops = wl.Weibull(shape=model.shape, scale=leaving).b_life(100 * random.random(n))
    return wl.LifeData(lives[lives <= stops], stops[lives > stops])


def in_a_fleet(model: wl.Weibull, random: np.random.Generator, n: int, failures: float) -> wl.LifeData:
    lives = model.b_life(100 * random.random(n))
    ages = model.scale * (failures / n * (model.shape + 1)) ** (1 / model.shape) * random.random(n)
    return wl.LifeData(lives[lives <= ages], ages[lives > ages])


def in_classes(model: wl.Weibull, random: np.random.Generator, n: int, failures: float) -> wl.LifeData:
    lives = model.b_life(100 * random.random(n))
    edges = 25 * np.arange(lives.max() // 25 + 2)
    return wl.LifeData.grouped(edges, np.histogram(lives, edges)[0])


def inspected_once(model: wl.Weibull, random: np.random.Generator, n: int, failures: float) -> wl.LifeData:
    lives, ages = model.b_life(100 * random.random((2, n)))
    return wl.LifeData(suspensions=ages[lives > ages], intervals=[(0, age) for age in ages[lives <= ages]])


def rounded(model: wl.Weibull, random: np.random.Generator, n: int, failures: float) -> wl.LifeData:
    return wl.LifeData(10 * np.maximum(np.round(model.b_life(100 * random.random(n)) / 10), 1))


@dataclass(frozen=True)
class Cell:
    """With a held threshold and exact times, the true shape makes no difference, so one cell takes each in turn."""

    row: str
    design: Design
    n: int
    failures: float
    fitter: Fitter | None  # None runs the threshold test
    shapes: tuple[float, ...] = SHAPES
    threshold: float = 0
    method: str | None = None
    samples: int = 3000

    @property
    def line(self) -> str:
        """The start of its line in a table, which the cells of one test share."""
        return f"{self.row} | {self.n:,} | {self.failures:,} | {self.samples:,}"


def likelihood(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_mle(data)


def estimated(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_mle(data, threshold="estimate")


def regression(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_regression(data)


def max_r2(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_regression(data, threshold="max_r2")


def zero_curvature(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_regression(data, threshold="zero_curvature")


def known_slope(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_regression(data, shape=true_shape)


def upper_limits_max_r2(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_regression(data, threshold="max_r2", ties="highest")


def upper_limits(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_regression(data, ties="highest")


def weibayes(data: wl.LifeData, true_shape: float) -> Fit:
    return wl.fit_mle(data, shape=true_shape)


def cells() -> dict[str, list[Cell]]:
    sizes = (10, 20, 50)
    complete = [(n, n) for n in sizes]
    half = [(n, n // 2) for n in sizes]
    few_by_count = [(40, 3), (40, 10), (6000, 3), (100_000, 3), (100_000, 10)]
    some = [(40, 8), (80, 8), (1000, 10), (100_000, 8), (200, 30)]
    very_few = [(40, 2), (40, 4), (1000, 4)]
    growing = [(40, 2), (40, 3), (40, 10), (100, 30), (300, 100)]
    slow = {"threshold": 100, "samples": 100}

    def row(name: str, design: Design, tests: list[tuple[int, int]], fitter: Fitter | None, **more: Any) -> list[Cell]:
        return [Cell(name, design, n, failures, fitter, **more) for n, failures in tests]

    rough = partial(row, samples=1000)

    def each_shape(*arguments: Any, samples: int = 1000, **more: Any) -> list[Cell]:
        rows = [row(*arguments, shapes=(shape,), samples=samples, **more) for shape in SHAPES]
        return [cell for same_test in zip(*rows) for cell in same_test]

    def held(fitter: Fitter) -> list[Cell]:
        return [
            *row("complete", by_count, complete, fitter),
            *row("by count", by_count, half + few_by_count, fitter),
            *row("by date", by_date, half + some, fitter),
            *row("at random", at_random, half, fitter),
            *row("in a fleet", in_a_fleet, [(80, 8), (300, 20)], fitter),
        ]

    return {
        "Likelihood, two parameters": [
            *held(likelihood),
            *row("by count, likelihood ratio", by_count, [(5000, 1000)], likelihood, samples=1000),
            *each_shape("in classes of 25", in_classes, complete, likelihood),
        ],
        "Regression, two parameters": [
            *held(regression),
            *row("by date, true shape held", by_date, [(40, 8)], known_slope, samples=1000),
        ],
        "Weibayes": [
            *row("by count", by_count, [(10, 1), (40, 3), (100_000, 3)], weibayes),
            *row("by date", by_date, [(10, 5), (40, 4), *some], weibayes),
            *row("at random", at_random, half[:2], weibayes),
        ],
        "Regression with a threshold, by `max_r2`": [
            *each_shape("complete, threshold 100", by_count, complete[:2], max_r2, threshold=100),
            *each_shape("complete, threshold 100", by_count, complete[2:], max_r2, threshold=100, samples=2000),
            *each_shape("complete, threshold 0", by_count, complete[:1], max_r2, samples=3000),
            *each_shape("complete, threshold 0", by_count, complete[1:], max_r2),
            *each_shape("by count", by_count, [(60, 6)], max_r2, threshold=100),
            *each_shape("by count", by_count, [(20, 10), (1000, 10)], max_r2, threshold=100, samples=3000),
            *each_shape("by date", by_date, [(60, 12)], max_r2, threshold=100),
            *row("complete, by `zero_curvature`", by_count, [(20, 20)], zero_curvature, threshold=100, samples=1000),
        ],
        "Likelihood with a threshold": [
            *each_shape("complete", by_count, complete, estimated, threshold=100, samples=1000),
        ],
        "The threshold test": [
            *each_shape("complete", by_count, complete, None, samples=2000),
            *each_shape("by count", by_count, half, None, samples=2000),
            *each_shape("in classes of 25", in_classes, complete, None, samples=200),
        ],
        "Thin or coarse data": [
            *rough("likelihood, by date", by_date, very_few, likelihood),
            *rough("regression, by date", by_date, very_few, regression),
            *rough("Weibayes, by date", by_date, [(40, 1), (40, 2)], weibayes),
            *rough("likelihood, inspected once", inspected_once, [(20, 10), (100, 50)], likelihood),
            *rough("likelihood, rounded to 10", rounded, [(50, 50)], likelihood, shapes=(1.2,)),
            *rough("regression, rounded to 10", rounded, [(50, 50)], regression, shapes=(1.2,)),
            *each_shape("regression on classes", in_classes, [(50, 50)], upper_limits, samples=400),
            *each_shape("`max_r2` on classes", in_classes, [(50, 50)], upper_limits_max_r2, threshold=100, samples=200),
            *row("likelihood with a threshold, in classes", in_classes, [(50, 50)], estimated, **slow),
        ],
        "Methods that are not the default": [
            *rough("`fisher`, by count", by_count, growing, likelihood, method="fisher"),
            *rough("`likelihood_ratio`, by count", by_count, growing, likelihood, method="likelihood_ratio"),
            *rough("`bootstrap`, by date", by_date, [(40, 4), (40, 8), (200, 30)], likelihood, method="bootstrap"),
            *rough("`bootstrap`, in classes", in_classes, [(10, 10)], likelihood, method="bootstrap"),
            *rough("`fisher`, with a threshold", by_count, [(50, 50)], estimated, threshold=100, method="fisher"),
            *row(
                "`likelihood_ratio`, with a threshold",
                by_count,
                [(20, 20)],
                estimated,
                method="likelihood_ratio",
                **slow,
            ),
        ],
    }


def held_by(uncertainty: Uncertainty, model: wl.Weibull, age: float) -> list[list[bool]]:
    """For B1, B10 and the reliability at `age`: do the 90% and 95% lower and the 90% two-sided bounds hold?"""
    truths = [
        ("B1", None, model.b_life(1)),
        ("B10", None, model.b_life(10)),
        ("reliability", age, model.reliability(age)),
    ]
    held = []
    for quantity, at, truth in truths:
        lower = uncertainty.bounds(quantity, at=at, sides="lower").lower
        both = uncertainty.bounds(quantity, at=at)  # its lower end is the 95% lower bound
        held.append([lower <= truth, both.lower <= truth, both.lower <= truth <= both.upper])
    return held


def run(cell: Cell, share: float) -> tuple[np.ndarray, float]:
    """The percentages, and the share of the samples that was refused."""
    seed = zlib.crc32(
        f"{cell.row} {cell.n} {cell.failures} {cell.shapes} {cell.fitter and cell.fitter.__name__}".encode()
    )
    random, samples, outcomes = np.random.default_rng(seed), round(share * cell.samples), []
    for shape in islice(cycle(cell.shapes), samples):
        model = wl.Weibull(shape=shape, scale=100, threshold=cell.threshold)
        data = cell.design(model, random, cell.n, cell.failures)
        try:
            if cell.fitter is None:
                outcomes.append([[wl.threshold_test(data, seed=len(outcomes)).p_value <= 0.05]])
            else:
                uncertainty = Uncertainty(cell.fitter(data, shape), cell.method)
                outcomes.append(held_by(uncertainty, model, model.b_life(50 * cell.failures / cell.n)))
        except wl.FitError:
            continue
    return 100 * np.mean(outcomes, axis=0), 1 - len(outcomes) / samples


def span(percents: np.ndarray) -> str:
    lowest, highest = f"{percents.min():.1f}", f"{percents.max():.1f}"
    return lowest if lowest == highest else f"{lowest}–{highest}"


def print_table(title: str, results: list[tuple[Cell, tuple[np.ndarray, float]]]) -> None:
    """A line for each test. It gives the lowest and the highest percentage, over the shapes and the quantities."""
    columns = ["90% lower", "95% lower", "90% two-sided"] if results[0][0].fitter else ["p ≤ 0.05"]
    print(f"\n### {title}\n\n| Test | Units | Failures | Samples | {' | '.join(columns)} | Refused |")
    print("|---" * (len(columns) + 5) + "|")
    for line, group in groupby(results, lambda result: result[0].line):
        percents, refused = zip(*(outcome for _, outcome in group))
        ranges = [span(column) for column in np.vstack(percents).T]
        lost = f"up to {max(refused):.0%}" if max(refused) >= 0.005 else ""
        print(f"| {line} | {' | '.join(ranges)} | {lost} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--share", type=float, default=1, help="run this share of each cell's samples")
    parser.add_argument("--only", default="", help="run the lines whose title or first columns hold this text")
    arguments = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        for title, table in cells().items():
            table = [cell for cell in table if arguments.only in f"{title}: {cell.line}"]
            if table:
                outcomes = pool.map(partial(run, share=arguments.share), table)
                print_table(title, list(zip(table, tqdm(outcomes, total=len(table), desc=title, leave=False))))
