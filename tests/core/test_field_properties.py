"""Seeded samples with every kind of row. The oracles are SciPy's distributions, its fits and a general optimiser."""

from functools import cache

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import weibull_lab as wl
from weibull_lab.core.engine.surface import Surface
from weibull_lab.core.models.families import FAMILIES
from weibull_lab.core.models.likelihood import log_likelihood

SEEDS = range(6)
KINDS = ["exact", "suspended", "intervals", "late", "everything"]
STRESSES = (30.0, 60.0, 90.0)
SIMPLEX = {"method": "Nelder-Mead", "options": {"fatol": 1e-10}}
X = {"power": np.log, "exponential": lambda stress: stress, "arrhenius": lambda celsius: 11605 / (celsius + 273.15)}


def sample(kind, seed, scale=100.0, unit=1.0, n=30):
    random = np.random.default_rng([seed, int(scale)])
    lives = scale * random.weibull(random.uniform(1, 3), n)
    counts = random.integers(1, 4, n)
    entries = lives * random.random(n) * (random.random(n) < 0.4) * (kind in ("late", "everything"))
    stops = entries + scale * random.uniform(0.3, 3, n) if kind != "exact" else np.full(n, np.inf)
    failed = lives <= stops
    vague = failed & (random.random(n) < 0.6) & (kind in ("intervals", "everything"))
    exact = failed & ~vague
    starts = np.maximum(lives - scale * random.random(n) / 2, entries)
    spans = np.column_stack([starts, lives * random.uniform(1.05, 1.5, n)])
    return wl.LifeData(
        unit * lives[exact],
        unit * stops[~failed],
        unit * spans[vague],
        failure_counts=counts[exact],
        suspension_counts=counts[~failed],
        interval_counts=counts[vague],
        failure_entries=unit * entries[exact],
        suspension_entries=unit * entries[~failed],
        interval_entries=unit * entries[vague],
    )


def levels(kind, seed, unit=1.0):
    return {stress: sample(kind, seed, 1e6 / stress**2, unit, n=15) for stress in STRESSES}


def scipy_log_likelihood(distribution, location, spread, data):
    family, form = (stats.weibull_min, 1 / spread) if distribution == "weibull" else (stats.lognorm, spread)
    model = {"scale": np.exp(location)}
    exact = data.is_exact
    terms = -family.logsf(data.entry, form, **model)
    terms[exact] += family.logpdf(data.lower[exact], form, **model)
    terms[~exact] += np.log(family.sf(data.lower[~exact], form, **model) - family.sf(data.upper[~exact], form, **model))
    return data.count @ terms


def assert_is_the_peak(function, found, value):
    """The value is right, and a general optimiser that starts a little way off comes back."""
    assert function(found) == pytest.approx(value, rel=1e-9)
    best = optimize.minimize(lambda point: -function(point), np.add(found, 0.05), method="BFGS", jac="3-point")
    assert best.x == pytest.approx(found, abs=1e-5)


def censored(data):
    rows = np.repeat(np.column_stack([data.lower, data.upper]), data.count, axis=0)
    return stats.CensoredData.interval_censored(*rows.T)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_lognormal_is_the_peak_of_scipys_likelihood(kind, seed):
    data = sample(kind, seed)
    fit = wl.fit_lognormal(data)
    found = [fit.mu, np.log(fit.sigma)]
    assert_is_the_peak(lambda p: scipy_log_likelihood("lognormal", p[0], np.exp(p[1]), data), found, fit.log_likelihood)


@pytest.mark.parametrize("kind", KINDS[:3])
def test_the_lognormal_agrees_with_scipys_own_fit(kind):
    data = sample(kind, 0)
    sigma, _, median = stats.lognorm.fit(censored(data), floc=0)
    fit = wl.fit_lognormal(data)
    assert (fit.sigma, fit.model.b_life(50)) == pytest.approx((sigma, median), rel=1e-4)


@pytest.mark.parametrize("distribution", FAMILIES)
@pytest.mark.parametrize("law", X)
@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_a_stress_law_is_the_peak_of_scipys_likelihood(distribution, law, seed, kind):
    groups = levels(kind, seed) | {20.0: wl.LifeData(suspensions=[900] * 5)}
    fit = wl.fit_life_stress(groups, law=law, distribution=distribution)
    low, high = X[law](30), X[law](90)

    def total(point):
        slope = (point[1] - point[0]) / (high - low)
        locations = [point[0] + slope * (X[law](stress) - low) for stress in groups]
        return sum(
            scipy_log_likelihood(distribution, location, np.exp(point[2]), data)
            for location, data in zip(locations, groups.values())
        )

    found = [fit.intercept + fit.slope * low, fit.intercept + fit.slope * high, np.log(fit.sigma or 1 / fit.shape)]
    assert_is_the_peak(total, found, fit.log_likelihood)


