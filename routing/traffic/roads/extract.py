"""Reads the drivable ways of an OpenStreetMap extract."""

from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import osmium

from routing.engine.arrays import Bools, Floats, Ints
from routing.engine.errors import InputError, TooLargeError
from routing.engine.progress import Progress
from routing.traffic.roads.limits import MAX_EXTRACT_BYTES, check_points
from routing.traffic.roads.tags import HIGHWAYS, Road, blocks, road_of

_REPORT_EVERY = 1000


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


def read_ways(path: Path, progress: Progress) -> Ways:
    with opened(path) as file:
        return _read(file, progress)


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
    raise InputError(f"The file is {'not' if size else 'empty, not'} an OpenStreetMap extract (.osm.pbf or .osm).")


def _read(file: osmium.io.File, progress: Progress) -> Ways:
    # Nodes get a pass of their own, because Overpass may write them after the ways.
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    progress(0, "Reading the extract's points")
    barriers = []
    nodes_only = osmium.FileProcessor(file, osmium.osm.NODE).with_filter(locations)
    for node in nodes_only.with_filter(osmium.filter.KeyFilter("barrier")):
        progress(0.1, "Reading the extract's points")
        if blocks(dict(node.tags)):
            barriers.append(node.id)

    ids, sizes, nodes, lat_lon, roads = array("q"), array("q"), array("q"), array("i"), []
    highways = osmium.filter.TagFilter(*(("highway", value) for value in HIGHWAYS))
    for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(highways).with_filter(locations):
        if not isinstance(way, osmium.osm.Way) or (road := road_of(dict(way.tags))) is None:
            continue
        if len(ids) % _REPORT_EVERY == 0:
            # The number of ways is not known beforehand.
            progress(1 - 0.8 / (1 + len(ids) / 30_000), f"Reading roads: {len(ids):,} so far")
        ids.append(way.id)
        sizes.append(len(way.nodes))
        roads.append(road)
        for point in way.nodes:
            nodes.append(point.ref)
            lat_lon.extend((point.y, point.x))
        check_points(len(nodes))

    refs, coordinates = np.array(nodes, np.int64), np.array(lat_lon).reshape(-1, 2) / 1e7
    if (refs < 0).any():
        _locate_drafts(file, refs, coordinates, progress)
    coordinates[(np.abs(coordinates) > (90, 180)).any(axis=1)] = np.nan
    return Ways(np.array(ids, np.int64), roads, np.array(sizes, np.int64), refs, coordinates, np.isin(refs, barriers))


def _locate_drafts(file: osmium.io.File, refs: Ints, coordinates: Floats, progress: Progress) -> None:
    """Editors give new nodes negative ids, which osmium's index does not keep."""
    drafts = {}
    for node in osmium.FileProcessor(file, osmium.osm.NODE):
        progress(1, "Reading edited points")
        if isinstance(node, osmium.osm.Node) and node.id < 0 and node.location.valid():
            drafts[node.id] = (node.lat, node.lon)
    for k in np.flatnonzero(refs < 0):
        coordinates[k] = drafts.get(int(refs[k]), np.nan)
