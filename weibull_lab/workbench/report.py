"""An analysis as HTML, for the page and for the saved report. The markup is in templates/."""

import base64
import csv
import io
import itertools
import re
from collections.abc import Iterable
from pathlib import Path, PurePath

from matplotlib.figure import Figure

from ..core.results import Fit
from ..files.reader.reading import Reading
from ..files.spreadsheet import guarded
from ..files.version import VERSION
from ..views.templating import Templates
from . import findings
from .analysis import Analysis
from .script import script
from .sources import DataSource

TEMPLATES = Templates(__package__, hide_dollars=True)


def style() -> str:
    return TEMPLATES.fill("style.html")


def box(kind: str, title: str, items: Iterable[str] = ()) -> str:
    """`kind` is "error", "caution", or empty for plain information."""
    return TEMPLATES.fill("box.html", kind=kind, title=title, items=list(items))


def paragraph(text: str) -> str:
    return TEMPLATES.fill("paragraph.html", text=text)


def understood(source: DataSource, reading: Reading) -> str:
    page = box("", source.title, [*_facts(reading), *reading.notes])
    if reading.passed_over:
        title = "These columns were not used. Check that none holds states or counts."
        if not reading.data.n_suspensions:
            title += " Every row was read as failed."
        page += box("caution", title, (f"Column {key!r}: {cells}" for key, cells in reading.passed_over.items()))
    return page


def _facts(reading: Reading) -> list[str]:
    data = reading.data
    failed = f"{data.n_failures:,} failed"
    if data.is_grouped:
        failed += " in classes"
    elif data.has_intervals:
        failed += ", with intervals"
    last = data.upper[data.is_failed].max(initial=data.lower.max())
    facts = [
        f"{data.n:,} units tested: {failed}, {data.n_suspensions:,} suspended.",
        f"From {data.lower.min():,.7g} to {last:,.7g}. Unit: {data.unit or 'not given'}.",
    ]
    if reading.columns:
        used = "; ".join(f"{role} from {header!r}" for role, header in reading.columns.items())
        facts.append(f"Layout: {reading.layout}. Columns used: {used}.")
    return facts


def results(analysis: Analysis) -> str:
    fit = analysis.fit if isinstance(analysis.fit, Fit) else None
    picture = base64.b64encode(png(analysis.figure, 140)).decode() if isinstance(analysis.figure, Figure) else None
    return TEMPLATES.fill(
        "results.html", analysis=analysis, fit=fit, picture=picture, findings=findings, script=script(analysis)
    )


def png(figure: Figure, dpi: int) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=dpi, facecolor="white")
    return file.getvalue()


def document(analysis: Analysis) -> str:
    """One file that needs no other, and runs no script."""
    return TEMPLATES.fill(
        "report.html",
        title=analysis.source.title,
        understood=understood(analysis.source, analysis.reading),
        results=results(analysis),
        version=VERSION,
    )


def spreadsheet(analysis: Analysis, fit: Fit) -> str:
    """The table with all its digits. Each row says where it comes from, so that it can be copied alone."""
    origin = analysis.source.title, fit.conventions, findings.bounds_in_words(analysis)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*findings.Estimate._fields, "data", "fit", "bounds"])
    for row in findings.estimates(analysis, fit):
        writer.writerow(map(_cell, (*row, *origin)))
    return text.getvalue()


def _cell(value: str | float | None) -> str:
    if value is None:
        return ""
    return guarded(value) if isinstance(value, str) else str(value)


def save(analysis: Analysis, parent: Path) -> list[Path]:
    """Write the report, the figure and the table into a new folder, so that no file is ever overwritten."""
    files = {"report.html": document(analysis).encode()}
    if isinstance(analysis.figure, Figure):
        files["plot.png"] = png(analysis.figure, 250)
    if isinstance(analysis.fit, Fit):
        files["table.csv"] = spreadsheet(analysis, analysis.fit).encode("utf-8-sig")  # Excel needs the mark
    stem = re.sub(r"\W+", "-", PurePath(analysis.source.name).stem)[:40].strip("-") or "data"
    for number in itertools.count(1):
        folder = parent / f"report-{stem}-{number}"
        try:
            folder.mkdir()
            break
        except FileExistsError:
            continue
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return [folder / name for name in files]
