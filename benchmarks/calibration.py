"""Do 90% bounds hold the truth 90% of the time, and does the threshold test keep to its 5%?

    python benchmarks/calibration.py [samples per cell]

All data is simulated, with scale 100. A sample that cannot be fitted or bounded is counted as refused.
"""

import itertools
import os
import sys
from concurrent.futures import ProcessPoolExecutor

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cells already fill the cores

import numpy as np
from tqdm import tqdm

import weibull_lab as wl

SAMPLES = int(sys.argv[1]) if len(sys.argv) > 1 else 2000
CELLS = list(itertools.product([10, 20, 50], [1.2, 2, 3.5]))


def complete(model: wl.Weibull, lives: np.ndarray, stops: np.ndarray) -> wl.LifeData:
    return wl.LifeData(lives)


def by_count(model: wl.Weibull, lives: np.ndarray, stops: np.ndarray) -> wl.LifeData:
    first = np.sort(lives)[: lives.size // 2]
    return wl.LifeData(first, [first[-1]] * first.size)


def at_random(model: wl.Weibull, lives: np.ndarray, stops: np.ndarray) -> wl.LifeData:
    return wl.LifeData(lives[lives <= stops], stops[lives > stops])


def by_date(model: wl.Weibull, lives: np.ndarray, stops: np.ndarray) -> wl.LifeData:
    return at_random(model, lives, np.full(lives.size, model.b_life(50)))


def in_classes(model: wl.Weibull, lives: np.ndarray, stops: np.ndarray) -> wl.LifeData:
    edges = 25 * np.arange(lives.max() // 25 + 2)
    return wl.LifeData.grouped(edges, np.histogram(lives, edges)[0])


# name: the true threshold, the test's design, the fit and its threshold, and the target in percent
ROWS = {
    "`max_r2`, true threshold 100": (100, complete, wl.fit_regression, "max_r2", (86, 94)),
    "`max_r2`, true threshold 0": (0, complete, wl.fit_regression, "max_r2", (86, 94)),
    "regression, complete": (0, complete, wl.fit_regression, 0, (87, 93)),
    "regression, half suspended by count": (0, by_count, wl.fit_regression, 0, (87, 93)),
    "regression, half suspended by date": (0, by_date, wl.fit_regression, 0, (87, 93)),
    "regression, half suspended at random": (0, at_random, wl.fit_regression, 0, (87, 93)),
    "likelihood, complete": (0, complete, wl.fit_mle, 0, (87, 93)),
    "likelihood, half suspended by count": (0, by_count, wl.fit_mle, 0, (87, 93)),
    "likelihood, half suspended by date": (0, by_date, wl.fit_mle, 0, (87, 93)),
    "likelihood, half suspended at random": (0, at_random, wl.fit_mle, 0, (87, 93)),
    "threshold test, complete": (0, complete, None, 0, (3, 7)),
    "threshold test, half suspended by count": (0, by_count, None, 0, (3, 7)),
}
# slower, and without a target: run with a tenth of the samples
EXTRA = {
    "likelihood, in classes of 25": (0, in_classes, wl.fit_mle, 0, (0, 100)),
    "likelihood, `estimate`, true threshold 100": (100, complete, wl.fit_mle, "estimate", (0, 100)),
    "threshold test, in classes of 25": (0, in_classes, None, 0, (0, 100)),
}


def cell(job: tuple[int, tuple[str, tuple[int, float]]]) -> str:
    number, (name, (n, shape)) = job
    threshold, design, fit_by, rule, (low, high) = (ROWS | EXTRA)[name]
    model, hits = wl.Weibull(shape=shape, scale=100, threshold=threshold), []
    samples = SAMPLES if name in ROWS else SAMPLES // 10
    for seed, (lives, stops) in enumerate(model.sample((samples, 2, n), seed=1_000_000 + number)):
        data = design(model, lives, stops)
        try:
            if fit_by is None:
                hits.append([wl.threshold_test(data, seed=seed).p_value <= 0.05])
                continue
            fit = fit_by(data, threshold=rule)
            bounds = {percent: wl.confidence_bounds(fit, f"B{percent}", seed=seed) for percent in (1, 10)}
            hits.append([b.lower <= model.b_life(percent) <= b.upper for percent, b in bounds.items()])
        except wl.FitError:
            continue
    rates = 100 * np.mean(hits, axis=0)
    text = " / ".join(f"{rate:.1f}" if low <= rate <= high else f"**{rate:.1f}**" for rate in rates)
    refused = 1 - len(hits) / samples
    return text + f" ({refused:.0%} refused)" * (refused >= 0.005)


if __name__ == "__main__":
    jobs = list(enumerate(itertools.product(ROWS | EXTRA, CELLS)))
    with ProcessPoolExecutor() as pool:
        results = list(tqdm(pool.map(cell, jobs), total=len(jobs), unit="cell"))
    print("Percent of samples, B1 / B10. Bold is outside the target.\n")
    print("| | n | shape 1.2 | shape 2 | shape 3.5 |\n|---|---|---|---|---|")
    for (_, (name, (n, _))), *row in zip(jobs[::3], results[::3], results[1::3], results[2::3]):
        print(f"| {name if n == 10 else ''} | {n} | {' | '.join(row)} |")
