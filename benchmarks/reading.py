"""What a file costs to read: beside pandas.read_csv, and for ten times the rows, up to the limits.

Run: python benchmarks/reading.py
"""

import io
import time
import tracemalloc

import numpy as np
import pandas as pd
from openpyxl import Workbook

import weibull_lab as wl


def plain(n):
    rng = np.random.default_rng(0)
    hours = (1 + 1000 * rng.weibull(2, n)).round(2)
    yield "Serial", "Hours", "State"
    yield from zip(range(1, n + 1), hours.tolist(), rng.choice(["F", "S"], n).tolist())


def labelled(n):
    """Ten units to a lot, so the labels grow with the rows."""
    for place, row in enumerate(plain(n)):
        yield *row, *((f"L{(place - 1) // 10}", f"mode {place % 5}") if place else ("Lot", "Mode"))


def dated(n):
    rng = np.random.default_rng(0)
    installed = np.datetime64("2000-01-01T00:00") + rng.integers(0, 10**7, n)
    removed = installed + (1 + 10**6 * rng.weibull(2, n)).astype(int)
    yield "Installed", "Failure date"
    yield from zip(installed.astype(str), removed.astype(str))


def inspected(n):
    yield "Start", "End"
    yield from ((hours, round(hours + 50, 2) if state == "F" else "") for _, hours, state in list(plain(n))[1:])


def marked(n):
    yield ("Hours",)
    yield from ((f"{hours}{'+' * (state == 'S')}",) for _, hours, state in list(plain(n))[1:])


def quoted(n):
    yield from ([f'"{cell}"' for cell in row] for row in plain(n))


def day_first(n):
    yield next(rows := dated(n))
    yield from ([f"{stamp[8:10]}.{stamp[5:7]}.{stamp[:4]} {stamp[11:]}" for stamp in row] for row in rows)


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def as_xlsx(rows):
    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def read(content):
    data = wl.read_life_data(io.BytesIO(content))
    parts = (data.by("Lot"), data.modes("Mode")) if "Lot" in data.labels else ()
    return data, parts


def cost(content, n):
    """Processor seconds, and peak bytes from a second reading, as tracing slows it down."""
    start = time.process_time()
    assert read(content)[0].n == n
    seconds = time.process_time() - start
    tracemalloc.start()
    read(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([seconds, peak])


CASES = {
    "csv": (as_csv, plain, (10**4, 10**5, 10**6)),
    "labels": (as_csv, labelled, (10**4, 10**5)),
    "dates": (as_csv, dated, (5000, 50_000)),
    "xlsx": (as_xlsx, plain, (5000, 50_000)),
}


def quickest(reader, content):
    """Processor seconds: the least of five."""
    seconds = []
    for _ in range(5):
        start = time.process_time()
        reader(io.BytesIO(content))
        seconds.append(time.process_time() - start)
    return min(seconds)


def beside_pandas(n=200_000):
    print(f"{n:,} rows  seconds  times pandas.read_csv")
    for rows in (plain, labelled, inspected, marked, quoted, dated, day_first):
        content = as_csv(rows(n))
        ours = quickest(wl.read_life_data, content)
        print(f"{rows.__name__:12}{ours:9.2f}{ours / quickest(pd.read_csv, content):8.1f}", flush=True)


def main():
    beside_pandas()
    print("format       rows  seconds      MB  time ratio  memory ratio")
    for name, (write, rows, sizes) in CASES.items():
        cost(write(rows(100)), 100)  # imports are paid for once
        before = None
        for n in sizes:
            now = cost(write(rows(n)), n)
            ratios = "" if before is None else "{:12.1f}{:14.1f}".format(*now / before)
            print(f"{name:6}{n:11,}{now[0]:9.2f}{now[1] / 1e6:8.0f}{ratios}", flush=True)
            before = now
    content, start = as_csv(plain(1_100_000)), time.process_time()
    try:
        wl.read_life_data(io.BytesIO(content))
    except wl.DataError:
        print(f"1,100,000 rows are refused in {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main()
