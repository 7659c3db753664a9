"""Puts each place on the nearest point of a usable road, or says why it cannot be."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from routing.engine.model.geometry import EARTH_RADIUS_METRES, metres_between, to_metres
from routing.engine.model.place import Place
from routing.engine.numerics.arrays import Bools, Floats
from routing.traffic.roads.limits import LONGEST_PIECE_METRES, MAX_SNAP_METRES
from routing.traffic.roads.network import Network
from routing.traffic.source import Unusable
from routing.traffic.straight import as_subject

_AT_JUNCTION_METRES = 1.0
# Nearer than this, a place whose own street is cut off is served from the connected one.
_WALKING_METRES = 250.0


class Spot(NamedTuple):
    segment: int
    position: float
    """On the network's odometer."""
    metres_away: float


class Snapper:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._usable = _Pieces(network, network.usable)
        self._spots: dict[tuple[float | None, float | None], Spot] = {}

    def spot(self, place: Place) -> Spot:
        key = (place.lat, place.lon)
        if key not in self._spots:
            self._spots[key] = self._usable.nearest(np.array(key))
        return self._spots[key]

    def unusable(self, places: Sequence[Place]) -> list[Unusable]:
        faults = {k: fault for k, place in enumerate(places) if (fault := self._fault(place))}
        regions = {k: self._network.regions[self.spot(p).segment] for k, p in enumerate(places) if k not in faults}
        home = regions.pop(0, None)
        # A depot alone on a lesser region is itself the fault.
        if home and regions and home not in regions.values():
            faults[0] = "cannot be reached: no road in the extract leads to its customers and back."
        elif home is not None:
            apart = "cannot be reached: no road in the extract leads there from the depot and back."
            faults |= {k: apart for k, region in regions.items() if region != home}
        return [Unusable(places[k].id, f"{as_subject(places[k])} {faults[k]}") for k in sorted(faults)]

    def _fault(self, place: Place) -> str:
        if not place.located:
            return "has no coordinates, and roads need lat and lon."
        here, away = np.array([place.lat, place.lon]), self.spot(place).metres_away
        if away <= _WALKING_METRES:
            return ""
        if self._cut_off and self._cut_off.nearest(here).metres_away < min(away / 2, MAX_SNAP_METRES):
            return (
                "cannot be reached: one-ways, barriers or the extract's edge cut its road off, "
                f"and the nearest connected road is {_distance(away)} away."
            )
        if away <= MAX_SNAP_METRES:
            return ""
        south, west, north, east = self._network.bounds
        if not (south <= here[0] <= north and west <= here[1] <= east):
            if self._usable.nearest(here[::-1]).metres_away <= MAX_SNAP_METRES:
                return (
                    "is outside the extract, but inside it with latitude and longitude swapped "
                    "(--swap-coordinates on the command line)."
                )
            return (
                f"is outside the extract, {_distance(away)} from its nearest road. "
                f"The extract covers latitude {south:.3f} to {north:.3f} and longitude {west:.3f} to {east:.3f}."
            )
        return f"is {_distance(away)} from any road a van can stop on. The limit is {_distance(MAX_SNAP_METRES)}."

    @cached_property
    def _cut_off(self) -> _Pieces | None:
        chosen = self._network.segments["stoppable"] & ~self._network.usable
        return _Pieces(self._network, chosen) if chosen.any() else None


class _Pieces:
    """The straight pieces of some segments, found by their middles."""

    def __init__(self, network: Network, segments: Bools) -> None:
        self._network = network
        opens_piece = np.repeat(segments, network.segments["size"])
        opens_piece[network.last] = False
        self._starts = np.flatnonzero(opens_piece)
        middles = (network.coordinates[self._starts] + network.coordinates[self._starts + 1]) / 2
        self._tree = KDTree(_as_xyz(middles), balanced_tree=False)

    def nearest(self, here: Floats) -> Spot:
        network, centre = self._network, _as_xyz(here)
        reach = self._tree.query(centre)[0] + LONGEST_PIECE_METRES / 2
        starts = self._starts[self._tree.query_ball_point(centre, reach, return_sorted=True)]
        before, after = network.coordinates[starts], network.coordinates[starts + 1]
        origin = to_metres(before, here)
        step = to_metres(after, here) - origin
        shares = np.clip(-(origin * step).sum(axis=1) / np.maximum((step**2).sum(axis=1), 1e-12), 0, 1)
        away = metres_between(here, before + (after - before) * shares[:, None])
        best = away.argmin()
        start, segment = starts[best], int(network.last.searchsorted(starts[best]))
        position = network.odometer[start] + (network.odometer[start + 1] - network.odometer[start]) * shares[best]
        for end in network.odometer[[network.first[segment], network.last[segment]]]:
            if abs(end - position) <= _AT_JUNCTION_METRES:
                return Spot(segment, float(end), float(away[best]))
        return Spot(segment, float(position), float(away[best]))


def _as_xyz(coordinates: Floats) -> Floats:
    lat, lon = np.radians(coordinates).T
    return EARTH_RADIUS_METRES * np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


def _distance(metres: float) -> str:
    return f"{metres:.0f} m" if metres < 1000 else f"{metres / 1000:,.1f} km"
