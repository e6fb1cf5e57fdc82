"""Sentences that a student wrote where no answer was expected: in comments, in strings, or inside a question."""

import ast
import difflib
import re
import warnings


def added_to(original: str, edited: str) -> str:
    """The words that were typed into a text."""
    old, new = original.split(), edited.split()
    changes = difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    return "\n\n".join(" ".join(new[start:end]) for kind, _, _, start, end in changes if kind in ("insert", "replace"))


def prose_in_code(code: str, given: str) -> str:
    """Comments and strings, or every line if this is no Python at all. What the set itself has is left out."""
    known = {line.strip() for line in given.splitlines()}
    lines = [line.strip() for line in code.splitlines() if line.strip() not in known]
    tree = _parsed(code)
    if tree is None:
        return "\n".join(line.lstrip("# ") for line in lines if _is_prose(line))
    comments = [found[1] for line in lines if (found := re.search(r"(?:^|\s)#+\s*(.*)", line))]
    strings = [text for text in _strings(tree) if text not in given and word_count(text) > 5]
    return "\n".join([*filter(_is_prose, comments), *strings])


def word_count(text: str) -> int:
    unspaced = re.findall("[\u3040-\u9fff]", text)  # Chinese and Japanese
    words = [word for word in text.split() if re.search(r"[^\W\d_]{2}", word)]
    return len(words) + len(unspaced) // 2


def _is_prose(line: str) -> bool:
    """Code that was commented out is not."""
    is_statement = re.match(r"[\w.\[\], ]+ ?[=(]|(raise|import|for) ", line) and _parsed(line) is not None
    return bool(line.strip("# ")) and not is_statement


def _strings(tree: ast.AST) -> list[str]:
    if isinstance(tree, ast.JoinedStr):
        return [ast.unparse(tree)[1:].strip("'\"")]
    if isinstance(tree, ast.Constant) and isinstance(tree.value, str):
        return [tree.value.strip()]
    return [text for child in ast.iter_child_nodes(tree) for text in _strings(child)]


def _parsed(code: str) -> ast.AST | None:
    try:
        with warnings.catch_warnings(action="ignore"):  # of a student's "\beta"
            return ast.parse(re.sub(r"(?m)^[%!].*", "", code))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
