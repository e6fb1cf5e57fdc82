"""Questions and exercises. Each is written once, in bank/, and serves JupyterLab, the HTML edition and print."""

from typing import Any

from .cards import Cards
from .catalogue import look_up
from .verdict import Feedback


def ask(name: str, *more: str) -> Cards:
    """Questions to answer by clicking. End a cell with this to show them.

    >>> from weibull_lab.lessons import ask
    >>> ask("meaning_of_p")
    Four reports quote the paper's p = 0.81. Only one of them is right. Which?
      a. There is an 81% chance that the Weibull model is true.
      ...
    """
    return Cards([look_up(each) for each in (name, *more)], is_prediction=False)


def predict(name: str) -> Cards:
    """A prediction to commit to. Doing so unfolds the lesson's `<details class="after-NAME">`.

    >>> from weibull_lab.lessons import predict
    >>> predict("first_failure_height")
    Many labs each test 23 bearings...
    """
    return Cards([look_up(name)], is_prediction=True)


def check_answer(name: str, answer: Any) -> Feedback:
    """Say whether an answer is right, with a hint if it is not. A wrong or missing answer never raises.

    >>> from weibull_lab.lessons import check_answer
    >>> check_answer("three_rigs", ...)
    Not answered. Replace the ... with your answer, and run this cell again.
    >>> check_answer("three_rigs", 2220).correct
    True
    """
    return Feedback(name, *look_up(name).exercise().judge(answer))
