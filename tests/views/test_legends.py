from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import weibull_lab as wl

FILES = Path(__file__).parents[1] / "files"


def stress_fit(name, column, use):
    return wl.fit_life_stress(wl.read_life_data(next(FILES.glob(f"*/{name}"))).by(column)).at(use)


@pytest.mark.parametrize(
    "fit",
    [
        lambda: stress_fit("fahrenheit_low.csv", "Temperature (°F)", 104),
        lambda: stress_fit("oven_in_cells.csv", "Oven", 40),
        lambda: stress_fit("oven_in_cells.csv", "Oven", 85),
        lambda: wl.fit_regression(wl.load_example("bofors")),
        lambda: wl.fit_mle(wl.load_example("bofors")),
        lambda: {scale: wl.fit_mle(wl.LifeData(scale * np.arange(100, 400))) for scale in (1, 1000)},  # no free corner
    ],
)
def test_the_legend_hides_no_point_and_stays_on_the_figure(fit):
    ax = wl.probability_plot(fit(), level=0.9)
    ax.figure.canvas.draw()
    plt.close(ax.figure)
    legend = ax.get_legend().get_window_extent()
    failures = [line.get_xydata() for line in ax.lines if line.get_gid() == "failures"]
    assert sum(legend.count_contains(ax.transData.transform(points)) for points in failures) == 0
    assert ax.figure.bbox.contains(*legend.min) and ax.figure.bbox.contains(*legend.max)
