"""Inside a lesson's kernel: show each widget as pictures drawn beforehand, one for every setting of its controls."""

import itertools
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ...views.widget import Bundle, Explorer
from .markup import fill, store


def draw_widgets_into(pictures: str) -> None:
    Explorer.page_view = partial(page_view, pictures=Path(pictures), numbers=itertools.count(1))


def page_view(explorer: Explorer, pictures: Path, numbers: Iterator[int]) -> Bundle:
    names = [control.name for control in explorer.controls]
    frames = {}
    for setting in itertools.product(*(control.page_values for control in explorer.controls)):
        image, caption = explorer.frame(**dict(zip(names, setting)))
        frames[setting] = store(image, pictures, 100 * explorer.size[0]), caption
    picture, caption = frames[tuple(control.start for control in explorer.controls)]
    html = fill(
        "widget.html",
        id=f"widget-{next(numbers)}",
        explorer=explorer,
        texts={control.name: list(map(control.text, control.page_values)) for control in explorer.controls},
        picture=picture,
        caption=caption,
        frames=[(picture.source, caption) for picture, caption in frames.values()],
    )
    return {"text/html": html}, {}
