"""What the package tells its user: errors and notes. Each has a cause and, apart from it, advice on what to do."""

import textwrap
from collections.abc import Iterable
from enum import Enum, auto
from typing import Self


class Kind(Enum):
    """What a note is about, for code that must tell notes apart."""

    OTHER = auto()
    SHARED_FAILURES = auto()  # this mode's data cannot be fitted without the other modes
    HELD_SHAPE = auto()
    LAYOUT = auto()  # titles, totals and sheets that a reader passed over
    ON_TRUST = auto()  # what a fit takes on trust, and its bounds and forecasts must repeat


class Note(str):
    """A caution that comes with a result. It is ordinary text: the cause, then the advice."""

    cause: str
    advice: str
    kind: Kind

    def __new__(cls, cause: str, advice: str = "", kind: Kind = Kind.OTHER) -> Self:
        note = super().__new__(cls, f"{cause} {advice}".strip())
        note.cause = cause
        note.advice = advice
        note.kind = kind
        return note


def note_lines(notes: Iterable[str]) -> list[str]:
    return [textwrap.fill(f"Note: {note}", 80, subsequent_indent="      ") for note in notes]


class Refusal(ValueError):
    def __init__(self, cause: str = "", advice: str = "") -> None:
        super().__init__(f"{cause} {advice}".strip())
        self.cause = cause
        self.advice = advice


class DataError(Refusal):
    """The data cannot be read, or cannot be life data. `cause` says why, and `advice` what to do, if anything.

    >>> import weibull_lab as wl
    >>> try:
    ...     wl.LifeData([120, float("nan")])
    ... except wl.DataError as error:
    ...     print(error)
    Failure 2 is NaN, but a time must be a finite number.
    """


class FitError(Refusal):
    """The method cannot give an answer for this data with these options. It has a `cause` and `advice`.

    >>> import weibull_lab as wl
    >>> try:
    ...     wl.fit_regression(wl.LifeData([120]))
    ... except wl.FitError as error:
    ...     print(error.advice)
    Hold the shape, as in shape=2.
    """