@pytest.mark.parametrize(("seed", "kind"), list(enumerate(KINDS)))
def test_groups_are_tested_by_their_likelihood_ratios(seed, kind):
    groups = {name: sample(kind, seed, scale) for name, scale in zip("ABC", (100, 110, 130))}
    test = wl.compare_groups(groups)

    def total(point):
        return sum(scipy_log_likelihood("weibull", a, np.exp(point[3]), b) for a, b in zip(point, groups.values()))

    found = np.log([*(model.scale for model in test.models.values()), 1 / test.shape])
    common = test.log_likelihoods["common shape"]
    assert_is_the_peak(total, found, common)
    separate = sum(wl.fit_mle(data).log_likelihood for data in groups.values())
    pooled = -optimize.minimize(lambda point: -total(point[[0, 0, 0, 1]]), found[2:], **SIMPLEX).fun
    assert test.shape_p_value == pytest.approx(stats.chi2.sf(2 * (separate - common), 2), rel=1e-5)
    assert test.scale_p_value == pytest.approx(stats.chi2.sf(2 * (common - pooled), 2), rel=1e-5)


@pytest.mark.parametrize("distribution", FAMILIES)
@pytest.mark.parametrize("kind", KINDS)
def test_the_engine_computes_the_plain_likelihood_and_its_slopes(distribution, kind):
    data = sample(kind, 1)
    surface, point = Surface.of(FAMILIES[distribution], [data]), np.array([0.4, 1.3])

    def plain(at):
        spread = surface.width / at[1]
        location = surface.centre + at[0] * spread
        weibull, lognormal = (
            wl.Weibull(shape=1 / spread, scale=np.exp(location)),
            wl.Lognormal(mu=location, sigma=spread),
        )
        value = log_likelihood(weibull if distribution == "weibull" else lognormal, data)
        assert value == pytest.approx(scipy_log_likelihood(distribution, location, spread, data))
        return value

    def engine(at):
        return np.ravel(surface.sums(at[None, :1], at[1:]))

    _, a, b, aa, ab, bb, _ = engine(point)
    assert engine(point)[0] - engine(point + 0.5)[0] == pytest.approx(plain(point) - plain(point + 0.5))
    assert [a, b] == pytest.approx(optimize.approx_fprime(point, plain), abs=1e-4)
    bends = optimize.approx_fprime(point, lambda at: engine(at)[1:3])
    assert np.array([[aa, ab], [ab, bb]]) == pytest.approx(-bends, abs=1e-4)


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")  # before the first failure
@pytest.mark.parametrize("method", ["greenwood", "log_log"])
@pytest.mark.parametrize("seed", SEEDS)
def test_kaplan_meier_agrees_with_scipy(seed, method):
    rough = sample("suspended", seed)
    data = wl.LifeData(np.ceil(rough.failures / 10), [*np.ceil(rough.suspensions / 10), 999])  # with ties
    ours, theirs = wl.kaplan_meier(data, level=0.95, method=method), stats.ecdf(censored(data)).cdf
    assert ours.fractions == pytest.approx(theirs.evaluate(ours.times))
    limits = theirs.confidence_interval(0.95, method={"greenwood": "linear", "log_log": "log-log"}[method])
    assert ours.lower == pytest.approx(limits.low.evaluate(ours.times))
    assert ours.upper == pytest.approx(limits.high.evaluate(ours.times))


def test_a_unit_is_at_risk_only_after_its_entry():
    data = wl.LifeData([3, 5, 8], [9], failure_entries=[0, 0, 3], suspension_entries=[4])
    assert wl.kaplan_meier(data).fractions == pytest.approx([1 / 2, 1 - 1 / 2 * 2 / 3, 1 - 1 / 2 * 2 / 3 * 1 / 2])


