"""The fits beside SurPyval, reliability and SciPy, as ratios from one run. Needs the `bench` extra."""

import time
import tracemalloc
import warnings
from collections.abc import Callable

import numpy as np
import surpyval
from reliability.Fitters import Fit_Weibull_2P, Fit_Weibull_3P
from scipy import stats

import weibull_lab as wl

warnings.simplefilter("ignore")
QUIET = {"show_probability_plot": False, "print_results": False}
TWO, THREE = wl.Weibull(shape=2.5, scale=100), wl.Weibull(shape=2.5, scale=100, threshold=100)

# Each job starts from a plain array and ends with the shape, so our time includes building LifeData.
JOBS: dict[str, tuple[wl.Weibull, dict[str, Callable]]] = {
    "regression, 2 parameters": (
        TWO,
        {
            "ours": lambda x: wl.fit_regression(wl.LifeData(x)).shape,
            "SurPyval": lambda x: surpyval.Weibull.fit(x, how="MPP", heuristic="Benard", rr="x").beta,
            "reliability": lambda x: Fit_Weibull_2P(x, method="RRX", **QUIET).beta,
        },
    ),
    "regression, 3 parameters": (
        THREE,
        {
            "ours": lambda x: wl.fit_regression(wl.LifeData(x), threshold="max_r2").shape,
            "SurPyval": lambda x: surpyval.Weibull.fit(x, how="MPP", heuristic="Benard", rr="x", offset=True).beta,
            "reliability": lambda x: Fit_Weibull_3P(x, method="LS", **QUIET).beta,
        },
    ),
    "likelihood, 2 parameters": (
        TWO,
        {
            "ours": lambda x: wl.fit_mle(wl.LifeData(x)).shape,
            "SurPyval": lambda x: surpyval.Weibull.fit(x).beta,
            "reliability": lambda x: Fit_Weibull_2P(x, **QUIET).beta,
            "SciPy": lambda x: stats.weibull_min.fit(x, floc=0)[0],
        },
    ),
    "likelihood, 3 parameters": (
        THREE,
        {
            "ours": lambda x: wl.fit_mle(wl.LifeData(x), threshold="estimate").shape,
            "SurPyval": lambda x: surpyval.Weibull.fit(x, offset=True).beta,
            "reliability": lambda x: Fit_Weibull_3P(x, **QUIET).beta,
            "SciPy": lambda x: stats.weibull_min.fit(x)[0],
        },
    ),
}


def censored_tools(method: str, searched: bool) -> dict[str, Callable]:
    """The same job for times and flags, which are True for a failure."""
    if method == "regression":
        fitter, threshold = wl.fit_regression, "max_r2" if searched else 0
        theirs = {"how": "MPP", "heuristic": "Benard", "rr": "x"}
        options = {"method": "LS" if searched else "RRX"}
    else:
        fitter, threshold = wl.fit_mle, "estimate" if searched else 0
        theirs, options = {}, {}
    peer = Fit_Weibull_3P if searched else Fit_Weibull_2P
    tools = {
        "ours": lambda x, failed: fitter(wl.LifeData(x[failed], x[~failed]), threshold=threshold).shape,
        "SurPyval": lambda x, failed: surpyval.Weibull.fit(x, c=1 - failed, offset=searched, **theirs).beta,
        "reliability": lambda x, failed: peer(x[failed], x[~failed], **options, **QUIET).beta,
    }
    if method == "likelihood":
        held = {} if searched else {"floc": 0}
        censored = stats.CensoredData.right_censored
        tools["SciPy"] = lambda x, failed: stats.weibull_min.fit(censored(x, ~failed), **held)[0]
    return tools


def seconds(work: Callable, *arguments: object, budget: float = 1) -> float:
    """The least processor time of as many runs as fit in the budget."""
    times: list[float] = []
    while sum(times) < budget:
        start = time.process_time()
        work(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def compare(job: str, tools: dict[str, Callable], *columns: np.ndarray) -> None:
    times = {name: seconds(tool, *columns, budget=0.2) for name, tool in tools.items()}
    ours = times.pop("ours")
    peer = min(times, key=times.__getitem__)
    shapes = f"{tools['ours'](*columns):.3f}, {tools[peer](*columns):.3f}"
    figures = f"{1000 * ours:.2f} | {peer} | {times[peer] / ours:.1f}"
    print(f"| {job} | {columns[0].size:,} | {figures} | {shapes} |", flush=True)


def fits() -> None:
    print("| fit | n | ours (ms) | fastest peer | peer ÷ ours | shapes: ours, peer |\n|---|---|---|---|---|---|")
    for job, (model, tools) in JOBS.items():
        for n in 10, 100, 300, 1000, 3000, 100_000:
            compare(job, tools, model.sample(n, seed=4))
        for n in 30, 300, 3000:
            lives, stops = model.sample(n, seed=4), model.sample(n, seed=5) + 25
            tools = censored_tools(job.split(",")[0], searched=model is THREE)
            compare(f"{job}, a third suspended", tools, np.minimum(lives, stops), lives <= stops)


def refits() -> None:
    fit = wl.fit_regression(wl.LifeData(THREE.sample(20, seed=4)), threshold="max_r2")
    peer = JOBS["regression, 3 parameters"][1]["SurPyval"]
    # as many refits again come from a rival shape
    ours = seconds(lambda: wl.confidence_bounds(fit, "B10", method="bootstrap", samples=500))
    loop = seconds(lambda: [peer(lives) for lives in fit.model.sample((1000, 20))])
    print(f"\n1,000 three-parameter refits, n = 20: {1000 * ours:.0f} ms; SurPyval ÷ ours = {loop / ours:.0f}")


def memory() -> None:
    fit = wl.fit_regression(wl.LifeData(THREE.sample(100_000)), threshold="max_r2")
    peaks = []
    for samples in 40, 400:
        tracemalloc.start()
        wl.confidence_bounds(fit, "B10", method="bootstrap", samples=samples, progress=True)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    print(f"bounds at n = 100,000: {peaks[0] / 1e6:.0f} MB; 400 samples ÷ 40 samples = {peaks[1] / peaks[0]:.2f}")


if __name__ == "__main__":
    fits()
    refits()
    memory()
