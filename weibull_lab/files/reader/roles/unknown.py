"""The columns that are left over. To pass one over could give a wrong fit with no sign of it.

Whether a column is asked about hangs on its type alone. Its values only put the answers in order.
"""

import re

import numpy as np

from ....core.data.life_data import Array
from ....core.errors import DataError
from ..cells import flag, is_state
from ..options import OUTCOMES, STOCKS
from ..remarks import denies, sounds_unfailed, tells_of_removal, tells_of_survival
from ..table.column import Column
from ..units import unit_in
from ..words import bare_words, date_meaning, has_word, names_failure, names_reason, names_time
from .casting import Casting, Choice, quoted
from .life import interval_readings

SURE = 4
_COUNTING = ("survivors", "at_risk", "inspected", "shipped")  # headers that say no more than that they count
_MAY = {
    "state": "say which units failed",
    "count": "count the units on each row",
    "entry": "give the age from which each unit was watched",
    "time": "hold the lives",
    "suspensions": "count the units taken off test",
    "survivors": "count the units still on it",
    "at_risk": "count the units on test",
    "inspected": "count the units inspected once",
}


def _lacks(cast: Casting) -> list[str]:
    """The roles that would change the fit, and have no column."""
    roles = cast.roles
    is_a_tally = cast.has("cumulative", "survivors", *OUTCOMES)
    has_failure_dates = cast.has("removed") and date_meaning(roles["removed"].header) == "failure"
    needed = {
        "suspensions": cast.has("failures", "cumulative") and not cast.has(*STOCKS),
        "count": not is_a_tally,
        "state": not is_a_tally and not has_failure_dates,
        "entry": not cast.has("installed"),
    }
    return [role for role, is_needed in needed.items() if is_needed and role not in roles]


def _could_fill(cast: Casting, column: Column) -> list[str]:
    """With None for the first of these roles, the user has said that such columns are labels."""
    is_unknown = column.meaning is None or _belies_its_header(column)
    if not (is_unknown or _counts_something(cast, column)) or column.is_empty or column.is_dated:
        return []
    fits = {
        "suspensions": column.is_whole,
        "count": column.is_whole and not column.has_gaps and column.words != {"1"},
        "state": is_unknown and (column.is_whole or column.is_codes or not column.is_numeric),
        "entry": is_unknown and column.is_numeric and cast.time is not None and column.precedes(cast.time),
    }
    roles = [role for role in _lacks(cast) if fits[role]]
    if roles and cast.was_told(roles[0]):
        return []
    could_be_lives = column.meaning is None and column.is_numeric and not column.is_codes and 0 not in column.numbers
    if could_be_lives and not cast.was_told("upper", "installed"):
        roles.append("time")
    return [role for role in roles if not cast.was_told(role)]


def _belies_its_header(column: Column) -> bool:
    """As yes and no do under Survival."""
    return column.meaning in ("time", "count", "number", "entry") and not any(map(str.isdigit, column.text[:2000]))


def _counts_something(cast: Casting, column: Column) -> bool:
    """Whether the header speaks of counts, or of an end that another column gives, as Left at end does."""
    sounds_like_an_end = column.meaning in ("lower", "upper", "time") and not names_time(column.header)
    counts_units = (column.meaning in ("number", "count") and not cast.was_told("count")) or (
        column.meaning in _COUNTING and not cast.has("state")
    )
    return counts_units or (sounds_like_an_end and cast.has("upper"))


def _has_lives(cast: Casting) -> bool:
    """Whether each row has a life or an age. Lists of times and warranty returns leave no role open."""
    return bool(cast.time or cast.has("installed")) and not cast.has("shipped")


def ask_about_unknown_columns(cast: Casting) -> DataError | None:
    found = {column: roles for column in cast.free if _has_lives(cast) and (roles := _could_fill(cast, column))}
    if not found:
        return None
    ranked = sorted(
        ((column, role) for column in found for role in found[column]), key=lambda each: -_likelihood(cast, *each)
    )
    first, best = ranked[0][0], _likelihood(cast, *ranked[0])
    roles = [role for column, role in ranked if column is first]
    if first.is_numeric and not first.is_levels and not first.is_codes:  # too many different numbers to be codes
        roles = [role for role in roles if role != "state"] or roles
    own = [choice for role in roles for choice in _choices(cast, first, role)]
    others = [_choices(cast, *each)[0] for each in ranked if each[0] is not first and _likelihood(cast, *each)]
    joint = _joint_readings(cast, list(found))
    choices = [*joint, *own, *others][:5]
    are_measures = sum(column.is_numeric for column in found) > 2 and best < SURE  # one of many fits a role by chance
    choices.insert(0 if (are_measures or not best) and not joint else len(choices), {"labels": list(found)})
    ways = list(dict.fromkeys(_MAY[role] for choice in own for role, column in choice.items() if column is first))
    cause = f"Column {first.key!r} may {', '.join(ways[:3])}, or be only a label."
    if rest := [column for column in found if column is not first]:
        cause += f" Nor is it clear what {quoted(rest)} holds."
    return cast.ask(cause, *choices)


