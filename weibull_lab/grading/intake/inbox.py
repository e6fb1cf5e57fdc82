"""Everything under submitted/, loose or zipped. Zips are read in memory: no entry is ever written to disk."""

import hashlib
import io
import time
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

LARGEST_FILE = 30 * 2**20
LARGEST_ZIP = 500 * 2**20  # unpacked, with the zips inside it
MOST_ENTRIES = 20_000
DEEPEST_ZIP = 3
ZIP_ERRORS = zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError


@dataclass(frozen=True)
class File:
    path: str  # below submitted/, with a zip as one more folder
    saved: tuple[int, ...]  # year, month, day, hour, minute, second
    content: bytes = b""
    fault: str = ""
    digest: bytes = b""  # of the content, which need not be kept once it is read

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    def without_content(self) -> "File":
        return replace(self, content=b"")


@dataclass
class _Allowance:
    size: int
    entries: int


def submitted_files(folder: Path) -> Iterator[File]:
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if _is_clutter(name) or not path.is_file():
            continue
        try:
            saved = time.localtime(path.stat().st_mtime)[:6]
            with path.open("rb") as stream:
                if name.lower().endswith(".zip"):
                    yield from _unzipped(name, stream, _Allowance(LARGEST_ZIP, MOST_ENTRIES), depth=1)
                else:
                    yield _read(name, saved, stream)
        except OSError as error:
            yield File(name, (), fault=f"cannot be read ({error.strerror})")


def _read(name: str, saved: tuple[int, ...], stream: IO[bytes]) -> File:
    content = stream.read(LARGEST_FILE + 1)
    if len(content) > LARGEST_FILE:
        return File(name, saved, fault=f"refused as too large (over {LARGEST_FILE >> 20} MB)")
    return File(name, saved, content, digest=hashlib.sha256(content).digest())


def _unzipped(name: str, stream: IO[bytes], allowance: _Allowance, depth: int) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(stream)
    except ZIP_ERRORS:
        yield File(name, (), fault="is a corrupt zip")
        return
    size, entries = sum(entry.file_size for entry in archive.infolist()), len(archive.infolist())
    if size > allowance.size or entries > allowance.entries or depth > DEEPEST_ZIP:
        limits = f"{LARGEST_ZIP >> 20} MB unpacked, {MOST_ENTRIES} files or {DEEPEST_ZIP} zips deep"
        yield File(name, (), fault=f"refused as too large (over {limits})")
        return
    allowance.size -= size
    allowance.entries -= entries
    for entry in archive.infolist():
        path = name + "/" + entry.filename.replace("\\", "/")
        if path.endswith("/") or _is_clutter(path):
            continue
        file = _entry(path, archive, entry)
        if path.lower().endswith(".zip") and not file.fault:
            yield from _unzipped(path, io.BytesIO(file.content), allowance, depth + 1)
        else:
            yield file


def _entry(path: str, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> File:
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without limit
        return File(path, (), fault="is packed by an unusual method; unzip it yourself")
    try:
        with archive.open(entry) as stream:
            return _read(path, entry.date_time, stream)
    except ZIP_ERRORS:
        return File(path, (), fault="is corrupt or needs a password")


def _is_clutter(path: str) -> bool:
    parts = path.split("/")
    clutter = {"__MACOSX", ".ipynb_checkpoints", ".DS_Store", "Thumbs.db", "desktop.ini"}
    return parts[-1].startswith("._") or not clutter.isdisjoint(parts)
