"""The streets of a book, by name."""

from functools import cached_property, lru_cache

import numpy as np
from scipy.spatial import KDTree

from routing.addresses.lookup.plane import Plane, clusters
from routing.addresses.lookup.street import BESIDE_METRES, ONE_SITE_METRES, Street
from routing.addresses.osm.records import AddressRecords, Kind
from routing.addresses.text.names import Names
from routing.addresses.text.words import key_of, one_town, words_of
from routing.engine.numerics.arrays import Bools, Floats, Ints, Records
from routing.engine.numerics.row_index import RowIndex

_GAP_METRES = 400
"""Streets of one name that are about this far apart are different streets."""
_KEPT_STREETS, _NEAREST_MARKS = 2000, 60


class Streets:
    def __init__(self, records: AddressRecords, plane: Plane) -> None:
        self._texts, self._plane, self._houses = records.texts, plane, records.houses
        self._marks = records.marks_of(Kind.STREET, Kind.FORMER_STREET)
        self.names = Names(records.texts, self._marks["name"], self._houses["street"])
        self._house_rows = RowIndex(self._houses["street"])
        self._mark_rows, self._main_rows = RowIndex(self._marks["name"]), RowIndex(self._marks["main_name"])
        self.called = lru_cache(_KEPT_STREETS)(self._called)

    def nearest_other(self, xy: Floats, name: str) -> str:
        """The name of the closest street that is not called `name`, if one is close."""
        _, rows = self._tree.query(xy, _NEAREST_MARKS, distance_upper_bound=_GAP_METRES)
        names = (self._texts[word] for word in self._marks["main_name"][rows[rows < len(self._marks)]])
        return next((other for other in names if other != name), "")

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._plane.of(self._marks), balanced_tree=False)

    def _called(self, key: str) -> list[Street]:
        ids = self.names.ids[key]
        marks, houses = self._marks[self._mark_rows.of(ids)], self._houses[self._house_rows.of(ids)]
        own_count, houses = len(houses), np.concatenate([houses, self._under_other_names(key, marks)])
        xy, streets = np.concatenate([self._plane.of(marks), self._plane.of(houses)]), []
        towns = np.concatenate([np.zeros(len(marks), np.int32), houses["town"]])
        for rows in (part for whole in clusters(xy, _GAP_METRES) for part in self._by_town(whole, xy, towns)):
            on_line, at_house = rows[rows < len(marks)], rows[rows >= len(marks)]
            at_house = at_house[
                _not_outdone(houses["number"][at_house - len(marks)], at_house < len(marks) + own_count)
            ]
            own_marks, own_houses = marks[on_line], houses[at_house - len(marks)]
            # A way that has the name as its first says more than one that has it as another.
            main_names = own_marks["main_name"][np.argsort(own_marks["name"] != own_marks["main_name"], kind="stable")]
            name = self._texts[main_names[0] if len(on_line) else own_houses["street"][0]]
            former = bool(len(on_line) and (own_marks["kind"] == Kind.FORMER_STREET).all())
            line = xy[on_line if len(on_line) else at_house]
            streets.append(Street(name, former, line, own_houses, xy[at_house], self._texts))
        return streets

    def _by_town(self, rows: Ints, xy: Floats, towns: np.ndarray) -> list[Ints]:
        """A street that runs on into the next town starts its numbers again. A stray `addr:city` parts nothing."""
        tagged, own = rows[towns[rows] > 0], list[int]()
        names, counts = np.unique(towns[tagged], return_counts=True)
        for town in names[counts > 1].tolist() if len(names) > 1 else ():
            inside = towns[tagged] == town
            apart = np.median(KDTree(xy[tagged[~inside]]).query(xy[tagged[inside]])[0]) > ONE_SITE_METRES
            if apart and not any(one_town(self._texts[town], self._texts[other]) for other in own):
                own.append(town)
        if len(own) < 2:
            return [rows]
        tagged = tagged[np.isin(towns[tagged], own)]
        nearest = towns[tagged[KDTree(xy[tagged]).query(xy[rows])[1]]]
        return [rows[nearest == town] for town in np.unique(nearest)]

    def _under_other_names(self, key: str, marks: Records) -> Records:
        """The houses along these marks that give the street's name in another language."""
        main_names = np.unique(marks["main_name"]).tolist()
        names = np.unique(self._marks["name"][self._main_rows.of(main_names)]).tolist()
        keys = {key_of(words_of(self._texts[name])) for name in names} - {key, ""}
        houses = self._houses[self._house_rows.of([k for other in sorted(keys) for k in self.names.ids[other]])]
        if not len(houses):
            return houses
        houses = houses[KDTree(self._plane.of(marks)).query(self._plane.of(houses))[0] <= BESIDE_METRES]
        # A way may bear a side street's name as its second: only names that no way has as its first are this street's.
        is_main = np.isin(houses["street"], main_names)
        others = [name for name in np.unique(houses["street"][~is_main]).tolist() if len(self._main_rows.at(name))]
        return houses[~np.isin(houses["street"], others)]


def _not_outdone(numbers: Ints, has_own_name: Bools) -> Bools:
    """A part of a street that has another name may count anew, so a number under the name asked for comes first."""
    return has_own_name | ~np.isin(numbers, numbers[has_own_name])
