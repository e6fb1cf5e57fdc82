"""An analysis as HTML, for the page and for the saved report. The markup is in templates/."""

import base64
import csv
import io
import itertools
import math
import re
from collections.abc import Iterable
from pathlib import Path, PurePath

from matplotlib.figure import Figure

from ..core.data.life_data import LifeData, shared_failures
from ..core.data.parts import listed
from ..core.data.rows import find_label
from ..core.errors import Note, Refusal
from ..core.models.fit import Fit
from ..files.reader.advice import Split, spelled
from ..files.reader.reading import Reading
from ..files.spreadsheet import guarded
from ..files.version import VERSION
from ..views.tables import Table
from ..views.templating import Templates
from . import findings
from .advice import for_reading
from .analysis import Analysis
from .parts import Part, offered, picked, titled
from .questions import ONE_FIT
from .questions.answer import Answer, Row
from .script import MOST_SHOWN, script, script_from
from .sources import DataSource

TEMPLATES = Templates(__package__, hide_dollars=True)
MOST_ROWS = 1000  # that a report lists
PLANS = {"count": "at a set number of failures", "date": "at a set age or day"}


def style() -> str:
    return TEMPLATES.fill("style.html")


def box(kind: str, title: str, items: Iterable[str] = ()) -> str:
    """`kind` is "error", "caution", or empty for plain information."""
    return TEMPLATES.fill("box.html", kind=kind, title=title, items=list(items))


def paragraph(text: str) -> str:
    return TEMPLATES.fill("paragraph.html", text=text)


def refusal(source: DataSource | None, error: Refusal) -> str:
    if source is None:
        return box("error", "The data was not read", [for_reading(error)])
    return box("error", f"{source.title} was not read", [for_reading(error), *_options_given(source)])


def understood(
    source: DataSource, reading: Reading, parts: tuple[Part, ...] = (), column: str | int | None = None
) -> str:
    """What was read, and then the notes on the part that was picked. Nothing else on the page repeats them.

    `column` is the one by which a question divides the units.
    """
    data = picked(reading.data, parts)
    noted = set(reading.data.notes)
    how = [note for note in reading.notes if note not in noted]
    facts = [*_counts(data), *_picks(reading, parts), *_layout(reading), *how, *_options_given(source)]
    page = box("", titled(source.title, parts), facts)
    if notes := _notes(data, column):
        title = "Notes on the data. Read them before you trust a number."
        if reading.passed_over and not reading.data.n_suspensions:
            title += " Every row was read as failed."
        on_offer = offered(source, reading)
        page += box("caution", title, (for_reading(note, on_offer) for note in notes))
    return page


def _notes(data: LifeData, column: str | int | None) -> list[Note]:
    """That column is no longer pooled. What else it might mean still needs saying."""
    if column is None:
        return list(data.notes)
    label = find_label(data._rows, column)[1]
    notes = [note for note in data.notes if note is not label.note]
    if label.note and isinstance(label.note.advice, Split) and label.note.advice.more:
        notes.append(Note(f"Column {column!r} divides the units: {listed(label.names, 4)}.", label.note.advice.more))
    return notes


def _counts(data: LifeData) -> list[str]:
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
    if data.has_late_entry:
        facts.append(
            f"{data.n_late:,} entered late. Only maximum likelihood can use entry ages, so that is the method."
        )
    if shared_failures(data):
        facts.append("This mode must be fitted together with the others, so the method is maximum likelihood.")
    if data.stopped:
        facts.append(f"As you stated, the test was planned to end {PLANS[data.stopped]}.")
    return facts


def _picks(reading: Reading, parts: tuple[Part, ...]) -> list[str]:
    meanings = {
        "by": f"This is one group. All the groups together have {reading.data.n:,} units.",
        "modes": "This is one failure mode. Units that failed in another way count as suspended.",
    }
    return [meanings[part.split] for part in parts]


def _layout(reading: Reading) -> list[str]:
    used = "; ".join(f"{role} from {header!r}" for role, header in reading.columns.items())
    return [f"Layout: {reading.layout}. Columns used: {used}."] if used else []


