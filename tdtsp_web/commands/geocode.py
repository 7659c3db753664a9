import sys
from argparse import Namespace
from codecs import BOM_UTF8
from collections import Counter
from pathlib import Path
from typing import Any

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.formats.exports.sheets import Cell, csv_bytes
from routing.formats.findings import Finding
from routing.formats.limits import LIST_LIMITS
from routing.formats.lists.addresses import one_line
from routing.formats.lists.preview import Preview
from routing.formats.lists.reading import preview_places
from tdtsp_web.commands import day
from tdtsp_web.commands.addresses import finder_from
from tdtsp_web.commands.reading import list_options, read_bytes, read_places_file
from tdtsp_web.commands.reading_flags import add_reading_flags, with_flags

_ABOUT_POSITIONS = ("coordinates", "swap_coordinates", "swap_rows", "depot", "columns", "encoding")


def register(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "geocode",
        help="find a list's addresses",
        description="Print id,address,lat,lon,match for every row of a list. Needs no server, depot or network.",
    )
    parser.add_argument("list", type=Path, metavar="LIST", help="customers or sites, with addresses")
    parser.add_argument("--roads", type=Path, required=True, metavar="FILE", help="an OpenStreetMap extract")
    parser.add_argument("--sites", type=Path, metavar="FILE", help="known sites, whose positions win over the map's")
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def run(args: Namespace) -> None:
    known = read_places_file(args.sites, args) if args.sites else ()
    data, filename = read_bytes(args.list, LIST_LIMITS.file_bytes), str(args.list)
    preview = preview_places(data, filename, list_options(args), known, finder=finder_from(args))
    if not preview.places:
        raise InputError("\n".join(with_flags(error, filename, "list") for error in preview.errors))
    day.warn([with_flags(finding, filename, "list") for finding in preview.findings if _matters(finding, preview)])
    rows = [_row(preview, *pair) for pair in sorted(zip(preview.rows, preview.places, strict=True), key=lambda p: p[0])]
    # As UTF-8 whatever the terminal's encoding, but without the byte-order mark, which a pipe's reader may not expect.
    sys.stdout.buffer.write(b"id,address,lat,lon,match\r\n" + csv_bytes(rows).removeprefix(BOM_UTF8))
    counts = Counter(row[-1] for row in rows)
    print(", ".join(f"{count:,} {match}" for match, count in counts.most_common()) + ".", file=sys.stderr)


def _matters(finding: Finding, preview: Preview) -> bool:
    """A fault in a window or a load is no reason to withhold a position."""
    fields = {column.heading: column.field for column in preview.columns}
    field = fields.get(finding.column or "", "address")
    return finding.option in _ABOUT_POSITIONS or field in ("id", "address", "lat", "lon", "lat_lon", "lon_lat")


def _row(preview: Preview, row: int, place: Place) -> list[Cell]:
    match = preview.matches[row].grade if row in preview.matches else "given" if place.located else "none"
    # The reader sets the file's id aside when the row is the depot or a known site.
    headings = [column.heading for column in preview.columns if column.field == "id"]
    own_id = next((place.notes[heading] for heading in headings if heading in place.notes), place.depot_id or place.id)
    return [own_id, one_line(place.address, place.extra), place.lat, place.lon, match]
