"""A simulated class of 30 goes through `assign` and `grade`, and every grade is checked.

Run: python benchmarks/grading.py [SET ...]
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "grading"))
import classroom  # noqa: E402

STUDENTS = [f"s{number:03d}" for number in range(1, 31)]
KINDS = ["right"] * 18 + ["two steps"] * 6 + ["classmate's numbers"] * 3 + ["blank"] * 2 + ["missing"]


def timed(label: str, *arguments: object) -> None:
    start = time.perf_counter()
    command = [sys.executable, "-c", "import sys, weibull_lab.cli as cli; sys.exit(cli.main())"]
    subprocess.run([*command, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)
    print(f"{label}: {time.perf_counter() - start:.1f} s", flush=True)


def write_download(course: Path, name: str) -> None:
    """One zip for the set, with half the files named as Canvas names them and half as Moodle does."""
    copied = classroom.numbers_of(name, classroom.solve(name, STUDENTS[0])[0])
    options = {
        "right": {},
        "two steps": {"solved": 2},
        "classmate's numbers": {"instead": copied},
        "blank": {"solved": 0, "judgement": ""},
    }
    with zipfile.ZipFile(course / "submitted" / f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (student, kind) in enumerate(zip(STUDENTS, KINDS)):
            if kind != "missing":
                prefix = f"student_{number}_77_" if number % 2 else f"Student_{number}_assignsubmission_file/"
                notebook = classroom.hand_in(course, name, student, **options[kind])
                archive.writestr(f"{prefix}{name}.ipynb", json.dumps(notebook))


def wrong_grades(course: Path, name: str) -> int:
    steps = list(classroom.steps(name))
    full = [classroom.cell(classroom.source(name), step)["metadata"]["nbgrader"]["points"] for step in steps]
    expected = {"right": full, "two steps": full[:2] + [0] * (len(full) - 2)}
    rows = classroom.rows(course / "grades.csv")
    got = {row["id"]: [float(row[f"{name}/{step}"]) for step in steps] for row in rows}
    return sum(got[student] != expected.get(kind, [0] * len(full)) for student, kind in zip(STUDENTS, KINDS))


def main(sets: list[str]) -> int:
    print(f"{len(STUDENTS)} students, {len(sets)} set(s), {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as scratch:
        course, roster = Path(scratch, "course"), Path(scratch, "roster.csv")
        roster.write_text("id\n" + "\n".join(STUDENTS))
        timed("assign", "assign", course, "--roster", roster, "--seed", "course", "--sets", *sets)
        for name in sets:
            write_download(course, name)
        timed("grade", "grade", course)
        timed("grade again, nothing changed", "grade", course)
        wrong = sum(wrong_grades(course, name) for name in sets)
    print(f"Wrong grades: {wrong} of {len(STUDENTS) * len(sets)}")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or classroom.SETS))
