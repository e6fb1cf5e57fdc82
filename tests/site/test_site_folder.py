"""A build replaces and removes its own files, and no others."""

import json
import os
import tempfile
from pathlib import Path

import pytest

from weibull_lab.commands.errors import CommandError
from weibull_lab.site.folder import LEDGER, SiteFolder, digest

makes_a_link = pytest.mark.skipif(os.name == "nt", reason="making a link needs a privilege on Windows")


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def publish(site, files):
    with tempfile.TemporaryDirectory() as built:
        write(Path(built), files)
        SiteFolder(site).update(Path(built))


def contents(site):
    files = (path for path in site.rglob("*") if path.is_file() and path.name != LEDGER)
    return {path.relative_to(site).as_posix(): path.read_text() for path in files}


@pytest.fixture
def site(tmp_path):
    publish(tmp_path / "new/site", {"index.html": "1", "old.html": "1", "pictures/a": "1", "gone/deep/b": "1"})
    return tmp_path / "new/site"


def test_a_rebuild_removes_its_stale_files_and_keeps_the_users(site):
    write(site, {"CNAME": "mine", "pictures/logo": "mine"})
    (site / "empty").mkdir()
    publish(site, {"index.html": "2"})
    assert contents(site) == {"index.html": "2", "CNAME": "mine", "pictures/logo": "mine"}
    assert (site / "empty").is_dir() and not (site / "gone").exists()


def test_a_stale_file_that_the_user_changed_is_kept(site):
    write(site, {"old.html": "mine"})
    publish(site, {"index.html": "2"})
    assert contents(site) == {"index.html": "2", "old.html": "mine"}


@pytest.mark.parametrize(
    ("mine", "wanted"),
    [("new.html", "new.html"), ("index.html", "index.html"), ("static", "static/a.css"), ("new.html/a", "new.html")],
)
def test_a_file_in_the_way_stops_the_build_before_any_change(site, mine, wanted):
    write(site, {mine: "mine"})
    before = contents(site)
    with pytest.raises(CommandError, match=f"{wanted}. Nothing was changed"):
        publish(site, {"a.html": "2", "old.html": "2", wanted: "2"})
    assert contents(site) == before


@makes_a_link
@pytest.mark.parametrize(("link", "wanted"), [("static", "static/a.css"), ("new.html", "new.html")])
def test_nothing_is_written_through_a_link(site, tmp_path, link, wanted):
    (site / link).symlink_to(tmp_path / "elsewhere")
    with pytest.raises(CommandError):
        publish(site, {wanted: "2"})
    assert (site / link).is_symlink() and not (tmp_path / "elsewhere").exists()


@makes_a_link
def test_the_folder_itself_may_be_a_link(site, tmp_path):
    (tmp_path / "link").symlink_to(site)
    publish(tmp_path / "link", {"index.html": "2"})
    assert contents(site) == {"index.html": "2"}


def test_a_ledger_cannot_name_files_outside_its_folder(site):
    outside = site.parent / "thesis"
    outside.write_text("mine")
    (site / LEDGER).write_text(json.dumps(dict.fromkeys(["../thesis", str(outside)], [digest(b"mine")])))
    publish(site, {"new.html": "2"})
    assert outside.read_text() == "mine"


@pytest.mark.parametrize("text", ["{", "[]", '{"a": 1}'])
def test_a_damaged_ledger_is_reported(site, text):
    (site / LEDGER).write_text(text)
    with pytest.raises(CommandError, match="damaged"):
        SiteFolder(site)


def test_a_copy_cut_short_is_finished_by_the_next_build(site, monkeypatch):
    replace = Path.replace

    def interrupted(partial, target):
        if target.name == "old.html":
            raise KeyboardInterrupt
        return replace(partial, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Path, "replace", interrupted)
        publish(site, {"a.html": "2", "index.html": "2", "old.html": "2"})
    assert (contents(site)["index.html"], contents(site)["old.html"]) == ("2", "1")
    publish(site, {"index.html": "3", "old.html": "3"})
    assert contents(site) == {"index.html": "3", "old.html": "3"}
