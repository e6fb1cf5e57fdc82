"""Lesson 12 in real JupyterLab: a file goes in, and its fit comes out."""

import csv

import pytest
from playwright.sync_api import expect

import weibull_lab as wl

pytestmark = pytest.mark.browser
WAIT = {"timeout": 60_000}
NAME = "=1+1 <img src=x onerror=alert(1)> $a^b$.csv"
UNIT = "=2+2 <b>$\\x$ $y$"
FILE = f"Life [{UNIT}];Status;<i>Batch</i>\n95,5;1;$A$\n260;1;B\n410;1;B\n730;1;C\n500;0;C\n"


def upload(page, name, text):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def test_upload_settle_fit_and_save(lab):
    page, dialogs = lab.page, []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.type), dialog.accept()))
    lab.open("12_your_own_data.ipynb")
    before = set(lab.folder.iterdir())
    lab.run_all()
    bench = page.locator(".jp-OutputArea-output").filter(has_text="1. The data")
    plot = bench.get_by_alt_text("Weibull probability plot")
    expect(bench).to_contain_text("23 units tested", **WAIT)
    expect(plot).to_be_visible(**WAIT)
    assert {path for path in lab.folder.iterdir() if path.name != ".ipynb_checkpoints"} <= before

    bench.get_by_role("button", name="Upload", exact=True).click()
    upload(page, NAME, FILE)
    expect(bench.get_by_role("alert")).to_contain_text("tools disagree", **WAIT)
    expect(plot).to_have_count(0)

    bench.get_by_label("failed=").fill("1")
    bench.get_by_label("failed=").press("Enter")
    expect(bench).to_contain_text("5 units tested: 4 failed, 1 suspended", **WAIT)
    bench.get_by_label("Method").select_option(label="maximum likelihood")
    fit = wl.fit_mle(wl.LifeData([95.5, 260, 410, 730], [500]))
    expect(bench.get_by_role("row", name="B10 ")).to_contain_text(f"{fit.model.b_life(10):.4g}", **WAIT)
    expect(plot).to_be_visible()
    for text in (NAME, f"Unit: {UNIT}", "'<i>Batch</i>': '$A$'", f'wl.read_life_data("{NAME}", failed=["1"])'):
        expect(bench).to_contain_text(text)
    expect(bench.locator("mjx-container, .wl-report i:text('Batch'), img[src=x]")).to_have_count(0)

    bench.get_by_role("button", name="Save report").click()
    expect(bench).to_contain_text("Saved in", **WAIT)
    (saved,) = lab.folder.glob("report-*")
    with (saved / "table.csv").open(encoding="utf-8-sig") as file:
        assert {row["data"] for row in csv.DictReader(file)} == {f"'{NAME}"}

    bench.get_by_role("button", name="Another file").click()
    upload(page, "next.csv", "time,status\n10,1\n20,0\n30,0")  # must not inherit failed=1
    expect(bench.get_by_role("alert")).to_contain_text("next.csv was not read", **WAIT)
    expect(plot).to_have_count(0)

    page.goto((saved / "report.html").as_uri())
    expect(page.locator("body")).to_contain_text(NAME)
    assert page.locator("img").evaluate("image => image.naturalWidth") > 500
    assert "alert" not in dialogs and not page.outside


def test_an_upload_above_the_servers_usual_limit_arrives(lab):
    lab.open("12_your_own_data.ipynb")
    lab.run_all()
    bench = lab.page.locator(".jp-OutputArea-output").filter(has_text="1. The data")
    expect(bench).to_contain_text("23 units tested", **WAIT)
    bench.get_by_role("button", name="Upload", exact=True).click()
    rows = [f"{life},{'x' * 60_000}" for life in range(1, 201)]  # 12 MB
    upload(lab.page, "large.csv", "\n".join(["time,remark", *rows]))
    expect(bench).to_contain_text("200 units tested", **WAIT)
