"""What is the life at the use stress? One law through all levels, and what its rivals would say."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ... import fit_life_stress
from ...core.bounds.confidence import Bounds
from ...core.data.life_data import LifeData
from ...core.data.rows import Temperature
from ...core.errors import FitError, Note
from ...core.field.model_comparison import CLOSE, DISAGREEMENT, TITLES
from ...core.field.stress import LifeStressFit
from ...core.models.laws import LAWS
from ...views.tables import Table
from ..findings import Estimate
from ..script import call, spelled
from .answer import Answer, four_digits, texts

PROMPT = "Type the stress of use into “Use stress”, in {}, and press Enter."
NO_TRUE_ZERO = Note(
    "A power law of a temperature gives other lives in Celsius, Fahrenheit and kelvin, as their zeros differ.",
    "Under “Law”, try Arrhenius.",
)
NO_CONTROL = Note("No control leaves a level out.", "To do that, delete the rows from a copy of the data.")
NO_SCALE = Note(
    "The Arrhenius law takes the stresses as degrees Celsius.",
    "If they are not, write (K) or (°F) in the header.",
)


def _scale_of(levels: Mapping[Any, LifeData]) -> str | None:
    return next((stress.scale for stress in levels if isinstance(stress, Temperature)), None)


def usual_law(levels: Mapping[Any, LifeData]) -> str:
    if _scale_of(levels):
        return "arrhenius"
    return "power" if all(isinstance(stress, str) or stress > 0 for stress in levels) else "exponential"


def fill_in(answer: Answer) -> None:
    query = answer.query
    assert query.column is not None
    name = query.law or usual_law(answer.data.by(query.column))
    levels, use = _levels(answer, name), query.stress
    law = fit_life_stress(levels, law=name, distribution=query.model)
    answer.code += [f"law = {call('fit_life_stress', 'levels', law=name, distribution=query.model)}", "print(law)"]
    if use is None:
        answer.verdict = [PROMPT.format(law.degrees or "the unit of its column")]
        answer.caution(law.notes)
        answer.plot(law, "law", "The failures of each stress level on probability paper, with parallel lines.")
    else:
        _add_use(answer, law, use)
    if law.law_test and law.law_test.rejects:
        answer.caution([NO_CONTROL])
    formula = f"ln {'median' if law.shape is None else 'scale'} = {law.intercept:.5g} + slope × {LAWS[name].formula}"
    energy = " The slope is the activation energy, in eV." if name == "arrhenius" else ""
    answer.section("The law", f"{formula}.{energy}")
    spread = "sigma" if law.shape is None else "shape"
    for quantity in "slope", spread:
        answer.bound(law, "law", quantity)
    tests = {f"One {spread} at all levels": law.shape_test, f"The {LAWS[name].title}": law.law_test}
    answer.tests(tests, law.conventions)


def _levels(answer: Answer, law: str) -> dict[Any, LifeData]:
    column = answer.query.column
    assert column is not None
    levels: dict[Any, LifeData] = answer.data.by(column)
    answer.code.append(f"levels = data.by({spelled(column)})")
    own = _scale_of(levels)
    if law == "power" and own:
        answer.caution([NO_TRUE_ZERO])
    if law == "arrhenius" and not own:
        answer.caution([NO_SCALE])
    return levels


def _add_use(answer: Answer, law: LifeStressFit, use: float) -> None:
    fit = law.at(use)
    answer.code.append(f"fit = law.at({use!r})")
    answer.caution(fit.notes)
    place = f"{use:g} {law.degrees}" if law.degrees else f"the stress {use:g}"
    answer.section(f"At {place}", f"{law.conventions}; {answer.percent} two-sided bounds.")
    found = {name: answer.bound(fit, "fit", name, f"{{}} at {place}") for name in answer.lives("B1", "B10", "B50")}
    if b10 := found["B10"]:
        answer.verdict.append(f"At {place}, the B10 is {answer.in_words(b10)}.")
        answer.verdict.append(f"That takes the {LAWS[law.law].title} and the {TITLES[law.distribution]} as true.")
        if any(test and test.rejects for test in (law.law_test, law.shape_test)):
            answer.verdict[-1] += " A test rejects this model, so do not rely on it."
        _add_rivals(answer, law, use, b10)
    alt = "The failures of each stress level on probability paper, and the line at the use stress in a band of bounds."
    answer.plot(fit, "fit", alt, level=answer.query.level)


def _add_rivals(answer: Answer, law: LifeStressFit, use: float, own: Bounds) -> None:
    """The bounds know nothing of other laws, which often matter more."""
    assert answer.query.column is not None
    usual = "arrhenius" if _scale_of(answer.data.by(answer.query.column)) else "power"
    laws = ["exponential", usual] if law.law == "exponential" else [law.law, "exponential"]
    remark = f"The B10 at the use stress. A model whose AIC is within {CLOSE} of the best cannot be ruled out."
    section = answer.section("Under other models", remark)
    cautions = {note: list(parts) for note, parts in answer.notes.items()}
    found: dict[str, tuple[float, Bounds]] = {}
    for name in laws:
        for distribution in "weibull", "lognormal":
            with suppress(FitError):  # such as a power law, at a stress of 0
                rival = fit_life_stress(law.groups, law=name, distribution=distribution)
                fit, title = rival.at(use), f"{TITLES[distribution]} with the {LAWS[name].title}"
                answer.code.append(f"rival = {call('fit_life_stress', 'levels', law=name, distribution=distribution)}")
                answer.code.append('print(f"{rival.conventions}: AIC {6 - 2 * rival.log_likelihood:.2f}")')
                if bounds := answer.bound(fit, f"rival.at({use!r})", "B10", f"{{}}, {title}"):
                    found[title] = 6 - 2 * rival.log_likelihood, bounds  # each has three parameters
    answer.notes = cautions  # a rival's own would pass for those of the chosen model
    lines = [[title, f"{aic:.2f}", *texts(row.estimate)] for (title, (aic, _)), row in zip(found.items(), section.rows)]
    section.grid = Table(["Model", "AIC", "Lower", "Estimate", "Upper"], lines)
    for title, (aic, _) in found.items():
        answer.add(Estimate(f"AIC, {title}", None, aic, None, ""), title)

    best = min(aic for aic, _ in found.values())
    close = {title: bounds for title, (aic, bounds) in found.items() if aic <= best + CLOSE}
    if 6 - 2 * law.log_likelihood > best + CLOSE:
        answer.verdict.append(f"The {min(found, key=lambda title: found[title][0])} fits clearly better.")
    cautious = min(close, key=lambda title: close[title].lower)
    if DISAGREEMENT * close[cautious].lower < own.lower:
        lower = answer.amount(four_digits(close[cautious].lower))
        answer.verdict.append(f"The {cautious} cannot be ruled out, and its bounds start at only {lower}.")
