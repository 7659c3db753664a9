"""What `check` and `learn` share: driven legs, timed by the travel times that the flags choose."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from routing.engine.model.place import Place
from routing.formats.driven.columns import DRIVEN
from routing.formats.driven.reading import DrivenFile, read_legs
from routing.formats.findings import rows_named
from routing.formats.limits import LIST_LIMITS
from routing.formats.options import ReadOptions
from routing.traffic.learned.legs import TimedLegs, time_legs, why_untimed
from routing.traffic.learned.source import uncorrected
from routing.traffic.source import Source
from routing.traffic.table import TableSource
from tdtsp_web import environment
from tdtsp_web.commands import day
from tdtsp_web.commands.reading import list_options, naming_flags, read_bytes, read_places_file, report
from tdtsp_web.commands.reading_flags import add_reading_flags
from tdtsp_web.commands.traffic import add_traffic_flags, source_from


def add_legs_flags(parser: ArgumentParser) -> None:
    layout = "from_lat,from_lon,to_lat,to_lon,departure,minutes; or from,to with site ids"
    parser.add_argument("legs", type=Path, metavar="LEGS", help=f"driven legs: {layout}")
    parser.add_argument("--sites", type=Path, metavar="FILE", help="known sites, which legs may name by id")
    add_traffic_flags(parser)
    add_reading_flags(parser)


def timed_legs(args: Namespace) -> tuple[DrivenFile, Source, TimedLegs]:
    """Says which legs cannot be timed."""
    data, filename = read_bytes(args.legs, LIST_LIMITS.file_bytes), str(args.legs)
    sites = read_places_file(args.sites, args) if args.sites else []
    source = source_from(args, sites)
    if isinstance(table := uncorrected(source), TableSource):
        sites = [*sites, *map(Place, sorted(set(table.table.ids) - {site.id for site in sites}))]
    with naming_flags("list"):
        file = read_legs(data, filename, _options(args), sites, ZoneInfo(environment.time_zone("TDTSP_TIME_ZONE")))
    report(file, filename, "list")
    timed = time_legs(source, file.legs, day.show_progress)
    day.warn(getattr(source, "warnings", []))
    # The reader has spoken of the legs that lack a cell.
    whole = [bool(leg.origin.id and leg.target.id) for leg in file.legs] & np.isfinite(timed.departures)
    if untimed := np.flatnonzero(np.isnan(timed.predicted) & whole).tolist():
        first = file.legs[untimed[0]]
        advice = "" if args.sites or first.origin.located != bool(args.travel_times) else " See --sites."
        rows = f"{rows_named([file.rows[k] for k in untimed])} cannot be timed"
        day.warn([f"{filename}: {rows}. In row {file.rows[untimed[0]]}: {why_untimed(source, first)}{advice}"])
    return file, source, timed


def _options(args: Namespace) -> ReadOptions:
    """The legs stand where other commands have their list, though a table has some of the same fields."""
    columns = [
        f"list:{given}"
        if given.rpartition("=")[2].strip() in DRIVEN.fields and not given.startswith(("list:", "table:", "sites:"))
        else given
        for given in args.read_columns or ()
    ]
    return list_options(Namespace(**vars(args) | {"read_columns": columns}))
