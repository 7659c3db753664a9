from collections.abc import Container, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from routing.charts import palette
from routing.engine.model.place import DEPOT, Place
from routing.maps.frame import LatLon, render_map
from routing.models import Traffic

_COLOURS = {"site": "#0b6666", "depot": "#17262b", "muted": "#9aa5a3", "warning": "#e69f00", "error": "#a8261d"}


@dataclass(frozen=True)
class Point:
    """Give text as it is: the map shows it as text."""

    lat: float
    lon: float
    label: str
    kind: Literal["site", "depot", "muted", "warning", "error"] = "site"
    note: str = ""
    url: str = ""

    @classmethod
    def of(cls, place: Place, **fields: Any) -> Point:
        assert place.lat is not None and place.lon is not None, "only located places go on a map"
        fields.setdefault("kind", "depot" if place.id == DEPOT else "site")
        return cls(place.lat, place.lon, place.label, **fields)


def points_map(
    points: Sequence[Point],
    traffic: Traffic | None = None,
    *,
    pick: bool | tuple[str, str] = False,
    around: Sequence[LatLon] = (),
    label: str = "Map of the places",
) -> str:
    """With `pick`, a click sends the event `map:pick`; given the ids of two inputs, it also fills in lat and lon."""
    drawing = {"points": [asdict(point) | {"colour": _COLOURS[point.kind]} for point in points], "pick": pick}
    return render_map(label, drawing, [*((point.lat, point.lon) for point in points), *around], traffic)


def zones_map(
    centres: Sequence[Point], points: Sequence[Point], zones: Sequence[int], traffic: Traffic | None = None
) -> str:
    """Zone `k` is numbered `k + 1` at `centres[k]`, and `zones` holds the zone of each point."""
    drawing = {
        "points": [asdict(point) | {"colour": palette.colour(k)} for point, k in zip(points, zones, strict=True)],
        "zones": [asdict(centre) | {"colour": palette.colour(k)} for k, centre in enumerate(centres)],
    }
    return render_map("Map of the zones", drawing, [(point.lat, point.lon) for point in (*centres, *points)], traffic)


def places_map(places: Sequence[Place], traffic: Traffic | None, troubled: Container[str] = ()) -> str:
    """The places that have coordinates, with the ids in `troubled` marked. Nothing if none has."""
    points = [
        Point.of(place, kind="error") if place.id in troubled else Point.of(place) for place in places if place.located
    ]
    return points_map(points, traffic, label="Map of the customers") if points else ""
