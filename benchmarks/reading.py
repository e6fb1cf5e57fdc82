"""What ten times the rows cost to read, in time and in memory, up to the limits.

Run: python benchmarks/reading.py
"""

import io
import time
import tracemalloc

import numpy as np
from openpyxl import Workbook

import weibull_lab as wl

HEADER = ("Serial", "Hours", "State")


def rows(n):
    rng = np.random.default_rng(0)
    hours = (1 + 1000 * rng.weibull(2, n)).round(2)
    return zip(range(1, n + 1), hours.tolist(), rng.choice(["F", "S"], n).tolist())


def as_csv(n):
    return "\n".join(",".join(map(str, row)) for row in (HEADER, *rows(n))).encode()


def as_xlsx(n):
    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in (HEADER, *rows(n)):
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def cost(content, n):
    """Processor seconds, and peak bytes from a second reading, as tracing slows it down."""
    start = time.process_time()
    assert wl.read_life_data(io.BytesIO(content)).n == n
    seconds = time.process_time() - start
    tracemalloc.start()
    wl.read_life_data(io.BytesIO(content))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([seconds, peak])


def main():
    print("format       rows  seconds      MB  time ratio  memory ratio")
    for name, write, sizes in (("csv", as_csv, (10**4, 10**5, 10**6)), ("xlsx", as_xlsx, (30_000, 300_000))):
        cost(write(100), 100)  # imports are paid for once
        before = None
        for n in sizes:
            now = cost(write(n), n)
            ratios = "" if before is None else "{:12.1f}{:14.1f}".format(*now / before)
            print(f"{name:6}{n:11,}{now[0]:9.2f}{now[1] / 1e6:8.0f}{ratios}", flush=True)
            before = now
    content, start = as_csv(1_100_000), time.process_time()
    try:
        wl.read_life_data(io.BytesIO(content))
    except wl.DataError:
        print(f"1,100,000 rows are refused in {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main()
