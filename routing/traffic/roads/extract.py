"""Reads the drivable ways, the turn restrictions and the scenery of an OpenStreetMap extract."""

import re
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import osmium

from routing.engine.errors import InputError, TooLargeError
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.progress import Progress
from routing.traffic.roads.limits import MAX_EXTRACT_BYTES, check_points
from routing.traffic.roads.notes import read_notes, tags_of
from routing.traffic.roads.restrictions import Restriction
from routing.traffic.roads.scenery import KIND_OF, Corner, Scenery, SceneryBuilder, kind_of
from routing.traffic.roads.tags import HIGHWAYS, Road, road_of

_REPORT_EVERY = 1000
_WORKBOOKS = (b"PK", b"\xd0\xcf\x11\xe0")
# osmium's filter takes memory in proportion to the largest id.
_LARGEST_WAY_ID = 2**34


@dataclass(frozen=True)
class Ways:
    ids: Ints
    roads: list[Road]
    sizes: Ints
    """How many nodes each way has. The arrays below hold them all, way after way."""
    nodes: Ints
    coordinates: Floats
    """NaN for a node that the extract lacks."""
    blocked: Bools
    local_barriers: list[int] = field(default_factory=list)
    """The ids of the blocked nodes that open for local traffic."""
    restrictions: list[Restriction] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    scenery: Scenery = field(default_factory=Scenery)


def read_ways(path: Path, progress: Progress, scenery: bool = True) -> Ways:
    with opened(path) as file:
        return _read(file, progress, scenery)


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


def _read(file: osmium.io.File, progress: Progress, with_scenery: bool) -> Ways:
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    notes, scenery = read_notes(file, locations, progress), SceneryBuilder()

    ids, sizes, nodes, lat_lon, roads, names = array("q"), array("q"), array("q"), array("i"), [], []
    wanted = osmium.filter.TagFilter(*(("highway", value) for value in HIGHWAYS), *(KIND_OF if with_scenery else ()))
    for way in _ways(file, wanted, locations):
        tags = tags_of(way)
        if (road := road_of(tags)) is None:
            if with_scenery and (kind := kind_of(tags)):
                scenery.add(kind, [_corners(way)])
            continue
        if len(ids) % _REPORT_EVERY == 0:
            # The number of ways is not known beforehand.
            progress(1 - 0.8 / (1 + len(ids) / 30_000), f"Reading roads: {len(ids):,} so far")
        ids.append(way.id)
        sizes.append(len(way.nodes))
        roads.append(road)
        names.append(tags.get("name") or tags.get("ref", ""))
        for point in way.nodes:
            nodes.append(point.ref)
            lat_lon.extend((point.y, point.x))
        check_points(len(nodes))
    if with_scenery and notes.areas:
        progress(1, "Reading water and parks")
        members = osmium.filter.IdFilter(way for _, ways in notes.areas for way in ways if 0 < way < _LARGEST_WAY_ID)
        corners = {way.id: _corners(way) for way in _ways(file, members, locations)}
        for kind, ways in notes.areas:
            scenery.add(kind, [corners[way] for way in dict.fromkeys(ways) if way in corners])

    refs, coordinates = np.array(nodes, np.int64), np.array(lat_lon).reshape(-1, 2) / 1e7
    if (refs < 0).any():
        _locate_drafts(file, refs, coordinates, progress)
    coordinates[(np.abs(coordinates) > (90, 180)).any(axis=1)] = np.nan
    return Ways(
        np.array(ids, np.int64),
        roads,
        np.array(sizes, np.int64),
        refs,
        coordinates,
        blocked=np.isin(refs, list(notes.barriers)),
        local_barriers=[node for node, through in notes.barriers.items() if through == "local"],
        restrictions=notes.restrictions,
        names=names,
        scenery=scenery.scenery(),
    )


def _ways(
    file: osmium.io.File, wanted: osmium.BaseFilter, locations: osmium.NodeLocationsForWays
) -> Iterator[osmium.osm.Way]:
    for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(wanted).with_filter(locations):
        if isinstance(way, osmium.osm.Way):
            yield way


def _corners(way: osmium.osm.Way) -> list[Corner]:
    return [(point.ref, point.y, point.x) for point in way.nodes]


def _locate_drafts(file: osmium.io.File, refs: Ints, coordinates: Floats, progress: Progress) -> None:
    """Editors give new nodes negative ids, which osmium's index does not keep."""
    drafts = {}
    for node in osmium.FileProcessor(file, osmium.osm.NODE):
        progress(1, "Reading edited points")
        if isinstance(node, osmium.osm.Node) and node.id < 0 and node.location.valid():
            drafts[node.id] = (node.lat, node.lon)
    for k in np.flatnonzero(refs < 0):
        coordinates[k] = drafts.get(int(refs[k]), np.nan)
