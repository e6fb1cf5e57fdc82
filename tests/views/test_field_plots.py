"""The probability plot of groups, modes, laws, rival models and data that has no ranks."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import weibull_lab as wl


def drawn(subject, ax=None, **options):
    ax = ax or FigureCanvasAgg(Figure(figsize=(9, 4.5), layout="constrained")).figure.subplots()
    wl.probability_plot(subject, ax, **options).figure.canvas.draw()
    return ax


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def dots(ax):
    return [line.get_xydata() for line in ax.lines if line.get_gid() == "failures" and line.get_xydata().size]


def line(ax, start):
    return next(each for each in ax.lines if each.get_label().startswith(start)).get_xydata()


def is_straight(ax, start):
    pixels = ax.transData.transform(line(ax, start)[50:300])
    return abs(np.corrcoef(pixels.T)[0, 1]) > 1 - 1e-9


def test_each_model_is_straight_on_its_own_paper():
    alloy = wl.load_example("alloy")
    ax = drawn(wl.fit_mle(alloy), drawn(wl.fit_lognormal(alloy)))
    assert is_straight(ax, "Lognormal") and not is_straight(ax, "Likelihood") and "lognormal" in ax.get_ylabel()
    ax = drawn(wl.compare_models(alloy))
    assert is_straight(ax, "Weibull") and not is_straight(ax, "Lognormal") and len(dots(ax)) == 1
    assert is_straight(drawn(wl.compare_models(alloy), paper="lognormal"), "Lognormal")


def test_groups_get_their_points_and_lines():
    groups = wl.load_example("snubbers").by("design")
    test = wl.compare_groups(groups)
    assert [len(each) for each in dots(drawn(groups))] == [18, 16]
    for subject, model in (test, test.models["New"]), (test.fits, test.fits["New"].model):
        times, fractions = line(drawn(subject), "New").T
        assert model.cdf(times) == pytest.approx(fractions)


def test_a_product_is_drawn_with_its_modes_and_its_band():
    system = wl.fit_modes(wl.load_example("device_g").modes("mode"))
    ax = drawn(system, level=0.9)
    times, fractions = line(ax, "Whole product").T
    assert system.model.cdf(times) == pytest.approx(fractions) and is_straight(ax, "Surge alone")
    bounds, band = wl.confidence_bounds(system, "B10"), ax.collections[0].get_paths()[0]
    ages = [0.9 * bounds.lower, 1.1 * bounds.lower, 0.9 * bounds.upper, 1.1 * bounds.upper]
    assert [band.contains_point((age, 0.1)) for age in ages] == [False, True, True, False]


def test_a_use_stress_is_drawn_beside_the_tested_levels_once():
    law = wl.fit_life_stress(wl.load_example("device_a").by("celsius"), law="arrhenius")
    alone, added = drawn(law.at(25), level=0.9), drawn(law.at(25), drawn(law), level=0.9)
    assert sorted(legend(alone)) == sorted(legend(added)) and "10 °C: 0 failed of 30" in legend(alone)
    assert len(dots(alone)) == 3 and alone.get_xlim()[1] > law.at(25).model.b_life(50)


def test_late_entry_is_plotted_halfway_up_each_step():
    data = wl.LifeData([3, 5], [9, 9], failure_entries=[1, 1], suspension_entries=[4, 4])
    halfway = np.array([1 / 4, (1 / 2 + 2 / 3) / 2])
    assert dots(drawn(data))[0][:, 1] == pytest.approx(halfway)
    fit = wl.fit_mle(data, shape=1)
    assert dots(drawn(fit))[0][:, 1] == pytest.approx(1 - fit.model.reliability(1) * (1 - halfway))


@pytest.mark.parametrize("name", ["alloy", "tubes"])
def test_an_estimate_is_drawn_with_its_limits(name):
    steps = wl.kaplan_meier(wl.load_example(name))
    ax = drawn(steps)
    assert dots(ax)[0] == pytest.approx(np.column_stack([steps.times, steps.fractions]))
    assert legend(ax)[-1] == "cautious log-log limits at 90%"


def test_the_names_of_groups_stay_text_and_many_do_not_cover_the_paper():
    data = wl.LifeData([1, 2, 3])
    assert [entry.split(":")[0].strip() for entry in legend(drawn({"_a": data, "$b$": wl.LifeData([5])}))] == [
        "_a",
        r"\$b\$",
    ]
    ax = drawn({lot: wl.LifeData([lot, 2 * lot]) for lot in range(1, 41)})
    assert ax.get_legend().get_title().get_text() == "The first 18 of 40"
    assert ax.get_legend().get_window_extent().x0 >= ax.bbox.x1


def test_what_has_no_band_says_what_to_plot():
    test = wl.compare_groups(wl.load_example("snubbers").by("design"))
    with pytest.raises(wl.FitError, match=r"Plot its \.fits"):
        drawn(test, level=0.9)
    assert len(drawn(test.fits, level=0.9).collections) == 2
