"""Do the default bounds hold the truth as often as they say, and do the default tests keep to their 5%?

    python benchmarks/calibration.py [--samples N] [--only TEXT] [--kept-back] [--workers N]

All data is simulated. A cell's line gives the lowest percentage over its quantities, for each one-sided bound. "Stated"
is the range for one-sided 90% bounds with stopped= given. "Cost" is the median 90% lower bound on B10 (or on a ratio)
over the truth, by default and as stated. A sample that cannot be fitted or bounded is counted as refused.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cells already fill the cores

import argparse
import zlib
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from cells import Cell, kept_back, usual

import weibull_lab as wl


def run(samples: int, cell: Cell) -> dict[str, str]:
    """The entries of the cell's line."""
    random = np.random.default_rng(zlib.crc32(f"{cell.table} {cell.title}".encode()))
    samples = round(samples * cell.share)
    outcomes, refused = defaultdict(list), 0
    for _ in range(samples):
        try:
            for name, outcome in cell.trial(random).items():
                outcomes[name].append(outcome)
        except wl.FitError:
            refused += 1
    entries = {"samples": f"{samples:,}"}
    for name, found in outcomes.items():
        percents = 100 * np.mean(found, axis=0)
        if name.startswith("cost"):
            entries[name] = f"{np.median(found):.2f}"
        elif name == "stated":
            entries[name] = f"{percents.min():.1f}–{percents.max():.1f}"
        else:
            entries[name] = f"{percents.min():.1f}"
    return entries | {"refused": f"{refused / samples:.0%}" if refused >= 0.005 * samples else ""}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=2000, help="for a quick cell; slow ones take a share of it")
    parser.add_argument("--only", default="", help="run the cells whose table or title holds this text")
    parser.add_argument("--kept-back", action="store_true", help="run the cells that played no part in the design")
    parser.add_argument("--workers", type=int)
    options = parser.parse_args()
    cells = [cell for cell in (kept_back if options.kept_back else usual)() if options.only in " ".join(cell[:2])]
    table, names = "", []
    with ProcessPoolExecutor(options.workers) as pool:
        for cell, entries in zip(cells, pool.map(partial(run, options.samples), cells)):
            if cell.table != table or not set(entries) <= set(names):
                table, names = cell.table, list(entries)
                print(f"\n| {table} | {' | '.join(names)} |\n{'|---' * (len(names) + 1)}|")
            print(f"| {cell.title} | {' | '.join(entries.get(name, '') for name in names)} |", flush=True)


if __name__ == "__main__":
    main()
