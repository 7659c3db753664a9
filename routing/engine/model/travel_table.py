from collections.abc import Sequence
from dataclasses import dataclass

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.travel_times import TravelTimes


def site_of(place: Place) -> str:
    return DEPOT if place.id == DEPOT else place.site_id or place.id


@dataclass(frozen=True)
class TravelTable:
    """Measured travel times between named sites: row `k` of `times` is `ids[k]`. Pairs may be missing."""

    ids: tuple[str, ...]
    times: TravelTimes
    no_route: frozenset[tuple[int, int]] = frozenset()
    """The rows of the missing pairs that the file marked as having no route."""

    def __post_init__(self) -> None:
        if not len(set(self.ids)) == len(self.ids) == self.times.size:
            raise InputError("A travel-time table needs one distinct id for each site.")

    def rows_of(self, places: Sequence[Place]) -> list[int]:
        """Each place's row, or -1. An order's number may be another site's id, so all go by the kind that fits most."""
        rows = {site: row for row, site in enumerate(self.ids)}
        by_site = [rows.get(site_of(place), -1) for place in places]
        by_id = [rows.get(place.id, -1) for place in places]
        return by_site if by_site.count(-1) <= by_id.count(-1) else by_id
