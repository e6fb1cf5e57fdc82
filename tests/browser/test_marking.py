"""The marking page and the feedback, as an instructor and a student meet them."""

import json
import random
import re
import shutil
import zipfile

import pytest
from axe_playwright_python.sync_playwright import Axe
from hypothesis import HealthCheck, settings
from hypothesis.stateful import run_state_machine_as_test
from playwright.sync_api import expect

from weibull_lab.cli import main
from weibull_lab.grading import batch
from weibull_lab.grading.scoring.results import Result

from ..grading import classroom, desk
from ..grading.desk import SET
from ..grading.markers import Markers, course_for_markers
from ..grading.platforms.canvas import Canvas

pytestmark = pytest.mark.browser

SCRIPT = "</textarea></pre><script>window.ran = 1</script><img src=x onerror='window.ran = 1'>"
ESSAY = (
    f"The **shape** is $\\beta = 1.5$, at $5 or $6 a post. {SCRIPT}\n\n"
    "[a link](javascript:window.ran=1) ![a picture](x.png) \\(x\\) \\begin{align}x\\end{align} "
    "$\\text{<script>window.ran = 1</script>}$ $\\href{javascript:window.ran=1}{y}$"
)
PEOPLE = [
    {"id": "s1", "first": SCRIPT, "last": "One", "email": "one@example.edu"},
    {"id": "s2", "first": "Student", "last": "Two", "email": "two@example.edu"},
    {"id": "s3", "first": "Student", "last": "Three", "email": "three@example.edu"},
]


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    course, canvas = tmp_path_factory.mktemp("graded") / "course", Canvas(PEOPLE)
    canvas.add_assignment("Threshold", 20)
    assert desk.assign(course, canvas.roster(), "--sets", SET, "--seed", "course") == 0
    first = classroom.hand_in(course, SET, "s1", judgement=ESSAY)
    first["cells"].append({"cell_type": "code", "source": f"markup = {SCRIPT!r}"})
    second = classroom.hand_in(course, SET, "s2", judgement="The second essay.")
    classroom.cell(second, "search-work")["source"] += "\nr_squared = 100 * r_squared"
    classroom.cell(second, "shake-work")["source"] = f"raise ValueError({SCRIPT!r})"
    canvas.hand_in("Threshold", "s1", "x.ipynb", json.dumps(first).encode())
    canvas.hand_in("Threshold", "s2", "<img src=x>.ipynb", json.dumps(second).encode(), late=True)
    desk.put(course, "week.zip", canvas.download("Threshold"))
    desk.grade(course)
    return course, canvas


@pytest.fixture
def course(graded, tmp_path):
    return shutil.copytree(graded[0], tmp_path / "my course")


@pytest.fixture
def marking(page, course):
    """Whatever the test does on the page must raise no error and fetch nothing."""
    refused = []
    page.on("console", lambda message: message.type == "error" and refused.append(message.text))
    page.goto((course / "marking" / f"{SET}.html").as_uri())
    yield page
    assert (page.outside, page.errors, refused) == ([], [], [])


def reload(page):
    """The drafts are stored and read just after the event, and a test is quicker than any marker."""
    page.evaluate("storing")
    page.reload()
    page.evaluate("storing")


def type_in(page, *entries):
    for entry in entries:
        page.keyboard.type(entry)
        page.keyboard.press("Enter")


def save(page, course):
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    path = course / "marking" / download.value.suggested_filename
    download.value.save_as(path)
    return path


def save_and_grade(page, course):
    save(page, course)
    return desk.grade(course)


def card(page, student):
    return page.locator(f"article[data-id={student}]")


def boxes(page, student):
    return [box.input_value() for box in card(page, student).locator(".parts input, .comment textarea").all()]


def uploaded(course):
    canvas = Canvas(PEOPLE)
    canvas.add_assignment("Threshold", 20)
    canvas.import_grades(desk.uploads(course)[0])
    assert canvas.ignored == []
    return canvas.grades["Threshold"]


