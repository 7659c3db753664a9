"""A tour's stops as pages show them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from routing.engine.model.clock import clock_with_day
from routing.engine.route.rank import LATE_TOLERANCE
from routing.formats.results.arrival_ranges import range_text
from routing.formats.results.stop_links import GOOGLE_MAPS, navigation_urls, number_in
from routing.formats.results.tour_json import StopJson, TourJson
from routing.formats.results.tour_words import collection_text
from routing.formats.results.wording import loads_text, totals_text, windows_text
from routing.maps.tours import congestion_of, stop_label, terminal_letter
from routing.templatetags.ui import distance, duration


@dataclass(frozen=True)
class Row:
    """Each text is empty where there is nothing to say."""

    stop: StopJson
    mark: str
    depot: bool
    label: str
    address: str
    window: str
    drive: str
    distance: str
    colour: str
    slower: str
    estimated: bool
    arrival: str
    wait: str
    service: str
    departure: str
    late: str
    load: str = ""
    pause: str = ""
    tight: bool = False
    """On time, but late if the driving is a little slower."""
    arrival_range: str = ""
    off: str = ""
    """On a sheet of the chosen plan: why the driver is no longer to go there."""

    @property
    def navigation_url(self) -> str:
        return self._navigation_urls.get(GOOGLE_MAPS, "")

    @property
    def other_maps(self) -> list[tuple[str, str]]:
        return [(name, url) for name, url in self._navigation_urls.items() if name != GOOGLE_MAPS]

    @property
    def _navigation_urls(self) -> dict[str, str]:
        return navigation_urls(self.stop["lat"], self.stop["lon"], self.stop["address"], dict(self.stop["extra"]))

    @property
    def extras(self) -> list[tuple[str, str, str]]:
        """Heading, text, and the number to dial if it is one."""
        return [(heading, text, number_in(heading, text)) for heading, text in self.stop["extra"] if text]


def rows_of(tour: TourJson) -> list[Row]:
    last = None if tour.get("ends_open") else len(tour["stops"]) - 1
    labels = {stop["id"]: stop_label(stop) for stop in tour["stops"]}
    return with_trip_loads([_row(number, stop, number == last, labels) for number, stop in enumerate(tour["stops"])])


def with_trip_loads(rows: Sequence[Row]) -> list[Row]:
    """Each reload says what to load."""
    return [
        replace(row, load=f"Load {' and '.join(amounts)}" if (amounts := to_load(rows, k)) else "")
        if row.stop.get("reload")
        else row
        for k, row in enumerate(rows)
    ]


def to_load(rows: Sequence[Row], position: int) -> list[str]:
    """By kind, the goods for the trip that sets out from there. Those of a pair are collected on the way."""
    trip = takewhile(lambda row: not row.stop.get("reload"), rows[position + 1 :])
    stops = [row.stop for row in trip if not row.off and "pickup_from" not in row.stop.get("details", {})]
    return totals_text(load for stop in stops for load in stop.get("loads", ()))


def totals_of(tour: TourJson) -> dict[str, float]:
    stops = tour["stops"]
    return {
        "driving": sum(stop["leg"]["minutes"] for stop in stops if stop["leg"]),
        "service": sum(stop["service_minutes"] + stop.get("setup_minutes", 0.0) for stop in stops),
        "waiting": sum(stop["wait_minutes"] for stop in stops),
    }


def keep_known_paths(tour: TourJson, planned: Iterable[TourJson]) -> None:
    """Finding a way along the streets is a worker's job, so a new leg is a straight line until it is saved."""
    known = {(a["id"], b["id"]): b["leg"] for each in planned for a, b in pairwise(each["stops"]) if b["leg"]}
    for a, b in pairwise(tour["stops"]):
        if b["leg"] and (leg := known.get((a["id"], b["id"]))):
            b["leg"]["points"] = leg["points"]


def _row(number: int, stop: StopJson, last: bool, labels: Mapping[str, str]) -> Row:
    leg, label, depot = stop["leg"], stop_label(stop), last or not number
    windows = stop["window_start"], stop["window_end"], stop.get("window2_start"), stop.get("window2_end")
    pause = stop.get("driver_break")
    return Row(
        stop=stop,
        mark=terminal_letter(stop, last) if depot else str(number),
        depot=depot or stop.get("reload", False),
        label=f"Load again at {label}" if stop.get("reload") else label,
        address="" if stop["address"] == label else stop["address"],
        window=windows_text(*windows) if number else "",
        drive=duration(leg["minutes"]) if leg else "",
        distance=distance(leg["metres"]) if leg and leg["metres"] is not None else "",
        colour=congestion_of(leg["congestion"]).colour if leg else "",
        slower=f"{leg['congestion'] - 1:.0%}" if leg else "",
        estimated=bool(leg and leg["estimated"]),
        arrival=clock_with_day(stop["arrival_minutes"]) if number else "",
        wait=_if_any(stop["wait_minutes"]),
        service=_if_any(stop["service_minutes"]),
        departure="" if last else clock_with_day(stop["departure_minutes"]),
        late=_if_any(stop["late_minutes"]),
        load=_goods_text(stop, labels),
        pause=f"Break of {duration(pause['minutes'])} from {clock_with_day(pause['begin_minutes'])}" if pause else "",
        tight=stop.get("tight", False),
        arrival_range=range_text(stop.get("arrival_range")),
    )


def _goods_text(stop: StopJson, labels: Mapping[str, str]) -> str:
    collected = [f"Collect {collection_text(each, labels.get(each['id'], ''))}" for each in stop.get("collects", ())]
    return ". ".join(filter(None, [loads_text(stop.get("loads", ()), stop.get("pickups", ())), *collected]))


def _if_any(minutes: float) -> str:
    return duration(minutes) if minutes > LATE_TOLERANCE else ""
