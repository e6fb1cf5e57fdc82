"""The reader's options and answers in words."""

import re
from collections.abc import Mapping
from typing import Any

from ..files.reader.advice import Answer
from ..files.reader.options import ROLES, as_list

OPTION_WORDS = {
    "failed": "{} means failed",
    "running": "units marked {} are still in service",
    "labels": "only a label: {}",
    "sheet": "read {}",
    "unit": "the unit is {}",
    "as_of": "exported on {}",
    "last_line": "the units end on line {}",
}
OPTION_NAMES = {
    "columns": "the menus over the columns",
    "failed": "the list of failed states",
    "running": "the list of states in service",
    "decimal": "a decimal mark",
    "sheet": "the choice of sheet",
    "as_of": "the date of the export",
    "dating": "the dating of returns",
    "last_line": "the last line that was given",
}
OPTION = re.compile(rf"(?<![\w'])({'|'.join(OPTION_NAMES)})=('[^']*'|\{{[^}}]*\}}|\d+)?")


def without_options(text: str) -> str:
    """A message of the reader, with words in place of the options and roles that it spells out."""
    worded = OPTION.sub(lambda option: OPTION_NAMES[option[1]], text)
    worded = worded.replace(", ".join(ROLES), f"in {OPTION_NAMES['columns']}")
    return worded[:1].upper() + worded[1:]


def in_words(answer: Answer, given: Mapping[str, Any]) -> str:
    """What an answer adds to the options that were `given`."""
    words = []
    for name, value in answer.items():
        if name == "columns":
            new = {role: keys for role, keys in value.items() if (role, keys) not in given.get(name, {}).items()}
            words += [_role_in_words(role, keys) for role, keys in new.items()]
        elif value != given.get(name):
            words.append(_option_in_words(name, value))
    return "; ".join(words)


def _role_in_words(role: str, keys: Any) -> str:
    if keys is None:
        return f"no column for “{ROLES[role]}”"
    return f"“{ROLES[role]}” is in {_quoted(keys, 'column ')}{', as groups' if len(as_list(keys)) > 1 else ''}"


def _option_in_words(name: str, value: Any) -> str:
    if name == "day_first":
        return "the day comes first" if value else "the month comes first"
    if name == "decimal":
        return "a comma marks decimals" if value == "," else "a point marks decimals"
    if name == "dating":
        return "returns came at their period's end" if value == "end" else "returns came within their period"
    if name == "failed" and value == "positive":
        return "a negative time is a suspension"
    return OPTION_WORDS[name].format(_quoted(value, "column " if name == "labels" else ""))


def _quoted(values: Any, before_a_number: str = "") -> str:
    texts = [repr(each) if isinstance(each, str) else f"{before_a_number}{each}" for each in as_list(values)]
    return ", ".join(texts).replace("''", "a blank") or "none"
