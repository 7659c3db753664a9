"""The sheets that drivers get: one for each van that goes out."""

from dataclasses import dataclass, replace
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from routing.engine.model.place import Place
from routing.formats.fields.details import labelled_details
from routing.formats.results.tour_json import StopJson, TourJson
from routing.models import Run
from routing.services.driving.day import planned_day
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import Situation, situation_of
from routing.services.plans.chosen import status_of
from routing.views.driving.links import ShownLink, out_of_phones_reach, shown_links
from routing.views.plans.timetable import Row, rows_of, to_load, with_trip_loads

_FROM_THE_LIST = ("name", "address", "lat", "lon", "window_start", "window_end", "window2_start", "window2_end")


@dataclass(frozen=True)
class VanExtras:
    """What a van's sheet has besides its tour."""

    van: str
    link: ShownLink | None
    before: list[Visit]
    """The stops before a re-plan's tour, such as handovers, and any that the van has besides its tour."""


@dataclass(frozen=True)
class DriverSheet:
    tour: TourJson
    rows: list[Row]
    extras: VanExtras

    @property
    def vehicle(self) -> str:
        """Empty on a one-van day."""
        return self.tour.get("vehicle", "")

    @property
    def stops(self) -> int:
        return sum(not row.depot and not row.off for row in self.rows)

    @property
    def leaves(self) -> float:
        return self.tour["stops"][0]["departure_minutes"]

    @property
    def finishes(self) -> float:
        return self.tour["stops"][-1]["departure_minutes"]

    @property
    def returns(self) -> bool:
        return self.tour["stops"][-1]["id"] == self.tour["stops"][0]["id"]

    @property
    def to_load(self) -> list[str]:
        """What must be on board when the van leaves, by kind."""
        return to_load(self.rows, 0)

    @property
    def late_rows(self) -> list[Row]:
        return [row for row in self.rows if row.late and not row.off]


@never_cache
@require_safe
def driver_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    """Every van's sheet, or with `?vehicle=` that van's."""
    run = get_object_or_404(Run.objects.select_related("customer_list__city", "scenario__traffic__profile"), pk=pk)
    if not run.solved:
        return redirect("run-detail", pk)
    vehicle = request.GET.get("vehicle", "")
    status, day = status_of(run), planned_day(run)
    chosen = bool(status and status.chosen)
    situation = situation_of(day.customer_list, day)
    extras = _extras_by_van(request, situation, chosen)
    if vehicle and vehicle not in {*day.vans, *extras}:
        raise Http404("This plan has no such van.")
    tours = [tour for tour in run.tours if vehicle in ("", tour.get("vehicle", "van"))]
    places = {place.id: place for place in run.places()}
    # A re-plan's own places are tied to the vans that carry their goods, which the list did not ask for.
    listed = {place.id: place for place in (day.replan.places() if day.replan else ())}
    notes = {key: place.notes | labelled_details(listed.get(key, place)) for key, place in places.items()}
    sheets = [_sheet(tour, extras[tour.get("vehicle", "van")], notes) for tour in tours]
    unserved = [(places[each["id"]], each["reason"]) for each in run.unserved]
    left_out = run.left_out
    if chosen:
        sheets = [_as_it_stands(sheet, situation) for sheet in sheets]
        unserved = [(place, situation.why_on_no_van(place.id)) for place in situation.on_no_van]
        left_out = [key for key in left_out if key not in day.wanted]
    labels = {place.id: place.label for place in run.customer_list.places()} if left_out else {}
    context = {
        "run": run,
        "status": status,
        "vehicle": vehicle,
        "vans": list(extras),
        "sheets": sheets,
        "without_tour": [each for van, each in extras.items() if van not in day.tours and vehicle in ("", van)],
        "out_of_reach": out_of_phones_reach(request) and any(each.link for each in extras.values()),
        "unserved": unserved,
        "left_out": [labels.get(key, key) for key in left_out],
        "located": any(stop["lat"] is not None for tour in tours for stop in tour["stops"]),
    }
    return render(request, "plans/sheet.html", context)


def _extras_by_van(request: HttpRequest, situation: Situation, chosen: bool) -> dict[str, VanExtras]:
    """By van, for those that have a tour or had stops before it. Only the chosen plan's sheets carry links."""
    day, customer_list = situation.day, situation.day.run.customer_list
    links = {van: each for van, each in shown_links(request, customer_list).items() if each.url} if chosen else {}
    before = {}
    for each in situation.rounds if day.replan or chosen else ():
        behind, planned = day.behind(each.van.id), day.arrivals(each.van.id)
        if visits := [
            replace(visit, expected=behind.get(visit.place.id))
            for visit in each.visits
            if visit.retried or visit.place.id in behind or (chosen and visit.place.id not in planned)
        ]:
            before[each.van.id] = visits
    return {van: VanExtras(van, links.get(van), before.get(van, [])) for van in {**day.tours, **before}}


def _sheet(tour: TourJson, extras: VanExtras, notes: dict[str, dict[str, str]]) -> DriverSheet:
    """`notes` are by id. They replace the stops' own, which in an older run repeat their loads."""
    rows = [replace(row, stop={**row.stop, "extra": list(notes[row.stop["id"]].items())}) for row in rows_of(tour)]
    return DriverSheet(tour, rows, extras)


def _as_it_stands(sheet: DriverSheet, situation: Situation) -> DriverSheet:
    """With the list's current words and positions. The times stay as they were planned."""
    day, van = situation.day, sheet.extras.van
    stops = [_stop_now(row.stop, day.places.get(row.stop["id"])) for row in sheet.rows]
    rows = rows_of({**sheet.tour, "stops": stops})
    rows = [row if row.depot else replace(row, off=_why_off(row, van, situation)) for row in rows]
    return replace(sheet, rows=with_trip_loads(rows))


def _stop_now(stop: StopJson, place: Place | None) -> StopJson:
    if place is None or is_handover_stop(place.id) or stop.get("reload"):
        return stop
    now: Any = {name: getattr(place, name) for name in _FROM_THE_LIST}
    now |= {"extra": list((place.notes | labelled_details(place)).items())}
    now |= {name: list(getattr(place, name).items()) for name in ("loads", "pickups") if name in stop or stop["leg"]}
    return {**stop, **now}


def _why_off(row: Row, van: str, situation: Situation) -> str:
    other = situation.van_of.get(row.stop["id"])
    if other == van or row.stop["id"] not in situation.day.van_of:
        return ""
    if row.stop["id"] not in situation.day.wanted:
        return "Cancelled"
    return f"Now with {other}" if other else "Taken off this van"
