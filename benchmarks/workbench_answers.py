"""How long the workbench takes to answer a question again after one setting changes.

Run: python benchmarks/workbench_answers.py
"""

import sys
import time
from pathlib import Path

import matplotlib

from weibull_lab.lessons import workbench

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "workbench"))
from driving import ask, choose, example  # noqa: E402

QUESTIONS = [
    ("alloy", "distribution", {}),
    ("device_g", "modes", {}),
    ("snubbers", "comparison", {}),
    ("fluid_voltages", "stress", {"stress": "20"}),
    ("bearing_cage", "forecast", {"period": "300"}),
]


def main() -> None:
    matplotlib.use("agg")
    for name, question, settings in QUESTIONS:
        bench = workbench().live
        start = time.process_time()
        example(bench, name)
        ask(bench, question, **settings)
        answered = time.process_time()
        choose(bench, **{"level": 0.95} if question == "forecast" else {"age": "100"})
        again = time.process_time() - answered
        print(f"{name}, {question}: {again:.2f} s, {again / (answered - start):.2f} of the time to the first answer")


if __name__ == "__main__":
    main()
