"""The words that people put in headers and in state columns."""

import re
import unicodedata


def _words(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


FAILED = _words(
    """f fail fails failed failure broke broken fracture fractured dead died death event exact uncensored
    not_censored ausfall ausgefallen defekt defaillance defaillant panne fallo falla bruch gebrochen kaputt
    casse rompu rupture en_panne defectueux roto rota rotura fallado averia averiado"""
)
SUSPENDED = _words(
    """s c rc susp suspend suspended suspension cens censor censored right right_censored running
    still_running runout run_out survived survivor surviving alive working operating in_service intact ok
    pass passed unfailed not_failed no_failure zensiert intakt durchlaufer censure suspendu censurado
    lauft in_betrieb uberlebt kein_ausfall nicht_ausgefallen en_service en_marche survivant non_rompu
    suspendido en_servicio funcionando superviviente sin_fallo sin_falla intacto"""
)
LEFT = _words("l lc left left_censored leftcensored linkszensiert")
INTERVAL = _words("i ic interval interval_censored intervalcensored intervallzensiert")

_SAME_UNITS = (
    "h hr hrs hour hours std stunden heures horas; min mins minute minutes minuten; s sec secs second "
    "seconds; d day days tage jours dias; week weeks wochen; month months monate mois; yr yrs year years "
    "jahre; km kilometers kilometres kilometer; mi mile miles; cycle cycles zyklen lastwechsel ciclos; "
    "rev revs revolutions; operations; actuations; mpa; ksi; psi; kn; kv"
)
UNITS = {name: names.split()[0] for names in _SAME_UNITS.split(";") for name in names.split()}

_TIME = _words(
    """time times life lives lifetime lifetimes age duration distance mileage odometer ttf runtime
    zeit laufzeit lebensdauer betriebsstunden laufleistung temps duree tiempo tempo vida duracion
    kilometrage kilometraje"""
) | {name for name in UNITS if len(name) > 1 and name not in ("min", "std", "second", "year", "month", "day")}
_STRESS = _words("mpa ksi psi kn kv")  # a life only in a test of strength
_CLASS = _words("t class classes interval intervals range bin klasse")
_LOWER = _words("lower start from left begin low last min von debut desde")
_UPPER = _words("upper end right stop high max until bis fin hasta")
_COUNT = _words(
    """count counts qty quantity freq frequency frequencies occurrences anzahl menge haufigkeit stuck stuckzahl
    nombre effectif quantite cantidad frecuencia"""
)
_NUMBER = _words("n no number num units items pieces pcs")
_OF_UNITS = _words("of unit observed absolute class lot batch group sample item part specimen")
_STATE = _words(
    """state status outcome result condition censor censoring cens delta zustand ergebnis befund zensierung etat
    statut resultat censure estado resultado censura stato"""
)
_FAILURE = _words(
    """failure failures failed fail fails event events dead deaths broken ausfall ausfalle ausgefallen defaillance
    defaillances panne pannes fallo fallos falla fallas returns returned claims"""
)
_SUSPENSION = _words(
    """suspension suspensions suspended censored survived survivors surviving running runout runouts zensiert
    durchlaufer suspendu suspendus censurado censurados suspendido suspendidos suspensiones"""
)
_OTHER = _words(
    """id serial sn index unnamed date datum timestamp comment comments note notes remark remarks description
    name operator rank order size midpoint mid batch lot rig station position group sample cost price
    specimen item part"""
)
_DERIVED = _words("cumulative cum percent percentage fraction probability rate relative risk expected")
_SURROUNDINGS = _words("temperature temp humidity speed celsius kelvin fahrenheit tempc tempf tempk degc degf")
_CONDITIONS = _SURROUNDINGS | _words("load stress voltage volts pressure year month day")
_PERIODS = _words("period month week quarter year date in")
_SHIPPED = _words("shipped shipments sales sold delivered produced ausgeliefert verkauft")
_INSPECTED = _words("inspected examined tested checked gepruft")
_ENTRY = re.compile(r"\b((age)?entry(age|time)?|enter(ed)?|trunc\w*|ltrunc|eintritt\w*|first (seen|observed))\b")
_DATES = {  # the first that fits a header counts
    "entry": r"\b(entry|entered|first (seen|observed)|(observed|watched|monitored) (from|since))",
    "failure": r"\b(fail|ausfall|ausgefallen|panne|defaillance|fall[oa]|broke|death|died|claim|return)",
    "removed": r"\b(remov|uninstall|deinstall|decommission|out\b|end|stop|finish|exit|until|to\b|last|retire|replace"
    r"|scrap|pull|censor|suspen|ausbau|ausgebaut|depose|retir|baja|fin\b|bis\b)",
    "installed": r"\b(instal|commission|in ?service|fitted|deploy|einbau|eingebaut|inbetrieb|mise en|pose\b|alta\b)",
    "start": r"\b(start|begin|from|in\b|on\b|von|debut|inicio)",
    "made": r"\b(ship|sale|sold|deliver|purchas|manufactur|produc|buil[dt]|made)",
}
_SUBJECTS = _words("specimen item part sample unit test probe prufling teil essai eprouvette muestra probeta")
_LABELS = (_OTHER | _DERIVED | _CONDITIONS) - _SUBJECTS | _words(
    """supplier vendor manufacturer maker brand model material alloy grade design variant version revision product
    customer machine bench stand chamber oven fixture channel slot cavity line plant factory site location lab
    country region shift tester technician inspector engineer initials colour color lubricant coating treatment
    seriennummer bemerkung bemerkungen kommentar notiz charge los prufer bediener prufstand maschine werkstoff
    lieferant hersteller schicht standort temperatur serie commentaire commentaires remarque operateur
    fournisseur materiau banc comentario comentarios observaciones lote operador operario proveedor maquina
    turno temperatura"""
)
_GROUPS = _words(
    """group lot batch product model supplier vendor manufacturer brand material design variant version plant factory
    region country cohort treatment stratum gruppe charge produkt lieferant groupe produit grupo lote producto"""
)
_DENIALS = _words("without never zero free un kein keine ohne nicht sans pas sin")
_PLAIN = _SUBJECTS | _words(
    """flag indicator ind bool value data observation obs observed occurred occurrence seen found detected yes no yn
    in during at end of"""
)
_PLAIN_LEGEND = r"( ?(1 (yes|true|ja)|0 (no|false|nein)|(yes|true) 1|(no|false) 0))*|[01] (or )?[01]|[^\d]*"
NOT_LIFE = (None, "other", "condition", "mode")  # the meanings that mark no header on their own
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def bare_words(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    text = text[:200]  # enough to know any header or state
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def header_words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|\d)", " ", _BRACKETS.sub(" ", header[:200]))
    return bare_words(spaced).split()


def meaning(header: str) -> str | None:
    """What a header says that its column holds: None if it does not say."""
    listed = header_words(header)
    words, whole = set(listed), " ".join(listed)
    if whole in ("group size", "sample size"):
        return "some count"
    if "%" not in header and (special := _special(words, whole)):
        return special
    if "%" in header or words & _DERIVED or (words & _OTHER and not words & (_COUNT | _STATE)):
        return "other"
    if re.fullmatch(r"failure ?(number|num|no|nr|#)\.?", header, re.IGNORECASE):
        return "other"  # 1, 2, 3
    if (words & _CONDITIONS or "hz" in header.lower()) and not words & _TIME:
        return "condition"  # of the test; or the life itself, in a test of strength
    if words & {"mode", "cause", "reason"}:
        return "mode"
    if words & {"left", "interval"} and "censored" in words:
        return "left_censored" if "left" in words else "inexact"
    if words & {"censor", "cens"} and words & _NUMBER:
        return "suspension count"
    if words & {"censor", "censoring"} and words & _TIME:
        return "suspension time"
    if words & (_FAILURE | _SUSPENSION) and not words & _STATE:
        return _outcome(words)
    if whole in ("f s", "s f", "f or s", "s or f", "uncensored", "flag"):
        return "state"
    if whole.startswith(("number in", "number of units", "no of units")):
        return "count"
    if words & _COUNT and not words & _TIME:
        if "*" in header:
            return "time"  # value*count
        return "count" if words <= _COUNT | _NUMBER | _OF_UNITS else "some count"  # Repair count
    if words & _STATE and not words & _TIME:
        return "state"
    lower, upper = words & _LOWER, words & _UPPER or listed[:1] == ["to"]
    if bool(lower) != bool(upper) and "life" not in words:  # an end of life is a time, not a limit
        return "lower" if lower else "upper"
    if words & _TIME and words & _TIME <= _STRESS and not (lower and upper):
        return "stress"
    if words & _TIME or whole in UNITS or (words and words <= _CLASS) or (lower and upper):
        return "time"
    return "number" if words and words <= _NUMBER | {"of"} and whole != "no" else None


def _special(words: set[str], whole: str) -> str | None:
    """The columns of late entry, life tables and warranty returns."""
    if _ENTRY.search(whole) and not words & (_OTHER | _NUMBER | _STATE | {"by", "right", "since", "after", "from"}):
        return "entry"
    if words & _FAILURE and re.search(r"\b(to date|so far)\b", whole) and not words & _TIME:
        return "cumulative"
    if words & (_TIME | _DERIVED - {"cumulative", "cum", "risk"} | {"date", "hazard"}):
        return None
    if words & {"cumulative", "cum", "cumul", "accumulated"}:
        return "cumulative" if words & (_FAILURE | _COUNT | _NUMBER) and not words & _SUSPENSION else None
    if re.search(r"\b(at|n) ?risk\b|\bentering\b|\b(units|number|no|n) on test\b", whole):
        return "at_risk"
    if words & _SHIPPED or (words & {"ship", "shipment"} and words & (_COUNT | _NUMBER | {"size"})):
        return None if words & (_PERIODS | {"to", "by"}) else "shipped"
    if words & _INSPECTED and words <= _INSPECTED | _NUMBER | _COUNT | _OF_UNITS | {"total", "parts"}:
        return "inspected"
    return None


def date_meaning(header: str) -> str | None:
    """What a header says of the dates or periods in its column."""
    whole = " ".join(header_words(header))
    return next((name for name, pattern in _DATES.items() if re.search(pattern, whole)), None)


def names_date(header: str) -> bool:
    """Whether numbers under this header may be dates, such as 2019 or 20190315."""
    words = set(header_words(header))
    is_dated = bool(words & {"date", "datum", "year", "installed", "removed"})
    return is_dated and not words & _TIME and not _BRACKETS.search(header) and date_meaning(header) is not None


def period_in(text: str) -> str:
    match = re.search(r"month|week|quarter|year", text.lower())
    return f"{match[0]}s" if match else ""


def one_means(header: str) -> str | None:
    """Whether a 1 under this header means "failed" or "suspended". A word that may turn the sense leaves it open."""
    said = meaning(header)
    if said not in ("failures", "suspensions"):
        return None
    words = header_words(header)
    last = max(place for place, word in enumerate(words) if word in _FAILURE | _SUSPENSION)
    remarks = bare_words(" ".join(_BRACKETS.findall(header[:200])))
    is_plain = all(word in _PLAIN or len(word) == 1 for word in words[last + 1 :]) and not set(words) & _DENIALS
    if not is_plain or not re.fullmatch(_PLAIN_LEGEND, remarks):
        return None
    return "failed" if said == "failures" else "suspended"


def _outcome(words: set[str]) -> str:
    failure, suspension = words & _FAILURE, words & _SUSPENSION
    either = bool(failure and suspension) or bool(words & {"not", "non", "pass"})
    if words & _TIME:
        either = either or bool(words & {"running", "survived"})  # running hours are any unit's age
        if either:
            return "time"
        return "failure time" if failure else "suspension time"
    if either or words == {"no", "failure"}:
        return "state"
    if words & {"type", "code", "location"}:
        return "mode"
    if words & (_COUNT | _NUMBER | {"returns", "claims"}):
        return "failure count" if failure else "suspension count"
    return "failures" if failure else "suspensions"


def names_group(header: str) -> bool:
    """Whether the header's last word names a kind of unit, so that two names in its column are never the same units."""
    words = [word for word in bare_words(header).split() if word not in ("id", "no", "number", "name", "code")]
    return bool(words) and words[-1] in _GROUPS and meaning(header) != "mode"


def names_label(header: str) -> bool:
    """Whether a header is like Batch, Operator or Specimen no. `Specimen failed` is not."""
    words = set(header_words(header))
    numbered = bool(words & _SUBJECTS) and words <= _SUBJECTS | {"no", "nr", "number", "type"}
    return numbered or bool(words & _LABELS) or "%" in header


def names_identity(header: str) -> bool:
    """Whether a header is like Unit, Pump no or Serial, and not like Lot 1."""
    words = header_words(header)
    numbered = len(words) > 1 and words[-1] in ("no", "nr", "number", "num", "id")
    named = bool(words) and set(words) <= _SUBJECTS | {"id", "serial", "sn", "index", "no", "nr", "tag", "asset"}
    numbered = numbered or words in (["s", "n"], ["p", "n"])
    return numbered or header.strip().endswith("#") or (named and not _BRACKETS.search(header))


def names_life(header: str) -> bool:
    """Whether a header that names no time still speaks of a life or a strength, as Kilocycles or Breaking load do."""
    words = " ".join(header_words(header))
    return bool(re.search(r"strength|breaking|breakdown|burst|festigkeit|\w(cycles|hours|revs)\b|\bn ?f\b", words))


def counts_those_left(header: str) -> bool:
    """Whether a header is like Remaining or Still working. Working pressure is not."""
    left = r"\b(remaining|working|operating|alive|intact|at risk|in service|on test)$"
    return bool(re.search(left, bare_words(header)))


def counts_survivors(header: str) -> bool:
    """Whether a header is like Survivors or Not failed, which does not say that the units left the test."""
    return bool(re.search(r"surviv|running|\bnot? fail|\bpass", bare_words(header)))


def names_surroundings(header: str) -> bool:
    return bool(_SURROUNDINGS.intersection(header_words(header)))


def names_derived(header: str) -> bool:
    return "%" in header or bool((_DERIVED | {"rank", "midpoint", "total"}).intersection(header_words(header)))


def names_remarks(header: str) -> bool:
    return any(word.startswith(("comment", "komment", "note", "remar", "bemerk")) for word in header_words(header))


def names_reason(header: str) -> bool:
    """Whether a header asks why a unit came out, to which a failure is only one answer."""
    words = bare_words(header)
    return "fail" not in words and ("reason" in words or date_meaning(header) == "removed")


def names_start(header: str) -> bool:
    """Whether a header is like t0 or tstart."""
    return bool(re.fullmatch(r"(t|time|age) ?(0|start|begin|in)", bare_words(header)))


def names_time(header: str) -> bool:
    return bool(_TIME.intersection(header_words(header)))


def unit_in(header: str) -> str:
    """The unit of `Life (1000 km)`, `Life in 1000 km`, `life_h` or `Hours`."""
    if re.fullmatch(r"[-+]?\d[\d.,]* ?\S{1,4}", header):  # 26 kV names a group
        return ""
    if match := _BRACKETS.search(header := header[:200]):
        return match[1].strip()
    match = re.search(rf"(?<![^\W_])(10+ )?((kilo|mega)cycles|{'|'.join(UNITS)})(?![^\W_])", header, re.IGNORECASE)
    return match[0].lower() if match and match[0] != "S" else ""  # Time to F or S


def is_unit(text: str) -> bool:
    if re.fullmatch(r"([°º]|[Dd]eg\.?) ?[CF]|[℃℉K]", text):
        return True
    return bool(_BRACKETS.fullmatch(text)) or re.sub(r"^10+ ", "", text.lower()) in UNITS
