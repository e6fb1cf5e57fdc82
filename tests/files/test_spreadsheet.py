"""The one guard for text in the CSV files that the kit writes."""

import pytest

from weibull_lab.files.spreadsheet import guarded, unguarded
from weibull_lab.grading.course.sheets import read_sheet, sheet_text

FORMULAS = ["=1+1", "+1", "-1+1", "- a list", "@SUM(A1)", "  =1", "\n=1", "\tx", "\rx", "-1e3"]
HARMLESS = ["", "text", "a=b", "5", "-5", "-0,5", "-1,234.5", "'quoted'", "it's"]
# as the release's sheet_text wrote it
RELEASED_MARKS = "id,answer,points\r\ns1,'=1+1,-0.5\r\ns2,'- a list,3\r\ns3,'\tindented,\r\ns4,'tis so,7\r\n"


@pytest.mark.parametrize("text", FORMULAS)
def test_what_starts_like_a_formula_gets_an_apostrophe_and_loses_it_again(text):
    assert guarded(text) == f"'{text}"
    assert unguarded(f"'{text}") == unguarded(text) == text


@pytest.mark.parametrize("text", HARMLESS)
def test_numbers_and_plain_text_stay_as_they_are(text):
    assert guarded(text) == unguarded(text) == text


def test_marks_that_a_release_wrote_read_back_the_same(tmp_path):
    path = tmp_path / "marks.csv"
    path.write_bytes(RELEASED_MARKS.encode())
    sheet = read_sheet(path, lambda row: "id" in row, "an id")
    assert {number: (row["answer"], row["points"]) for number, row in sheet.rows.items()} == {
        2: ("=1+1", "-0.5"),
        3: ("- a list", "3"),
        4: ("indented", ""),
        5: ("'tis so", "7"),
    }
    assert sheet_text(sheet.header, sheet.rows.values()) == RELEASED_MARKS.replace("'\t", "")
