"""The controls that choose the data."""

import re

import ipywidgets as widgets

from ..files.examples import EXAMPLES
from .controls import display_if
from .sources import FIRST_EXAMPLE, DataSource, content_of

KINDS = {"Example": "example", "Upload": "upload", "Paste": "paste", "File by name": "path"}
INVITATIONS = {
    "upload": "Choose a CSV, TSV, text or xlsx file. If a large one does not arrive, open it by name.",
    "paste": "Paste your data, then press Read.",
    "path": "Type the file's name, then press Enter.",
}
QUOTED = re.compile(r"""^(['"])(.*)\1$""")  # as a path is when it was copied


class DataForm:
    def __init__(self) -> None:
        self.kind = widgets.ToggleButtons(options=list(KINDS.items()))
        self.example = widgets.Dropdown(description="Example", options=list(EXAMPLES), value=FIRST_EXAMPLE)
        self.upload = widgets.FileUpload(description="Choose a file")
        self.another = widgets.Button(description="Another file")
        self.another.on_click(lambda _: setattr(self.upload, "value", ()))
        self.text = widgets.Textarea(placeholder="Paste a spreadsheet's columns, with their headers", rows=7)
        self.path = widgets.Text(description="File name", placeholder="such as results.xlsx", continuous_update=False)
        self.read = widgets.Button(description="Read", button_style="primary")
        chosen = widgets.Box([self.example, self.upload, self.another, self.text, self.path, self.read])
        self.view = widgets.VBox([self.kind, chosen.add_class("wl-row")])

    def arrange(self) -> None:
        kind = self.kind.value
        display_if(kind == "example", self.example)
        # Jupyter drops too large an upload without a word, so the last file's results go before the next is chosen
        display_if(kind == "upload" and not self.upload.value, self.upload)
        display_if(kind == "upload" and self.upload.value, self.another)
        display_if(kind == "paste", self.text)
        display_if(kind == "path", self.path)
        display_if(kind in ("paste", "path"), self.read)

    def source(self) -> DataSource | None:
        kind = self.kind.value
        if kind == "example":
            return DataSource(kind, self.example.value)
        if kind == "upload" and self.upload.value:
            file = self.upload.value[0]
            return DataSource(kind, file["name"], bytes(file["content"]))
        if kind == "paste" and self.text.value.strip():
            return DataSource(kind, "", self.text.value)
        if kind == "path" and (name := QUOTED.sub(r"\2", self.path.value.strip())):
            return DataSource(kind, name, content_of(name))
        return None
