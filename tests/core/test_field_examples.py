"""The published tables of lessons 13 to 18, against values from independent SciPy fits."""

import numpy as np
import pytest

import weibull_lab as wl


def near(*values):
    return pytest.approx(values, rel=1e-5)


def test_the_alloy():
    models = wl.compare_models(wl.load_example("alloy"))
    lognormal, weibull = models.fits["lognormal"], models.fits["weibull"]
    assert (lognormal.mu, lognormal.sigma, lognormal.log_likelihood) == near(5.12787508, 0.327613147, -367.00733)
    assert (weibull.shape, weibull.scale, weibull.log_likelihood) == near(3.03325854, 198.07441, -376.090617)
    assert (models.aic["lognormal"], models.aic["weibull"]) == near(4 + 2 * 367.00733, 4 + 2 * 376.090617)
    assert models.aic["exponential"] == 2 - 2 * models.fits["exponential"].log_likelihood
    assert models.aic["weibull3"] == 6 - 2 * models.fits["weibull3"].log_likelihood


def test_device_g():
    system = wl.fit_modes(wl.load_example("device_g").modes("mode"))
    surge, wear = system.fits["Surge"].model, system.fits["Wearout"].model
    assert (surge.shape, surge.scale, wear.shape, wear.scale) == near(0.67099274, 449.468895, 4.33728221, 340.384187)
    assert (surge.cdf(100), *surge.b_life([10, 50])) == near(0.305657759, 15.7097063, 260.301815)
    assert (wear.cdf(200), *wear.b_life([10, 50])) == near(0.09481955, 202.599721, 312.802513)
    pooled = wl.fit_mle(system.data)
    assert (system.model.reliability(100), pooled.shape, pooled.scale) == near(0.690928725, 0.926789228, 242.590283)


def test_the_snubbers():
    test = wl.compare_groups(wl.load_example("snubbers").by("design"))
    assert tuple(test.log_likelihoods.values()) == near(-284.556356, -285.447646, -285.815706)
    assert (test.shape, test.shape_p_value, test.scale_p_value) == near(1.80896143, 0.181832837, 0.390906416)
    assert (test.ratios["New"].estimate,) == near(1.17870695)


def test_the_capacitors():
    cool, hot = (wl.compare_groups(part.by("volts")) for part in wl.load_example("capacitors").by("celsius").values())
    assert tuple(cool.log_likelihoods.values()) == near(-123.971471, -124.474129, -128.752855)
    assert (cool.shape, cool.shape_test.p_value, cool.scale_test.p_value) == near(2.87034818, 0.799965508, 0.0357919327)
    assert tuple(fit.shape for fit in cool.fits.values()) == near(3.79710774, 3.57898017, 2.6848594, 2.15323999)
    assert tuple(fit.scale for fit in cool.fits.values()) == near(1253.30392, 1209.59706, 716.372072, 690.896025)
    assert tuple(fit.shape for fit in hot.fits.values()) == near(26.9910413, 3.58666028, 5.93867409, 3.35630313)
    assert tuple(fit.scale for fit in hot.fits.values()) == near(1104.69939, 533.581934, 405.045256, 515.882855)
    separate = cool.log_likelihoods["separate"] + hot.log_likelihoods["separate"]
    assert (separate, wl.fit_mle(wl.load_example("capacitors")).log_likelihood) == near(-231.67087, -254.527145)


def test_the_fluid_at_seven_voltages():
    levels = wl.load_example("fluid_voltages").by("kV")
    law = wl.fit_life_stress(levels, law="power")
    assert (law.shape, law.slope, law.intercept) == near(0.776555132, -17.729587, 64.8472154)
    assert (law.log_likelihood, law.at(20).model.b_life(1)) == near(-300.817421, 333.729397)
    assert (law.shape_test.statistic, law.law_test.statistic) == near(8.79399689, 2.33905341)
    assert (law.shape_test.dof, law.law_test.dof) == (6, 5)
    assert (wl.fit_life_stress(levels, distribution="lognormal").log_likelihood,) == near(-303.601886)
    fits = [wl.fit_mle(levels[kilovolts]) for kilovolts in (26, 30, 34, 38)]
    assert tuple(fit.shape for fit in fits) == near(0.54518687, 1.05881062, 0.770821211, 1.36299927)
    assert tuple(fit.scale for fit in fits) == near(955.746695, 77.5815933, 12.2222182, 1.00092672)


def test_device_a_with_its_level_that_has_no_failure():
    levels = wl.load_example("device_a").by("celsius")
    law = wl.fit_life_stress(levels, law="arrhenius", distribution="lognormal")
    assert (law.intercept, law.slope, law.sigma) == near(-13.4686493, 0.627852954, 0.977823294)
    assert tuple(law.at(10).model.b_life([10, 50])) == near(60535.7064, 211952.958)
    law = wl.fit_life_stress(levels, law="arrhenius")
    assert (law.intercept, law.slope, law.shape) == near(-13.3168322, 0.633798389, 1.41445985)
    assert (law.log_likelihood,) == near(-323.61871)


@pytest.mark.parametrize(
    ("celsius", "weibull", "lognormal"),
    [
        (40, (-115.319829, 13716.7331, 2.23255573), (-115.455542, 9.81475025, 1.0083375)),
        (60, (-90.1622086, 7405.86689, 1.2487646), (-89.7193168, 8.64407488, 1.18755177)),
        (80, (-116.861384, 1740.22598, 1.31198632), (-115.582666, 7.08384979, 0.804570509)),
    ],
)
def test_device_a_level_by_level(celsius, weibull, lognormal):
    data = wl.load_example("device_a").by("celsius")[celsius]
    fit = wl.fit_mle(data)
    assert (fit.log_likelihood, fit.scale, fit.shape) == near(*weibull)
    fit = wl.fit_lognormal(data)
    assert (fit.log_likelihood, fit.mu, fit.sigma) == near(*lognormal)


def test_the_inspected_parts_and_tubes():
    fit = wl.fit_mle(wl.load_example("turbine_parts"))
    assert (np.log(fit.scale), -np.log(fit.shape), fit.log_likelihood) == near(7.68799906, -0.395258219, -309.631181)
    assert tuple(fit.model.b_life([1, 10, 50])) == near(98.4718259, 479.317362, 1704.71015)
    tubes = wl.load_example("tubes")
    assert tuple(wl.kaplan_meier(tubes).fractions) == near(0.0133333333, 0.0383756345, 0.058202941)
    fit = wl.fit_mle(tubes)
    assert (fit.shape, fit.scale, fit.log_likelihood) == near(1.34551499, 23.6199256, -54.4147053)


def test_the_forecasts():
    fit = wl.fit_mle(wl.load_example("warranty"))
    assert (fit.shape, fit.scale) == near(2.49277547, 6.69505299)
    assert (wl.forecast(fit, 1).expected,) == near(11.7623579 + 11.040627 + 5.7893081)
    fit = wl.fit_mle(wl.load_example("bearing_cage"))
    cages = wl.forecast(fit, 300)
    assert (fit.shape, fit.scale, cages.expected) == near(2.03531862, 11792.1777, 5.05820909)
    assert cages.lower < 2 and cages.upper > 9  # which are the limits if the fit is taken as exact
