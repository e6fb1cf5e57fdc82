"""The folder that holds a site. A ledger there lists what was written, and nothing else is replaced or removed."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from ..commands.errors import CommandError
from ..files.writing import write_whole

LEDGER = ".weibull-lab-site.json"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:20]


class SiteFolder:
    def __init__(self, path: Path) -> None:
        if any(os.path.lexists(part) and not part.is_dir() for part in (path, *path.parents)):
            raise CommandError(f"{path} is not a folder. Name a folder for the site.")
        self.path = path
        try:
            ledger = json.loads((path / LEDGER).read_bytes())
            self.written: dict[str, list[str]] = {name: list(digests) for name, digests in ledger.items()}
        except FileNotFoundError:
            self.written = {}
        except (ValueError, TypeError, AttributeError):
            raise CommandError(f"{path / LEDGER} is damaged. Build the site in an empty folder.") from None

    def refuse_clashes(self, names: Iterable[str]) -> None:
        if clashes := [name for name in names if self._is_taken(name)]:
            listed = ", ".join(clashes[:5])
            if len(clashes) > 5:
                listed += f" and {len(clashes) - 5} more"
            raise CommandError(
                f"The site would overwrite files in {self.path} that it did not write, or that were changed since: "
                f"{listed}. Nothing was changed. Move them away, or name another folder."
            )

    def update(self, built: Path) -> None:
        """Copy in the files of `built`, and remove what an earlier build wrote and this one does not."""
        files = {path.relative_to(built).as_posix(): path for path in sorted(built.rglob("*")) if path.is_file()}
        self.refuse_clashes(files)
        fresh = {name: [digest(path.read_bytes())] for name, path in files.items()}
        # Record both versions first, so that a copy cut short leaves files that the next build knows.
        self._record(self.written | {name: new + self.written.get(name, []) for name, new in fresh.items()})
        for name, path in files.items():
            write_whole(self.path / name, path.read_bytes())
        for name in filter(self._is_ours, self.written.keys() - files.keys()):
            (self.path / name).unlink()
            for parent in Path(name).parents[:-1]:
                with suppress(OSError):  # it still holds something
                    (self.path / parent).rmdir()
        self._record(fresh)

    def _is_inside(self, name: str) -> bool:
        """Whether the name leads straight down from the folder, through no link and no file."""
        path = self.path.resolve() / name
        plain = path.resolve() == path and path.is_relative_to(self.path.resolve())
        return plain and not any(parent.is_file() for parent in path.parents)

    def _is_ours(self, name: str) -> bool:
        path = self.path / name
        return self._is_inside(name) and path.is_file() and digest(path.read_bytes()) in self.written.get(name, [])

    def _is_taken(self, name: str) -> bool:
        return not self._is_inside(name) or ((self.path / name).exists() and not self._is_ours(name))

    def _record(self, written: Mapping[str, list[str]]) -> None:
        write_whole(self.path / LEDGER, json.dumps(written, indent=0).encode())
        self.written = dict(written)
