"""A user's text stays text on the pages that come from templates."""

from bs4 import BeautifulSoup

from weibull_lab.grading.reports import Score, SetReport, StudentReport, feedback_page
from weibull_lab.grading.sources import Problem
from weibull_lab.workbench import report
from weibull_lab.workbench.analysis import Choices, analyse
from weibull_lab.workbench.sources import DataSource

TYPED = '<u>"$5 or $6" & {{ more }}'


def test_the_workbench_leaves_mathjax_no_pair_of_dollar_signs():
    source = DataSource("upload", TYPED, b"95\n260\n410", {"unit": TYPED})
    page = BeautifulSoup(report.document(analyse(source, source.read(), Choices())), "html.parser")
    assert page.title.string == f"Weibull analysis: {TYPED}"
    assert page.img["alt"] == f"Weibull probability plot. {TYPED}"
    assert page.u is None
    assert all(TYPED in part.get_text() for part in (page.b, page.ul, page.table, page.pre))
    assert {text for text in page.body.strings if "$" in text} == {"$"}


def test_feedback_shows_all_that_was_typed_as_it_was_typed():
    score = Score(Problem("set/step", TYPED, 7, True), 3, remark=TYPED, answer=TYPED, comment=TYPED)
    student = StudentReport({"id": TYPED}, [SetReport("set", [score], notes=[TYPED], pictures=[TYPED])], [])
    page = BeautifulSoup(feedback_page(student), "html.parser")
    assert page.u is None
    assert page.body.get_text().count(TYPED) == 6
    assert page.img["src"].endswith(TYPED)
    assert [span.get_text() for span in page.select("span")] == ["3 of 7", "3 of 7"]  # spans in headings float
