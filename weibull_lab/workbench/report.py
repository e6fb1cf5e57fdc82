"""An analysis as HTML, for the page and for the saved report. Every text passes through `markup`."""

import base64
import csv
import html
import io
import itertools
import re
from collections.abc import Iterable
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path, PurePath

from matplotlib.figure import Figure

from ..core.results import Fit
from ..files.reader.reading import Reading
from ..views.style import BLUE, ORANGE, RED
from ..views.tables import markup
from . import findings
from .analysis import Analysis
from .script import script
from .sources import DataSource

STYLE = f"""<style>
.wl-report, .wl-report :is(p, li, th, td, pre) {{line-height: 1.45}}
.wl-report {{max-width: 760px; overflow-wrap: anywhere}}
.wl-report h3 {{margin: 1em 0 0.3em; font-size: 1.1em}}
.wl-report p, .wl-report ul {{margin: 0.35em 0}}
.wl-report img {{width: 700px; max-width: 100%}}
.wl-report table {{border-collapse: collapse; margin: 0.5em 0; font-variant-numeric: tabular-nums;
  display: block; overflow-x: auto; overflow-wrap: normal}}
.wl-report th, .wl-report td {{padding: 0.15em 0.8em; border-bottom: 1px solid #8885}}
.wl-report pre {{background: #8881; padding: 0.7em; max-height: 20em; overflow: auto; font-size: 0.9em;
  white-space: pre-wrap}}
.wl-report .box {{margin: 0.5em 0; padding: 0.2em 0.8em; border-left: 4px solid {BLUE}; background: #8881}}
.wl-report .caution {{border-color: {ORANGE}; background: {ORANGE}22}}
.wl-report .error {{border-color: {RED}; background: {RED}22}}
</style>"""


def box(kind: str, title: str, items: Iterable[str] = ()) -> str:
    role = "alert" if kind == "error" else "note"
    lines = "".join(f"<li>{markup(item)}</li>" for item in items)
    return f'<div class="box {kind}" role="{role}"><p><b>{markup(title)}</b></p>{lines and f"<ul>{lines}</ul>"}</div>'


def paragraphs(*texts: str) -> str:
    return "".join(f"<p>{markup(text)}</p>" for text in texts)


def understood(source: DataSource, reading: Reading) -> str:
    data = reading.data
    kind = " in classes" if data.is_grouped else ", with intervals" * data.has_intervals
    facts = [f"{data.n:,} units tested: {data.n_failures:,} failed{kind}, {data.n_suspensions:,} suspended."]
    ends = data.upper[data.upper < float("inf")].max(initial=data.lower.max())
    facts.append(f"From {data.lower.min():,.7g} to {ends:,.7g}. Unit: {data.unit or 'not given'}.")
    if reading.columns:
        used = "; ".join(f"{role} from {header!r}" for role, header in reading.columns.items())
        facts.append(f"Layout: {reading.layout}. Columns used: {used}.")
    page = box("", source.title, [*facts, *reading.notes])
    if reading.passed_over:
        title = "These columns were not used. Check that none holds states or counts."
        title += " Every row was read as failed." * (not data.n_suspensions)
        page += box("caution", title, (f"Column {key!r}: {cells}" for key, cells in reading.passed_over.items()))
    return page


def results(analysis: Analysis) -> str:
    fit, parts = analysis.fit, []
    if isinstance(fit, str):
        parts.append(box("error", "No fit", [fit]))
    if isinstance(analysis.figure, Figure):
        picture = base64.b64encode(png(analysis.figure, 140)).decode()
        alt = html.escape(f"Weibull probability plot. {analysis.source.title}")
        parts.append(f'<img src="data:image/png;base64,{picture}" alt="{alt}">')
    else:
        parts.append(paragraphs(f"No plot. {analysis.figure}") * (analysis.figure != fit))
    if isinstance(fit, Fit):
        parts += [_estimates(analysis, fit), _goodness(analysis, fit)]
    parts += ["<h3>Is there a threshold?</h3>", paragraphs(*findings.threshold_sentences(analysis.threshold_test))]
    return "".join([*parts, "<h3>The same in Python</h3>", f"<pre>{markup(script(analysis))}</pre>"])


def _estimates(analysis: Analysis, fit: Fit) -> str:
    notes = findings.cautions(analysis, fit)
    return (
        "<h3>Parameters and B-lives</h3>"
        + paragraphs(f"{fit.conventions}; {findings.bounds_in_words(analysis)}.")
        + findings.estimate_table(analysis, fit)._repr_html_()
        + box("caution", "Cautions", notes) * bool(notes)
    )


def _goodness(analysis: Analysis, fit: Fit) -> str:
    table = findings.verdict_table(analysis)
    scores = [f"R² is {fit.r_squared:.4f}. It measures straightness, and is no test."] if fit.r_squared else []
    if fit.log_likelihood is not None:
        scores = [f"The log-likelihood is {fit.log_likelihood:.3f}. It compares fits to this data, and is no test."]
    shown = replace(table, notes=())._repr_html_() if table.rows else ""
    return f"<h3>Goodness of fit</h3>{shown}{paragraphs(*table.notes, *scores)}"


def png(figure: Figure, dpi: int) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=dpi, facecolor="white")
    return file.getvalue()


def document(analysis: Analysis) -> str:
    """One file that needs no other, and runs no script."""
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Weibull analysis: {html.escape(analysis.source.title)}</title>{STYLE}</head>
<body class="wl-report" style="font-family: system-ui, sans-serif; font-size: 15px; margin: 2em auto; padding: 0 1em">
<h1>Weibull analysis</h1>{understood(analysis.source, analysis.reading)}{results(analysis)}
<p><small>Made with Weibull Lab {version("weibull-lab")}.</small></p></body></html>
"""


def spreadsheet(analysis: Analysis, fit: Fit) -> str:
    """The table with all its digits. Each row says where it comes from, so that it can be copied alone."""
    origin = analysis.source.title, fit.conventions, findings.bounds_in_words(analysis)
    rows = [[*findings.Estimate._fields, "data", "fit", "bounds"]]
    rows += [[*map(_inert, (*row, *origin))] for row in findings.estimates(analysis, fit)]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def _inert(cell: object) -> str:
    """A spreadsheet takes text that starts like a formula for one, unless an apostrophe comes first."""
    formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return "" if cell is None else "'" * formula + str(cell)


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
