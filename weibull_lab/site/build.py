"""`weibull-lab html`: run the lessons, render them in a scratch folder, and only then touch the site's folder."""

import base64
import json
import shutil
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from ..commands.errors import CommandError
from ..files.locate import lesson_files
from .folder import SiteFolder
from .pages import front_page, lesson_page
from .printed import printed_page
from .render import MATHJAX, render
from .running import run_lessons

EXTRA = ("sphinx", "myst_nb", "furo", MATHJAX)


def build(folder: Path, lessons: Sequence[Path] | None = None) -> None:
    if missing := [name for name in EXTRA if not find_spec(name)]:
        raise CommandError(
            f"The HTML edition needs the html extra, and this Python lacks {', '.join(missing)}. "
            'In a clone of Weibull Lab, run: pip install ".[html]"'
        )
    lessons = lesson_files() if lessons is None else lessons
    site = SiteFolder(folder.expanduser())
    site.refuse_clashes(["index.html", *(f"{lesson.stem}.html" for lesson in lessons)])  # before the long wait

    with tempfile.TemporaryDirectory(prefix="weibull-lab-", ignore_cleanup_errors=True) as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "built")
        pictures, downloads = built / "pictures", built / "downloads"
        for made in (source, pictures, downloads):
            made.mkdir(parents=True)
        notebooks = run_lessons(lessons, pictures)
        pages = [lesson_page(path, notebook, source, pictures) for path, notebook in zip(lessons, notebooks)]
        (source / "index.md").write_text(front_page(pages), encoding="utf-8")
        (source / "printed_and_recomputed.md").write_text(printed_page(pages), encoding="utf-8")
        print("Writing the pages.", flush=True)
        render(source, built)
        for lesson in lessons:
            _offer(lesson, downloads)
        site.update(built)
    print(f"The site is ready. Open {(site.path / 'index.html').resolve().as_uri()}")


def _offer(lesson: Path, downloads: Path) -> None:
    """The stored notebook, and the same bytes as a script for pages opened from disk (lessons.js says why)."""
    shutil.copyfile(lesson, downloads / lesson.name)
    arguments = json.dumps([lesson.name, base64.b64encode(lesson.read_bytes()).decode()])
    (downloads / f"{lesson.name}.js").write_text(f"saveNotebook(...{arguments});\n", encoding="ascii")
