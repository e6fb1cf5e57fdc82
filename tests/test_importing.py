"""A room loads its heavy libraries only when it is used. benchmarks/importing.py times the same imports."""

import subprocess
import sys

import pytest

SCIPY = {"scipy.integrate", "scipy.linalg", "scipy.optimize", "scipy.special", "scipy.stats"}
ON_FIRST_USE = SCIPY | {"jinja2", "nbformat", "nbgrader", "openpyxl", "pandas", "sphinx", "tqdm"}
OTHER_ROOMS = {"weibull_lab.grading", "weibull_lab.site", "weibull_lab.start"}


def loaded_by(code):
    script = f"{code}\nimport sys\nprint(*sys.modules)"
    return set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    )


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("weibull_lab", ON_FIRST_USE | OTHER_ROOMS | {"IPython", "PIL", "ipywidgets", "matplotlib"}),
        ("weibull_lab.lessons", ON_FIRST_USE | OTHER_ROOMS),
    ],
    ids=["statistics", "lessons"],
)
def test_an_import_leaves_the_heavy_libraries_for_later(module, unwanted):
    loaded = loaded_by(f"import {module}")
    assert module in loaded
    assert loaded & unwanted == set()


def test_a_widget_loads_what_it_needs_and_no_more():
    loaded = loaded_by("from weibull_lab.lessons import explore; explore.b_life().frame()")
    assert loaded & {"scipy.special", "scipy.stats"} == {"scipy.special"}
