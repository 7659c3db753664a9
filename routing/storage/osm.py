"""Opening an OpenStreetMap extract, and going through it with osmium."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import osmium

from routing.engine.errors import InputError, TooLargeError

MAX_EXTRACT_BYTES = 300_000_000
_LARGEST_FILTERED_ID = 2**31
"""osmium's `IdFilter` takes a bit for every id up to the largest, which is 270 MB at this one."""
_WORKBOOKS = (b"PK", b"\xd0\xcf\x11\xe0")

OsmPoint = tuple[int, int]
"""(lat, lon) in ten-millionths of a degree."""


def objects(file: osmium.io.File, kinds: Any, *filters: Any) -> Iterator[Any]:
    """One pass over the nodes, ways or relations, each sent through the filters in turn."""
    processor = osmium.FileProcessor(file, kinds)
    for step in filters:
        processor.with_filter(step)
    yield from processor


def ways_with_ids(file: osmium.io.File, ids: Collection[int], locations: osmium.NodeLocationsForWays) -> Iterator[Any]:
    """One pass for these ways, in little memory whatever their ids."""
    filters = [osmium.filter.IdFilter(ids)] if all(0 < way < _LARGEST_FILTERED_ID for way in ids) else []
    return (way for way in objects(file, osmium.osm.WAY, *filters, locations) if way.id in ids)


def node_locations() -> osmium.NodeLocationsForWays:
    """A filter that remembers where nodes are and gives that to ways, whose other nodes the extract may lack."""
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    return locations


def edited_points(nodes: Iterable[osmium.osm.Node]) -> dict[int, OsmPoint]:
    """Editors give new nodes negative ids, which `node_locations` does not keep."""
    return {node.id: (node.location.y, node.location.x) for node in nodes if node.id < 0 and node.location.valid()}


@contextmanager
def opened(path: Path) -> Iterator[osmium.io.File]:
    """The extract, for osmium to read. A file that turns out damaged raises `InputError`."""
    file = osmium.io.File(str(path.absolute()), _format_of(path))
    try:
        yield file
    except InputError:
        raise
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(f"The extract is damaged or incomplete ({error}). Download it again.") from None


def _format_of(path: Path) -> str:
    """By content, since an upload may have any name."""
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            head = file.read(4096)
    except OSError as error:
        raise InputError(f"Cannot read the extract {path.name}: {error.strerror}.") from None
    if size > MAX_EXTRACT_BYTES:
        raise TooLargeError(
            f"The extract is {size / 1e6:,.0f} MB and the limit is {MAX_EXTRACT_BYTES / 1e6:,.0f} MB. "
            "Cut it down to the area you deliver in."
        )
    if b"OSMHeader" in head[:32]:
        return "pbf"
    if head.startswith(b"\x1f\x8b"):
        return "osm.gz"
    if head.startswith(b"BZh"):
        return "osm.bz2"
    if b"<osm" in head:
        return "osm"
    if head.startswith(b"PK") and not re.search(rb"xl/|Content_Types|_rels/|docProps/|opendocument", head):
        raise InputError("The file is a zip archive, not an OpenStreetMap extract. Get the .osm.pbf file instead.")
    if head.startswith(_WORKBOOKS) or re.match(rb"[^\n<{\[]*[,;\t]", head):
        raise InputError(
            "The file looks like a spreadsheet, not an OpenStreetMap extract. Travel times go in as a table "
            "(--travel-times), and speeds by way beside the roads (--speeds)."
        )
    raise InputError(f"The file is {'not' if size else 'empty, not'} an OpenStreetMap extract (.osm.pbf or .osm).")
