"""The real HTML edition, read from file:// with the network blocked.

Set WEIBULL_LAB_SITE to the folder of a finished build to test that one instead of building another.
"""

import functools
import http.server
import os
import threading
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from bs4 import BeautifulSoup

from weibull_lab.cli import main
from weibull_lab.files.locate import lesson_files
from weibull_lab.files.published import published_numbers

pytestmark = pytest.mark.browser

LESSONS = {lesson.stem: lesson for lesson in lesson_files()}
PAGES = ["index", *LESSONS, "printed_and_recomputed", "search"]
PHONE = {"width": 360, "height": 740}
PROSE = """article => {
    const copy = article.cloneNode(true);
    copy.querySelectorAll("pre, code, .cell_output, .math").forEach(part => part.remove());
    return copy.textContent;
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if built := os.environ.get("WEIBULL_LAB_SITE"):
        return Path(built).resolve()
    folder = tmp_path_factory.mktemp("html") / "my site"
    assert main(["html", str(folder)]) == 0
    return folder


@pytest.fixture
def visit(page, site):
    """Opens a page and waits for its formulas. Whatever the test then does must raise no error and fetch nothing."""
    faults = []
    page.on("requestfailed", lambda request: "ABORTED" in request.failure or faults.append(request.url))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))

    def visit(name):
        page.goto((site / f"{name}.html").as_uri())
        page.evaluate("async () => { await window.MathJax?.startup.promise; await document.fonts.ready; }")
        return page

    yield visit
    assert (page.outside, page.errors, faults) == ([], [], [])


def stored_captions(name):
    """The lesson's widgets, found apart from the site: a stored one's text is its description and its caption."""
    cells = nbformat.read(LESSONS[name], as_version=4).cells
    stills = [output for cell in cells for output in cell.get("outputs", []) if "image/png" in output.get("data", {})]
    texts = [still.data["text/plain"].split("\n") for still in stills]
    return [lines[1] for lines in texts if len(lines) == 2]


@functools.cache
def anchors(path):
    return {tag["id"] for tag in BeautifulSoup(path.read_bytes(), "html.parser").select("[id]")}


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_and_fits_a_phone(visit, site, name):
    page = visit(name)
    for url in map(urlsplit, page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)")):
        if url.scheme == "file":
            path = Path(url2pathname(url.path))
            assert path.is_file() and path.is_relative_to(site), url
            assert not url.fragment or unquote(url.fragment) in anchors(path), url
    assert page.evaluate("[...document.images].filter(i => !i.naturalWidth || !i.alt).map(i => i.src)") == []
    assert page.locator(".math:not(:has(mjx-container)), mjx-merror, mjx-mtext[style*=red]").all_inner_texts() == []
    assert "$" not in page.locator("article").evaluate(PROSE)
    assert page.evaluate("[...document.fonts].filter(font => font.status == 'error').length") == 0
    page.set_viewport_size(PHONE)
    page.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.parametrize("name", LESSONS)
def test_every_control_changes_its_picture_by_keyboard(visit, name):
    page = visit(name)
    widgets = page.locator(".widget").all()
    assert len(widgets) == len(stored_captions(name))
    for widget in widgets:
        for label in widget.locator(".name").all_inner_texts():
            pictures = sweep(page, widget, label)
            assert all(a != b for a, b in zip(pictures, pictures[1:])), label


def sweep(page, widget, label):
    """Step a control through all its values and put it back. Returns the pictures, which are named by content."""
    slider, picture = widget.get_by_role("slider", name=label, exact=True), widget.locator("img").element_handle()
    if is_slider := slider.count():
        start, count = slider.input_value(), int(slider.get_attribute("max")) + 1
        slider.press("Home")
    else:
        choices = widget.get_by_role("radiogroup", name=label, exact=True)
        count = choices.get_by_role("radio").count()
        choices.locator(":checked").focus()
    pictures = []
    for _ in range(count):  # a row of choices comes round to where it began
        pictures.append(picture.evaluate("async img => { await img.decode(); return img.currentSrc; }"))
        page.keyboard.press("ArrowRight")
    if is_slider:
        assert slider.get_attribute("aria-valuetext") == slider.locator("+ .value").inner_text()
        slider.fill(start)
    return pictures


@pytest.mark.parametrize("name", LESSONS)
def test_a_widget_opens_as_in_the_notebook_with_or_without_javascript(visit, browser, site, name):
    captions = stored_captions(name)
    assert visit(name).locator(".widget [role=status]").all_text_contents() == captions
    with browser.new_context(java_script_enabled=False, offline=True) as context:
        plain = context.new_page()
        plain.goto((site / f"{name}.html").as_uri())
        assert plain.locator(".widget [role=status]").all_text_contents() == captions
        assert all(img.is_visible() and img.evaluate("i => i.naturalWidth") for img in plain.locator("img").all())
        assert plain.locator(".widget input:enabled").count() == 0


def test_three_sliders_choose_one_frame_together(visit):
    widget = visit("01_weibull_distribution").locator(".widget:has([id$=threshold])").first
    widget.get_by_label("shape").press("Home")
    widget.get_by_label("scale").press("End")
    widget.get_by_label("threshold").press("ArrowRight")
    _, scale, threshold = map(float, widget.locator(".value").all_inner_texts())
    assert f"falls. 63.2% have failed by {scale + threshold:.0f} h" in widget.get_by_role("status").inner_text()


def test_search_finds_romanovsky(visit):
    page = visit("index")
    page.get_by_placeholder("Search").fill("Romanovsky")
    page.keyboard.press("Enter")
    page.locator("#search-results a[href^='06_goodness_of_fit']").first.click()
    page.locator("article .highlighted").first.wait_for()


@pytest.mark.parametrize(
    ("name", "place"), [("03_mathcad_breakdown", ".download"), ("12_your_own_data", ".needs-kernel")]
)
def test_a_notebook_downloads_as_it_is_stored(visit, page, name, place):
    with page.expect_download() as download:
        visit(name).locator(f"{place} a").first.click()
    assert download.value.suggested_filename == LESSONS[name].name
    assert Path(download.value.path()).read_bytes() == LESSONS[name].read_bytes()


def test_every_published_number_has_a_lesson_and_all_but_the_inputs_a_value(visit):
    page = visit("printed_and_recomputed")
    assert page.locator(".number:has(a)").count() == len(published_numbers())
    assert page.locator(".number", has_text="in no lesson").all_inner_texts() == []


def test_solutions_are_folded_on_screen_and_open_on_paper(visit):
    page = visit("03_mathcad_breakdown")
    solution = page.locator("details pre").first
    assert solution.count() and not solution.is_visible()
    page.evaluate(
        "addEventListener('beforeprint', () => window.folded = document.querySelector('details:not([open])'))"
    )
    page.pdf()
    assert page.evaluate("window.folded === null") and not solution.is_visible()
    page.locator("summary").first.press("Enter")
    assert solution.is_visible()


def test_plots_are_dark_on_a_dark_screen_but_not_on_paper(visit):
    page = visit("03_mathcad_breakdown")
    for media, scheme, dark in [("screen", "light", False), ("screen", "dark", True), ("print", "dark", False)]:
        page.emulate_media(media=media, color_scheme=scheme)
        assert page.locator(".plot").first.evaluate("plot => getComputedStyle(plot).filter != 'none'") == dark
    assert not page.get_by_text("Skip to content").is_visible()  # it would cover the foot of each sheet


def test_the_site_works_in_a_subfolder_of_a_web_server(page, site):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=site.parent)
    missing = []
    page.on("response", lambda response: response.ok or missing.append(response.url))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            page.goto(f"http://127.0.0.1:{server.server_port}/{site.name}/search.html?q=Romanovsky")
            page.locator("#search-results .context").first.wait_for()
            page.locator("#search-results a[href^='06_goodness_of_fit']").first.click()
            page.locator("mjx-container").first.wait_for()
            with page.expect_download():
                page.locator(".download a").click()
        finally:
            server.shutdown()
    assert (page.outside, page.errors, missing) == ([], [], [])
