import io
import itertools

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

import weibull_lab as wl
from weibull_lab.lessons import explore, table


def drawn(fit, **options):
    ax = FigureCanvasAgg(Figure(figsize=(7, 4.5), layout="constrained")).figure.subplots()
    assert wl.probability_plot(fit, ax, **options) is ax
    ax.figure.canvas.draw()
    return ax


def legend(ax):
    return " | ".join(text.get_text() for text in ax.get_legend().get_texts())


@pytest.mark.parametrize(
    "times",
    [[32, 35, 42], [0.1, 30, 100_000], [1e6, 1e6 + 1, 1e6 + 3], [2e-12, 9e-12], [1e100, 3e104], [7], range(1, 9000)],
)
def test_ticks_are_readable_over_any_range(times):
    ax = drawn(wl.LifeData(list(times)))
    for labels in ax.get_xticklabels(), ax.get_yticklabels():
        assert len({label.get_text() for label in labels}) == len(labels) >= 3
        boxes = [label.get_window_extent() for label in labels]
        assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert "63.2%" in [label.get_text() for label in ax.get_yticklabels()]


def test_the_plot_states_its_conventions_and_its_shift():
    before = dict(mpl.rcParams)
    fit = wl.fit_regression(wl.load_example("mathcad"), threshold="max_r2", direction="y_on_x")
    ax = drawn(fit, level=0.9)
    assert all(word in legend(ax) for word in ["Benard", "Y on X", "1 suspended", "largest R²", "conditional"])
    assert "minus the threshold 199" in ax.get_xlabel() and "minus" not in drawn(fit, shifted=False).get_xlabel()
    dots = next(line for line in ax.lines if line.get_gid() == "failures")
    assert dots.get_xydata()[0] == pytest.approx([240 - fit.threshold, 0.7 / 10.4])
    assert "each fit's threshold" in wl.probability_plot(wl.fit_regression(fit.data), ax).get_xlabel()
    assert dict(mpl.rcParams) == before


def test_likelihood_fits_without_ranks_are_drawn():
    ax = drawn(wl.fit_mle(wl.LifeData([25], intervals=[(0, 20), (10, 30), (35, 50)])), level=0.9)
    assert "Turnbull's points" in legend(ax) and "conditional method" in legend(ax)


def test_a_readers_text_stays_text():
    ax = drawn(wl.LifeData([1, 2], unit=r"$\nosuch{$"), label="$5 or $6")
    assert ax.get_xlabel() == r"Time (\$\nosuch{\$)" and legend(ax) == r"\$5 or \$6"
    page = table({"<b>": ["<script>", "$x$"]})._repr_html_()
    assert "<script>" not in page and "<b>" not in page and "$x$" not in page


def test_table_writes_fixed_digits():
    frame = pd.DataFrame({"n": [1, 10], "x": [-0.0001, np.nan], "way": ["a", "bc"]})
    assert repr(table(frame, digits=2)) == " n     x  way\n 1  0.00  a\n10        bc"
    with pytest.raises(ValueError, match="one length"):
        table({"a": [1], "b": [1, 2]})


def test_a_frame_depends_only_on_its_values():
    widget = explore.distribution()
    first = widget.frame(shape=3)[0].tobytes()
    assert widget.frame(shape=0.5)[0].tobytes() != first
    assert widget.frame(shape=3)[0].tobytes() == first


def test_moving_a_control_redraws_the_live_picture():
    widget = explore.b_life()
    slider, picture, caption = widget.live.children
    slider.value = 3.5
    live = np.asarray(Image.open(io.BytesIO(picture.value)), dtype=int)
    errors = {shape: np.abs(live - np.asarray(widget.frame(shape=shape)[0])).max() for shape in (1, 3.5)}
    assert errors[3.5] < 40 < errors[1]  # of 255: JPEG noise, against a curve in another place
    assert "584 h" in caption.value


@pytest.mark.parametrize("factor", [1e-6, 1e7])
def test_widgets_work_on_a_readers_data(factor):
    data = wl.LifeData(factor * np.array([31, 38, 38, 47, 60, 72, 95]), [20 * factor, 80 * factor], unit="$")
    fit = wl.fit_regression(data, threshold="max_r2")
    widgets = [
        make(fit)
        for make in (explore.read_off, explore.threshold, explore.conventions, explore.survivors, explore.band)
    ]
    widgets += [explore.steps(wl.bisection_threshold(data))]
    makers = explore.line_by_eye, explore.three_point, explore.suspension, explore.likelihood, explore.profile
    for widget in [*widgets, *(make(data) for make in (*makers, explore.weibayes))]:
        for control in widget.controls:
            captions = {widget.frame(**{control.name: value})[1] for value in (control.values[0], control.values[-1])}
            assert not any("nan" in caption for caption in captions)


@pytest.mark.parametrize("name", ["survivors", "read_off", "band", "likelihood", "profile", "suspension"])
def test_a_widget_that_cannot_use_entry_ages_says_so(name):
    data = wl.LifeData([31, 38, 50, 62, 70], [95], failure_entries=[0, 12, 20, 0, 30])
    with pytest.raises(wl.FitError, match="This widget cannot use entry ages"):
        getattr(explore, name)(wl.fit_mle(data) if name in ("survivors", "read_off", "band") else data).frame()


def test_a_fit_to_survivors_alone_has_no_legend_entry_for_failures():
    ax = wl.probability_plot(wl.fit_mle(wl.LifeData([], [500] * 10), shape=2), level=0.9)
    entries = [text.get_text() for text in ax.get_legend().get_texts()]
    assert entries[0] == "10 suspended" and not any("failed" in entry for entry in entries)