def test_two_essays_marked_by_keyboard_outlive_a_reload_and_reach_the_upload(marking, course):
    assert uploaded(course) == {}
    type_in(marking, "", "3", "1,5", "2", "Well argued.", "2", "1")
    reload(marking)
    assert (boxes(marking, "s1"), boxes(marking, "s2")) == (["3", "1,5", "2", "Well argued."], ["2", "1", "", ""])
    assert marking.inner_text("#progress") == "2 students to do · 2 not saved"
    type_in(marking, "", "", "", "0", "No limits.")
    assert marking.inner_text("#progress") == "1 student to do · 2 not saved"
    type_in(marking, "0", "0", "0", "")
    assert marking.evaluate("document.activeElement.id") == "save"

    save_and_grade(marking, course)
    # The second lost half of one answer in a step of 3 points and two answers, and the last step.
    assert uploaded(course) == {"s1": 13 + 6.5, "s2": 13 - 0.75 - 2 + 3, "s3": 0}
    assert "The plot: 2 of 3." in desk.feedback(course, "s2") and "No limits." in desk.feedback(course, "s2")
    reload(marking)
    assert marking.inner_text("#progress") == "Nothing left to do"
    assert boxes(marking, "s2") == ["2", "1", "0", "No limits."]

    desk.enter(course, "s2", desk.JUDGEMENT, 4, "From the sheet.")
    desk.grade(course)
    reload(marking)
    assert (boxes(marking, "s2")[-1], card(marking, "s2").locator("output").inner_text()) == ("From the sheet.", "4")


def test_points_out_of_range_hold_the_marker(marking):
    type_in(marking, "", "3", "2", "5")
    assert marking.locator(":focus").get_attribute("aria-invalid") == "true"


@pytest.mark.parametrize(("typed", "was_counted"), [("", True), ("5", True), ("", False)])
def test_an_unfinished_mark_is_saved_with_its_comment_and_holds_the_work_open(
    marking, course, capsys, typed, was_counted
):
    type_in(marking, "", "3", "2", "2", "First thoughts.")
    if was_counted:
        save_and_grade(marking, course)
        reload(marking)
    last_box = card(marking, "s1").locator(".parts input").last
    last_box.fill(typed)
    card(marking, "s1").locator("textarea").fill("Second thoughts.")
    save(marking, course)
    assert marking.inner_text("#progress").startswith("3 students to do · saved")
    desk.grade(course, status=1)
    assert "3 students to do" in capsys.readouterr().out and uploaded(course) == {}
    marking.evaluate("storing.then(() => localStorage.clear())")  # as in a colleague's browser
    reload(marking)
    assert boxes(marking, "s1") == ["3", "2", typed, "Second thoughts."]
    assert marking.inner_text("#progress") == "3 students to do"
    last_box.fill("1")
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 19} and "Second thoughts." in desk.feedback(course, "s1")


def test_a_second_mark_is_shown_beside_a_whole_or_a_half_typed_one(marking, course):
    type_in(marking, "", "3", "2", "2", "", "1")
    desk.enter(course, "s1", desk.JUDGEMENT, 4)
    desk.enter(course, "s2", desk.JUDGEMENT, 5)
    save_and_grade(marking, course)
    assert uploaded(course) == {}
    reload(marking)
    assert re.search("marked twice.*Keep 4.*Keep 7", card(marking, "s1").inner_text(), re.DOTALL)
    card(marking, "s1").get_by_text("Keep 4").click()
    card(marking, "s2").get_by_text("Keep 5").click()
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 13 + 4, "s2": 10.25 + 5}
    assert "The plot:" not in desk.feedback(course, "s1")


def empty_boxes(page, student):
    for box in card(page, student).locator(".parts input").all():
        box.fill("")


