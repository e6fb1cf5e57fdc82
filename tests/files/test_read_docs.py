"""The page of layouts says what the readers do."""

import re
from pathlib import Path

import pytest

import weibull_lab as wl
from weibull_lab.files.reader.options import ROLES
from weibull_lab.files.reader.roles.rules import RULES

PAGE = (Path(__file__).parents[2] / "docs" / "file-layouts.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"```text\n([^`]*)```\n\n(?:With `(.*)`, r|R)eads as `(.*)`", PAGE)
REFUSALS = re.findall(r"```text\n([^`]*)```\n\nStops with `(.*)`", PAGE)
ROLE_ROWS = re.findall(
    r"^\| `(\w+)` \|[^|]*\| ([^|]*) \|$", PAGE.partition("| Role | Holds |")[2].partition("\n\n")[0], re.M
)


def test_every_example_states_its_result():
    assert len(EXAMPLES) + len(REFUSALS) == PAGE.count("```text")
    assert EXAMPLES and REFUSALS


@pytest.mark.parametrize(("text", "written", "result"), EXAMPLES)
def test_example(text, written, result):
    options = eval(f"dict({written})")
    assert repr(wl.parse_life_data(text, **options)).splitlines()[0] == f"LifeData: {result}"
    if options:
        with pytest.raises(wl.DataError, match=f"{next(iter(options))}="):
            wl.parse_life_data(text)


@pytest.mark.parametrize(("text", "message"), REFUSALS)
def test_refusal(text, message):
    with pytest.raises(wl.DataError) as refusal:
        wl.parse_life_data(text)
    assert str(refusal.value) == message


def test_the_page_prints_the_readers_own_rules():
    rows = [f"| {rule.when} | `{rule.example}` |" for rule in RULES]
    assert "\n".join(["| The reader asks when | For example |", "|---|---|", *rows, ""]) + "\n" in PAGE


def test_the_page_lists_every_role():
    assert [role for role, _ in ROLE_ROWS] == list(ROLES)


@pytest.mark.parametrize(("state", "failures"), [("Failed", 1), ("Suspended", 0)])
def test_listed_states(state, failures):
    for word in re.search(rf"\| {state} \| (.*) \|", PAGE)[1].split(", "):
        assert wl.parse_life_data(f"time,state\n5,{word}").n_failures == failures
