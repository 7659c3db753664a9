"""Goods that change vans on the road. A handover is a stop for both drivers."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from routing.engine.model.place import Place
from routing.engine.model.travel_table import site_of
from routing.models.places import places_from_json, places_to_json

HANDOVER_MINUTES = 5.0
GOODS_FOR = "Goods for"
RELOAD = "reload-"
_PREFIX = "handover-"


@dataclass(frozen=True)
class GoodsHandover:
    number: int
    giver: str
    """Empty for goods that are at the depot already."""
    receiver: str
    stops: tuple[str, ...]
    """The ids of the customers whose goods they are."""
    take: Place
    """The receiver's stop."""
    give: Place | None = None
    at_depot: bool = False
    """The giver leaves the goods there, and need not wait."""

    def to_json(self) -> dict[str, Any]:
        stops = [self.take] if self.give is None else [self.take, self.give]
        sides = {"number": self.number, "giver": self.giver, "receiver": self.receiver}
        return sides | {"stops": list(self.stops), "at_depot": self.at_depot, "rows": places_to_json(stops)}

    @property
    def sides(self) -> list[tuple[str, Place]]:
        """Each van with its stop."""
        return [(self.receiver, self.take), *([(self.giver, self.give)] if self.give else [])]

    @property
    def stop_ids(self) -> list[str]:
        """Of the drivers' stops for it."""
        return [place.id for _, place in self.sides]


def handovers_from_json(stored: Iterable[dict[str, Any]]) -> list[GoodsHandover]:
    found = []
    for each in stored:
        take, *give = places_from_json(each["rows"])
        sides = each["number"], each["giver"], each["receiver"]
        found.append(GoodsHandover(*sides, tuple(each["stops"]), take, give[0] if give else None, each["at_depot"]))
    return found


def handover_stop(number: int, side: str, name: str, where: Place, not_before: float | None = None) -> Place:
    """`side` is `take` or `give`."""
    key, address = f"{_PREFIX}{number}-{side}", where.address or where.label
    return Place(key, name, address, where.lat, where.lon, HANDOVER_MINUTES, not_before, site_id=site_of(where))


def is_handover_stop(key: str) -> bool:
    """Of either side, or a reload. It is no customer."""
    return is_reload(key) or (key.startswith(_PREFIX) and key.endswith(("-take", "-give")))


def is_reload(key: str) -> bool:
    return re.fullmatch(RELOAD + "[0-9a-f]{8}", key) is not None