def _options_given(source: DataSource) -> list[str]:
    return [f"Reading options: {spelled(source.options)}."] if source.options else []


def results(analysis: Analysis | Answer, saved: bool = False) -> str:
    code = _code(analysis, saved)
    shown = {
        "picture": _picture(analysis.figure) if isinstance(analysis.figure, Figure) else None,
        "code": code.split("\n"),
        "folded": len(code) > 2 * MOST_SHOWN,  # a browser is slow to lay out so much
    }
    if isinstance(analysis, Answer):
        return TEMPLATES.fill("answer.html", answer=analysis, **shown)
    fit = analysis.fit if isinstance(analysis.fit, Fit) else None
    return TEMPLATES.fill("results.html", analysis=analysis, fit=fit, findings=findings, **shown)


def _code(analysis: Analysis | Answer, saved: bool) -> str:
    if isinstance(analysis, Answer):
        return script_from(analysis.source, analysis.data.stopped, analysis.query.parts, analysis.code, saved)
    return script(analysis, saved)


def _parts(analysis: Analysis | Answer) -> tuple[Part, ...]:
    return analysis.query.parts if isinstance(analysis, Answer) else analysis.choices.parts


def _picture(figure: Figure) -> str:
    return base64.b64encode(png(figure, round(980 / figure.get_figwidth()))).decode()


def png(figure: Figure, dpi: int) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=dpi, facecolor="white")
    return file.getvalue()


def document(analysis: Analysis | Answer) -> str:
    """One file that needs no other, and runs no script."""
    column = analysis.column_in_use if isinstance(analysis, Answer) else None
    return TEMPLATES.fill(
        "report.html",
        title=analysis.title,
        understood=understood(analysis.source, analysis.reading, _parts(analysis), column),
        results=results(analysis, saved=True),
        rows=_rows(analysis.data),
        version=VERSION,
    )


def _rows(data: LifeData) -> Table | None:
    if data.count.size > MOST_ROWS:
        return None
    columns = {"Lower": data.lower, "Upper": data.upper, "Count": data.count}
    if data.has_late_entry:
        columns["Entry"] = data.entry
    return Table(list(columns), [[f"{value:.15g}" for value in row] for row in zip(*columns.values())])


def _table(analysis: Analysis | Answer) -> list[Row]:
    if isinstance(analysis, Answer):
        return analysis.rows
    if not isinstance(fit := analysis.fit, Fit):
        return []
    return [Row(row, fit.conventions, findings.bounds_in_words(analysis)) for row in findings.estimates(analysis, fit)]


def spreadsheet(title: str, rows: list[Row]) -> str:
    """The table with all its digits. Each row says where it comes from, so that it can be copied alone."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*findings.Estimate._fields, "data", "fit", "bounds"])
    for row in rows:
        writer.writerow(map(_cell, (*row.estimate, title, row.fit, row.bounds)))
    return text.getvalue()


def _cell(value: str | float | None) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    return guarded(value) if isinstance(value, str) else str(value)


def save(analysis: Analysis | Answer, parent: Path) -> list[Path]:
    """Write the report and its parts into a new folder, so that no file is ever overwritten."""
    files = {"report.html": document(analysis).encode()}
    if isinstance(analysis.figure, Figure):
        files["plot.png"] = png(analysis.figure, 250)
    if rows := _table(analysis):
        files["table.csv"] = spreadsheet(analysis.title, rows).encode("utf-8-sig")  # Excel needs the mark
    files["analysis.py"] = f"{_code(analysis, saved=True)}\n".encode()
    # not .csv: the copy is exact, and a spreadsheet would run any formula in it
    files["data.xlsx" if analysis.source.is_workbook else "data.txt"] = analysis.source.original
    names = [PurePath(analysis.source.name).stem[:40] or "data", *(part.label[-20:] for part in _parts(analysis))]
    stem = re.sub(r"\W+", "-", " ".join(names))[:60].strip("-") or "data"
    if isinstance(analysis, Answer) and analysis.query.question != ONE_FIT:
        stem += f"-{analysis.query.question}"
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
