"""The page of layouts says what the readers do."""

import ast
import re
from pathlib import Path

import pytest

import weibull_lab as wl

PAGE = (Path(__file__).parents[2] / "docs" / "file-layouts.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```text\n([^`]*)```\n\n(?:With `(\w+)=(.*)`, r|R)eads as `(.*)`", PAGE)


def test_every_example_states_its_result():
    assert len(EXAMPLES) == PAGE.count("```text") > 0


@pytest.mark.parametrize(("text", "option", "value", "result"), EXAMPLES)
def test_example(text, option, value, result):
    options = {option: ast.literal_eval(value)} if option else {}
    assert repr(wl.parse_life_data(text, **options)) == f"LifeData: {result}"
    if options:
        with pytest.raises(wl.DataError, match=f"{option}="):
            wl.parse_life_data(text)


@pytest.mark.parametrize(("state", "failures"), [("Failed", 1), ("Suspended", 0)])
def test_listed_states(state, failures):
    for word in re.search(rf"\| {state} \| (.*) \|", PAGE)[1].split(", "):
        assert wl.parse_life_data(f"time,state\n5,{word}").n_failures == failures
