"""Processor time for a day's road times, here and in a checkout of another release, in turns."""

import argparse
import subprocess
import sys
from pathlib import Path

from benchmarks.reference import add_data_flag

# Each checkout runs this with its own code and its own weekday presets. The first round compiles.
_TIMING = """
import sys, time
from benchmarks.roads import drawn_places
from routing.traffic.roads import Network, RoadSource, build_network
stored, seconds = build_network(sys.argv[1], scenery=False).to_bytes(), []
for _ in range(4):
    network = Network.from_bytes(stored)
    places, began = drawn_places(network, int(sys.argv[2])), time.process_time()
    RoadSource(network).travel(places)
    seconds.append(time.process_time() - began)
print(min(seconds))
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("other", type=Path, help="the other checkout")
    parser.add_argument("--customers", type=int, default=100)
    args = parser.parse_args()
    print("| Extract | Here | There | Ratio |\n|---|--:|--:|--:|")
    for name in ("porto", "manhattan", "aachen", "rhine-neckar"):
        extract = (args.data / "roads" / f"{name}.osm.pbf").resolve()
        command = [sys.executable, "-c", _TIMING, str(extract), str(args.customers)]
        here, there = (float(subprocess.check_output(command, cwd=each)) for each in (Path.cwd(), args.other))
        print(f"| {name} | {here:.2f} s | {there:.2f} s | {here / there:.2f} |", flush=True)


if __name__ == "__main__":
    main()