@pytest.mark.parametrize("was_counted", [False, True])
def test_emptied_boxes_take_back_a_mark_that_was_saved(marking, course, was_counted):
    type_in(marking, "", "1", "0", "0")
    card(marking, "s3").get_by_text("Give 0").click()
    save(marking, course)
    if was_counted:
        desk.grade(course)
        assert uploaded(course) == {"s1": 14, "s3": 0}
    reload(marking)
    empty_boxes(marking, "s1")
    empty_boxes(marking, "s3")
    assert marking.inner_text("#progress") == "3 students to do · 2 not saved"
    save_and_grade(marking, course)
    assert uploaded(course) == {}


@pytest.mark.parametrize("was_saved", [False, True])
def test_a_slip_on_the_page_does_not_take_back_a_total_from_the_sheet(marking, course, was_saved):
    desk.enter(course, "s2", desk.JUDGEMENT, 4)
    desk.grade(course)
    reload(marking)
    type_in(marking, "", "3", "2", "2")
    for box in card(marking, "s2").locator(".parts input").all():
        box.fill("1")
    if was_saved:
        save(marking, course)
    empty_boxes(marking, "s2")
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 20, "s2": 10.25 + 4}


@pytest.mark.parametrize(
    ("choice", "grades"),
    [("", {"s3": 0}), ("Keep 2", {"s1": 15, "s3": 0}), ("Keep 7", {"s1": 20, "s3": 0})],
)
def test_an_unsaved_mark_is_shown_beside_one_that_was_counted_meanwhile(marking, course, choice, grades):
    type_in(marking, "", "3", "2", "2", "Well argued.")
    desk.enter(course, "s1", desk.JUDGEMENT, 2)
    desk.grade(course)
    reload(marking)
    first = card(marking, "s1")
    assert boxes(marking, "s1") == ["3", "2", "2", "Well argued."]
    assert "marked twice" in first.inner_text() and first.locator(".state").inner_text() == "to do"
    if choice:
        first.get_by_text(choice).click()
    card(marking, "s3").get_by_text("Give 0").click()
    assert ("was marked 2 and 7 (“Well argued.”)" in save_and_grade(marking, course)["s1"]["notes"]) == (not choice)
    assert uploaded(course) == grades
    reload(marking)
    assert ("marked twice" in first.inner_text()) == (not choice)


def test_an_entry_that_was_typed_and_deleted_disputes_nothing(marking, course):
    type_in(marking, "", "3", "2", "2")
    for typed in "5", "":
        card(marking, "s1").get_by_label("Penalty").fill(typed)
        card(marking, "s3").get_by_label("Excused").set_checked(bool(typed))
    desk.enter(course, "s1", f"{SET}/penalty", 3)
    desk.enter(course, "s3", f"{SET}/excused", "yes")
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 17, "s3": "EX"}


def test_an_entry_that_is_deleted_in_one_tab_is_gone_from_the_other(marking, course):
    other = marking.context.new_page()
    other.goto(marking.url)
    for typed, progress in ("1", "2 students to do · 2 not saved"), ("", "3 students to do"):
        card(other, "s1").get_by_label("Penalty").fill(typed)
        card(other, "s3").get_by_label("Excused").set_checked(bool(typed))
        expect(marking.locator("#progress")).to_have_text(progress)
    assert card(marking, "s1").get_by_label("Penalty").input_value() == ""
    type_in(marking, "", "3", "2", "2")
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 20}

    reload(other)
    card(other, "s3").get_by_label("Excused").check()
    expect(card(marking, "s3").get_by_label("Excused")).to_be_checked()
    assert boxes(marking, "s1") == ["3", "2", "2", ""]


