"""Over many ids: is each student's problem well posed, and do only their own numbers earn points?

Run: python benchmarks/problem_sets.py [IDS]
"""

import sys
import warnings
from pathlib import Path

from tqdm import tqdm

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "grading"))
import classroom  # noqa: E402

# The data should not lead the whole class to one verdict.
VERDICTS = {
    "probability_paper": ("the fitted B10 reaches the claim", "b10 >= claimed_b10"),
    "threshold": ("the threshold lies beyond the required time", "threshold >= required"),
    "grouped_data": ("the risk before the shutdown is under 25%", "risk < 0.25"),
    "goodness_of_fit": ("the data sheet passes", "sheet_gap < limit"),
    "censored_data": ("under 2 failures are expected", "spares < 2"),
    "bounds_and_decision": ("the lower bound meets the requirement", "lower >= required"),
}


def main(ids: int) -> int:
    warnings.simplefilter("error", RuntimeWarning)
    faults = 0
    print("| Set | Well posed | Full marks | Steps won with a classmate's numbers | How the verdict splits |")
    print("|---|---|---|---|---|")
    for name, (verdict, condition) in VERDICTS.items():
        posed = full = won = split = 0
        classmate, _ = classroom.solve(name, "classmate")
        for student in tqdm([f"s{number:04d}" for number in range(ids)], name, leave=False, disable=None):
            variables, failed = classroom.solve(name, student)
            untrue = classroom.ill_posed(name, variables)
            _, lost = classroom.solve(name, student, instead=classroom.numbers_of(name, classmate))
            kept = sorted(classroom.steps(name).keys() - lost.keys())
            if untrue or failed or kept:
                print(name, student, untrue, failed, kept, file=sys.stderr)
            posed, full, won = posed + (not untrue), full + (not failed), won + len(kept)
            split += bool(eval(condition, variables))
            classmate = variables
        tried = ids * len(classroom.steps(name))
        print(f"| `{name}` | {posed} | {full} | {won} of {tried} | {split / ids:.0%}: {verdict} |", flush=True)
        # Two students' answers to a step can agree within its tolerance of 0.1%, but only rarely.
        faults += 2 * ids - posed - full + (won > tried / 1000)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 500))
