"""A written answer as HTML: Markdown and formulas are rendered, and all else stays text."""

import html
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

MATH_TAGS = {"math", "mi", "mn", "mo", "mtext", "mspace", "mrow", "mstyle", "mfrac", "msqrt", "mroot"}
MATH_TAGS |= {"msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd"}
MATH_ATTRIBUTES = {"accent", "display", "fence", "form", "mathvariant", "stretchy"}


def rendered(text: str) -> Markup:
    return Markup(_markdown().render(text))


@cache
def _markdown() -> MarkdownIt:
    markdown = MarkdownIt("commonmark", {"html": False, "breaks": True}).enable("table")
    markdown.disable(["link", "image", "autolink", "reference", "code"])  # "code" takes an indented paragraph
    # Without spaces and digits at its edges, "$5 or $6" is no formula.
    return markdown.use(dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, renderer=_formula)


def _formula(latex: str, options: dict[str, Any]) -> str:
    try:
        return _mathml(convert_to_element(latex, display="block" if options["display_mode"] else "inline"))
    except Exception:  # latex2mathml's errors have no common base
        return f"<code>${html.escape(latex)}$</code>"


def _mathml(element: Element) -> str:
    """Written out here, since latex2mathml leaves a formula's text unescaped and lets it hold links."""
    tag = element.tag if element.tag in MATH_TAGS else "mrow"
    kept = {name: value for name, value in element.attrib.items() if name in MATH_ATTRIBUTES}
    attributes = "".join(f' {name}="{html.escape(value)}"' for name, value in kept.items())
    text = html.escape(html.unescape(element.text or ""))
    return f"<{tag}{attributes}>{text}{''.join(map(_mathml, element))}</{tag}>"
