import ast
import inspect
import re
from pathlib import Path

import weibull_lab.core
from weibull_lab.core.advice import Advice
from weibull_lab.workbench.advice import FOR_CONTROLS
from weibull_lab.workbench.option_words import CONTROLS

CODE = re.compile(r"fit_mle|fit_regression|\b(method|shape|ties|samples)=|[Ll]esson \d")


def test_all_advice_on_code_has_words_for_the_controls():
    assert set(FOR_CONTROLS) == set(Advice)
    assert [words for words in FOR_CONTROLS.values() if re.search(r"[=_]", words)] == []


def test_no_note_or_refusal_of_a_fit_spells_out_code_itself():
    spelt_out = []
    for path in Path(weibull_lab.core.__file__).parent.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and ast.unparse(call.func) in ("Note", "FitError"):
                spelt_out += [ast.unparse(call)] if CODE.search(ast.unparse(call)) else []
    # only a program can pass something that is no fit
    assert [text for text in spelt_out if "needs the result of" not in text] == []


def test_every_option_of_the_reader_has_a_control():
    assert set(CONTROLS) == set(inspect.signature(weibull_lab.read_life_data).parameters) - {"source"}
