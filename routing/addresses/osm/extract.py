"""Reads the addresses, street names, landmarks and towns of an OpenStreetMap extract."""

import re
from array import array
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import osmium

from routing.addresses.osm.inferred import NumberLine, points_along, range_in_full, with_inferred
from routing.addresses.osm.limits import check_houses, check_marks
from routing.addresses.osm.outlines import Outline, box_around, mean_of, middle_of_rings
from routing.addresses.osm.records import HOUSE, MARK, AddressRecords, HouseSource, Kind
from routing.engine.progress import Progress
from routing.storage.osm import OsmPoint, edited_points, node_locations, objects, opened, ways_with_ids

_REPORT_EVERY = 5000
_NUMBER_KEYS = ("addr:housenumber", "addr:conscriptionnumber", "addr:streetnumber")
_KEYS = (*_NUMBER_KEYS, "addr:housename", "addr:interpolation", "addr:postcode", "name")
_OTHER_NAME = re.compile(r"(name|(alt|short|official|loc|old)_name)(:[a-z]{2,3}|:left|:right)?")
_PLACES = {"city": Kind.CITY, "town": Kind.TOWN, "municipality": Kind.TOWN, "village": Kind.VILLAGE} | dict.fromkeys(
    ("borough", "suburb", "quarter", "neighbourhood", "hamlet"), Kind.DISTRICT
)
_NO_STREET = {"platform", "bus_stop", "proposed", "elevator", "corridor", "services", "rest_area"}
_LANDMARKS = {"building", "amenity", "shop", "office", "tourism", "leisure", "craft", "healthcare", "historic", "place"}
_SITES = {"industrial", "commercial", "retail", "farmyard", "cemetery", "station"}


def read_addresses(path: Path, progress: Progress) -> AddressRecords:
    with opened(path) as file:
        return _Reader(file, progress).read()


class _Multipolygon(NamedTuple):
    id: int
    tags: dict[str, str]
    outer_ways: list[int]


