"""The course folder: its settings, and writing into it without losing anything of the instructor's."""

import hashlib
import json
import time
from dataclasses import dataclass, field
from pathlib import Path

from ..commands.errors import CommandError
from ..files.writing import write_whole

FORMAT = 1


@dataclass
class Course:
    folder: Path
    seed: str
    id_column: str | None = None
    sets: list[str] = field(default_factory=list)  # those released so far
    students: list[dict[str, str]] = field(default_factory=list)  # "id" and the roster's other columns

    @classmethod
    def load(cls, folder: Path) -> "Course":
        path = folder / "course.json"
        if not path.is_file():
            raise CommandError(f"{folder} has no course.json. Make a course with `weibull-lab assign` first.")
        try:
            saved = json.loads(path.read_bytes())
            if saved["format"] > FORMAT:
                raise CommandError(
                    f"{path} has format {saved['format']}, and this Weibull Lab knows format {FORMAT}. "
                    "Install a newer Weibull Lab."
                )
            students = [{**student, "id": str(student["id"])} for student in saved["students"]]
            return cls(folder, str(saved["seed"]), saved["id_column"], list(saved["sets"]), students)
        except (ValueError, KeyError, TypeError) as error:
            raise CommandError(f"{path} is damaged ({error!r}). Repair it: it holds the seed.") from None

    def save(self) -> None:
        settings = {"format": FORMAT} | {key: value for key, value in vars(self).items() if key != "folder"}
        self.write("course.json", json.dumps(settings, indent=1, ensure_ascii=False) + "\n")

    @property
    def cache(self) -> Path:
        return self.folder / ".cache"

    def write(self, name: str, text: str | bytes) -> bool:
        """Write a file, and say whether it changed. A version that we did not write goes to backup/ first."""
        path = self.folder / name
        content = text.encode(errors="replace") if isinstance(text, str) else text
        old = path.read_bytes() if path.exists() else None
        if old is not None and old != content and not self._receipt(old).exists():
            self.back_up(name, old)
        replace_file(self._receipt(content), b"")
        if old != content:
            replace_file(path, content)
        return old != content

    def back_up(self, name: str, content: bytes) -> None:
        stamp = f"{time.strftime('%Y%m%d-%H%M%S')}-{self._receipt(content).name[:6]}"
        backup = (self.folder / "backup" / name).with_stem(f"{Path(name).stem}-{stamp}")
        replace_file(backup, content)
        print(f"Your version of {name} is kept as {backup}")

    def _receipt(self, content: bytes) -> Path:
        return self.cache / "written" / hashlib.sha256(content).hexdigest()[:32]


def replace_file(path: Path, content: bytes) -> None:
    try:
        write_whole(path, content)
    except PermissionError:
        raise CommandError(f"Cannot write {path}. If a spreadsheet has it open, close it and run again.") from None
