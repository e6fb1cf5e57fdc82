"""The simulated tests of calibration.py."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import plans
import trials
from plans import Plan, at_random, by_count, by_date, in_a_fleet, in_words

import weibull_lab as wl

SHAPES = (1.2, 2, 3.5)
LOGNORMAL = wl.Lognormal(mu=5, sigma=0.8)
Tests = list[tuple[Plan, int, float]]


class Cell(NamedTuple):
    table: str
    title: str
    trial: Callable[[plans.Random], trials.Outcome]
    share: float = 1  # of the samples


def weibull(shape: float = 2, threshold: float = 0) -> wl.Weibull:
    """With a held threshold and exact times, the true shape makes no difference."""
    return wl.Weibull(shape=shape, scale=100, threshold=threshold)


def each(plan: Plan, *sizes: tuple[int, float]) -> Tests:
    return [(plan, n, failures) for n, failures in sizes]


def bounds(
    table: str, fitter: Callable, truths: list, tests: Tests, method: str | None = None, share: float = 1
) -> list[Cell]:
    cells = []
    for plan, n, failures in tests:
        for truth in truths:
            title = in_words(plan, (n, failures))
            if truth not in (weibull(), LOGNORMAL) or len(truths) > 1:
                title += f"; shape {truth.shape:g}" + f", threshold {truth.threshold:g}" * bool(truth.threshold)
            trial = partial(trials.one_sample, fitter, truth, plan, n, failures, method)
            cells.append(Cell(table, title, trial, share))
    return cells


def products(
    table: str, trial: Callable, modes: dict[float, float], tests: Tests, unknown: float = 0, share: float = 0.5
) -> list[Cell]:
    shapes = f"shapes {', '.join(map(str, modes))}" + f", {unknown:.0%} unknown" * bool(unknown)
    return [
        Cell(table, f"{shapes}; {in_words(plan, size)}", partial(trial, modes, plan, *size, unknown), share)
        for plan, size in ((plan, (n, failures)) for plan, n, failures in tests)
    ]


def groups(table: str, trial: Callable, tests: list[tuple[Plan, trials.Sizes]]) -> list[Cell]:
    return [Cell(table, in_words(plan, *sizes), partial(trial, plan, sizes), 0.5) for plan, sizes in tests]


def laws(tests: dict[str, tuple[dict[float, int], float]]) -> list[Cell]:
    return [
        Cell("B10 at use", f"{distribution}; {name}", partial(trials.at_use, distribution, *test), 0.4)
        for distribution in ("weibull", "lognormal")
        for name, test in tests.items()
    ]


def forecasts(name: str, model: Any, fleets: list[tuple[int, float, float, float]]) -> list[Cell]:
    cells = []
    for n, failures, youngest, period in fleets:
        title = f"{name}; {failures} of {n:,}, {'one age' if youngest else 'mixed ages'}; period {period:g}"
        cells.append(Cell("Forecast", title, partial(trials.forecast, model, n, failures, youngest, period), 0.4))
    return cells


def one_sample_cells() -> list[Cell]:
    complete = each(by_count, (10, 10), (20, 20), (50, 50))
    half = [(10, 5), (20, 10), (50, 25)]
    some = [(40, 8), (80, 8), (1000, 10), (100_000, 8), (200, 30)]
    counted = each(by_count, *half, (40, 3), (40, 10), (6000, 3), (20_000, 4), (100_000, 3), (100_000, 10))
    dated = each(by_date, *half, *some, (40, 2), (40, 4), (1000, 4))
    others = each(at_random, *half) + each(in_a_fleet, (80, 8), (300, 20))
    others += each(plans.by_count_logged_later, (40, 3), (40, 2)) + each(by_count, (5000, 1000))
    classes = each(plans.in_classes_of_25, (10, 10), (20, 20), (50, 50))
    rounded = each(plans.rounded_to_10, (50, 50))
    logged = each(plans.logged_at_four_inspections, (20, 7), (40, 14))
    late = each(plans.old_fleet_with_a_quarter_new, (20, 6), (100, 30)) + each(plans.old_fleet, (100, 30))
    shapes, with_threshold = [weibull(shape) for shape in SHAPES], [weibull(shape, 100) for shape in SHAPES]
    by_upper_limits = partial(wl.fit_regression, ties="highest")
    max_r2, estimated = partial(wl.fit_regression, threshold="max_r2"), partial(wl.fit_mle, threshold="estimate")
    searched = each(by_count, (60, 6), (20, 10), (1000, 10)) + each(by_date, (60, 12))
    weibayes = each(by_count, (10, 1), (40, 3), (100_000, 3)) + each(at_random, *half[:2])
    weibayes += each(by_date, (10, 5), (40, 1), (40, 2), (40, 4), *some)
    lognormal = each(by_count, (15, 15), (60, 15), (10, 3)) + each(by_date, (30, 15), (300, 15), (100, 50), (50, 5))
    lognormal += [(in_a_fleet, 200, 15), (plans.inspected, 50, 15), (plans.entered_late, 50, 15)]
    lognormal += each(plans.by_count_logged_just_later, (40, 3))
    return [
        *bounds("Likelihood", wl.fit_mle, [weibull()], complete + counted + dated + others),
        *bounds("Likelihood, coarse", wl.fit_mle, shapes, classes, share=0.5),
        *bounds("Likelihood, coarse", wl.fit_mle, [weibull()], each(plans.inspected_once, (20, 10), (100, 50))),
        *bounds("Likelihood, tied", wl.fit_mle, shapes[:1], rounded + logged, share=0.5),
        *bounds("Likelihood, late entry", wl.fit_mle, [weibull(2.5), weibull(0.8)], late, share=0.5),
        *bounds("Weibayes", partial(wl.fit_mle, shape=2), [weibull()], weibayes),
        # Elsewhere a regression has the likelihood's bounds, widened to hold its own estimate.
        *bounds("Regression", wl.fit_regression, [weibull()], complete + [dated[0], dated[-3], others[3]], share=0.5),
        *bounds("Regression", wl.fit_regression, shapes[:1], rounded, share=0.5),
        *bounds("Regression", by_upper_limits, shapes, classes[2:], share=0.5),
        *bounds("Threshold by regression", max_r2, with_threshold + shapes, complete, share=0.1),
        *bounds("Threshold by regression", max_r2, with_threshold, searched, share=0.1),
        *bounds("Threshold by regression", partial(max_r2, ties="highest"), with_threshold, classes[2:], share=0.1),
        *bounds("Threshold by likelihood", estimated, with_threshold, complete + classes[2:], share=0.2),
        *bounds("Threshold by likelihood", estimated, shapes, complete[:2], share=0.2),
        *bounds("Lognormal", wl.fit_lognormal, [LOGNORMAL], lognormal, share=0.5),
    ]


def field_cells() -> list[Cell]:
    found = []
    tests: Tests = [(by_count, 15, 15), (by_date, 60, 15), (in_a_fleet, 100, 40), (by_date, 20, 6)]
    for modes in {0.7: 450, 4: 340}, {2: 120, 3: 100}, {1: 600, 2: 200, 5: 100}:
        found += products("Product", trials.product, modes, tests, share=0.3)
    two = {1: 150, 3: 100}
    found += products("One mode", trials.first_mode, two, [(plans.inspected_three_times, 2000, 1500)], share=0.2)
    found += products("One mode", trials.first_mode, two, [(by_date, 100, 60)], unknown=0.3, share=0.2)

    pairs: list[tuple[Plan, trials.Sizes]] = [(by_count, [(7, 7), (8, 8)]), (by_count, [(40, 5), (40, 25)])]
    twins = each(by_count, (15, 15), (6, 3)) + each(plans.by_count_logged_just_later, (20, 3))
    twins += each(by_date, (20, 8), (30, 15), (200, 15), (20, 4))
    twins += [(in_a_fleet, 50, 15), (plans.inspected, 30, 15), (plans.entered_late, 40, 15)]
    pairs += [(plan, [(n, failures)] * 2) for plan, n, failures in twins]
    found += groups("Ratio", trials.ratio, pairs)
    more = [(by_count, [(8, 4)] * 4), (by_date, [(15, 5)] * 3), (by_count, [(15, 15)] * 4)]
    found += groups("Equal groups", trials.equal_groups, [*pairs, *more])

    found += laws(
        {
            "15 units at 3 levels, all failed": ({2: 5, 3: 5, 4: 5}, np.inf),
            "16 units at 2 levels, all failed": ({2: 8, 4: 8}, np.inf),
            "30 units at 3 levels, about 17 failed": ({2: 10, 3: 10, 4: 10}, 130),
            "100 units at 4 levels, about 35 failed": ({1.5: 40, 2: 30, 3: 20, 4: 10}, 200),
            "12 units at 3 levels, about 7 failed": ({2: 4, 3: 4, 4: 4}, 130),
        }
    )
    fleets = [(1000, 15, 0, 0.15), (1000, 15, 0, 1), (1000, 15, 1, 0.5), (60, 15, 0, 0.5), (1000, 100, 0, 0.5)]
    fleets += [(1000, 5, 0, 0.15), (1000, 5, 0, 1), (1000, 3, 0, 0.15), (1000, 3, 0, 1)]
    found += forecasts("shape 2", weibull(), fleets)
    found += forecasts("shape 0.8", weibull(0.8), fleets[1:3]) + forecasts("lognormal", LOGNORMAL, fleets[1:3])
    rare_wear = wl.Series((wl.Weibull(shape=1, scale=1000), wl.Weibull(shape=4, scale=400)))
    found += forecasts("a rare mode of shape 4, if seen", rare_wear, [(200, 22, 1, 1)])
    for shape, months in (1, 3), (1, 12), (2, 6):
        title = f"shape {shape}, {months} months"
        found.append(Cell("Warranty chart", title, partial(trials.warranty_chart, shape, months), 0.4))
    return found


def usual() -> list[Cell]:
    tests = each(by_count, (10, 10), (20, 20), (50, 50), (10, 5), (20, 10), (50, 25))
    tests += each(plans.in_classes_of_25, (10, 10), (20, 20), (50, 50))
    of_thresholds = [
        Cell(
            "Threshold test",
            in_words(plan, (n, failed)),
            partial(trials.threshold_test, weibull(), plan, n, failed),
            0.5,
        )
        for plan, n, failed in tests
    ]
    few = each(by_count, (40, 3), (40, 10), (100, 30), (300, 100))
    named = [
        bounds(f"By name: {name}", wl.fit_mle, [weibull()], few, name, 0.15) for name in ("fisher", "likelihood_ratio")
    ]
    return [*one_sample_cells(), *field_cells(), *of_thresholds, *named[0], *named[1]]


def kept_back() -> list[Cell]:
    """These were written down before the method was designed, and first run when it was finished."""
    tests: Tests = [(by_date, 25, 6), (in_a_fleet, 500, 12), (at_random, 30, 6)]
    tests += [(plans.by_count_logged_a_little_later, 12, 4), (plans.inspected_once, 40, 20)]
    tests += [(plans.rounded_up_to_20, 200, 200), (plans.inspected_three_times, 60, 12)]
    tests += [(plans.entered_late_with_none_new, 60, 20)]
    estimated = partial(wl.fit_mle, threshold="estimate")
    lognormal: Tests = [(by_count, 100, 4), (in_a_fleet, 300, 8), (plans.inspected_once, 50, 25)]
    return [
        *bounds("Weibayes", partial(wl.fit_mle, shape=2), [weibull()], [(by_date, 5000, 3.2)]),
        *bounds("Likelihood", wl.fit_mle, [weibull()], tests),
        *bounds("Threshold by likelihood", estimated, [weibull(2, 50)], [(by_date, 60, 25)], share=0.2),
        *bounds("Threshold by likelihood", estimated, [weibull()], [(by_count, 200, 200)], share=0.2),
        *bounds("Lognormal", wl.fit_lognormal, [LOGNORMAL], lognormal, share=0.5),
        *products("Product", trials.product, {0.5: 3000, 3: 150}, [(plans.inspected, 200, 40)], 0.3, share=0.2),
        *groups("Ratio", trials.ratio, [(by_date, [(30, 3), (30, 12)])]),
        *groups("Equal groups", trials.equal_groups, [(by_count, [(10, 3)] * 5), (in_a_fleet, [(400, 6)] * 3)]),
        *laws({"40 units at 5 levels, about half failed": ({2: 8, 2.5: 8, 3: 8, 3.5: 8, 4: 8}, 100)}),
        *forecasts("shape 4", weibull(4), [(300, 8, 0, 0.5)]),
    ]
