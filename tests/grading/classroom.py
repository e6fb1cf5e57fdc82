"""Simulated students, for the tests and the benchmarks of the problem sets."""

import ast
import contextlib
import copy
import csv
import functools
import io
import json
from pathlib import Path

import numpy as np
from scipy import stats

import weibull_lab as wl
from weibull_lab.files.locate import bundled

SETS = sorted(path.stem for path in (bundled("notebooks") / "assignments").glob("*.ipynb"))


def read(path):
    notebook = json.loads(Path(path).read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"])
    return notebook


def cell(notebook, name):
    return next(cell for cell in notebook["cells"] if cell["id"] == name)


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@functools.cache
def source(name):
    return read(bundled("notebooks") / "assignments" / f"{name}.ipynb")


def steps(name):
    """Each computed step, with the names of the answers that its check asks for."""
    checks = [cell for cell in source(name)["cells"] if "HIDDEN TESTS" in cell["source"]]
    calls = {cell["id"]: ast.parse(cell["source"]).body[-1].value for cell in checks}
    return {step: [argument.value for argument in call.args] for step, call in calls.items()}


def solve(name, student, *, seed="course", instead=None, after=None, plot=False):
    """Run a worked solution in this process. Returns its variables, and the message of each failed step.

    `instead` and `after` give code by step, to run in place of the solution or to follow it.
    """
    variables, failed = {}, {}
    for cell in source(name)["cells"]:
        if cell["cell_type"] != "code" or (cell["id"] == "plot" and not plot):
            continue
        code = cell["source"].replace('course_seed = "example"', f"course_seed = {seed!r}")
        code = code.replace('student_id = "example"', f"student_id = {student!r}")
        if (step := cell["id"].removesuffix("-work")) != cell["id"]:
            code = (instead or {}).get(step, code) + "\n" + (after or {}).get(step, "")
        try:
            with contextlib.redirect_stdout(io.StringIO()):
                exec(code, variables)
        except AssertionError as error:
            failed[cell["id"]] = str(error)
    return variables, failed


def numbers_of(name, variables):
    """By step, code that types in the answers of a finished solution."""
    return {
        step: "\n".join(f"{answer} = np.array({np.asarray(variables[answer]).tolist()})" for answer in answers)
        for step, answers in steps(name).items()
    }


def hand_in(course, name, student, *, solved=None, judgement="My points follow a line.", instead=None):
    """The released notebook as a student saves it, with the first `solved` steps done (None for all)."""
    notebook = copy.deepcopy(read(course / "release" / f"{name}.ipynb"))
    notebook["cells"][0]["source"] = notebook["cells"][0]["source"].replace('""', json.dumps(student))
    for part in [*(f"{step}-work" for step in steps(name)), "plot"][:solved]:
        lines = cell(source(name), part)["source"].splitlines()
        cell(notebook, part)["source"] = "\n".join(line for line in lines if "SOLUTION" not in line)
    for step, code in (instead or {}).items():
        cell(notebook, f"{step}-work")["source"] = code
    if judgement:
        cell(notebook, "judgement")["source"] = judgement
    return notebook


def ill_posed(name, variables):
    """What the text of a set tells or assumes, and is not true of this student's data."""
    return [claim for claim, holds in CLAIMS[name](type("Run", (), variables)).items() if not holds]


def _probability_paper(v):
    return {
        "the lives are positive": v.lives.min() > 0,
        "the warranty ends before the claimed B10": 0 < v.warranty < v.claimed_b10,
        "the ratio of the shapes is R squared": np.isclose(v.other_shape / v.shape, np.corrcoef(v.x, v.y)[0, 1] ** 2),
        "the check can tell the two directions apart": v.other_shape / v.shape < 0.998,
        "the springs wear out": v.shape > 1,
    }


def _threshold(v):
    rising = np.diff(v.r_squared) > 0
    return {
        "there are over 20 points": v.lives.size > 20,
        "R squared has one peak, inside": rising[0] and not rising[-1] and np.diff(rising).sum() == 1,
        "both models put 63.2% at about the same time": abs((v.threshold + v.scale) / v.plain_scale - 1) < 0.1,
        "the threshold flattens the line": v.shape < v.plain_shape,
        "the thin spot lowers the threshold": v.moved_threshold < v.threshold,
    }


def _grouped_data(v):
    bends = np.sign([v.curvature(trial) for trial in np.linspace(0, v.edges[0], 30)])
    return {
        "no class is empty": v.counts.min() > 0,
        "every impeller is counted": v.n == int(v.draw("n", 70, 121)),
        "the table spans three to six deviations": 3 < np.ptp(v.edges) / v.sd < 6.5,
        "the curvature has one root": np.count_nonzero(np.diff(bends)) == 1,
        "the expected counts add up to a little less than n": 0.85 * v.n < v.expected.sum() < v.n,
        "the hazard rises": v.shape > 1,
        "the impeller in service is at risk": 0.01 < v.risk < 0.99,
    }


def _goodness_of_fit(v):
    return {
        "the observed counts are the lives in classes": v.observed.sum() == v.n,
        "no expected count is under 5": v.expected.min() >= 5,
        "the fit is under Kolmogorov's limit, as the draft says": v.fitted_gap < v.limit,
        "the limit is the 5% point": np.isclose(stats.kstwobign.sf(v.limit * v.n**0.5), 0.05, atol=1e-4),
    }


def _censored_data(v):
    return {
        "no two ages are equal": np.diff(v.ages).min() > 0,
        "7 or more failed, and most survive": 7 <= v.failed.sum() < v.n / 2,
        "the suspensions move the ranks": v.ranks[-3] > v.ranks.size - 2,
        "the function peaks at the library's fit": np.isclose(
            v.log_likelihood(v.best_shape, v.best_scale), v.best.log_likelihood
        ),
        "neither score is higher": max(v.line_score, v.dropped_score) < v.best.log_likelihood,
        "the consultant's order is the larger": v.dropped_spares > v.spares,
    }


def _bounds_and_decision(v):
    exact = wl.confidence_bounds(v.fit, "B10", sides="lower", method="likelihood_ratio").lower
    step = v.trials[0]
    return {
        "8 or more failed, and 4 or more survive": v.failures.size >= 8 and v.suspensions.size >= 4,
        "the profile peaks next to B10": abs(v.trials[v.profile.argmax()] - v.b10) <= step,
        "and a hair below the fit": 0 <= v.fit.log_likelihood - v.profile.max() < 0.01,
        "the bound is the library's, to one step": abs(v.lower - exact) <= step and v.lower > step,
    }


CLAIMS = {
    "probability_paper": _probability_paper,
    "threshold": _threshold,
    "grouped_data": _grouped_data,
    "goodness_of_fit": _goodness_of_fit,
    "censored_data": _censored_data,
    "bounds_and_decision": _bounds_and_decision,
}