def _likelihood(cast: Casting, column: Column, role: str) -> int:
    """0 if the column is more likely a label than to have this role, and SURE if its header or its words say so."""
    varies = len(column.distinct) > 1
    if role == "state" and column.is_numeric:
        return SURE * (varies and column.is_codes)
    if role == "state":
        return SURE if column.is_flags or _tells_of_states(column) else int(varies and column.repeats)
    if role == "entry":
        has_new_units = len(column.sample) > 2 and 0 in column.numbers
        return SURE if has_word(column.header, "(t|time|age)_?(0|start|in)") else 3 * has_new_units
    if role == "count":
        return 2 * (varies and _looks_like_counts(cast, column))
    if role == "suspensions":
        return 2 * (not np.array_equal(column.numbers, _failures(cast).cumsum()))
    return int(bool(cast.time and cast.time.is_levels and not column.is_levels))


def _looks_like_counts(cast: Casting, column: Column) -> bool:
    is_numbering = column.counts_up or (column.meaning == "number" and column.index == 0 and not column.repeats)
    has_empty_rows = column.meaning is None and 0 in column.numbers and not cast.is_grouped
    is_a_measure = names_time(column.header) or unit_in(column.header) or column.meaning == "count"  # Frequency
    is_small = column.numbers.min() < (100 if is_in_order(cast) else 10)
    return bool(is_small and not (is_numbering or has_empty_rows or is_a_measure))


def is_in_order(cast: Casting) -> bool:
    """Whether the times rise from row to row, as those of a tally do."""
    return cast.is_grouped or (cast.time is not None and bool((np.diff(cast.time.numbers) > 0).all()))


def _choices(cast: Casting, column: Column, role: str) -> list[Choice]:
    falls = len(column.sample) > 1 and bool((np.diff(column.numbers) <= 0).all())
    if role == "suspensions":
        return _stock_choices(cast, column, falls)
    if role == "count" and falls and not cast.has("state"):
        left: list[Choice] = [{"survivors": column}, {"count": column}]
        return left if column.meaning in _COUNTING else left[::-1]
    return [{role: column}]


def _stock_choices(cast: Casting, column: Column, falls: bool) -> list[Choice]:
    """What whole numbers beside the failures can be, the likeliest first."""
    taken_off: Choice = {"suspensions": column}
    exact: list[Choice] = [{role: column} for role in exact_stocks(cast, column)]
    if column.meaning != "survivors":
        return [*exact, *({role: column} for role in possible_stocks(cast, column)), taken_off]
    is_each_once = cast.has("failures") and not cast.is_grouped
    once: list[Choice] = [{**taken_off, "left_censored": cast.roles["failures"]}] if is_each_once else []
    likely = [*once, taken_off] if column.numbers.all() else [taken_off, *once]
    return [*exact, *likely, *[{"survivors": column}] * falls]


def _failures(cast: Casting) -> Array:
    if cast.has("failures"):
        return np.nan_to_num(cast.roles["failures"].numbers)
    return np.diff(cast.roles["cumulative"].numbers, prepend=0)


def exact_stocks(cast: Casting, column: Column) -> list[str]:
    """The roles by which each fall is a row's losses: of the row above for units at risk, and its own for survivors."""
    losses = _failures(cast) + (np.nan_to_num(cast.roles["suspensions"].numbers) if cast.has("suspensions") else 0)
    expected = {"at_risk": losses[:-1], "survivors": losses[1:]} if losses.size > 1 and losses.any() else {}
    return [role for role, falls in expected.items() if np.array_equal(-np.diff(column.numbers), falls)]


def possible_stocks(cast: Casting, column: Column, failures: Array | None = None) -> list[str]:
    stock, failures = column.numbers, _failures(cast) if failures is None else failures
    if not ((stock >= failures).all() and (stock > failures).any()):
        return []
    is_the_total = cast.has("cumulative") and len(column.sample) == 1
    return ["at_risk", "inspected"] if is_the_total or (stock[1:] <= (stock - failures)[:-1]).all() else ["inspected"]


