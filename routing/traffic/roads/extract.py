"""Reads the drivable ways, the turn restrictions and the scenery of an OpenStreetMap extract."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import osmium

from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.progress import Progress
from routing.storage.osm import edited_points, node_locations, objects, opened, ways_with_ids
from routing.traffic.roads.limits import check_points
from routing.traffic.roads.restrictions import Restriction, restriction_of
from routing.traffic.roads.scenery import KIND_OF, Corner, Scenery, SceneryBuilder, kind_of
from routing.traffic.roads.tags import HIGHWAYS, Road, passage, road_of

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
    local_barriers: list[int] = field(default_factory=list)
    """The ids of the blocked nodes that open for local traffic."""
    restrictions: list[Restriction] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    scenery: Scenery = field(default_factory=Scenery)
    signals: list[int] = field(default_factory=list)
    """The ids of the nodes with traffic signals."""


@dataclass
class FirstPass:
    """What nodes and relations say about the ways."""

    barriers: dict[int, str] = field(default_factory=dict)
    restrictions: list[Restriction] = field(default_factory=list)
    areas: list[tuple[str, list[int]]] = field(default_factory=list)
    """The kind of each multipolygon of the scenery, and its ways."""
    signals: list[int] = field(default_factory=list)


def read_ways(path: Path, progress: Progress, scenery: bool = True) -> Ways:
    with opened(path) as file:
        return _read(file, progress, scenery)


def _read(file: osmium.io.File, progress: Progress, with_scenery: bool) -> Ways:
    locations = node_locations()
    found, scenery = read_first_pass(file, locations, progress), SceneryBuilder()

    ids, sizes, nodes, lat_lon, roads, names = array("q"), array("q"), array("q"), array("i"), [], []
    wanted = osmium.filter.TagFilter(*(("highway", value) for value in HIGHWAYS), *(KIND_OF if with_scenery else ()))
    for way in objects(file, osmium.osm.WAY, wanted, locations):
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
    if with_scenery and found.areas:
        progress(1, "Reading water and parks")
        members = {way for _, ways in found.areas for way in ways if way > 0}
        corners = {way.id: _corners(way) for way in ways_with_ids(file, members, locations)}
        for kind, ways in found.areas:
            scenery.add(kind, [corners[way] for way in dict.fromkeys(ways) if way in corners])

    refs, coordinates = np.array(nodes, np.int64), np.array(lat_lon).reshape(-1, 2) / 1e7
    if (refs < 0).any():
        edited = edited_points(_nodes(file, progress))
        coordinates[refs < 0] = np.array([edited.get(ref, (np.nan, np.nan)) for ref in refs[refs < 0].tolist()]) / 1e7
    coordinates[(np.abs(coordinates) > (90, 180)).any(axis=1)] = np.nan
    return Ways(
        np.array(ids, np.int64),
        roads,
        np.array(sizes, np.int64),
        refs,
        coordinates,
        blocked=np.isin(refs, list(found.barriers)),
        local_barriers=[node for node, through in found.barriers.items() if through == "local"],
        restrictions=found.restrictions,
        names=names,
        scenery=scenery.scenery(),
        signals=found.signals,
    )


def read_first_pass(file: osmium.io.File, locations: osmium.NodeLocationsForWays, progress: Progress) -> FirstPass:
    """Also fills `locations`. Nodes get a pass before the ways', because Overpass may write them last."""
    progress(0, "Reading the extract's points")
    found = FirstPass()
    wanted = osmium.filter.KeyFilter("barrier", "highway")
    wanted.enable_for(osmium.osm.NODE)
    for item in objects(file, osmium.osm.NODE | osmium.osm.RELATION, locations, wanted):
        progress(0.1, "Reading the extract's points")
        if not isinstance(item, osmium.osm.Relation):
            if item.tags.get("highway") == "traffic_signals":
                found.signals.append(item.id)
            if "barrier" in item.tags and (through := passage(tags_of(item))) != "open":
                found.barriers[item.id] = through
        elif (relation := item.tags.get("type") or "").startswith("restriction"):
            if restriction := restriction_of(tags_of(item), [(m.type, m.ref, m.role) for m in item.members]):
                found.restrictions.append(restriction)
        elif relation == "multipolygon" and (kind := kind_of(tags_of(item))):
            found.areas.append((kind, [member.ref for member in item.members if member.type == "w"]))
    return found


def tags_of(item: osmium.osm.OSMObject) -> dict[str, str]:
    """Quicker than `dict(item.tags)`, which looks each key up again."""
    return dict(iter(item.tags))


def _nodes(file: osmium.io.File, progress: Progress) -> Iterator[osmium.osm.Node]:
    for node in objects(file, osmium.osm.NODE):
        progress(1, "Reading edited points")
        yield node


def _corners(way: osmium.osm.Way) -> list[Corner]:
    return [(point.ref, point.y, point.x) for point in way.nodes]
