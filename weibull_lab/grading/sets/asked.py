"""Which answers a set's checks ask for, and so whether it can be marked from records alone."""

import ast
import builtins
import re
import symtable
import warnings
from collections.abc import Iterator

PREPARING = (ast.FunctionDef, ast.Import, ast.ImportFrom, ast.Assign)


def answers_asked(cells: list[tuple[str, str]]) -> dict[str, list[str]]:
    """By step, from the set's read-only code. Empty if that needs anything else of the student's, as asserts do."""
    whole = "\n".join(code for _, code in cells)
    try:
        with warnings.catch_warnings(action="ignore"):  # of a "\beta"
            asked = {step: _names_checked(code) for step, code in cells if step}
            scope = symtable.symtable(whole, "set", "exec")
    except SyntaxError:  # such as IPython's magics
        return {}
    defined = {each.get_name() for each in scope.get_symbols() if each.is_local()}
    foreign = set(_globals_used(scope)) - defined - {"student_id", *vars(builtins)}
    foreign |= set(re.findall(r"globals\(\)\[['\"](\w+)", whole)).difference(defined, *asked.values())
    is_recorded = "ProblemSet(" in whole  # other graders have a `check` too
    return asked if is_recorded and all(asked.values()) and not foreign else {}


def _names_checked(code: str) -> list[str]:
    *before, last = ast.parse(code).body or [ast.Pass()]
    match last:
        case ast.Expr(ast.Call(ast.Attribute(attr="check_each"), [ast.Dict(keys)])):
            names = keys
        case ast.Expr(ast.Call(ast.Attribute(attr="check"), arguments)):
            names = list(arguments)
        case _:
            return []
    spelt_out = [str(name.value) for name in names if isinstance(name, ast.Constant)]
    return spelt_out if len(spelt_out) == len(names) and all(isinstance(each, PREPARING) for each in before) else []


def _globals_used(scope: symtable.SymbolTable) -> Iterator[str]:
    yield from (each.get_name() for each in scope.get_symbols() if each.is_global() and each.is_referenced())
    for inner in scope.get_children():
        yield from _globals_used(inner)