@pytest.mark.parametrize(("typed", "total"), [("2", 18), ("", 20)])
def test_typing_under_a_warning_brings_nothing_back_and_settles_nothing(marking, course, typed, total):
    type_in(marking, "", "3", "2", "2")
    first = card(marking, "s1")
    penalty = first.get_by_label("Penalty")
    penalty.fill("3")
    desk.enter(course, "s1", f"{SET}/penalty", 1)
    desk.grade(course)
    reload(marking)
    penalty.fill("")
    penalty.press_sequentially(typed)
    assert (penalty.input_value(), first.locator(".state").inner_text()) == (typed, "to do")
    first.get_by_text(f"Keep {typed or 'it empty'}").click()
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": total}


@pytest.mark.parametrize("is_reloaded", [False, True])
def test_what_was_taken_back_does_not_show_again_and_the_next_save_leaves_it_so(marking, course, is_reloaded):
    def shown():
        return boxes(marking, "s1"), penalty.input_value(), excuse.is_checked()

    penalty, excuse = card(marking, "s1").get_by_label("Penalty"), card(marking, "s3").get_by_label("Excused")
    type_in(marking, "", "3", "2", "2")
    penalty.fill("2")
    excuse.check()
    save_and_grade(marking, course)
    if is_reloaded:
        reload(marking)
    empty_boxes(marking, "s1")
    penalty.fill("")
    excuse.uncheck()
    for step in (lambda: None), (lambda: save(marking, course)), (lambda: desk.grade(course)):
        step()
        reload(marking)
        assert shown() == ([""] * 4, "", False)
    type_in(marking, "", "1", "1", "1")
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 16}


def test_a_counted_entry_is_withdrawn_on_a_page_that_was_not_reloaded(marking, course):
    type_in(marking, "", "3", "2", "2")
    for typed, total in ("5", 15), ("", 20):
        card(marking, "s1").get_by_label("Penalty").fill(typed)
        save_and_grade(marking, course)
        assert uploaded(course) == {"s1": total}


def test_withdrawing_a_counted_mark_brings_back_the_changed_one_still_open(marking, course):
    desk.enter(course, "s1", desk.JUDGEMENT, 5)
    desk.grade(course)
    desk.put(course, "s1/mended.ipynb", desk.work(course, "s1", "A new essay."))
    before = desk.grade(course)
    reload(marking)
    type_in(marking, "", "1", "1", "1")
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 16}
    empty_boxes(marking, "s1")
    assert save_and_grade(marking, course) == before
    assert uploaded(course) == {}


def test_each_of_two_comments_is_offered_on_the_page(marking, course):
    type_in(marking, "", "3", "1", "1", f"Mine. {SCRIPT}")
    desk.enter(course, "s1", desk.JUDGEMENT, 5, "Theirs.")
    save_and_grade(marking, course)
    assert "Instructor:" not in desk.feedback(course, "s1")
    reload(marking)
    card(marking, "s1").get_by_text("Keep 5").last.click()
    assert boxes(marking, "s1")[-1] == f"Mine. {SCRIPT}"
    save_and_grade(marking, course)
    assert "Mine." in desk.feedback(course, "s1") and "Theirs." not in desk.feedback(course, "s1")
    reload(marking)
    assert "marked twice" not in card(marking, "s1").inner_text()


@pytest.mark.parametrize(("choice", "grades"), [("Keep 3", {"s1": 16}), ("Take it back", {})])
def test_an_unsaved_mark_is_questioned_beside_a_new_essay(marking, course, choice, grades):
    type_in(marking, "", "1", "1", "1", "Too thin.")
    desk.put(course, "s1/mended.ipynb", desk.work(course, "s1", "A new essay."))
    desk.grade(course)
    reload(marking)
    first = card(marking, "s1")
    assert "has changed since" in first.inner_text()
    first.get_by_text(choice).click()
    assert "has changed since" not in first.inner_text()
    card(marking, "s2").get_by_label("Penalty").fill("1")  # so that there is something to save
    assert "changed after it was marked" not in save_and_grade(marking, course)["s1"]["notes"]
    assert uploaded(course) == grades


