"""What the pages and the widgets share: the templates, and pictures stored as small files."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from PIL import Image

from .folder import digest

_TEMPLATES = Environment(
    loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)


def fill(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(values)


@dataclass(frozen=True)
class Picture:
    source: str  # relative to the pages
    width: int
    height: int


def store(image: Image.Image, pictures: Path, width: float) -> Picture:
    """Save a picture that is to be shown `width` pixels wide. It is named by its content, so no cache goes stale."""
    flat = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
    file = io.BytesIO()
    few_colours = flat.quantize(256, method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    few_colours.save(file, "webp", lossless=True, method=1, quality=25)
    name = f"{digest(file.getvalue())}.webp"
    (pictures / name).write_bytes(file.getvalue())
    return Picture(f"{pictures.name}/{name}", round(width), round(width * image.height / image.width))