def _joint_readings(cast: Casting, found: list[Column]) -> list[Choice]:
    """Two of the columns may be the ends of intervals, or units and how many of them had failed."""
    time = cast.guessed("time")
    numeric = [column for column in found[:10] if column.has_values and not column.is_codes]
    if time and len(numeric) > 1 and (len(time.header) == 1 or any(column.has_gaps for column in numeric)):
        return [
            choice for choice in interval_readings([*numeric, time]) if time not in (choice["lower"], choice["upper"])
        ]
    if not cast.time or cast.time.repeats or "state" not in _lacks(cast):
        return []
    tallies = [column for column in [*numeric, cast.guessed("count")] if column and column.is_whole]
    pairs = [(units, failed) for units in tallies for failed in numeric if failed.meaning is None and failed.is_whole]
    stocks = [(role, units, failed) for units, failed in pairs for role in possible_stocks(cast, units, failed.numbers)]
    return [{role: units, "failures": failed} for role, units, failed in stocks[:2]]


def ask_about_telling_labels(cast: Casting) -> DataError | None:
    if not _has_lives(cast) or "state" not in _lacks(cast) or cast.was_told("state"):
        return None
    found = [column for column in cast.free if column.meaning and column.sample and _may_be_states(cast, column)]
    if not found:
        return None
    found.sort(key=lambda column: (column.has_dates, column.has_gaps))
    choices: list[Choice] = [{"state": column} for column in found[:4]]
    return cast.ask(f"Column {quoted(found)} may say which units failed.", *choices, {"labels": found})


def ask_about_missing_survivors(cast: Casting) -> DataError | None:
    """With nothing to tell of states, every row would be one failure."""
    if not _has_lives(cast) or "state" not in _lacks(cast) or cast.was_told("state") or cast.has("upper"):
        return None
    signs = [f"The line {text[:80]!r}" for text in cast.table.asides if tells_of_survival(bare_words(text))]
    signs += [f"Column {column.key!r}" for column in cast.table.columns if _speaks_of_survivors(cast, column)]
    if (
        not signs
        or (cast.time and re.search("[+>]", cast.time.text))
        or (cast.has("removed") and not cast.roles["removed"].is_past.all())
    ):
        return None
    lead = "Add a column of states, with a row or a count for every unit. If each row is a failure,"
    return cast.ask(
        f"{signs[0]} speaks of units that have not failed, but none is marked so.", {"state": None}, lead=lead
    )


def _speaks_of_survivors(cast: Casting, column: Column) -> bool:
    """The percent failed of a whole sample ends above a half."""
    if column is cast.roles.get("removed"):
        return has_word(column.header, "last")
    is_a_share = column.meaning == "derived" and names_failure(column.header) and column.is_numeric
    return is_a_share and not cast.has("count") and (1 < np.nan_to_num(column.numbers).max() < 50)


def _tells_of_states(column: Column) -> bool:
    """Batch C is not censored, and operator F has not failed."""
    is_lettered = column.words <= {"f", "s", "c"} and len(column.distinct) > 1
    return is_lettered or any(sounds_unfailed(word) or (is_state(word) and len(word) > 1) for word in column.words)


def _may_be_states(cast: Casting, column: Column) -> bool:
    if column.has_dates:  # a unit without a date of failure has not failed
        return date_meaning(column.header) in ("failure", "removed") and not column.is_past.all()
    if column.meaning == "event" or _tells_of_states(column):
        return True
    if column.meaning not in ("mode", "remark"):  # only a unit that came back has the number of a claim
        return column.meaning == "identity" and column.has_gaps and column.index > 0
    if _marks_the_end(cast, column):
        return True
    if column.meaning == "remark":  # the same few remarks on every row are a verdict
        is_a_verdict = not column.has_gaps and column.repeats and 1 < len(column.words) < 4
        return is_a_verdict or any(map(denies, column.words))
    says_why_removed = names_reason(column.header) or (cast.has("removed") and not has_word(column.header, r"fail\w*"))
    has_no_mode = column.has_gaps or "0" in column.words or any(map(tells_of_removal, column.words))
    return says_why_removed or has_no_mode or column.has_states


def _marks_the_end(cast: Casting, column: Column) -> bool:
    """In any language, a word that stands only beside the longest time, and often, may mark the end of the test."""
    if not cast.time or not (last := cast.word_at_the_end(column)):
        return False
    return len(column.words) > 1 and np.ptp(cast.time.numbers[column.each(flag) == last]) == 0
