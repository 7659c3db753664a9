"""Time and memory to read travel-time tables of growing size, each in a process of its own."""

import argparse
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from itertools import permutations
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from routing.engine.model.clock import clock
from routing.formats.tables.travel_table import read_travel_table

DEPARTURES = [clock(30 * k) for k in range(48)]


def lines(form: str, sites: int) -> Iterator[str]:
    """A made-up table. Its four decimals make nearly every value distinct, which is the reader's slow case."""
    random = np.random.default_rng(0)
    yield f"from,to,{','.join(DEPARTURES)}\n" if form == "wide" else "from,to,departure,minutes\n"
    for origin, target in permutations(["depot", *(f"S{k:03d}" for k in range(1, sites))], 2):
        cells = [f"{minutes:.4f}" for minutes in (random.uniform(2, 50) + random.uniform(0, 9, 48)).tolist()]
        if form == "long":
            yield "".join(f"{origin},{target},{at},{cell}\n" for at, cell in zip(DEPARTURES, cells, strict=True))
        elif form == "own":
            # Nine departures that no other pair has, to the millisecond.
            for at, cell in zip((np.arange(9) * 9000 + random.uniform(0, 7200, 9)).tolist(), cells, strict=False):
                yield f"{origin},{target},{clock(at // 60)}:{at % 60 // 0.001 / 1000:06.3f},{cell}\n"
        else:
            yield f"{origin},{target},{','.join(cells)}\n"


def peak_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def measure(path: Path) -> None:
    """Prints the values read, the CPU seconds, and the growth of peak memory, which includes the file's bytes."""
    read_travel_table("".join(lines("long", 20)).encode(), "warm-up")
    before, began = peak_bytes(), time.process_time()
    table, _ = read_travel_table(path.read_bytes(), path.name)
    print(len(table.times.curves.minutes), time.process_time() - began, peak_bytes() - before)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sites", type=int, nargs="+", default=[125, 250, 500])
    parser.add_argument("--forms", nargs="+", choices=["wide", "long", "own"], default=["wide", "long"])
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        measure(args.measure)
        return
    print("| Form | Sites | Values | File MB | CPU s | µs per value | Added peak MB | Bytes per value |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "travel_times.csv"
        for form in args.forms:
            for sites in args.sites:
                with path.open("w") as file:
                    file.writelines(lines(form, sites))
                output = subprocess.check_output([sys.executable, "-m", "benchmarks.reading", "--measure", str(path)])
                values, seconds, memory = map(float, output.split())
                print(
                    f"| {form} | {sites} | {values:,.0f} | {path.stat().st_size / 1e6:.0f} | {seconds:.1f} "
                    f"| {seconds / values * 1e6:.2f} | {memory / 1e6:.0f} | {memory / values:.0f} |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
