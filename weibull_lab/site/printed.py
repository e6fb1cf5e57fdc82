"""The page "Printed and recomputed": data/published.csv beside what the lessons' checks computed."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..files.published import Number, published_numbers
from .markup import fill
from .pages import Page

SOURCES = {
    "mathcad": "MathCAD appendix",
    "bofors": "Bofors steel",
    "nist": "NIST handbook",
    "rayleigh": "Elsayed's example",
    "lockhart_stephens": "Lockhart and Stephens",
}
# published.csv spells its items as Python names
SPELLINGS = {
    r"^table(\d+)": r"Table \1:",
    "r squared": "R²",
    "y on x": "Y on X",
    "x on y": "X on Y",
    "weibull": "Weibull",
    "winsmith": "WinSMITH",
    "anderson darling": "Anderson-Darling",
    "kg mm2": "in kg/mm²",
    "mle": "MLE",
    "aic": "AIC",
    "sd": "standard deviation",
    "se": "standard error",
    "dof": "degrees of freedom",
    "lo": "lower bound",
    "hi": "upper bound",
}


@dataclass(frozen=True)
class Entry:
    number: Number
    recomputed: str  # empty if no lesson checks the number
    page: Page | None
    anchor: str = ""

    @property
    def source(self) -> str:
        return SOURCES.get(self.number.example, self.number.example.replace("_", " ").capitalize())

    @property
    def name(self) -> str:
        words = self.number.item.replace("_", " ")
        for short, spelt in SPELLINGS.items():
            words = re.sub(rf"\b{short}\b", spelt, words)
        words = words if len(words) == 1 else words[0].upper() + words[1:]  # a lone letter is the source's symbol
        return f"{words}, row\N{NO-BREAK SPACE}{self.number.row}" if self.number.row else words


def entries(pages: Sequence[Page]) -> list[Entry]:
    """Each published number with its check. Of several lessons, the one that checks most of the source is chosen."""
    checks = [
        (line.split("|"), page, anchor) for page in pages for anchor, lines in page.checks.items() for line in lines
    ]
    share = Counter((example, page.name) for (example, *_), page, _ in checks)
    checked: dict[tuple[str, ...], tuple[str, Page, str]] = {}
    main_lesson: dict[str, Page] = {}
    for (example, item, row, recomputed), page, anchor in sorted(checks, key=lambda c: -share[c[0][0], c[1].name]):
        checked.setdefault((example, item, row), (recomputed, page, anchor))
        main_lesson.setdefault(example, page)
    return [
        Entry(n, *checked.get((n.example, n.item, n.row), ("", main_lesson.get(n.example), "")))
        for n in published_numbers()
    ]


def printed_page(pages: Sequence[Page]) -> str:
    verdicts: dict[str, dict[str, list[Entry]]] = {}
    for entry in entries(pages):
        verdicts.setdefault(entry.number.status, {}).setdefault(entry.source, []).append(entry)
    counts = {status: sum(map(len, sources.values())) for status, sources in verdicts.items()}
    return fill("printed.md", verdicts=verdicts, counts=counts)
