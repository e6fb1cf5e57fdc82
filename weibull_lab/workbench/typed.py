"""From what is typed into a box to a reading option, and back. Whatever a message spells out may be typed as it is."""

import ast
import re
import warnings
from typing import Any

from ..core.errors import DataError
from ..files.reader.options import DATINGS, ROLES

OPTIONS = ("failed", "decimal", "sheet", "unit", "as_of", "day_first", "last_line", "dating")
MENUS = {"decimal": (".", ","), "day_first": (True, False), "dating": DATINGS}


def value_of(name: str, text: str) -> Any:
    """What the box of this option or role means by its text."""
    text = re.sub(rf"""^(['"]?){name}\1(\s*=|(?<=['"]):)\s*""", "", text.strip())
    if name in ROLES:
        return _columns(text)
    if name == "failed":
        return [str(state) for state in _items(text)]
    if name == "day_first":
        return text == "True"
    if name == "last_line":
        if not text.isdecimal():
            raise DataError(f"last_line= needs the number of a line, not {text!r}.")
        return int(text)
    return _unquoted(text)


def text_of(name: str, value: Any) -> str:
    """The plainest text that means this value."""
    if name == "failed":
        value = [str(state) for state in (value if isinstance(value, list | tuple) else [value])]
    plain = ", ".join(value) if name == "failed" else str(value)
    if name in MENUS or name == "last_line":
        return plain
    is_clear = plain and plain.isprintable() and not options_in(plain) and value_of(name, plain) == value
    return plain if is_clear else repr(value)


def options_in(text: str) -> dict[str, Any]:
    """The options in a text such as `failed=1` or `columns={'time': 'Hours'}`; or none, if it is other text."""
    call = _parsed(f"options({text.strip().removesuffix('.')})")
    if not isinstance(call, ast.Call) or call.args:
        return {}
    try:
        options = {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in call.keywords}
    except (ValueError, TypeError):
        return {}
    return options if all(_has_a_box(*option) for option in options.items()) else {}


def _has_a_box(name: str, value: Any) -> bool:
    if name == "columns":
        return isinstance(value, dict) and set(value) <= set(ROLES)
    if name in MENUS:
        return str(value) in map(str, MENUS[name])
    return name in OPTIONS and value is not None


def _columns(text: str) -> Any:
    if text.lower() == "none":
        return None
    # a header may hold a comma or brackets, so a list needs both
    if isinstance(literal(text), list | tuple) or re.fullmatch(r"\[.*,.*\]", text):
        return _items(text)
    return int(text) if text.isdecimal() else _unquoted(text)


def _items(text: str) -> list[Any]:
    value = literal(text)
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, str):
        return [value]
    items = [item.strip() for item in re.split("[,;]", re.sub(r"^\[(.*)\]$", r"\1", text))]
    return [_unquoted(item) for item in items if item]


def _unquoted(text: str) -> str:
    value = literal(text)
    return value if isinstance(value, str) else text


def literal(text: str) -> Any:
    """The value, if the text is a Python literal. Nothing is run."""
    try:
        return ast.literal_eval(_parsed(text) or "None")
    except (ValueError, TypeError):
        return None


def _parsed(text: str) -> ast.expr | None:
    with warnings.catch_warnings(action="ignore"):  # most texts were never meant as Python
        try:
            return ast.parse(text, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            return None
