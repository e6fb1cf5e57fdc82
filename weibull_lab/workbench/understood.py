"""What was understood of the data, in sentences."""

from ..core.data.life_data import LifeData, shared_failures
from ..core.data.rows import find_label
from ..core.errors import Note
from ..files.reader.advice import Split, split
from ..files.reader.options import ROLES
from .parts import column_name, names_in, offered
from .questions.query import Query
from .sources import DataSource

PLANS = {"count": "at a set number of failures", "date": "at a set age or day"}
ALL_FAILED = Note("Every row was read as failed, and not every column was used.")


def tally(data: LifeData) -> str:
    kind = " in classes" if data.is_grouped else ", with intervals" if data.has_intervals else ""
    return f"{data.n:,} units: {data.n_failures:,} failed{kind}, {data.n_suspensions:,} suspended"


def facts(source: DataSource, data: LifeData, query: Query) -> list[str]:
    """`data` is the part that the query picks."""
    reading = source.reading
    last = data.upper[data.is_failed].max(initial=data.lower.max())
    found = [f"From {data.lower.min():,.7g} to {last:,.7g}. Unit: {data.unit or 'not given'}."]
    if data.has_late_entry:
        found.append(f"{data.n_late:,} entered late. Only maximum likelihood can use entry ages.")
    if shared_failures(data):
        found.append("This mode must be fitted together with the others, so the method is maximum likelihood.")
    if query.stopped:
        found.append(f"The test was planned to end {PLANS[query.stopped]}.")
    meanings = {
        "by": f"This is one group. All the groups together have {reading.data.n:,} units.",
        "modes": "This is one failure mode. Units that failed in another way count as suspended.",
    }
    found += [meanings[part.split] for part in query.parts]
    if used := "; ".join(f"{header!r} ({ROLES[role].lower()})" for role, header in reading.columns.items()):
        found.append(f"Columns used: {used}.")
    return [*found, *(note for note in reading.notes if note not in reading.data.notes)]


def notes(source: DataSource, data: LifeData, query: Query) -> list[Note]:
    """The reader's notes. A column by which the query divides the units is no longer pooled."""
    found = [*data.notes, *(_pooled_in_an_example(source, data) if source.kind == "example" else [])]
    in_use = {query.column, *(part.column for part in query.parts)}
    if source.reading.passed_over.keys() - in_use and not source.reading.data.n_suspensions:
        found.insert(0, ALL_FAILED)
    is_divided = query.question != "forecast" or query.model == "modes"
    on_the_column = [note for note in found if isinstance(note.advice, Split) and note.advice.column == query.column]
    return [note for note in found if not (is_divided and note in on_the_column)]


def _pooled_in_an_example(source: DataSource, data: LifeData) -> list[Note]:
    """An example has not been through the reader."""
    columns = dict.fromkeys(part.column for part in offered(source) if part.split == "by")
    return [
        Note(f"The groups or levels of {column_name(column)!r} are pooled.", split("by", column))
        for column in columns
        if len(names_in(data, column)) > 1
    ]


def bears_on_the_numbers(source: DataSource, note: Note) -> bool:
    """All do, but those that only say what a column with no role holds."""
    data = source.reading.data
    on_labels = [find_label(data._rows, column)[1].note for column in data.labels]
    return isinstance(note.advice, Split) or note not in on_labels
