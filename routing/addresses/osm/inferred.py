"""What the map implies: the houses along a number line, and the street of a house that names none."""

import math
import re
from array import array
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from routing.addresses.osm.limits import check_houses
from routing.addresses.osm.records import HOUSE, HouseSource, Kind, degrees_of
from routing.engine.model.geometry import to_metres
from routing.engine.numerics.arrays import Floats, Ints, Records
from routing.storage.osm import OsmPoint

_STREET_STEP = 3600
"""About 40 m, in the units of an `OsmPoint`."""
_MOST_STEPS = 500
_OWN_STREET_METRES = 60


class NumberLine(NamedTuple):
    """A way tagged `addr:interpolation`."""

    rule: str
    street: int
    spots: dict[int, OsmPoint]
    """By node, in order."""


class _Stretch(NamedTuple):
    """The part of a number line between two of its mapped houses."""

    first: np.void
    last: np.void
    rule: str
    spots: list[OsmPoint]


def points_along(spots: list[OsmPoint]) -> list[OsmPoint]:
    """Evenly spaced points on a line."""
    if len(spots) < 2:
        return spots
    count = min(int(_distances_along(spots)[-1] / _STREET_STEP) + 1, _MOST_STEPS)
    return _at_shares(spots, (np.arange(count) + 0.5) / count)


def _distances_along(spots: list[OsmPoint]) -> list[float]:
    narrowing = math.cos(math.radians(spots[0][0] / 1e7))
    return [0, *accumulate(math.hypot(b[0] - a[0], (b[1] - a[1]) * narrowing) or 1.0 for a, b in pairwise(spots))]


def _at_shares(spots: list[OsmPoint], shares: Floats) -> list[OsmPoint]:
    passed = _distances_along(spots)
    lats, lons = (np.interp(shares * passed[-1], passed, axis).tolist() for axis in zip(*spots, strict=True))
    return [(round(lat), round(lon)) for lat, lon in zip(lats, lons, strict=True)]


def with_inferred(
    houses: Records, marks: Records, nodes: Ints, lines: list[NumberLine], texts: dict[str, int]
) -> Records:
    """The houses, completed. `nodes` are those of the first houses, and `texts` gains the new numbers."""
    words, added = list(texts), array("i")
    stretches = list(_stretches(houses, nodes, lines))
    # A line of two nodes may stand for hundreds of houses, so they are counted before any is made.
    count = len(houses)
    for first, last, rule, _ in stretches:
        check_houses(count := count + len(_between(words[first["number"]], words[last["number"]], rule)))
    for first, last, rule, spots in stretches:
        numbers = _between(words[first["number"]], words[last["number"]], rule)
        shares = np.arange(1, len(numbers) + 1) / (len(numbers) + 1)
        street, area = int(first["street"] or last["street"]), (int(first["postcode"]), int(first["town"]))
        for number, spot in zip(numbers, _at_shares(spots, shares), strict=True):
            added.extend((street, texts.setdefault(number, len(texts)), *area, HouseSource.INTERPOLATED, *spot))
    houses = np.concatenate([houses, np.frombuffer(added, HOUSE)])
    _give_streets(houses, marks[(marks["kind"] == Kind.STREET) & (marks["name"] == marks["main_name"])])
    return houses


def range_in_full(number: str, rule: str) -> list[str]:
    """The numbers of a building that is tagged with a range, such as 10-14, and with `addr:interpolation`."""
    first, _, last = (part.strip() for part in number.partition("-"))
    inside = _between(first, last, rule)
    return [first, *inside, last] if inside and (len(first), first) < (len(last), last) else []


def _stretches(houses: Records, nodes: Ints, lines: list[NumberLine]) -> Iterator[_Stretch]:
    """Also gives the line's street to those of its houses that name none."""
    rows = np.flatnonzero(np.isin(nodes, [node for line in lines for node in line.spots]))
    row_of = dict(zip(nodes[rows].tolist(), rows.tolist(), strict=True))
    for line in lines:
        spots = list(line.spots.values())
        ends = [(k, houses[row_of[node]]) for k, node in enumerate(line.spots) if node in row_of]
        for _, house in ends:
            house["street"] = house["street"] or line.street
        for (first, house), (last, other) in pairwise(ends):
            yield _Stretch(house, other, line.rule, spots[first : last + 1])


def _between(first: str, last: str, rule: str) -> list[str]:
    start, end = (re.fullmatch(r"(\d{1,6}) ?([a-z]?)", number.lower()) for number in (first, last))
    if not start or not end:
        return []
    if rule == "alphabetic":
        low, high = (ord(number[2]) if number[2] else ord("a") - 1 for number in (start, end))
        return [start[1] + chr(letter) for letter in _inside(low, high, 1)]
    step = int(rule) if re.fullmatch(r"[1-9]\d?", rule) else 2 if rule in ("odd", "even") else 1
    numbers = _inside(int(start[1]), int(end[1]), step)
    return list(map(str, numbers)) if len(numbers) <= _MOST_STEPS else []


def _inside(first: int, last: int, step: int) -> range:
    step = step if first < last else -step
    return range(first + step, last, step)


def _give_streets(houses: Records, streets: Records) -> None:
    lacking = np.flatnonzero(houses["street"] == 0)
    if len(lacking) and len(streets):
        points = degrees_of(streets)
        tree = KDTree(to_metres(points, points[0]))
        metres, nearest = tree.query(to_metres(degrees_of(houses[lacking]), points[0]))
        close = metres <= _OWN_STREET_METRES
        houses["street"][lacking[close]] = streets["name"][nearest[close]]
        houses["origin"][lacking[close]] = HouseSource.STREET_INFERRED
