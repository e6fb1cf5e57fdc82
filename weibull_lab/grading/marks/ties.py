"""Which work each mark was given to, and whether that is still the work that is here."""

from ..folder import Course
from ..memory import recall, remember
from ..sheets import number_in
from .changes import EARLIER, NO_ANSWER, NO_FILE, as_in_sheet, flag_for, refresh_answer, refresh_stamp
from .edits import Edit, digest_of
from .record import Entry, Place
from .subjects import STEP, WRITTEN
from .table import Key, Table, set_of

SHOWN = "shown.json"  # the work as the last run showed it, which is what a new entry in the sheet is meant for
NOTHING = digest_of("")  # what a page shows of a missing file, or of an empty answer


class Ties:
    def __init__(self, course: Course, table: Table, answers: dict[Key, str], versions: dict[Key, str]) -> None:
        """`answers` are by student and problem. `versions` are the digests of the graded files, by student and set."""
        self._course, self._table, self._answers, self._versions = course, table, answers, versions
        self._shown = recall(course, SHOWN)
        self.withdrawn: list[Place] = []  # zeros that were given for the lack of a file

    def save(self, keys: list[Key]) -> None:
        remember(self._course, SHOWN, {key: self._as_shown(key) for key in keys} | self._versions)

    def tie_from_sheet(self, key: Key, entry: Entry) -> None:
        """A new file may have come in with the sheet, or one may have gone, and its marker has seen neither."""
        shown, in_row = self._shown.get(key, ""), self._table.answer(key)
        entry.version = self._shown.get(set_of(key), "")
        if not self._is_essay(key):
            entry.answer = shown
        elif shown == NO_FILE or self._row_predates_essay(key):
            entry.answer = NO_FILE
            if not in_row:
                self._table.show(key, NO_ANSWER)
        elif not in_row:
            entry.digest = shown
        elif shown and key not in self._answers:
            entry.answer = in_row

    def tie_from_page(self, key: Key, entry: Entry, edit: Edit) -> None:
        entry.version = edit.version
        if key in self._answers or edit.answer != NOTHING:
            entry.digest = edit.answer
        if self._is_essay(key):
            self._table.show(key, self._table.answer(key))  # without its flag, which the marker has answered

    def check(self, key: Key, entry: Entry) -> None:
        """For work that is here."""
        self._compare_digest(key, entry)
        place = Place(*key, "points")
        if entry.answer == NO_FILE and self._table.value(place) == "0":  # it says nothing of the file that turned up
            entry.undo()
            self._table.put(place, entry.value, entry.answer)
            self._compare_digest(key, entry)
            self.withdrawn.append(place)

    def refresh(self, key: Key, entry: Entry, value: str) -> bool:
        """Bring the rows and the entry up to date, and say whether `value` was given to other work."""
        is_step, is_essay = self._table.subject(key[1]).kind == STEP, self._is_essay(key)
        answer = as_in_sheet(self._answers[key]) if key in self._answers else None
        points, rows = number_in(value), self._table.rows.get(key, [])
        refresh = refresh_stamp if is_step else refresh_answer
        flags = [refresh(row, answer, points if row["points"] else None, entry.answer) for row in rows]
        if value and is_essay and not self._table.answer(key):  # so that an answer that comes later is marked anew
            self._table.show(key, NO_ANSWER)
        is_zero_for_essay = is_essay and points == 0  # other points keep the essay that they were for
        if value and answer is None and (is_step or is_zero_for_essay):
            if not (entry.answer or entry.digest):
                entry.answer = NO_FILE
        elif value and not any(flags):
            entry.answer = answer if answer and is_step else self._table.answer(key)
        if any(flags):  # whoever keeps the points will have seen the present file
            entry.version = ""
        elif value and not entry.version:
            entry.version = self._versions.get(set_of(key), "")
        return any(flags)

    def has_essay(self, key: Key) -> bool:
        return self._is_essay(key) and self._table.answer(key) not in ("", NO_ANSWER, NO_FILE)

    def _is_essay(self, key: Key) -> bool:
        return self._table.subject(key[1]).kind == WRITTEN

    def _as_shown(self, key: Key) -> str:
        if key not in self._answers:
            return NO_FILE
        return digest_of(self._answers[key]) if self._is_essay(key) else self._answers[key]

    def _row_predates_essay(self, key: Key) -> bool:
        """The last run put the essay in its row. A row without it is from a copy made before the file came."""
        had_essay = self._shown.get(key, NOTHING) != NOTHING
        if not had_essay or self._table.answer(key):
            return False
        return any(map(self.has_essay, self._table.rows))  # or else the whole column was cleared

    def _compare_digest(self, key: Key, entry: Entry) -> None:
        if not entry.digest:
            return
        answer, flag = self._answers[key], ""
        if entry.digest != digest_of(answer):
            entry.answer = NO_FILE if entry.digest == NOTHING else EARLIER
            flag = flag_for(entry.value)
        entry.digest = ""
        self._table.show(key, flag + (as_in_sheet(answer) or NO_ANSWER))
