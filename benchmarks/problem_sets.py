"""Over many ids and every version: is each problem well posed, and does only a student's own work earn the points?

Run: python benchmarks/problem_sets.py [IDS] [SET ...]
"""

import sys
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import mean
from typing import Any

from tqdm import tqdm

import weibull_lab as wl
from weibull_lab.grading.assign import IN_TEACHING_ORDER

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "grading"))
import classroom  # noqa: E402

IDS = 64
POINTS = 13  # for the computed steps of a set
REMEMBERED: dict[Any, Any] = {}


@dataclass(frozen=True)
class Trial:
    """What one id gave, in one version of a set."""

    version: str
    lost: dict[str, str]  # the steps that the worked solution fails
    untrue: list[str]
    mistakes: int
    unnoticed: list[tuple[str, str]]
    pasted: float
    copied: float
    library: float
    verdict: str

    @property
    def is_faulty(self) -> bool:
        return bool(self.lost or self.untrue or self.unnoticed)


def remember_fits() -> None:
    """Each check fits the same data again, which is most of the work. These calls are seeded, so keep their results."""

    def key(value: Any) -> Any:
        if isinstance(value, wl.LifeData):
            return tuple(column.tobytes() for column in (value.lower, value.upper, value.count, value.entry))
        if isinstance(value, dict):
            return tuple((name, key(each)) for name, each in value.items())
        if isinstance(value, wl.FitAtStress):
            return id(value.law), value.stress
        return value if isinstance(value, str | float | int) else id(value)

    def remembering(function: Callable[..., Any]) -> Callable[..., Any]:
        defaults = function.__kwdefaults__ or {}

        def call(*arguments: Any, **options: Any) -> Any:
            label = function, *map(key, arguments), key(defaults | options)
            if label not in REMEMBERED:  # the arguments are kept too, so that no id is used twice
                REMEMBERED[label] = function(*arguments, **options), arguments, options
            return REMEMBERED[label][0]

        return call

    for name in "fit_mle", "fit_lognormal", "fit_life_stress", "compare_groups", "confidence_bounds", "forecast":
        setattr(wl, name, remembering(getattr(wl, name)))


def try_one(name: str, student: str, version: str, classmates: dict[str, Any]) -> Trial:
    """`classmates` keeps the latest finished solution of each version, for the next student to copy."""

    def points(instead: dict[str, str], version: str | None) -> float:
        return float(classroom.solve(name, student, version=version, instead=instead)[1].total)

    REMEMBERED.clear()
    classmate = classmates.get(version) or classroom.solve(name, "classmate", version=version)[0]
    variables, failed = classroom.solve(name, student, version=version)
    classmates[version] = variables
    verdicts = [found["verdict"] for found in failed.found.values() if "verdict" in found]
    return Trial(
        version=version,
        lost=dict(failed),
        untrue=classroom.ill_posed(name, variables),
        mistakes=len(classroom.mistakes(name, version)),
        unnoticed=classroom.unnoticed(name, variables, version),
        pasted=points(classroom.pasted(name, version), version),
        copied=points(classroom.numbers_of(name, classmate, version), version),
        library=points(classroom.facts(name).LIBRARY, None),  # these calls are written for the public version
        verdict=verdicts[-1].splitlines()[0],
    )


def measure(name: str, ids: int) -> list[Trial]:
    versions, trials = classroom.seeds(name), []
    classmates: dict[str, Any] = {}
    for number in tqdm(range(ids), name, leave=False, disable=None):
        student = f"s{number:04d}"
        trial = try_one(name, student, versions[number % len(versions)], classmates)
        if trial.is_faulty or max(trial.pasted, trial.copied) >= POINTS / 2:
            print(name, student, trial, file=sys.stderr)
        trials.append(trial)
    return trials


def summary(name: str, trials: list[Trial]) -> dict[str, object]:
    def spread(points: list[float]) -> str:
        return f"{mean(points):.1f}, {max(points):.1f}"

    unnoticed = sum(len(trial.unnoticed) for trial in trials)
    return {
        "Set": f"`{name}`",
        "Versions": f"{len({trial.version for trial in trials})} of {len(classroom.seeds(name))}",
        "Solved": sum(not trial.lost for trial in trials),
        "Ill posed": sum(bool(trial.untrue) for trial in trials),
        "Mistakes unnoticed": f"{unnoticed} of {sum(trial.mistakes for trial in trials)}",
        "Public solution": spread([trial.pasted for trial in trials]),
        "A classmate's numbers": spread([trial.copied for trial in trials]),
        "Library calls": spread([trial.library for trial in trials]),
    }


def print_table(rows: list[dict[str, object]]) -> None:
    print("\n|", " | ".join(rows[0]), "|")
    print("|---" * len(rows[0]) + "|")
    for row in rows:
        print("|", " | ".join(map(str, row.values())), "|")


def main(ids: int, sets: list[str]) -> int:
    warnings.simplefilter("error", RuntimeWarning)
    remember_fits()
    trials = {name: measure(name, ids) for name in sets}
    print(f"{ids} ids a set. The last three columns are points out of {POINTS}: the mean, and the most.")
    print("Library calls stand in for the steps that are by hand, in the public version. The other steps are right.")
    print_table([summary(name, trials[name]) for name in sets])
    # The data should not lead the whole class to one verdict.
    print_table(
        [
            {"Set": f"`{name}`", "Share": f"{count / ids:.0%}", "Verdict": verdict}
            for name in sets
            for verdict, count in Counter(trial.verdict for trial in trials[name]).most_common()
        ]
    )
    # One student's answer can agree with the public solution's by chance, so the limit is on the mean.
    rewards_pasting = any(mean(trial.pasted for trial in trials[name]) >= POINTS / 2 for name in sets)
    return int(rewards_pasting or any(trial.is_faulty for name in sets for trial in trials[name]))


if __name__ == "__main__":
    numbers = [int(argument) for argument in sys.argv[1:] if argument.isdecimal()]
    chosen = [argument for argument in sys.argv[1:] if not argument.isdecimal()]
    if unknown := set(chosen) - set(IN_TEACHING_ORDER):
        sys.exit(f"There is no set {', '.join(sorted(unknown))}. Choose from: {', '.join(IN_TEACHING_ORDER)}.")
    if 0 in numbers:
        sys.exit("Give at least 1 id.")
    sys.exit(main(numbers[0] if numbers else IDS, chosen or list(IN_TEACHING_ORDER)))
