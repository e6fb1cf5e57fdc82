"""What programs and notebooks were written against. released.json lists it, and only ever grows."""

import inspect
import json
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import weibull_lab as wl
from weibull_lab.lessons import Source, check_answer

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))
# A default may change only where every released call still means what it did.
NEW_DEFAULTS = {("weibull_lab:confidence_bounds", "samples"): None}  # at least the released 1,000
FLAGS = {
    "start": ["--no-launch"],
    "html": ["DIR"],
    "assign": ["--roster", "--sets", "--id-column", "--seed"],
    "grade": ["--timeout", "--jobs"],
}


@pytest.mark.parametrize("name", RELEASED["calls"])
def test_every_released_call_still_binds_in_the_same_way(name):
    released = inspect.signature(eval(f"lambda {RELEASED['calls'][name][1:-1]}: None")).parameters
    present = inspect.signature(pkgutil.resolve_name(name)).parameters
    for place, old in enumerate(released.values()):
        new = present[old.name]
        assert (new.kind, new.default) == (old.kind, NEW_DEFAULTS.get((name, old.name), old.default))
        if old.kind == old.POSITIONAL_OR_KEYWORD:
            assert list(present).index(old.name) == place
    added = [new for new in present.values() if new.name not in released]
    assert [new.name for new in added if new.default is new.empty] == []


def test_results_keep_their_attributes():
    drums = wl.load_example("brake_drums")
    fit = wl.fit_mle(drums)
    results = {
        "LifeData": drums,
        "Weibull": fit.model,
        "fit_mle": fit,
        "confidence_bounds": wl.confidence_bounds(fit, "B10"),
        "threshold_test": wl.threshold_test(drums, samples=50),
        "plotting_points": wl.plotting_points(drums),
        "grouped_table": wl.grouped_table(drums),
        "pearson_test": wl.pearson_test(fit),
        "stepwise_threshold": wl.stepwise_threshold(drums),
    }
    for name, attributes in RELEASED["attributes"].items():
        assert set(attributes.split()) <= set(dir(results[name])), name


def test_errors_are_still_value_errors_with_a_plain_message():
    for error in wl.DataError("why"), wl.FitError("why"):
        assert isinstance(error, ValueError) and str(error) == "why" and error.args == ("why",)


def test_examples_exercises_and_published_items_keep_their_names():
    assert all(wl.load_example(name).n for name in RELEASED["examples"].split())
    assert {check_answer(name, ...).correct for name in RELEASED["exercises"].split()} == {None}
    for example, items in RELEASED["published"].items():
        source = Source(example)
        assert all(source.printed(item) is not None for item in items.split())


@pytest.mark.parametrize("command", FLAGS)
def test_the_script_that_a_release_installed_keeps_its_commands_and_flags(command):
    script = "import sys; from weibull_lab.course.cli import main; sys.exit(main())"
    done = subprocess.run([sys.executable, "-c", script, command, "--help"], capture_output=True, text=True)
    assert [flag for flag in FLAGS[command] if flag not in done.stdout] == [], done.stderr
