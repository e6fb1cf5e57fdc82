"""Writing into a user's folder."""

import os
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """All or nothing, so that an interrupted command leaves no half-written file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
