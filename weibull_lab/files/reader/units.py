"""The units in headers and titles, with the multipliers that change what a number means."""

import re
from collections.abc import Iterable

_SAME_UNITS = (
    "h hr hrs hour hours std stunden heures horas; min mins minute minutes minuten; s sec secs second "
    "seconds; d day days tage jours dias; week weeks wochen; month months monate mois; yr yrs year years "
    "jahre; km kilometers kilometres kilometer; mi mile miles; cycle cycles zyklen lastwechsel ciclos; "
    "rev revs revolutions; operations; actuations; landings; mpa; ksi; psi; kn; kv"
)
UNITS = {name: names.split()[0] for names in _SAME_UNITS.split(";") for name in names.split()}
STRESS_UNITS = "mpa ksi psi kn kv"
_OTHER_SENSES = f"h s d min std second year month day {STRESS_UNITS}".split()
LIFE_UNITS = " ".join(name for name in UNITS if name not in _OTHER_SENSES)  # those that mark a life by themselves
MEASURE_UNITS = "hz khz rpm g kg mg lb lbs mm cm μm um nm mm2 in usd eur"
BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")

_START, _END = r"(?<![^\W_])", r"(?![^\W_])"  # of a word, where _ parts words
_NAME = rf"(?:(?:kilo|mega|[km])[ -]?(?:cycles|revs|miles|hours)|kh|{'|'.join(UNITS)})"
_UNIT = re.compile(f"{_START}{_NAME}{_END}", re.IGNORECASE)
_MANY = r"(?:(?:tens|hundreds) of )?(?:hundred|thousand|million|billion)s?"
_MANY += "|tausend|tsd|mio|millionen|milliers|millones|miles de"
_POWER = r"10 ?(?:\^|\*\*|e) ?[-+]?\d|1?e[-+]?\d+|10[⁻²³⁴⁵⁶⁷⁸⁹]+|1?,?0{2,}'?s|(?<=[('\[])000"
_ROUND = r"1(?:[,. ]?0)+"  # a multiplier only after a sign or before the unit: not in Hours at 100 C
_MULTIPLIERS = (
    rf"(?:{_START}x ?|[×*/] ?|{_START})({_MANY}|{_POWER})",
    rf"(?:{_START}x|[×*/]) ?({_ROUND})",
    rf"(?<!at ){_START}({_ROUND})(?= ?(?:{'|'.join(LIFE_UNITS.split())}|h){_END})",
    rf"[(\[] ?({_ROUND}) ?(?=[)\]])",
)
_MULTIPLIER = re.compile(f"(?:{'|'.join(_MULTIPLIERS)}){_END}(?: of|\\.)?", re.IGNORECASE)


def unit_in(header: str) -> str:
    """The unit of `Life (km)`, `life_h` or `Hours`, with the multiplier of `Thousands of cycles` or `Cycles x 1000`."""
    if re.fullmatch(r"[-+]?\d[\d.,]* ?\S{1,4}", header := header[:200]) and not _MULTIPLIER.match(header):
        return ""  # 26 kV names a group
    outside = _MULTIPLIER.sub(" ", BRACKETS.sub(" ", header))
    named = [match[0].lower() for match in _UNIT.finditer(outside) if match[0] != "S"]  # F or S
    brackets = [text.strip() for text in BRACKETS.findall(header)]
    for text in brackets:
        if _UNIT.search(text) and not _MULTIPLIER.search(BRACKETS.sub(" ", header)):
            return text
    if match := _MULTIPLIER.search(header):
        own = [rest for text in brackets if (rest := _MULTIPLIER.sub("", text).removeprefix("in").strip(" x×"))]
        own += re.findall(r"^ (\w+)", header[match.end() :]) if match[0].endswith("of") else []
        return _multiplied(match, [*named, *(text for text in own if not _MULTIPLIER.search(f"({text})")), ""][0])
    if named and {"k", "K", "M"} & set(brackets):
        return f"{'millions' if 'M' in brackets else 'thousands'} of {named[0]}"
    return [*named, *brackets, ""][0]


def _multiplied(match: re.Match[str], unit: str) -> str:
    many = next(filter(None, match.groups())).lower()
    many = "thousands" if re.fullmatch("000|1?,?000'?s", many) else many
    return f"{many} of {unit}" if unit and many.endswith("s") else f"{many} {unit}".strip()


def has_multiplier(text: str) -> bool:
    return bool(_MULTIPLIER.search(text[:200]))


def with_title(unit: str, titles: Iterable[str]) -> str:
    """A title such as `All lives in thousands of cycles` gives its multiplier to a unit that has none."""
    for title in () if has_multiplier(unit) or re.match("kilo|mega", unit) else titles:
        for match in _MULTIPLIER.finditer(title := title[:300]):
            before, after = title[: match.start()], title[match.end() :].strip()
            is_a_scale = re.search(r"\bin $|[(\[]$", before) or re.match(r"[x×]|.* of$", match[0], re.IGNORECASE)
            named = _UNIT.match(after)
            is_this_unit = named and (not unit or UNITS.get(named[0].lower()) == UNITS.get(unit.lower()))
            is_money = re.search(r"cost|price|sales|[$€£]", before, re.IGNORECASE)
            if is_a_scale and not is_money and (is_this_unit or not after[:1].isalpha()):
                return _multiplied(match, unit or (named[0] if named else ""))
    return unit


def is_unit(text: str) -> bool:
    """Whether a cell belongs in a row of units."""
    if re.fullmatch(r"([°º]|[Dd]eg\.?) ?[CF]|[℃℉K%V]", text) or BRACKETS.fullmatch(text):
        return True
    rest = _MULTIPLIER.sub("", text[:200]).strip()
    return bool(_UNIT.fullmatch(rest)) or rest.lower() in MEASURE_UNITS.split() or not (rest or text[:1].isdigit())


def period_in(text: str) -> str:
    match = re.search(r"month|week|quarter|year", text.lower())
    return f"{match[0]}s" if match else ""