def test_an_excuse_that_was_refused_meanwhile_is_work_to_do(marking, course):
    card(marking, "s3").get_by_label("Excused").check()
    desk.enter(course, "s3", f"{SET}/excused", "no")
    desk.grade(course)
    reload(marking)
    assert card(marking, "s3").locator(".state").inner_text() == "to do"


def test_a_new_comment_does_not_confirm_points_for_another_plot(marking, course):
    type_in(marking, "", "0", "2", "2", "No plot.")
    desk.put(course, "s1/mended.ipynb", desk.work(course, "s1", ESSAY))
    save_and_grade(marking, course)
    reload(marking)
    card(marking, "s1").locator("textarea").fill("A clear plot.")
    save_and_grade(marking, course)
    assert uploaded(course) == {}
    card(marking, "s1").locator(".parts input").first.fill("3")
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 20} and "A clear plot." in desk.feedback(course, "s1")


@pytest.mark.parametrize("typed_in", ["the sheet", "the page"])
def test_an_invalid_penalty_and_an_undecided_missing_student_are_left_to_do(marking, course, typed_in):
    penalty = card(marking, "s1").get_by_label("Penalty")
    type_in(marking, "", "3", "2", "2", "", "1", "1", "1")
    if typed_in == "the page":
        penalty.fill("late")
    else:
        desk.enter(course, "s1", f"{SET}/penalty", "late")
    save(marking, course)
    desk.grade(course, status=1)
    reload(marking)
    assert (marking.inner_text("#progress"), penalty.input_value()) == ("2 students to do", "late")
    card(marking, "s1").get_by_text("Take it back").click()
    assert marking.inner_text("#progress") == "1 student to do · 1 not saved"
    card(marking, "s3").get_by_text("Give 0").click()
    assert marking.inner_text("#progress") == "Nothing left to do · 2 not saved"
    save_and_grade(marking, course)
    assert len(uploaded(course)) == 3


def stored_for_another_page(page, folder):
    (folder / "other.html").write_text("<title>Another local page</title>")
    page.evaluate("storing")
    page.goto((folder / "other.html").as_uri())
    return page.evaluate("({...localStorage, ...sessionStorage})")


def test_another_local_page_finds_no_id_or_comment(marking, tmp_path):
    type_in(marking, "", "3", "2", "2", "Well argued.")
    [(name, sealed)] = stored_for_another_page(marking, tmp_path).items()
    seen = name + sealed + marking.evaluate("text => atob(text)", sealed)
    assert [text for text in ('"s1"', "Well argued", SET) if text in seen] == []


def test_what_an_earlier_releases_page_left_in_the_browser_is_saved_and_removed(marking, course, tmp_path):
    edit = {"id": "s3", "problem": f"{SET}/excused", "column": "points", "value": "yes", "parts": []}
    edit |= {"answer": "", "version": "", "marker": "123", "since": 0, "time": 1}
    store = """edit => localStorage.setItem(
        JSON.stringify(["weibull-lab", course, edit.id, edit.problem, edit.column]), JSON.stringify(edit))"""
    marking.evaluate(store, edit)
    reload(marking)
    with marking.expect_download() as download:
        marking.click("#former")
    download.value.save_as(course / "marking" / "former.json")
    desk.grade(course)
    assert uploaded(course) == {"s3": "EX"} and stored_for_another_page(marking, tmp_path) == {}


def test_the_page_and_the_command_agree_on_what_is_left_whatever_is_done(page, tmp_path, monkeypatch):
    monkeypatch.setattr(batch, "result_of", lambda *arguments: Result())

    class WithBrowser(Markers):
        template = course_for_markers(tmp_path / "course")

        def check_page(self, left):
            page.goto((self.course / "marking" / f"{SET}.html").as_uri())
            assert (page.inner_text("#progress"), page.errors) == (left, [])

    limits = settings(max_examples=10, stateful_step_count=15, deadline=None, suppress_health_check=list(HealthCheck))
    run_state_machine_as_test(WithBrowser, settings=settings(limits, derandomize=True))