class _Reader:
    def __init__(self, file: osmium.io.File, progress: Progress) -> None:
        self.file, self.progress = file, progress
        self.texts = {"": 0}
        self.houses, self.marks = array("i"), array("i")
        self.house_nodes = array("q")
        """The node of each of the first houses, since number lines name their ends by it."""
        self.lines: list[NumberLine] = []
        self.streets: dict[tuple[str, int], str] = {}
        """By type and id, for the houses whose street is given by a relation."""
        self.multipolygons: list[_Multipolygon] = []
        self.in_ranges = array("i")
        """The houses inside a building's 10-14."""
        self.edited: dict[int, OsmPoint] | None = None
        self.seen = 0

    def read(self) -> AddressRecords:
        locations, wanted = node_locations(), osmium.filter.KeyFilter(*_KEYS)
        kinds = osmium.filter.TagFilter(("type", "associatedStreet"), ("type", "street"), ("type", "multipolygon"))
        for relation in self._each(osmium.osm.RELATION, kinds):
            self._relation(relation)
        for node in self._each(osmium.osm.NODE, locations, wanted):
            if (location := node.location).valid():
                self._add(node.tags, (location.y, location.x), "n", node.id)
        for way in self._each(osmium.osm.WAY, wanted, locations):
            self._way(way)
        if self.multipolygons:
            self._add_multipolygons(locations)
        self.houses.extend(self.in_ranges)
        houses, marks = np.frombuffer(self.houses, HOUSE), np.frombuffer(self.marks, MARK)
        houses = with_inferred(houses, marks, np.array(self.house_nodes), self.lines, self.texts)
        return AddressRecords(list(self.texts), houses, marks)

    def _each(self, entities: Any, *filters: Any) -> Iterator[Any]:
        return self._reported(objects(self.file, entities, *filters))

    def _reported(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            if self.seen % _REPORT_EVERY == 0:
                check_houses(count := self._house_count())
                # The number of addresses is not known beforehand.
                self.progress(1 - 1 / (1 + self.seen / 200_000), f"Reading addresses: {count:,} so far")
            self.seen += 1
            yield item

    def _house_count(self) -> int:
        return (len(self.houses) + len(self.in_ranges)) * self.houses.itemsize // HOUSE.itemsize

    def _relation(self, relation: Any) -> None:
        tags = dict(relation.tags)
        if tags["type"] != "multipolygon":
            houses = ((member.type, member.ref) for member in relation.members if member.role in ("house", "address"))
            self.streets.update(dict.fromkeys(houses, tags.get("name") or tags.get("addr:street", "")))
        elif any(key in tags for key in _KEYS):
            outer = (member.ref for member in relation.members if member.type == "w" and member.role != "inner")
            self.multipolygons.append(_Multipolygon(relation.id, tags, list(dict.fromkeys(outer))))

    def _add_multipolygons(self, locations: osmium.NodeLocationsForWays) -> None:
        """Neighbours may share a way, as the wall between them."""
        ids = {way for area in self.multipolygons for way in area.outer_ways}
        of_squares = {way for area in self.multipolygons if _is_street(area.tags) for way in area.outer_ways}
        outlines, edges = {}, {}
        for way in self._reported(ways_with_ids(self.file, ids, locations)):
            is_closed = len(way.nodes) > 1 and way.is_closed()
            if corners := self._corners(way.nodes) if is_closed else self._spots(way.nodes):
                outlines[way.id] = Outline(corners if is_closed else box_around(corners), is_closed)
                edges[way.id] = self._points_along(way.nodes) if way.id in of_squares else []
        for area in self._reported(self.multipolygons):
            if not (ways := [way for way in area.outer_ways if way in outlines]):
                continue
            if _is_street(area.tags):
                for way in ways:
                    self._street(area.tags, edges[way])
            else:
                self._add(area.tags, middle_of_rings([outlines[way] for way in ways]), "r", area.id)

    def _way(self, way: Any) -> None:
        nodes, tags = way.nodes, way.tags
        # On a building, the tag says which numbers its own range holds.
        if "addr:interpolation" in tags and "addr:housenumber" not in tags:
            spots = {node.ref: spot for node in nodes if (spot := self._spot(node))}
            self.lines.append(NumberLine(tags["addr:interpolation"], self._text(tags.get("addr:street")), spots))
        elif _is_street(tags):
            self._street(tags, self._points_along(nodes))
        elif corners := self._corners(nodes):
            self._add(tags, mean_of(corners), "w", way.id)

    def _points_along(self, nodes: Any) -> list[OsmPoint]:
        return points_along(self._spots(nodes))

    def _spots(self, nodes: Any) -> list[OsmPoint]:
        return [spot for node in nodes if (spot := self._spot(node))]

    def _corners(self, nodes: Any) -> list[OsmPoint]:
        """Opposite corners give a building's middle, and reading every corner would double the import's time."""
        count = len(nodes)
        corners = (0, count // 2) if 0 < count <= 7 else range(0, count - 1, max(count // 6, 1))
        return [spot for k in corners if (spot := self._spot(nodes[k]))]

    def _spot(self, node: Any) -> OsmPoint | None:
        if (location := node.location).valid():
            return location.y, location.x
        if node.ref >= 0:
            return None
        if self.edited is None:
            self.edited = edited_points(self._each(osmium.osm.NODE))
        return self.edited.get(node.ref)

    def _street(self, tags: Mapping[str, str], spots: list[OsmPoint]) -> None:
        for name, former in _names(tags).items():
            self._mark(Kind.FORMER_STREET if former else Kind.STREET, name, tags["name"], spots)
        for postcode in (tags.get("postal_code") or tags.get("addr:postcode", "")).split(";"):
            self._mark(Kind.POSTCODE, postcode, postcode, spots[::3])

    def _add(self, tags: Mapping[str, str], spot: OsmPoint, kind: str, osm_id: int) -> None:
        text, postcode = self._text, tags.get("addr:postcode")
        if number := tags.get("addr:housenumber") or _double_number(tags):
            street = tags.get("addr:street") or tags.get("addr:place") or self.streets.get((kind, osm_id))
            town = tags.get("addr:city") or tags.get("addr:town")
            rest = (text(postcode), text(town), HouseSource.MAPPED, *spot)
            self.houses.extend((text(street), text(number), *rest))
            if "-" in number and (rule := tags.get("addr:interpolation")):
                for inside in range_in_full(number, rule):
                    self.in_ranges.extend((text(street), text(inside), *rest))
                check_houses(self._house_count())
            if kind == "n":
                self.house_nodes.append(osm_id)
        elif postcode:
            self._mark(Kind.POSTCODE, postcode, postcode, [spot])
        if name := tags.get("addr:housename"):
            self._mark(Kind.LANDMARK, name, name, [spot])
        if "name" not in tags:
            return
        # Copying osmium's tags is slow, so it is done only for the few objects with a name.
        tags = dict(tags)
        if tags.get("place") == "square":
            self._street(tags, [spot])
        elif number or _LANDMARKS & tags.keys() or _SITES & {tags.get("landuse"), tags.get("railway")}:
            for name in _names(tags):
                self._mark(_PLACES.get(tags.get("place", ""), Kind.LANDMARK), name, tags["name"], [spot])

    def _mark(self, kind: Kind, name: str, main_name: str, spots: Iterable[OsmPoint]) -> None:
        if name_id := self._text(name):
            words = (kind, name_id, self._text(main_name))
            for spot in spots:
                self.marks.extend(words + spot)
            check_marks(len(self.marks) * self.marks.itemsize // MARK.itemsize)

    def _text(self, text: str | None) -> int:
        if not text:
            return 0
        return self.texts.get(text) or self.texts.setdefault(" ".join(text.split()), len(self.texts))


def _is_street(tags: Mapping[str, str]) -> bool:
    return "name" in tags and (tags.get("highway", "platform") not in _NO_STREET or tags.get("place") == "square")


def _double_number(tags: Mapping[str, str]) -> str:
    """The Czech or Slovak 791/36, from its halves."""
    return "/".join(filter(None, (tags.get("addr:conscriptionnumber"), tags.get("addr:streetnumber"))))


def _names(tags: Mapping[str, str]) -> dict[str, bool]:
    """Each name, and whether it is only a former one."""
    names: dict[str, bool] = {}
    for key, value in dict(tags).items():
        if "name" in key and _OTHER_NAME.fullmatch(key):
            for name in value.split(";"):
                names[name] = names.get(name, True) and key.startswith("old")
    return names
