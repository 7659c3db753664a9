"""An order that is too large for any van, as several that are not."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, inf

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle

MOST_PARTS = 100


def parts_needed(place: Place, vans: Sequence[Vehicle]) -> int:
    """The fewest equal parts of which each fits in one of these vans. 0 if no number up to `MOST_PARTS` will do."""

    def for_van(van: Vehicle) -> int:
        sizes = [(size, van.capacities.get(kind, inf)) for kind, size in (*place.loads.items(), *place.pickups.items())]
        return max((_parts(size, room) for size, room in sizes if size), default=1)

    return min((count for van in vans if (count := for_van(van)) <= MOST_PARTS), default=0)


def split_order(place: Place, parts: int) -> list[Place]:
    """`A` gives `A/1`, `A/2` and so on, at the same site. They share its goods and its service time."""

    def share(sizes: dict[str, float], part: int) -> dict[str, float]:
        """Whole amounts stay whole."""
        return {kind: size / parts if size % 1 else (size + parts - 1 - part) // parts for kind, size in sizes.items()}

    same = replace(place, site_id=place.site_id or place.id, service_minutes=place.service_minutes / parts)
    return [
        replace(same, id=f"{place.id}/{k + 1}", loads=share(place.loads, k), pickups=share(place.pickups, k))
        for k in range(parts)
    ]


def _parts(size: float, room: float) -> int:
    room = room if size % 1 or room == inf else room // 1
    return max(ceil(size / room - 1e-12), 1) if room else MOST_PARTS + 1
