"""What a problem set calls while it runs: personal data, and checks that follow the student's own answers."""

import copy
import hashlib
import inspect
import itertools
import json
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

EXAMPLE = "example"  # the id that worked solutions use

Procedure = Callable[..., dict[str, Any]]


def id_key(student_id: object) -> str:
    """One spelling for an id: people change its case, and spreadsheets drop its leading zeros.

    Every student's data hangs on this, so it must never change.
    """
    text = unicodedata.normalize("NFKC", str(student_id)).strip().casefold()
    return (text.lstrip("0") or "0") if text.isdecimal() else text


class ProblemSet:
    """One student's copy of a problem set. `variables` is the notebook's `globals()`.

    >>> from weibull_lab.lessons import ProblemSet
    >>> problem_set = ProblemSet("seals", "s001", "spring", globals())
    >>> warranty = round(problem_set.uniform("warranty", 150, 300))
    >>> warranty
    254
    """

    def __init__(self, name: str, student_id: object, course_seed: str, variables: dict[str, Any]) -> None:
        student = id_key(student_id)
        if not student:
            raise ValueError("Type your student id between the quotes in the first cell, and run that cell.")
        # The example's data is the same in every course, so that a model answer can quote it.
        self._key = ["" if student == EXAMPLE else str(course_seed), name, student]
        self._variables = variables
        self._given: dict[str, Any] = {}
        self._right: dict[str, Any] = {}  # each answer as it would be with no slip before it
        self._step: tuple[Procedure, str, float] | None = None

    def uniform(self, label: str, low: float = 0, high: float = 1, *, size: int | None = None) -> Any:
        """Personal random numbers. They come from SHA-256, so no machine or NumPy version changes them.

        >>> from weibull_lab.lessons import ProblemSet
        >>> problem_set = ProblemSet("seals", "s001", "spring", {})
        >>> problem_set.uniform("lives", 100, 900, size=3).round().tolist()
        [369.0, 737.0, 708.0]
        """

        def draw(index: int) -> float:
            digest = hashlib.sha256(json.dumps([*self._key, label, index]).encode()).digest()
            return low + (high - low) * ((int.from_bytes(digest[:6], "big") + 0.5) / 2**48)

        return draw(0) if size is None else np.array([draw(index) for index in range(size)])

    def given(self, **data: Any) -> None:
        """Keep a copy of the problem's data, which nothing that the student types later can change.

        >>> from weibull_lab.lessons import ProblemSet
        >>> problem_set = ProblemSet("seals", "s001", "spring", globals())
        >>> lives = [100, 300]
        >>> problem_set.given(lives=lives)
        >>> lives.clear()  # the check still has both
        >>> @problem_set.procedure()
        ... def _(lives):
        ...     return {"longest": max(lives)}
        >>> longest = 300
        >>> problem_set.check("longest")
        longest = 300
        """
        self._given.update(copy.deepcopy(data))

    def procedure(self, hint: str = "", *, tolerance: float = 1e-3) -> Callable[[Procedure], None]:
        """Decorate the function that the next `check` marks against. It belongs in the hidden tests.

        Its parameters name given data and earlier answers. It returns the step's answers by name.

        >>> from weibull_lab.lessons import ProblemSet
        >>> problem_set = ProblemSet("seals", "s001", "spring", globals())
        >>> problem_set.given(lives=[100, 300])
        >>> @problem_set.procedure("Divide by the number of units.")
        ... def _(lives):
        ...     return {"mean": sum(lives) / len(lives)}
        >>> mean = 400
        >>> problem_set.check("mean")
        Traceback (most recent call last):
        AssertionError: mean is 400, where the procedure gives 200. Divide by the number of units.
        """

        def register(procedure: Procedure) -> None:
            known = self._right | self._given
            self._right.update(procedure(*(known[name] for name in inspect.signature(procedure).parameters)))
            self._step = procedure, hint, tolerance

        return register

    def check(self, *names: str) -> None:
        """Raise unless these variables hold numbers and, after a `procedure`, the right ones.

        >>> from weibull_lab.lessons import ProblemSet
        >>> problem_set = ProblemSet("seals", "s001", "spring", globals())
        >>> shape = 2.5
        >>> problem_set.check("shape")
        shape = 2.5
        These are numbers. Whether they are the right ones is decided at grading.
        """
        step, self._step = self._step, None
        answers = {name: self._answer(name) for name in names}
        shown = "; ".join(f"{name} = {_text(value)}" for name, value in answers.items())
        if step is None:
            print(f"{shown}\nThese are numbers. Whether they are the right ones is decided at grading.")
            return
        procedure, hint, tolerance = step
        faults = [_fault(answers, right, tolerance) for right in self._acceptable(procedure)]
        if all(faults):
            raise AssertionError(f"{faults[0]} {hint}".strip())
        print(shown)

    def _answer(self, name: str) -> Any:
        if self._variables.get(name) is None:
            raise AssertionError(f"{name} has no value yet.")
        try:
            value = np.array(self._variables[name], dtype=float).squeeze()
        except (TypeError, ValueError, OverflowError):
            raise AssertionError(f"{name} must be a number or an array of numbers.") from None
        if not np.isfinite(value).all():
            raise AssertionError(f"{name} holds NaN or infinity. Look for a log of 0 or of a negative number.")
        return value[()]

    def _acceptable(self, procedure: Procedure) -> Iterator[dict[str, Any]]:
        """The procedure's results from the student's earlier answers first, then from the right ones."""
        for inputs in itertools.product(*map(self._readings, inspect.signature(procedure).parameters)):
            try:
                with np.errstate(all="ignore"):
                    results = procedure(*inputs)
            except Exception:  # an earlier answer so far off that nothing follows from it
                continue
            if all(np.isfinite(value).all() for value in results.values()):
                yield results

    def _readings(self, name: str) -> list[Any]:
        if name in self._given:
            return [self._given[name]]
        try:
            return [self._answer(name), self._right[name]]
        except AssertionError:
            return [self._right[name]]


def _fault(answers: dict[str, Any], right: dict[str, Any], tolerance: float) -> str:
    """What is wrong with the first wrong answer, or nothing."""
    for name, answer in answers.items():
        wanted = np.array(right[name], dtype=float).squeeze()
        if answer.shape != wanted.shape:
            return f"{name} should hold {wanted.size} number(s) in one row, and holds {answer.size}."
        # An entry that happens to lie near zero is judged on the scale of its array.
        wrong = np.abs(answer - wanted) > tolerance * np.maximum(np.abs(wanted), np.abs(wanted).max() / 10)
        if wrong.any():
            at = int(wrong.argmax())
            where = f"{name}[{at}]" if wanted.ndim else name
            return f"{where} is {answer.flat[at]:.6g}, where the procedure gives {wanted.flat[at]:.6g}."
    return ""


def _text(value: Any) -> str:
    if value.ndim == 0:
        return f"{value:.4g}"
    entries = [f"{entry:.4g}" for entry in value.flat]
    if len(entries) <= 9:
        return f"[{', '.join(entries)}]"
    return f"[{entries[0]}, {entries[1]}, ..., {entries[-1]}] ({len(entries)} numbers)"