def test_the_page_foretells_what_the_command_will_find_left(marking, course, capsys):
    """Beside what is typed and clicked at random, a colleague marks in the sheet and a student hands in again."""
    chance, foretold = random.Random(1), set()
    for turn in range(30):
        if chance.random() < 0.5:
            problem = chance.choice(["judgement", "penalty", "fit"])
            desk.enter(course, chance.choice(["s1", "s2", "s3"]), f"{SET}/{problem}", chance.choice("12-"))
        if chance.random() < 0.2:
            desk.put(course, "s1/again.ipynb", desk.work(course, "s1", f"Essay {turn}."))
        main(["grade", str(course)])
        reload(marking)
        for student in chance.choices(["s1", "s2", "s3"], k=3):
            own, typed = card(marking, student), chance.choice(["1", "1", "2", ""])
            if own.locator("button").count() and chance.random() < 0.7:
                chance.choice(own.locator("button").all()).click()
            elif chance.random() < 0.3:
                own.get_by_label("Penalty").fill(chance.choice([typed, typed, "late"]))
            else:
                for box in own.locator(".parts input").all():
                    box.fill(chance.choice([typed] * 8 + ["", "9"]))
        left, _, state = marking.inner_text("#progress").partition(" · ")
        if state:
            save(marking, course)
        capsys.readouterr()
        main(["grade", str(course)])
        assert f"  {left}, in " in capsys.readouterr().out
        foretold.add(left)
    assert len(foretold) >= 3


def test_work_that_is_gone_can_be_given_0_until_it_is_back(marking, course):
    desk.enter(course, "s1", desk.JUDGEMENT, 4)
    desk.grade(course)
    kept = (course / "submitted" / "week.zip").rename(course.parent / "week.zip")
    desk.grade(course)
    reload(marking)
    assert card(marking, "s1").locator(".state").inner_text() == "to do"
    card(marking, "s1").get_by_text("Give 0").click()
    assert card(marking, "s1").locator(".state").inner_text() == "done"
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 0}

    kept.rename(course / "submitted" / "week.zip")
    desk.grade(course)
    assert uploaded(course) == {"s1": 13 + 4}


@pytest.mark.parametrize(("is_kept", "total"), [(True, 11 + 5), (False, 13 + 5)])
def test_an_overrule_is_asked_for_again_after_a_resubmission(marking, course, is_kept, total):
    desk.enter(course, "s2", desk.JUDGEMENT, 5)
    desk.enter(course, "s2", f"{SET}/search", 1)
    desk.grade(course)
    desk.put(course, "s2/mended.ipynb", desk.work(course, "s2", "The second essay."))
    assert "search (Step 2: Try every threshold) earns 3, and is overruled with 1" in desk.grade(course)["s2"]["notes"]
    assert uploaded(course) == {}
    reload(marking)
    second = card(marking, "s2")
    assert second.locator(".state").inner_text() == "to do"
    second.get_by_text("Keep 5").click()
    if is_kept:
        second.get_by_text("Keep 1").click()
    else:
        second.locator(".comment textarea").press("Enter")
        marking.keyboard.press("Delete")
    assert second.locator(".state").inner_text() == "done"
    save_and_grade(marking, course)
    assert uploaded(course) == {"s2": total}


def test_a_penalty_an_excuse_a_zero_and_an_overruled_step(marking, course):
    card(marking, "s1").get_by_label("Excused").check()
    marking.click("#next")
    type_in(marking, "3", "2", "2")
    card(marking, "s2").get_by_label("Penalty").fill("10%")
    card(marking, "s2").get_by_text("Computed steps").click()
    card(marking, "s2").get_by_label("Points by hand for Step 2").fill("3")
    card(marking, "s3").get_by_text("Give 0").click()
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": "EX", "s2": 11 + 7 - 2, "s3": 0}


