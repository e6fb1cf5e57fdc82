"""What was understood of the data, in sentences."""

from ..core.data.life_data import LifeData, shared_failures
from ..core.data.parts import listed
from ..core.data.rows import find_label
from ..core.errors import Kind, Note
from ..files.reader.advice import Split, split
from .option_words import columns_used
from .parts import column_name, names_in, splits_of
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
    if source.kind != "example" and source.attempt.preview:
        found.append(f"Columns used: {columns_used(source.attempt.preview.roles)}.")
    return [*found, *(note for note in reading.notes if note not in reading.data.notes)]


def notes(source: DataSource, data: LifeData, query: Query) -> list[Note]:
    """The reader's notes. Those of the kind LAYOUT have no bearing on the numbers."""
    whole = source.reading.data
    on_labels = {column: find_label(whole._rows, column)[1].note for column in whole.labels}
    found = [note for note in data.notes if note not in on_labels.values()]
    in_use = {query.column, *(part.column for part in query.parts)}
    if source.reading.passed_over.keys() - in_use and not whole.n_suspensions:
        found.insert(0, ALL_FAILED)
    if query.question == "forecast" and query.model != "modes":  # the modes are only its rival, so they are pooled
        in_use = {part.column for part in query.parts}
    on_unused = [_on_column(source, data, column, note) for column, note in on_labels.items() if column not in in_use]
    return sorted([*found, *filter(None, on_unused)], key=weight)


def weight(note: Note) -> tuple[bool, ...]:
    """First what a whole result takes on trust. Last what was pooled, and then what was only passed over."""
    return note.kind is not Kind.ON_TRUST, note.kind is Kind.LAYOUT, isinstance(note.advice, Split)


def _on_column(source: DataSource, data: LifeData, column: str | int, note: Note | None) -> Note | None:
    """The reader takes any labels that repeat for groups, and has not seen an example. The menus know better."""
    methods = splits_of(source, column)
    if note and not isinstance(note.advice, Split):
        return Note(note.cause, note.advice, Kind.LAYOUT)
    if note and methods and note.advice == split(methods[0], column):
        return note
    names = [name for name in names_in(data, column, failed=methods == ["modes"]) if name != ""]
    if methods and len(names) > 1:
        kind = "groups or levels" if methods[0] == "by" else "failure modes"
        return Note(f"The {kind} of {column_name(column)!r} are pooled: {listed(names)}.", split(methods[0], column))
    return note and Note(f"Column {column!r} was not used, and gives no groups or failure modes.", kind=Kind.LAYOUT)
