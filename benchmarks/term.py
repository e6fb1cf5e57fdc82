"""A simulated term on each platform: three sets in three weeks. Every grade, upload and feedback file is checked.

Run: python benchmarks/term.py [STUDENTS] [canvas|moodle]
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from grading.term import SETS, Term  # noqa: E402

BUDGET = 2  # seconds for each student and set


def one_term(platform: str, students: int) -> int:
    seconds = {}

    def run(label: str, *arguments: object) -> None:
        start = time.perf_counter()
        command = [sys.executable, "-m", "weibull_lab", *map(str, arguments)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds[label] = time.perf_counter() - start

    homework = []
    with tempfile.TemporaryDirectory() as scratch:
        term = Term(Path(scratch, "course"), platform, students, run)
        for week, name in enumerate(SETS):
            homework += term.week(week)
            print(f"{platform}, {name}: " + ", ".join(f"{label} {took:.0f} s" for label, took in seconds.items()))
            each = (seconds["first run"] + seconds["with the late work"]) / students
            print(f"  every file run: {each:.2f} s a student, {each / BUDGET:.2f} of the budget", flush=True)
        term.check_grade_sheet(homework)
    print(f"{platform}: " + ", ".join(f"{count} {kind}" for kind, count in term.kinds.most_common()))
    print(f"{platform}: {len(homework)} grades, {term.choices} choices of file, {len(term.faults)} faults")
    for fault in term.faults:
        print(f"  {fault}")
    return len(term.faults)


if __name__ == "__main__":
    students = int(sys.argv[1]) if sys.argv[1:] else 80
    print(f"{students} students, {os.cpu_count()} cores")
    faults = [one_term(platform, students) for platform in sys.argv[2:] or ["canvas", "moodle"]]
    sys.exit(any(faults))
