"""Lesson 12. All its data is invented."""

import numpy as np

from ... import LifeData, fit_mle
from .exercises import Exercise

_LEAKED = [512.5, 655, 701.5, 968, 1042.5, 1337, 1391.5, 1462, 1748.5]
_TIGHT = [320, 1180, 1800, 1800, 1800]


def _b10(data: LifeData) -> float:
    return float(fit_mle(data).model.b_life(10))


def one_more_leak() -> Exercise:
    mistakes = {
        "That is the B10 as it was. Change the status on the row with 320,0.": _b10(LifeData(_LEAKED, _TIGHT)),
        "That seal is gone from your data. Keep its row, and change its status.": _b10(LifeData(_LEAKED, _TIGHT[1:])),
        "That seal is in your data twice. Change its row; do not add one.": _b10(LifeData([320, *_LEAKED], _TIGHT)),
        "The states are the wrong way round. On this rig 0 means failed.": _b10(LifeData(_TIGHT[1:], [320, *_LEAKED])),
    }
    moral = "One digit in the file took about a fifth off the B10. Ask why each early suspension left the test."
    hint = "Read the changed text with failed=0, and fit it with wl.fit_mle."
    return Exercise(_b10(LifeData([320, *_LEAKED], _TIGHT[1:])), hint, mistakes, moral)


def ages_from_a_log() -> Exercise:
    fitted = np.array([0.0, 2100, 350, 4000, 1200, 800])
    last_seen = np.array([1450.0, 2900, 2350, 4600, 2300, 3000])
    leaked = np.array([True, True, False, False, True, False])
    ages = last_seen - fitted
    mistakes = {
        "Those are the pumps' hours. A seal's age starts when it is fitted.": _b10(
            LifeData(last_seen[leaked], last_seen[~leaked])
        ),
        "The seals that did not leak are missing. Give them as suspensions.": _b10(LifeData(ages[leaked])),
        "Every seal counts as a failure there. Split the ages with leaked and ~leaked.": _b10(LifeData(ages)),
        "Failures come first in LifeData, then suspensions.": _b10(LifeData(ages[~leaked], ages[leaked])),
    }
    hint = "Subtract to get the ages, split them into a wl.LifeData, and fit it with wl.fit_mle."
    moral = "Each seal has its own clock, and the survivors count too."
    return Exercise(_b10(LifeData(ages[leaked], ages[~leaked])), hint, mistakes, moral, (fitted, last_seen, leaked))


def silenced_counts() -> Exercise:
    times, counts = [400, 750, 1100, 1500], [1, 2, 4, 5]
    mistakes = {
        "That is the colleague's figure. How many seals does their data hold?": _b10(LifeData(times, [1600])),
        "The survivors need their count too.": _b10(LifeData(times, [1600], failure_counts=counts)),
    }
    right = _b10(LifeData(times, [1600], failure_counts=counts, suspension_counts=[188]))
    moral = "A refusal is a question. Answer it from what you know, then check the number of units."
    return Exercise(right, 'Give the column "Stk" its role, and fit with wl.fit_mle.', mistakes, moral)
