"""Tours as rows of a table, which reads back as a customer list."""

from collections.abc import Iterable, Sequence
from typing import Any

from routing.engine.model.clock import clock_with_seconds
from routing.engine.model.place import Place
from routing.formats.fields.details import details_of
from routing.formats.fields.vehicles import PLAIN_OF_VEHICLE
from routing.formats.results.tour_json import StopJson, TourJson, UnservedJson

Cell = str | float | None

_WHERE = ("id", "name", "address", "lat", "lon")
_ALWAYS = """tour stop id name address lat lon arrival wait_minutes service_minutes departure late_minutes window_start
    window_end driving_minutes driving_km estimated_leg travel_times"""
RESULTS = """tour stop arrival wait_minutes departure late_minutes driving_minutes driving_km estimated_leg travel_times
    break_start break_minutes trip tour_km tour_cost unserved_reason""" + "".join(
    f" vehicle_{field.name}" for field in PLAIN_OF_VEHICLE
)
"""The columns that planning worked out, as against those that the list gave."""
CUSTOMER_LINK = "customer_link"
"""A column that the dashboard adds. It belongs to one day, so it is not read back either."""


def timetable(
    tours: Sequence[TourJson], traffic: str, unserved: Sequence[UnservedJson] = (), places: Sequence[Place] = ()
) -> list[Sequence[Cell]]:
    """A column that few days need is there only if some row fills it."""
    rows: list[tuple[dict[str, Cell], dict[str, str]]] = []
    for number, tour in enumerate(tours, 1):
        for position, stop in enumerate(tour["stops"]):
            where: dict[str, Cell] = {"tour": number, "stop": position, "travel_times": traffic}
            rows.append((where | _cells(stop) | _particulars(tour, position), dict(stop["extra"])))
    by_id = {place.id: place for place in places}
    for each in unserved:
        place = by_id.get(each["id"], Place(each["id"]))
        rows.append((_given(place) | {"unserved_reason": each["reason"]}, place.notes))
    headings = list(dict.fromkeys([*_ALWAYS.split(), *(name for cells, _ in rows for name in cells)]))
    added = headings[len(_ALWAYS.split()) :]
    if "vehicle" in added:
        headings.insert(1, headings.pop(headings.index("vehicle")))
    extras = [name for name in dict.fromkeys(name for _, extra in rows for name in extra) if name not in added]
    # A cell that could not be read is kept as text, perhaps under the very heading that its field has here.
    rows = [({name: extra[name] for name in added if name in extra} | cells, extra) for cells, extra in rows]
    return [[*headings, *extras], *([*map(cells.get, headings), *map(extra.get, extras)] for cells, extra in rows)]


def is_timetable(headings: Sequence[str]) -> bool:
    return {"tour", "stop", "id", "arrival", "departure", "driving_minutes"} <= set(headings)


def _cells(stop: StopJson) -> dict[str, Cell]:
    leg = stop["leg"]
    as_they_are: dict[str, Any] = dict(stop)
    return {name: as_they_are[name] for name in (*_WHERE, "arrival", "service_minutes", "departure")} | {
        "wait_minutes": round(stop["wait_minutes"], 2),
        "late_minutes": round(stop["late_minutes"], 2),
        "window_start": _clock(stop["window_start"]),
        "window_end": _clock(stop["window_end"]),
        "driving_minutes": round(leg["minutes"], 2) if leg else None,
        "driving_km": round(leg["metres"] / 1000, 3) if leg and leg["metres"] is not None else None,
        "estimated_leg": "yes" if leg and leg["estimated"] else None,
    }


def _particulars(tour: TourJson, position: int) -> dict[str, Cell]:
    stop, cells = tour["stops"][position], dict[str, Cell]()
    cells |= _amounts("load", stop.get("loads", ())) | _amounts("pickup", stop.get("pickups", ()))
    cells |= stop.get("details", {})
    if "vehicle" in tour:
        cells["vehicle"] = tour["vehicle"]
        cells |= {f"vehicle_{name}": value for name, value in tour.get("vehicle_details", {}).items()}
    if len(trips := tour.get("trips", ())) > 1:
        cells["trip"] = sum(trip["position"] <= position for trip in trips)
    if position == len(tour["stops"]) - 1 and tour.get("cost"):
        cells["tour_cost"] = round(tour["cost"], 2)
    if position == len(tour["stops"]) - 1 and "vehicle" in tour and tour["metres"] is not None:
        cells["tour_km"] = round(tour["metres"] / 1000, 3)
    if "vehicle" in tour or tour["stops"][-1]["id"] != tour["stops"][0]["id"]:
        cells["stop_type"] = _stop_type(tour, position)
    if "window2_start" in stop:
        cells |= {"window2_start": _clock(stop["window2_start"]), "window2_end": _clock(stop.get("window2_end"))}
    if "setup_minutes" in stop:
        cells["setup_minutes"] = stop["setup_minutes"]
    if rest := stop.get("driver_break"):
        cells |= {"break_start": _clock(rest["begin_minutes"]), "break_minutes": rest["minutes"]}
    return cells


def _given(place: Place) -> dict[str, Cell]:
    """Enough to plan an unserved customer on another day."""
    cells: dict[str, Cell] = {name: getattr(place, name) for name in _WHERE}
    for name in ("window_start", "window_end", "window2_start", "window2_end"):
        cells |= {} if getattr(place, name) is None else {name: _clock(getattr(place, name))}
    cells |= {name: getattr(place, name) for name in ("service_minutes", "setup_minutes") if getattr(place, name)}
    return cells | _amounts("load", place.loads.items()) | _amounts("pickup", place.pickups.items()) | details_of(place)


def _amounts(role: str, amounts: Iterable[tuple[str, float]]) -> dict[str, Cell]:
    return {f"{role} {kind}".strip().replace(" ", "_"): value for kind, value in amounts}


def _stop_type(tour: TourJson, position: int) -> str:
    if position == 0:
        return "start"
    if position == len(tour["stops"]) - 1 and not tour.get("ends_open"):
        return "end"
    stop = tour["stops"][position]
    if stop.get("reload"):
        return "reload"
    return "pickup" if (stop.get("pickups") or stop.get("collects")) and not stop.get("loads") else "delivery"


def _clock(minutes: float | None) -> str | None:
    return None if minutes is None else clock_with_seconds(minutes)
