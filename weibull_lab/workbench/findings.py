"""An analysis in tables and sentences, as plain text. The page, the still and the saved files all use these."""

from collections import Counter
from typing import NamedTuple

from ..core.bounds.confidence import METHODS, Bounds
from ..core.digits import FEWEST, digits_for, told_apart
from ..core.models.fit import THRESHOLD_RULES, Fit
from ..core.testing.threshold import ThresholdTest
from ..core.wording import with_unit
from ..views.style import plain
from ..views.tables import Table
from .advice import for_controls
from .analysis import B_LIVES, Analysis


class Estimate(NamedTuple):
    quantity: str
    lower: float | None
    estimate: float
    upper: float | None
    unit: str


def values(analysis: Analysis, fit: Fit) -> dict[str, float]:
    """The estimate on each row of the table, by the name that confidence_bounds gives it."""
    found = {"shape": fit.shape, "scale": fit.scale}
    if fit.threshold or not fit.threshold_held:
        found["threshold"] = fit.threshold
    found |= {name: float(fit.model.b_life(percent)) for name, percent in B_LIVES.items()}
    if analysis.choices.age is not None:
        found["reliability"] = float(fit.model.reliability(analysis.choices.age))
    return found


def estimates(analysis: Analysis, fit: Fit) -> list[Estimate]:
    age = analysis.choices.age
    labels = {"shape": "shape (held)" if fit.shape_held else "shape"}
    labels["threshold"] = f"threshold ({THRESHOLD_RULES[fit.threshold_rule]})"
    if age is not None:
        labels["reliability"] = f"reliability at {with_unit(age, fit.data.unit)}"
    rows = []
    for name, value in values(analysis, fit).items():
        found = analysis.bounds.get(name)
        lower, upper = (found.lower, found.upper) if isinstance(found, Bounds) else (None, None)
        unit = "" if name in ("shape", "reliability") else fit.data.unit
        rows.append(Estimate(labels.get(name, name), lower, value, upper, unit))
    return rows


def estimate_table(analysis: Analysis, fit: Fit) -> Table:
    rows = [[row.quantity, *_texts(row, fit), row.unit] for row in estimates(analysis, fit)]
    width = 5 if fit.data.unit else 4
    return Table(["Quantity", "Lower", "Estimate", "Upper", "Unit"][:width], [row[:width] for row in rows])


def _texts(row: Estimate, fit: Fit) -> list[str]:
    """The lower bound, the estimate and the upper bound, with the digits that tell them apart."""
    if row.lower is None or row.upper is None:
        return ["–", plain(float(f"{row.estimate:.{digits_alone(row, fit)}g}")), "–"]
    fraction = row.quantity.startswith("reliability")
    return [plain(value) for value in told_apart([row.lower, row.estimate, row.upper], fraction)]


def digits_alone(row: Estimate, fit: Fit) -> int:
    """The digits of an estimate with no bounds."""
    if row.quantity.startswith("shape"):
        return FEWEST
    # a threshold far above the scale takes up the leading digits of every life
    gap = 1 - row.estimate if row.quantity.startswith("reliability") else fit.scale / 100
    return digits_for(row.estimate, gap)


def bounds_in_words(analysis: Analysis) -> str:
    found = next((bounds for bounds in analysis.bounds.values() if isinstance(bounds, Bounds)), None)
    return f"{100 * found.level:g}% two-sided bounds, by {METHODS[found.method]}" if found else "no bounds"


def cautions(analysis: Analysis, fit: Fit) -> list[str]:
    """What the fit and its bounds say of themselves, and what shows only when the parts are read together."""
    shown_with_the_data = set(fit.data.notes)
    notes: list[str] = [for_controls(note) for note in fit.notes if note not in shown_with_the_data]
    refused: dict[str, list[str]] = {}
    uses = Counter(note for bounds in analysis.bounds.values() if isinstance(bounds, Bounds) for note in bounds.notes)
    for name, bounds in analysis.bounds.items():
        if isinstance(bounds, Bounds):
            # a note on a limit that was moved does not say which row it is about
            was_moved = bounds.lower in (0, bounds.estimate) or bounds.upper == bounds.estimate
            for note in bounds.notes:
                notes.append(
                    f"For {name}: {for_controls(note)}" if was_moved and uses[note] == 1 else for_controls(note)
                )
        else:
            refused.setdefault(bounds, []).append(name)
    for why, names in refused.items():
        notes.append(f"No bounds{'' if len(names) == len(analysis.bounds) else ' on ' + ', '.join(names)}. {why}")
    if any(not isinstance(verdict, str) and not verdict.passed for verdict in analysis.verdicts.values()):
        notes.append("A test of fit rejects this model. The bounds and B-lives assume that it is right.")
    test = analysis.threshold_test
    if not fit.threshold_held and fit.threshold and isinstance(test, ThresholdTest) and test.p_value > 0.05:
        notes.append("The threshold test does not support this threshold. Compare the B-lives without one.")
    return [*dict.fromkeys(notes), *_beyond_the_data(analysis, fit)]


def _beyond_the_data(analysis: Analysis, fit: Fit) -> list[str]:
    data = fit.data
    first = data.earliest_possible_failure or data.first_failure
    ages = {name: float(fit.model.b_life(percent)) for name, percent in B_LIVES.items()}
    if analysis.choices.age is not None:
        ages["the reliability"] = analysis.choices.age
    outside = {
        "before the first failure": [name for name, age in ages.items() if age < first],
        "beyond the oldest unit": [name for name, age in ages.items() if age > data.oldest],
    }
    return [f"Extrapolated {where}: {', '.join(names)}." for where, names in outside.items() if names]


def verdict_table(analysis: Analysis) -> Table:
    rows = []
    notes: dict[str, list[str]] = {}
    for name, verdict in analysis.verdicts.items():
        if isinstance(verdict, str):
            notes.setdefault(f"No test. {verdict}", []).append(name)
            continue
        p_value = "–" if verdict.p_value is None else f"{verdict.p_value:.3f}"
        outcome = "not rejected" if verdict.passed else "rejected"
        rows.append([verdict.test, f"{verdict.statistic:.4g}", f"{verdict.limit:.4g}", p_value, outcome])
        for note in verdict.notes:
            notes.setdefault(for_controls(note), []).append(name)
    sentences = [f"{' and '.join(names)}: {note}" for note, names in notes.items()]
    return Table(["Test", "Statistic", "Limit", "p-value", "The model is"], rows, sentences)


def threshold_sentences(test: ThresholdTest | str) -> list[str]:
    if isinstance(test, str):
        return [f"No test. {test}"]
    return [
        f"This test uses rank regression. There the best threshold, {with_unit(test.threshold, test.data.unit)}, "
        f"raises R² by {test.gain:.4f}. "
        f"Against {test.simulated_gains.size:,} simulated samples with no threshold, p = {test.p_value:.3f}.",
        *test.notes,
    ]
