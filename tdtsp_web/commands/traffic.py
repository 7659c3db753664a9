"""The flags that choose where travel times come from."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from routing.engine.errors import InputError
from routing.engine.model.pairs import find_sources, link_orders
from routing.engine.model.place import Place
from routing.traffic.estimate import EstimateSettings, EstimateSource
from routing.traffic.learned.source import LearnedSource
from routing.traffic.learned.stored import correction_from_json
from routing.traffic.source import Source, Unusable, UnusableError
from routing.traffic.table import TableSource
from tdtsp_web.commands.reading import read_bytes, read_speeds_file, read_table_file

Settings = TypeVar("Settings")
_LEARNED_WITHOUT_DELAYS = (
    "The correction was learned on roads without delays at signals and junctions, so those times are used. "
    "Learn it again to take the delays."
)


def add_traffic_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("travel times", "With neither a table nor roads, times are an estimate.")
    source = group.add_mutually_exclusive_group()
    source.add_argument("--travel-times", type=Path, metavar="FILE", help="a table of measured minutes, long or wide")
    source.add_argument("--roads", type=Path, metavar="FILE", help="an OpenStreetMap extract (.osm.pbf or .osm)")
    group.add_argument("--distances", type=Path, metavar="FILE", help="with --travel-times: a second table, of km")
    group.add_argument("--estimate-missing", action="store_true", help="estimate the legs that the table lacks")
    group.add_argument("--speeds", type=Path, metavar="FILE", help="with --roads: measured km/h by way and hour")
    group.add_argument("--presets", type=Path, metavar="FILE", help="hourly speeds for roads or the estimate, as JSON")
    group.add_argument("--cache", type=Path, metavar="DIR", help="with --roads: keep computed times for later runs")
    group.add_argument("--learned", type=Path, metavar="FILE", help="correct the times with a file from `tdtsp learn`")
    group.add_argument("--leave-out", action="store_true", help="plan without the customers that cannot be planned")


def source_from(args: Namespace, places: Sequence[Place]) -> Source:
    learned = getattr(args, "learned", None)
    correction = _from_json_file(learned, correction_from_json) if learned else None
    source = _uncorrected_source(args, places, correction.source if correction else "")
    return LearnedSource(source, correction) if correction else source


def _uncorrected_source(args: Namespace, places: Sequence[Place], learned_for: str) -> Source:
    for flag, given, needed, present in (
        ("--estimate-missing", args.estimate_missing, "--travel-times", args.travel_times),
        ("--distances", getattr(args, "distances", None), "--travel-times", args.travel_times),
        ("--speeds", args.speeds, "--roads", args.roads),
        ("--cache", args.cache, "--roads", args.roads),
        ("--presets", args.presets, "--roads or the estimate", not args.travel_times),
    ):
        if given and not present:
            raise InputError(f"{flag} works only with {needed}.")
    if args.travel_times:
        return TableSource(read_table_file(args.travel_times, args, places), args.estimate_missing, places)
    if args.roads:
        return _road_source(args, learned_for)
    settings = _presets(args.presets, EstimateSettings.from_json)
    print("Travel times are an estimate from coordinates. See --roads and --travel-times.", file=sys.stderr)
    return EstimateSource(settings)


def usable_places(args: Namespace, source: Source, places: Sequence[Place]) -> list[Place]:
    """All the places, or with --leave-out those that can be planned. Each one left out is named."""
    unusable = source.unusable(places)
    ids = {place.id for place in unusable}
    if not ids:
        return list(places)
    if places[0].id in ids or len(ids) == len(places) - 1:
        raise UnusableError(unusable)
    if not args.leave_out:
        raise InputError(f"{UnusableError(unusable)}\nAdd --leave-out to plan the rest.")
    for place in unusable + _paired_with(ids, places):
        ids.add(place.id)
        print(f"Left out: {place.reason}", file=sys.stderr)
    return [place for place in places if place.id not in ids]


def _paired_with(left_out: set[str], places: Sequence[Place]) -> list[Unusable]:
    """Both ends of a pair are served, or neither."""
    sources = find_sources(places, range(1, len(places)))
    others = []
    for stop, group in link_orders(places, sources).items():
        lost = [places[k].id for k in group if places[k].id in left_out]
        if lost and places[stop].id not in left_out:
            others.append(Unusable(places[stop].id, f"{places[stop].id} goes together with {lost[0]}."))
    return others


def _road_source(args: Namespace, learned_for: str) -> Source:
    """`learned_for` is the fingerprint of the times that --learned corrects, if it is given."""
    # Imported here, so that a run on a table does not wait for SciPy and osmium to load.
    from routing.traffic.folder_store import FolderStore
    from routing.traffic.roads import RoadSource, RoadSpeeds, build_network

    speeds = _presets(args.presets, RoadSpeeds.from_json)
    measured = read_speeds_file(args.speeds, args) if args.speeds else None
    store = FolderStore(args.cache) if args.cache else None
    network = build_network(args.roads, scenery=False)
    source = RoadSource(network, speeds, measured, store)
    if learned_for and learned_for != source.fingerprint and not (args.presets and _gives_delays(args.presets)):
        earlier_speeds = _presets(args.presets, lambda data: RoadSpeeds.from_json(data, signals_known=False))
        if (earlier := RoadSource(network, earlier_speeds, measured, store)).fingerprint == learned_for:
            print(_LEARNED_WITHOUT_DELAYS, file=sys.stderr)
            return earlier
    return source


def _gives_delays(presets: Path) -> bool:
    return _from_json_file(presets, lambda data: "delays" in data)


def _presets(path: Path | None, read: Callable[[Any], Settings]) -> Settings:
    return read({}) if path is None else _from_json_file(path, read)


def _from_json_file(path: Path, read: Callable[[Any], Settings]) -> Settings:
    data = read_bytes(path)
    try:
        return read(json.loads(data))
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from error
