"""Inside a lesson's kernel: show each widget as pictures drawn beforehand, one for every setting of its controls."""

import itertools
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..views.widget import Bundle, Explorer
from .markup import fill, store

FRAME_COLOURS = 32  # enough for a few inks and their soft edges, and a third smaller than 256


def draw_widgets_into(pictures: str) -> None:
    Explorer.page_view = partial(page_view, pictures=Path(pictures), numbers=itertools.count(1))


def page_view(explorer: Explorer, pictures: Path, numbers: Iterator[int]) -> Bundle:
    names = [control.name for control in explorer.controls]
    settings = list(itertools.product(*(control.page_values for control in explorer.controls)))
    images, captions = zip(*(explorer.frame(**dict(zip(names, setting))) for setting in settings))
    stored = store(images, pictures, 100 * explorer.size[0], FRAME_COLOURS)
    start = settings.index(tuple(control.start for control in explorer.controls))
    html = fill(
        "widget.html",
        id=f"widget-{next(numbers)}",
        explorer=explorer,
        texts={control.name: list(map(control.text, control.page_values)) for control in explorer.controls},
        picture=stored[start],
        caption=captions[start],
        frames=[(picture.source, caption) for picture, caption in zip(stored, captions)],
    )
    return {"text/html": html}, {}
