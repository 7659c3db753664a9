"""Error and bias against Porto's taxi trips, before and after learning, on the given split and on drawn ones."""

import argparse
import time
from pathlib import Path

import numpy as np

from benchmarks.reference import add_data_flag
from routing.formats.driven.reading import read_legs
from routing.traffic.estimate import EstimateSource
from routing.traffic.learned.accuracy import accuracy
from routing.traffic.learned.learning import learn
from routing.traffic.learned.legs import TimedLegs, time_legs
from routing.traffic.roads import RoadSource, build_network
from routing.traffic.source import Source


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--splits", type=int, default=10, help="how many to draw from all the trips (default 10)")
    args = parser.parse_args()
    files = [args.data / name for name in ("driven/porto.csv", "driven/porto-unseen.csv", "roads/porto.osm.pbf")]
    if lacking := [str(file) for file in files if not file.exists()]:
        raise SystemExit(f"There is no {lacking[0]}. Give the reference data's folder with --data.")
    print("Every judged trip counts, odd ones too. Drawn splits mix the taxis; the given one does not.\n")
    print("| Source | Split | Trips judged | Error | Bias | Bias of the total | Within the 80% range | Seconds |")
    print("|---|---|---|---|---|---|---|---|")
    for kind in ("roads", "estimate"):
        began = time.perf_counter()
        source = RoadSource(build_network(files[2], scenery=False)) if kind == "roads" else EstimateSource()
        known, unseen = (_timed(source, file) for file in files[:2])
        given = _judged(known, unseen)
        seconds = time.perf_counter() - began
        _print(kind, "given, before learning", [_figures(unseen)], "")
        _print(kind, "given", [given], f"{seconds:.0f}")
        every = TimedLegs(*map(np.concatenate, zip(known, unseen, strict=True)))
        orders = (np.random.default_rng(seed).permutation(len(every.driven)) for seed in range(args.splits))
        if drawn := [_judged(*map(every.among, np.split(order, [len(known.driven)]))) for order in orders]:
            _print(kind, f"{args.splits} drawn: mean (least to most)", drawn, "")


def _timed(source: Source, file: Path) -> TimedLegs:
    return time_legs(source, read_legs(file.read_bytes(), file.name).legs)


def _judged(known: TimedLegs, unseen: TimedLegs) -> list[float]:
    correction = learn(known, "").correction
    assert correction.held_out
    legs = unseen.among(unseen.comparable).corrected(correction)
    (low, high), ratios = (
        np.quantile(correction.held_out.ratios, [0.1, 0.9], method="hazen"),
        legs.driven / legs.predicted,
    )
    return [*_figures(legs), 100 * float(((low <= ratios) & (ratios <= high)).mean())]


def _figures(legs: TimedLegs) -> list[float]:
    found = accuracy(legs)
    assert found
    return [found.count, found.error_percent, found.bias_percent, found.total_bias_percent]


def _print(kind: str, split: str, rows: list[list[float]], seconds: str) -> None:
    counts, *columns = np.array(rows).T
    cells = [f"{each.mean():.1f}%" + f" ({each.min():.1f} to {each.max():.1f})" * (len(rows) > 1) for each in columns]
    print("|", " | ".join([kind, split, f"{counts.mean():.0f}", *cells, *[""] * (4 - len(cells)), seconds]), "|")


if __name__ == "__main__":
    main()
