import pytest

pytestmark = pytest.mark.browser


def test_a_lesson_shows_stills_and_then_live_sliders(lab):
    page = lab.page
    lab.open("03_mathcad_breakdown.ipynb")
    cell = page.locator(".jp-CodeCell", has_text="explore.threshold(")
    cell.locator(".jp-RenderedImage img").wait_for()
    assert cell.locator(".jp-RenderedImage img").evaluate("image => image.naturalWidth") > 600
    assert "model not found" not in page.content()

    lab.run_all()
    picture = cell.locator("img.widget-image")
    picture.scroll_into_view_if_needed()
    before, pixels = picture.get_attribute("src"), picture.screenshot()
    cell.locator(".noUi-handle").focus()
    page.keyboard.press("ArrowRight")
    cell.get_by_text("at threshold 5,").wait_for()
    page.wait_for_function(
        "([image, old]) => image.src !== old && image.complete", arg=[picture.element_handle(), before]
    )
    assert picture.screenshot() != pixels
    assert page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').count() == 0
    assert page.outside == []


def test_start_shows_no_news_prompt_and_uses_no_deprecated_option(lab):
    def news_setting():
        address = f"{lab.address}/lab/api/settings/@jupyterlab/apputils-extension:notification?token={lab.token}"
        return lab.page.request.get(address).json()

    lab.open("00_start_here.ipynb")
    assert news_setting()["schema"]["properties"]["fetchNews"]["default"] == "false"
    assert news_setting()["settings"] == {}, "The user's own settings are not written to."
    assert lab.page.get_by_text("Jupyter news").count() == 0
    assert "deprecated" not in (lab.home / "lab.log").read_text().lower()
