"""Which distribution? The ranking by AIC, and what the models that fit say of the early lives."""

from ... import compare_models
from ...core.bounds.confidence import Bounds
from ...core.digits import told_apart
from ...core.errors import Kind
from ...core.field.model_comparison import CLOSE, TITLES, ModelComparison
from ...views.tables import Table
from ..findings import Estimate
from ..script import spelled
from .answer import Answer

B_LIVES = {"B1": 1, "B10": 10}
THRESHOLD = "weibull3"
RANKING = "That is only a ranking: see on the plot whether the points follow the curve."


def fill_in(answer: Answer) -> None:
    models = compare_models(answer.data)
    answer.code += ["models = wl.compare_models(data)", "print(models)"]
    answer.caution(models.notes)
    _add_ranking(answer, models)
    b10 = _add_lives(answer, models)
    answer.verdict = [_winner(models), *_promise(answer, models, b10)]
    alt = "The failures on probability paper, with the curve of each distribution."
    answer.plot(models, "models", alt, paper=answer.query.paper)


def _add_ranking(answer: Answer, models: ModelComparison) -> None:
    remark = (
        f"By maximum likelihood. A lower AIC is better, and a model within {CLOSE} of the best cannot be ruled out. "
        "The best of these may still fit badly, so look at the plot."
    )
    section = answer.section("The models", remark)
    lines = []
    for name in sorted(models.aic, key=lambda name: models.aic[name]):
        fit, aic = models.fits[name], models.aic[name]
        standing = "best" if name == models.best else "not ruled out" if name in models.close else "fits worse"
        scores = fit.log_likelihood, aic, aic - models.aic[models.best]
        lines.append([TITLES[name], *(f"{score:.2f}" for score in scores), standing])
        answer.add(Estimate(f"AIC, {TITLES[name]}", None, aic, None, ""), fit.conventions)
    section.grid = Table(["Model", "Log-likelihood", "AIC", "Over the best", "Standing"], lines)


def _add_lives(answer: Answer, models: ModelComparison) -> dict[str, Bounds]:
    """The rows of the models that fit. Returns the bounds on B10."""
    # A threshold needs a physical reason, so the best models without one are shown even where it wins.
    plain = sorted(set(models.aic) - {THRESHOLD}, key=lambda name: models.aic[name])
    rivals = [name for name in plain if models.aic[name] <= models.aic[plain[0]] + CLOSE]
    has_threshold = THRESHOLD in models.close and getattr(models.fits[THRESHOLD], "threshold", 0) > 0
    remark = f"{answer.percent} two-sided bounds. Each takes its own model as true."
    answer.section("Lives under the leading models", remark)
    b10 = {}
    for quantity in answer.lives(*B_LIVES):
        for name in [*rivals, THRESHOLD] if has_threshold else rivals:
            code, title = f"models.fits[{spelled(name)}]", TITLES[name]
            bounds = answer.bound(models.fits[name], code, quantity, f"{{}}, {title}", f"the {title}")
            if bounds and quantity == "B10" and name in rivals:
                b10[name] = bounds
    # The exponential is fitted as a Weibull of shape 1, but the reader has held nothing.
    answer.notes = {note: parts for note, parts in answer.notes.items() if note.kind is not Kind.HELD_SHAPE}
    return b10


def _winner(models: ModelComparison) -> str:
    best, *others = (f"the {TITLES[name]}" for name in models.close)
    if list(models.close) == ["weibull", THRESHOLD]:  # it holds the Weibull, so no amount of data could rule it out
        return f"Of these models, {best} fits best, and a threshold adds too little to earn its place. {RANKING}"
    if models.aic[models.close[-1]] > models.aic[models.best] + CLOSE:
        return f"Of these models, {best} fits best. A threshold needs a physical reason, so {others[0]} stays in."
    if others:
        return f"The data does not settle it: {best} fits best, but {' or '.join(others)} cannot be ruled out."
    return f"Of these models, {best} fits clearly best. {RANKING}"


def _promise(answer: Answer, models: ModelComparison, b10: dict[str, Bounds]) -> list[str]:
    if not b10:
        return []
    name = min(b10, key=lambda name: b10[name].lower)
    bounds = b10[name]
    if list(b10) == [models.best]:
        return [f"The {TITLES[name]} gives a B10 of {answer.in_words(bounds)}."]
    if len(b10) == 1:
        return [f"The best model without a threshold, the {TITLES[name]}, gives a B10 of {answer.in_words(bounds)}."]
    lower = answer.amount(told_apart([bounds.lower, bounds.estimate, bounds.upper])[0])
    return [
        f"Of the {len(b10)} leading models without a threshold, the {TITLES[name]} is the most cautious: "
        f"its {answer.percent} bounds on B10 start at {lower}."
    ]
