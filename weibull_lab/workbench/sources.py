"""Where the data comes from, and how to read it."""

import io
from dataclasses import dataclass, field
from typing import Any

from ..core.errors import DataError
from ..files.examples import EXAMPLES, load_example
from ..files.reader.reading import Reading, understand, understand_text


@dataclass(frozen=True)
class DataSource:
    kind: str  # "example", "upload", "paste" or "path"
    name: str = ""
    content: bytes | str = b""  # of an upload, or the pasted text
    options: dict[str, Any] = field(default_factory=dict)  # as for read_life_data

    @property
    def title(self) -> str:
        return {"paste": "Pasted text", "example": f"Example: {self.name}"}.get(self.kind, self.name)

    @property
    def quantity(self) -> str:
        return EXAMPLES[self.name].quantity if self.kind == "example" else "Life"

    def read(self) -> Reading:
        if self.kind == "example":
            return Reading(load_example(self.name), "", {}, {}, ())
        if isinstance(self.content, str):
            return understand_text(self.content, **self.options)
        try:
            return understand(io.BytesIO(self.content) if self.kind == "upload" else self.name, **self.options)
        except OSError as error:
            why = f"{self.name!r} cannot be opened: {error.strerror}. Names start from the notebook's folder."
            raise DataError(why) from None
