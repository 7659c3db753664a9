"""The map's towns and postcodes, and whether a position is in them."""

from enum import IntEnum
from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import KDTree

from routing.addresses.lookup.plane import Plane, distances
from routing.addresses.osm.records import AddressRecords, Kind
from routing.addresses.text.names import Names
from routing.addresses.text.words import key_of, one_town, postcode_district, postcode_key, words_of
from routing.addresses.text.written_area import WrittenArea
from routing.engine.numerics.arrays import Floats
from routing.engine.numerics.row_index import RowIndex

_REACH_METRES = {Kind.CITY: 15_000, Kind.TOWN: 5000, Kind.VILLAGE: 2500, Kind.DISTRICT: 2500}
_NEIGHBOUR_METRES = 300
_OTHER_POSTCODE_METRES = 2000
_MOST_STRAYS, _STRAY_SHARE = 100, 0.2
_MOST_POINTS = 5000
"""Of one town or postcode: more add nothing to where it is."""


class Fit(IntEnum):
    """How well a position goes with a town or a postcode."""

    SAME = 0
    NEAR = 1
    UNKNOWN = 2
    DOUBTFUL = 3
    ELSEWHERE = 4


class Areas:
    def __init__(self, records: AddressRecords, plane: Plane) -> None:
        self._texts, self._plane, self._houses = records.texts, plane, records.houses
        self._places, self._marks = records.marks_of(*_REACH_METRES), records.marks_of(Kind.POSTCODE)
        self._place_xy = plane.of(self._places)
        self._reach = np.array([_REACH_METRES[kind] for kind in self._places["kind"].tolist()])
        self.towns = Names(records.texts, self._houses["town"], self._places["name"])
        self.postcodes: dict[str, list[int]] = {}
        for text_id in np.union1d(self._houses["postcode"], self._marks["name"]).tolist():
            text = records.texts[text_id]
            # EC4A and 4000 are postcodes too, of which EC4A 2BU and 4000-123 are parts.
            for key in {postcode_key(text), postcode_district(text)} - {""}:
                self.postcodes.setdefault(key, []).append(text_id)
        self._regions = {key[:2] for key in self.postcodes}
        self._house_rows, self._mark_rows = RowIndex(self._houses["postcode"]), RowIndex(self._marks["name"])
        self.postcode_points = lru_cache(2000)(self._postcode_points)
        self._is_stray = lru_cache(2000)(self._is_stray_by_key)
        self._town = lru_cache(2000)(self._town_by_key)

    def postcode_fit(self, postcode: str, xy: Floats, house: np.void | None) -> Fit:
        if not postcode or not self.postcodes:
            return Fit.UNKNOWN
        if postcode not in self.postcodes:
            # Large firms have postcodes of their own, which begin as their neighbours' do.
            return Fit.UNKNOWN if postcode[:2] in self._regions else Fit.DOUBTFUL
        if house is not None and house["postcode"] in self.postcodes[postcode]:
            return Fit.SAME
        metres = distances(self.postcode_points(postcode), xy).min()
        if metres <= _NEIGHBOUR_METRES:
            return Fit.NEAR
        has_another = house is not None and house["postcode"]
        return Fit.DOUBTFUL if has_another and metres > _OTHER_POSTCODE_METRES else Fit.UNKNOWN

    def town_fit(self, area: WrittenArea, xy: Floats, house: np.void | None) -> Fit:
        if not area.towns:
            return Fit.DOUBTFUL if area.strange_town and self.town_at(xy, house) else Fit.UNKNOWN
        return min(self._fit(key, xy, house) for key in area.towns)

    def _fit(self, key: str, xy: Floats, house: np.void | None) -> Fit:
        names, places = self._town(key)
        if (own := self.town_at(xy, house)) in names:
            return Fit.SAME
        if self._is_stray(key):
            return Fit.DOUBTFUL
        if own and any(one_town(self._texts[own], self._texts[name]) for name in names):
            return Fit.NEAR
        within = places[distances(self._place_xy[places], xy) <= self._reach[places]]
        tree, towns = self._tagged
        neighbours = towns[tree.query_ball_point(xy, _NEIGHBOUR_METRES)].tolist()
        # A suburb or a village is often written for the town that it belongs to.
        is_part = (self._places["kind"][within] >= Kind.VILLAGE).any() and names.isdisjoint(self._postal_towns)
        if not names.isdisjoint(neighbours) or (is_part and own in self._postal_towns):
            return Fit.NEAR
        if (self._places["kind"][within] == Kind.DISTRICT).any():
            return Fit.NEAR
        if not own or (len(within) and own not in self._postal_towns and Kind.CITY in self._places["kind"][within]):
            return Fit.UNKNOWN
        # A borough may be as large as a city, and has one point for all of it.
        districts = places[self._places["kind"][places] == Kind.DISTRICT]
        in_city = (distances(self._place_xy[districts], xy) <= _REACH_METRES[Kind.CITY]).any()
        return Fit.DOUBTFUL if len(within) or in_city else Fit.ELSEWHERE

    def _is_stray_by_key(self, key: str) -> bool:
        """Whether only a few houses amid another town's give the name, which then says nothing of where it ends."""
        names, places = self._town(key)
        tree, towns = self._tagged
        own = np.isin(towns, list(names))
        if len(places) or own.sum() > _MOST_STRAYS:
            return False
        return all(
            own[around].mean() < _STRAY_SHARE for around in tree.query_ball_point(tree.data[own], _NEIGHBOUR_METRES)
        )

    def town_at(self, xy: Floats, house: np.void | None) -> int:
        """The text of the house's own town, or its neighbours', or else the nearest's for its size. 0 for none."""
        if house is not None and house["town"]:
            return int(house["town"])
        tree, towns = self._tagged
        metres, nearest = tree.query(xy)
        if metres <= _NEIGHBOUR_METRES:
            return int(towns[nearest])
        shares = np.where(self._places["kind"] == Kind.DISTRICT, np.inf, distances(self._place_xy, xy) / self._reach)
        return int(self._places["main_name"][shares.argmin()]) if len(shares) and shares.min() <= 1 else 0

    def _town_by_key(self, key: str) -> tuple[set[int], np.ndarray]:
        """Its names in every language, and its places."""
        places = np.flatnonzero(np.isin(self._places["name"], self.towns.ids[key]))
        keys = {key} | {key_of(words_of(self._texts[name])) for name in self._places["main_name"][places].tolist()}
        return {name for other in keys for name in self.towns.ids.get(other, ())}, places

    def _postcode_points(self, postcode: str) -> Floats:
        ids = self.postcodes[postcode]
        tables = (self._houses[self._house_rows.of(ids)], self._marks[self._mark_rows.of(ids)])
        return np.concatenate([self._plane.of(rows[:: len(rows) // _MOST_POINTS + 1]) for rows in tables])

    @cached_property
    def _tagged(self) -> tuple[KDTree, np.ndarray]:
        """The houses that name their town."""
        houses = self._houses[self._houses["town"] > 0]
        return KDTree(self._plane.of(houses), balanced_tree=False), houses["town"]

    @cached_property
    def _postal_towns(self) -> set[int]:
        return set(np.unique(self._tagged[1]).tolist())