def test_a_file_is_chosen_and_a_changed_essay_confirmed(marking, course):
    type_in(marking, "", "3", "2", "2")
    save_and_grade(marking, course)
    emailed = classroom.hand_in(course, SET, "s1", judgement="Sent by email.")
    desk.put(course, "emailed.ipynb", json.dumps(emailed).encode())
    desk.grade(course)
    reload(marking)
    card(marking, "s1").get_by_label("emailed.ipynb").check()
    assert marking.inner_text("#progress") == "2 students to do · 1 student after the next grade · 1 not saved"
    assert save_and_grade(marking, course)["s1"]["left_to_mark"] == "1"
    reload(marking)
    card(marking, "s1").get_by_text("Keep 7").click()
    save_and_grade(marking, course)
    assert uploaded(course) == {"s1": 20}


def test_the_page_shows_the_class_and_each_students_work(marking):
    assert "Step 2: Try every threshold\t2.6 of 3\t1\t1\t0" in marking.inner_text("#steps")
    assert "100 times too large" in marking.inner_text("#mistakes")
    assert sum(map(int, marking.locator("#verdicts td.n").all_inner_texts())) == 2
    second = card(marking, "s2")
    for summary in second.locator("summary").all():
        summary.click()
    assert second.locator("img").evaluate("picture => picture.naturalWidth") > 500
    for text in "late", "no rust", "r_squared = 100 * r_squared", "required", "Your code raised ValueError":
        assert text in second.inner_text()
    _, theirs, right, _ = second.locator("tr", has_text="r_squared").locator("td").all_inner_texts()
    assert float(theirs.strip("[").split(",")[0]) == pytest.approx(100 * float(right.strip("[").split(",")[0]))


def test_the_page_is_accessible(page, course):
    page.goto((course / "marking" / f"{SET}.html").as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert [each["id"] for each in Axe().run(page).response["violations"]] == []


def test_markup_stays_text_on_every_page(marking, course):
    essay = card(marking, "s1").locator(".essay").first
    assert (essay.locator("strong").inner_text(), essay.locator("math").first.text_content()) == ("shape", "β=1.5")
    type_in(marking, "", "1", "1", "1", SCRIPT)
    save_and_grade(marking, course)
    for path in [course / "marking" / f"{SET}.html", *course.glob("feedback/**/s[12].html")]:
        marking.goto(path.as_uri())
        assert marking.evaluate("window.ran") is None
        assert marking.locator("a, [href], [onerror], img:not([src^='data:'])").count() == 0
        assert marking.locator("script").count() == (path.parent.name == "marking")
        assert SCRIPT in marking.text_content("body")
        if path.stem != "s2":
            assert "$5 or $6" in marking.inner_text("body") and "[a link](javascript:" in marking.inner_text("body")
    assert "second essay" not in desk.feedback(course, "s1") and "Two," not in desk.feedback(course, "s1")
    assert "a link" not in desk.feedback(course, "s2") and "One," not in desk.feedback(course, "s2")


def test_canvas_feedback_opens_in_jupyterlab_with_its_plot_and_its_text(lab, course):
    desk.enter(course, "s1", desk.JUDGEMENT, 5, "Costs *$5* or $6.")
    assert main(["grade", str(course)]) == 0
    with zipfile.ZipFile(course / "upload" / f"{SET}_feedback.zip") as archive:
        (lab.folder / "x.ipynb").write_bytes(archive.read(archive.namelist()[0]))
    lab.open("x.ipynb")
    shown = lab.page.locator(".jp-NotebookPanel .jp-RenderedMarkdown")
    shown.get_by_text("Threshold: 18 of 20").wait_for()
    for text in "The shape is", f"at $5 or $6 a post. {SCRIPT}", "[a link](javascript:", "Costs *$5* or $6.":
        assert text in shown.inner_text()
    assert shown.locator("img").evaluate("picture => picture.naturalWidth") > 500
    assert lab.page.evaluate("window.ran") is None
