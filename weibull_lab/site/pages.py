"""From a lesson that has been run to the source of its page, and the front page that lists them all."""

import base64
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from PIL import Image

from ..commands.errors import CommandError
from ..views.saving import LIVE_VIEW
from . import TEMPLATES
from .pictures import store


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    summary: str  # the first paragraph, which poses the lesson's problem
    checks: dict[str, list[str]] = field(default_factory=dict)  # anchor -> "example|item|row|recomputed"


def lesson_page(lesson: Path, notebook: NotebookNode, source: Path, pictures: Path) -> Page:
    """Write the notebook into `source` as it should read on a page."""
    first = next((cell for cell in notebook.cells if cell.cell_type == "markdown"), None)
    heading = re.match(r"\s*# +(.+)", first.source) if first else None
    if not first or not heading:
        raise CommandError(f"{lesson.name} has no title. Start its first text cell with a line such as: # Title")
    opening = first.source[heading.end() :].strip()
    page = Page(lesson.stem, heading[1].strip(), " ".join(opening.split("\n\n")[0].split()))
    download = TEMPLATES.fill("download.html", name=page.name)
    first.source = f"{heading[0]}\n\n{download}\n\n{opening}"
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [_on_page(output, page, pictures) for output in cell.outputs if _is_shown(output)]
    notebook.metadata = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        "language_info": {"name": "python", "pygments_lexer": "ipython3"},
    }
    nbformat.write(notebook, source / lesson.name)
    return page


def front_page(pages: Sequence[Page]) -> str:
    return TEMPLATES.fill("index.md", pages=pages)


def lab_anchor(heading: str) -> str:
    """A heading's anchor as JupyterLab makes it, so that one link to a section serves both."""
    return heading.replace(" ", "-")


def _is_shown(output: NotebookNode) -> bool:
    """Progress bars, warnings and an exercise's request for an answer mean nothing on a page."""
    return output.get("name") != "stderr" and "exercise" not in output.get("metadata", {}).get("weibull_lab", {})


def _on_page(output: NotebookNode, page: Page, pictures: Path) -> NotebookNode:
    data, metadata = output.get("data", {}), output.get("metadata", {})
    marks, look = metadata.get("weibull_lab", {}), metadata.get("image/png", {})
    needs_kernel = marks.get("needs_kernel") or LIVE_VIEW in data
    if not (needs_kernel or "text/html" in data or "image/png" in data):
        return output
    picture = anchor = None
    if "image/png" in data and "text/html" not in data:
        image = Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGBA")
        on_white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
        [picture] = store([on_white], pictures, look.get("width", image.width), colours=256)
    if "checked" in marks:
        anchor = f"check-{len(page.checks) + 1}"
        page.checks[anchor] = marks["checked"]
    html = TEMPLATES.fill(
        "output.html",
        name=page.name,
        anchor=anchor,
        html=data.get("text/html", ""),
        picture=picture,
        alt=look.get("alt", data.get("text/plain", "")),
        needs_kernel=needs_kernel,
    )
    return nbformat.v4.new_output("display_data", {"text/html": html})
