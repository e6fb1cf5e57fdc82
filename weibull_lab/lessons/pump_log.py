"""The messy file of lesson 19. It is made here, so that every copy of the lesson has it, and its truth is on record."""

from datetime import date, timedelta
from random import Random

from ..core.options import whole_number

PUMPS = 360
FIRST_DAY, EXPORTED = date(2021, 1, 1), date(2024, 12, 31)
BEARING_SHAPE, BEARING_SCALES = 3.5, {"Harbour": 1700, "Quarry": 950}  # days
SEAL_SHAPE, SEAL_SCALE = 0.6, 30_000
SPELLINGS = ("bearing", "bearing", "bearing", "brg")
ENTERED_TWICE = 4


def pump_log(*, seed: int = 0) -> str:
    """A simulated maintenance log, as the text of a CSV file. Another seed gives another fleet of the same kind.

    >>> from weibull_lab.lessons import pump_log
    >>> print(pump_log().splitlines()[1])
    Pump;Site;Installed;Removed;Finding
    """
    random = Random(f"pumps {whole_number('seed', seed, 0)}")
    rows = [_row(number, random) for number in range(1, PUMPS + 1)]
    removed = [row for row in rows if not row.endswith(";")]
    rows += random.sample(removed, ENTERED_TWICE)
    title = f"Pump log (simulated data) exported {EXPORTED:%d.%m.%Y}"
    return "\n".join([title, "Pump;Site;Installed;Removed;Finding", *rows, ""])


def _row(number: int, random: Random) -> str:
    site = random.choice(list(BEARING_SCALES))
    if number == 1:  # compare_groups measures against the site that comes first, and the lesson takes that to be this
        site = "Harbour"
    installed = FIRST_DAY + timedelta(days=random.randrange((EXPORTED - FIRST_DAY).days))
    lives = {
        random.choice(SPELLINGS): random.weibullvariate(BEARING_SCALES[site], BEARING_SHAPE),
        "seal": random.weibullvariate(SEAL_SCALE, SEAL_SHAPE),
    }
    finding = min(lives, key=lambda mode: lives[mode])
    days = max(1, round(lives[finding]))
    start = f"P{number:03};{site};{installed:%d.%m.%Y}"
    if days > (EXPORTED - installed).days:
        return f"{start};;"
    return f"{start};{installed + timedelta(days=days):%d.%m.%Y};{finding}"
