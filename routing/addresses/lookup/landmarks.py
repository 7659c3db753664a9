"""Named buildings, shops, stations and parks."""

from functools import lru_cache

from routing.addresses.lookup.plane import Plane, clusters, middle
from routing.addresses.lookup.street import Position
from routing.addresses.osm.records import AddressRecords, Kind
from routing.addresses.text.names import Names
from routing.addresses.text.parsing import WrittenAddress
from routing.addresses.text.vocabulary import BUILDING_WORDS, COUNTRIES, UNIT_WORDS
from routing.engine.numerics.row_index import RowIndex

_ONE_SITE_METRES = 100
_SHORTEST_NAME = 4
_COMMON_WORDS = UNIT_WORDS | BUILDING_WORDS | COUNTRIES


class Landmarks:
    def __init__(self, records: AddressRecords, plane: Plane) -> None:
        self._texts, self._plane, self._marks = records.texts, plane, records.marks_of(Kind.LANDMARK)
        self.names, self._rows = Names(records.texts, self._marks["name"]), RowIndex(self._marks["name"])
        self.called = lru_cache(2000)(self._called)

    def named(self, written: WrittenAddress, used: range) -> list[tuple[range, Position]]:
        """Those that the tokens outside `used` name, the longest name first."""
        found = sorted(written.named(self.names).items(), key=lambda item: -len(item[1]))
        return [
            (span, position)
            for span, key in found
            if len(key) >= _SHORTEST_NAME
            and key not in written.towns
            and key not in _COMMON_WORDS
            and not {*span} & {*used}
            for position in self.called(key)
        ]

    def _called(self, key: str) -> list[Position]:
        marks = self._marks[self._rows.of(self.names.ids[key])]
        xy = self._plane.of(marks)
        return [
            Position(middle(xy[rows]), self._texts[marks["main_name"][rows[0]]], "by its name", "approximate", 0.5)
            for rows in clusters(xy, _ONE_SITE_METRES)
        ]
