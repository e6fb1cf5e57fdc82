"""The marks as they stand, read off the ledger. The marking page's script applies the same rule to what is typed.

An entry is live until another replaces it. One live value counts, two are a dispute, and a mark for other work is open.
"""

from dataclasses import dataclass, field

from ..course.sheets import number_in
from .ledger import ANY_WORK, Entry, Ledger, is_no_file
from .subjects import Subjects


@dataclass(frozen=True)
class Mark:
    value: str = ""  # points or a decision. While the mark is open, it counts for the time being
    comment: str = ""
    parts: list[str] = field(default_factory=list)
    work: str = ANY_WORK  # that is there to be marked
    live: list[Entry] = field(default_factory=list)  # the first has the value and the comment
    entries: list[Entry] = field(default_factory=list)  # all that were ever made
    is_faulty: bool = False  # what was entered cannot count

    @property
    def points(self) -> float | None:
        return number_in(self.value)

    @property
    def rivals(self) -> list[Entry]:
        return [entry for entry in self.live if not entry.agrees_with(self.live[0])]

    @property
    def in_words(self) -> str:
        """What each marker did, to follow "it was". With the comments, since whoever settles it must see them all."""
        valued = {entry.key for entry in self.entries if entry.value}
        points, others = [], []
        for entry in self.live[:1] + self.rivals:
            comment = f" (“{' '.join(entry.comment.split())}”)" if entry.comment else ""
            if entry.value:
                points.append(entry.value + comment)
            else:
                is_comment_only = comment and valued.isdisjoint(entry.replaces)
                others.append(("commented on" if is_comment_only else "taken back") + comment)
        marked = [f"marked {' and '.join(points)}"] if points else []
        return ", and also ".join(marked + others) or "not marked"

    @property
    def given_to(self) -> str:
        return self.live[0].work if self.live else self.work

    @property
    def is_for_other_work(self) -> bool:
        """While a file is away, its marks wait for it."""
        return bool(self.value or self.comment) and self.given_to != self.work and not is_no_file(self.work)

    @property
    def is_open(self) -> bool:
        return self.is_faulty or self.is_for_other_work or bool(self.rivals)


class Standing:
    def __init__(self, ledger: Ledger, subjects: Subjects) -> None:
        self.ledger, self._subjects = ledger, subjects

    def as_of(self, fact_count: int) -> "Standing":
        return Standing(Ledger(self.ledger.facts[:fact_count]), self._subjects)

    def has_sighted(self, student: str, problem: str) -> bool:
        return (student, self._subjects[problem].set) in self.ledger.sightings

    def of(self, student: str, problem: str) -> Mark:
        subject, entries = self._subjects[problem], list(self.ledger.entries.get((student, problem), []))
        work = ANY_WORK if subject.is_decision else self.ledger.work(student, subject.set, problem)
        counting = [entry for entry in entries if not is_void(entry, work)]
        replaced = {key for entry in counting for key in entry.replaces}
        live = [entry for entry in counting if entry.key not in replaced]
        if not live:
            return Mark(work=work, entries=entries)
        live.sort(key=lambda entry: entry.work != work)
        value = subject.value_of(live[0].value)
        return Mark(value or "", live[0].comment, live[0].parts, work, live, entries, is_faulty=value is None)


def is_void(entry: Entry, work: str) -> bool:
    """A zero for the lack of a file says nothing of one that turns up."""
    return entry.value == "0" and is_no_file(entry.work) and entry.work != work
