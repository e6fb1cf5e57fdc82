"""marking/SET.html: one file that works offline. It runs its own script and no other, and can fetch nothing."""

import base64
import hashlib
from importlib.resources import files

from markupsafe import Markup

from ...views.templating import Templates
from ..folder import Course
from ..marks.edits import FORMAT, digest_of
from ..people import label_of
from ..reports import SetReport
from ..sources import grade_id
from .essays import rendered
from .overview import overview_of

TEMPLATES = Templates(__package__)


def marking_page(course: Course, reports: list[SetReport], unreadable: dict[str, list[str]]) -> str:
    source = reports[0].source
    script = (files(__package__) / "templates" / "marking.js").read_text(encoding="utf-8")
    return TEMPLATES.fill(
        "marking.html",
        course=course.fingerprint,
        format=FORMAT,
        source=source,
        model_answers={grade_id(cell): cell.source for cell in source.solution.cells},
        reports=sorted(reports, key=_turn),
        unreadable=unreadable,
        overview=overview_of(reports),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        label_of=label_of,
        digest_of=digest_of,
        rendered=rendered,
    )


def _turn(report: SetReport) -> int:
    """Open questions come first, since they need another run of `grade`, and those with no file last."""
    return 0 if report.question else 1 if report.work else 2
