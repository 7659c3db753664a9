"""Error and bias against taxi trips in Porto and Manhattan, before and after learning, on given and drawn splits."""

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
from routing.traffic.roads import RoadSource, RoadSpeeds, build_network
from routing.traffic.source import Source


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_data_flag(parser)
    parser.add_argument("--splits", type=int, default=10, help="how many to draw from all the trips (default 10)")
    args = parser.parse_args()
    print("Every judged trip counts, odd ones too. Drawn splits mix the taxis; the given one does not.\n")
    print("| Source | Split | Trips judged | Error | Bias | Bias of the total | Within the 80% range | Seconds |")
    print("|---|---|---|---|---|---|---|---|")
    for city in ("porto", "manhattan"):
        files = [
            args.data / name for name in (f"driven/{city}.csv", f"driven/{city}-unseen.csv", f"roads/{city}.osm.pbf")
        ]
        if lacking := [str(file) for file in files if not file.exists()]:
            raise SystemExit(f"There is no {lacking[0]}. Give the reference data's folder with --data.")
        network = build_network(files[2], scenery=False)
        without_delays = RoadSource(network, RoadSpeeds.preset("weekday", with_delays=False))
        _print(
            f"{city}, roads without delays", "given, before learning", [_figures(_timed(without_delays, files[1]))], ""
        )
        for source in (RoadSource(network), EstimateSource()):
            _report(f"{city}, {source.kind}", source, files[0], files[1], args.splits)


def _report(name: str, source: Source, to_learn: Path, to_judge: Path, splits: int) -> None:
    began = time.process_time()
    known, unseen = _timed(source, to_learn), _timed(source, to_judge)
    given = _judged(known, unseen)
    _print(name, "given, before learning", [_figures(unseen)], "")
    _print(name, "given", [given], f"{time.process_time() - began:.0f}")
    every = TimedLegs(*map(np.concatenate, zip(known, unseen, strict=True)))
    orders = (np.random.default_rng(seed).permutation(len(every.driven)) for seed in range(splits))
    if drawn := [_judged(*map(every.among, np.split(order, [len(known.driven)]))) for order in orders]:
        _print(name, f"{splits} drawn: mean (least to most)", drawn, "")
    print(f"| {name} | five known trips: median of 1,000 draws | | | | ±{_after_five_trips(known, unseen):.1f}% | | |")


def _after_five_trips(known: TimedLegs, unseen: TimedLegs) -> float:
    """How far off the total is. Single taxi trips stand in for what a planner knows."""
    random, legs = np.random.default_rng(0), unseen.among(unseen.comparable)
    draws = (random.choice(np.flatnonzero(known.comparable), 5, replace=False) for _ in range(1000))
    factors = np.array([known.driven[trips].sum() / known.predicted[trips].sum() for trips in draws])
    return 100 * float(np.median(np.abs(factors * legs.predicted.sum() / legs.driven.sum() - 1)))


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