@pytest.mark.parametrize("seed", SEEDS)
def test_turnbulls_estimate_is_the_limit_of_his_own_iteration(seed):
    data = sample("intervals", seed)
    ends = np.unique(data.upper)
    covers = ((data.lower[:, None] < ends) | data.is_exact[:, None] & (data.lower[:, None] == ends)) & (
        ends <= data.upper[:, None]
    )
    masses = np.full(ends.size, 1 / ends.size)
    for _ in range(20_000):
        masses *= (data.count / (covers @ masses)) @ covers / data.n
    ours = wl.kaplan_meier(data)
    assert ours.fractions == pytest.approx(masses.cumsum()[ends.searchsorted(ours.times)], abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_turnbull_with_late_entry_is_kaplan_meier_when_the_intervals_shrink(seed):
    data = sample("late", seed)
    failed, running = data.is_failed, data.is_suspended
    narrow = wl.LifeData(
        suspensions=data.lower[running],
        intervals=np.outer(data.lower[failed], [1 - 1e-9, 1]),
        suspension_counts=data.count[running],
        interval_counts=data.count[failed],
        suspension_entries=data.entry[running],
        interval_entries=data.entry[failed],
    )
    exact, vague = wl.kaplan_meier(data), wl.kaplan_meier(narrow)
    assert np.array([vague.fractions, vague.lower]) == pytest.approx(np.array([exact.fractions, exact.lower]), abs=1e-6)


def test_the_lognormal_and_the_product_have_scipys_curves():
    ages = np.array([0.5, 20, 150, 900])
    ours, theirs = wl.Lognormal(mu=5, sigma=0.7), stats.lognorm(0.7, scale=np.exp(5))
    assert np.array([ours.cdf(ages), ours.pdf(ages)]) == pytest.approx(np.array([theirs.cdf(ages), theirs.pdf(ages)]))
    assert ours.hazard(ages) == pytest.approx(theirs.pdf(ages) / theirs.sf(ages))
    assert (ours.mean, ours.b_life(3)) == pytest.approx((theirs.mean(), theirs.ppf(0.03)))

    def surviving(age):
        return stats.weibull_min.sf(age, 0.6, scale=400) * stats.weibull_min.sf(age, 4, scale=700)

    product = wl.Series((wl.Weibull(shape=0.6, scale=400), wl.Weibull(shape=4, scale=700)))
    assert product.reliability(ages) == pytest.approx(surviving(ages))
    assert product.b_life(100 * (1 - surviving(ages))) == pytest.approx(ages)
    assert product.mean == pytest.approx(integrate.quad(surviving, 0, 3000)[0], rel=1e-6)
    assert integrate.quad(product.pdf, 20, 900)[0] == pytest.approx(surviving(20) - surviving(900))


@pytest.mark.parametrize("n", [4, 15])
def test_bounds_on_a_complete_lognormal_sample_are_the_exact_ones(n):
    lives = wl.Lognormal(mu=5, sigma=0.7).sample(n, seed=n)
    fit, mean, deviation = wl.fit_lognormal(wl.LifeData(lives)), np.log(lives).mean(), np.log(lives).std(ddof=1)
    with np.errstate(divide="ignore"):  # SciPy 1.13 warns on its way to the right answer
        factors = stats.nct.ppf([0.95, 0.05], n - 1, stats.norm.ppf(0.9) * np.sqrt(n)) / np.sqrt(n)
    b10, sigma = wl.confidence_bounds(fit, "B10"), wl.confidence_bounds(fit, "sigma")
    assert (mean - np.log([b10.lower, b10.upper])) / deviation == pytest.approx(factors, rel=0.01)
    exact = deviation * np.sqrt((n - 1) / stats.chi2.ppf([0.95, 0.05], n - 1))
    assert [sigma.lower, sigma.upper] == pytest.approx(exact, rel=0.01)


def test_bounds_on_a_lognormal_laws_slope_are_students():
    groups = {stress: wl.LifeData(wl.Lognormal(mu=9 - stress / 20, sigma=0.5).sample(4, seed=1)) for stress in STRESSES}
    line = stats.linregress(np.repeat(STRESSES, 4), np.log([data.failures for data in groups.values()]).ravel())
    slope = wl.confidence_bounds(wl.fit_life_stress(groups, law="exponential", distribution="lognormal"), "slope")
    errors = (np.array([slope.lower, slope.upper]) - line.slope) / line.stderr
    assert errors == pytest.approx(stats.t.ppf([0.05, 0.95], 10), rel=0.01)


def test_with_a_held_shape_a_forecast_is_the_negative_binomial():
    """Rare failures at a constant hazard: 10 seen, half a failure of allowance, and as much exposure again."""
    fit = wl.fit_mle(
        wl.LifeData(np.linspace(50, 950, 10), [1000], suspension_counts=[100_000], stopped="date"), shape=1
    )
    coming = wl.forecast(fit, 1000)
    assert [coming.lower, coming.upper] == stats.nbinom.ppf([0.05, 0.95], 10.5, 0.5).tolist()


@cache
def answers(kind, unit):
    """What the unit must leave alone, and the lives that it must multiply."""
    data, groups = sample(kind, 3, unit=unit), levels(kind, 3, unit)
    lognormal, law = wl.fit_lognormal(data), wl.fit_life_stress(groups)
    models, test, steps = wl.compare_models(data), wl.compare_groups(groups), wl.kaplan_meier(data)
    coming, ratio = wl.forecast(lognormal, 40 * unit), test.ratios[60]
    pure = [lognormal.sigma, law.shape, law.slope, law.law_test.p_value, test.shape_p_value, test.scale_p_value]
    pure += [ratio.lower, ratio.upper, coming.expected, coming.lower, coming.upper, *steps.fractions, *steps.lower]
    pure += [aic - models.aic["weibull"] for aic in models.aic.values()]
    bounds = [wl.confidence_bounds(fit, "B10") for fit in (lognormal, law.at(10), wl.fit_modes({"wear": data}))]
    return pure, [*steps.times, *(life for each in bounds for life in (each.lower, each.estimate, each.upper))]


@pytest.mark.parametrize("unit", [1e-9, 3.6e12])
@pytest.mark.parametrize("kind", KINDS[1:])
def test_the_unit_changes_nothing(kind, unit):
    (pure, lives), (other_pure, other_lives) = answers(kind, 1), answers(kind, unit)
    assert other_pure == pytest.approx(pure, rel=1e-5, abs=1e-9)
    assert np.divide(other_lives, unit) == pytest.approx(lives, rel=1e-5)
