"""Reads the addresses, street names, landmarks and towns of an OpenStreetMap extract."""

import re
from array import array
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import osmium

from routing.addresses.osm.inferred import NumberLine, points_along, with_inferred
from routing.addresses.osm.records import HOUSE, MARK, AddressRecords, HouseSource, Kind
from routing.engine.errors import TooLargeError
from routing.engine.progress import Progress
from routing.storage.osm import OsmPoint, edited_points, node_locations, objects, opened

MAX_HOUSES = 5_000_000

_REPORT_EVERY = 5000
_KEYS = ("addr:housenumber", "addr:housename", "addr:interpolation", "addr:postcode", "name")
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
        self.outlines: dict[int, dict[str, str]] = {}
        """The tags of each multipolygon, by one of its outer ways."""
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
            self._way(way, way.tags)
        if self.outlines:
            for way in self._each(osmium.osm.WAY, osmium.filter.IdFilter(self.outlines), locations):
                self._way(way, self.outlines[way.id])
        houses, marks = np.frombuffer(self.houses, HOUSE), np.frombuffer(self.marks, MARK)
        houses = with_inferred(houses, marks, np.array(self.house_nodes), self.lines, self.texts)
        return AddressRecords(list(self.texts), houses, marks)

    def _each(self, entities: Any, *filters: Any) -> Iterator[Any]:
        for item in objects(self.file, entities, *filters):
            if self.seen % _REPORT_EVERY == 0:
                count = len(self.houses) * self.houses.itemsize // HOUSE.itemsize
                if count > MAX_HOUSES:
                    raise TooLargeError(
                        f"The extract has more than {MAX_HOUSES:,} addresses. Cut it down to the area you deliver in."
                    )
                # The number of addresses is not known beforehand.
                self.progress(1 - 1 / (1 + self.seen / 200_000), f"Reading addresses: {count:,} so far")
            self.seen += 1
            yield item

    def _relation(self, relation: Any) -> None:
        tags = dict(relation.tags)
        if tags["type"] != "multipolygon":
            houses = ((member.type, member.ref) for member in relation.members if member.role in ("house", "address"))
            self.streets.update(dict.fromkeys(houses, tags.get("name", "")))
        elif any(key in tags for key in _KEYS):
            outer = (member.ref for member in relation.members if member.type == "w" and member.role != "inner")
            if (first := next(outer, 0)) > 0:
                self.outlines[first] = tags

    def _way(self, way: Any, tags: Mapping[str, str]) -> None:
        nodes = way.nodes
        if "addr:interpolation" in tags:
            spots = {node.ref: spot for node in nodes if (spot := self._spot(node))}
            self.lines.append(NumberLine(tags["addr:interpolation"], self._text(tags.get("addr:street")), spots))
        elif "name" in tags and (tags.get("highway", "platform") not in _NO_STREET or tags.get("place") == "square"):
            self._street(tags, points_along([spot for node in nodes if (spot := self._spot(node))]))
        else:
            # Opposite corners give a building's middle, and reading every corner would double the import's time.
            count = len(nodes)
            corners = (0, count // 2) if 0 < count <= 7 else range(0, count - 1, max(count // 6, 1))
            if spots_found := [spot for k in corners if (spot := self._spot(nodes[k]))]:
                lats, lons = zip(*spots_found, strict=True)
                self._add(tags, (sum(lats) // len(lats), sum(lons) // len(lons)), "w", way.id)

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
        if number := tags.get("addr:housenumber"):
            street = tags.get("addr:street") or tags.get("addr:place") or self.streets.get((kind, osm_id))
            town = tags.get("addr:city") or tags.get("addr:town")
            self.houses.extend((text(street), text(number), text(postcode), text(town), HouseSource.MAPPED, *spot))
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

    def _text(self, text: str | None) -> int:
        if not text:
            return 0
        return self.texts.get(text) or self.texts.setdefault(" ".join(text.split()), len(self.texts))


def _names(tags: Mapping[str, str]) -> dict[str, bool]:
    """Each name, and whether it is only a former one."""
    names: dict[str, bool] = {}
    for key, value in dict(tags).items():
        if "name" in key and _OTHER_NAME.fullmatch(key):
            for name in value.split(";"):
                names[name] = names.get(name, True) and key.startswith("old")
    return names
