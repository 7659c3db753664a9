"""Adjusting a fleet's plan.

Customers are numbered as the run has them, the unserved last. An order such as `2,1|3|4` has a part for each van, and
then one for the customers on none.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from django.http import QueryDict
from django.template.loader import render_to_string

from routing.engine.errors import InputError
from routing.engine.model.place import STILL_AT_THE_DEPOT, Place
from routing.engine.route.rank import LATE_TOLERANCE
from routing.formats.results.tour_json import TourJson, total_cost, total_kilometres
from routing.formats.results.tour_words import order_notes
from routing.formats.results.wording import loads_text, windows_text
from routing.maps.tours import plan_map, unserved_drawing, van_drawing
from routing.models import Run
from routing.services.plans.adjusting import Retimed, best_placed, counts_kilometres, retime_plan
from routing.templatetags.driving import more_or_less
from routing.templatetags.ui import distance, signed
from routing.views.plans.timetable import Row, keep_known_paths
from routing.views.plans.vans import VanCard

_NOTHING: dict[str, Any] = {"stops": [], "legs": []}


class Figure(NamedTuple):
    text: str
    change: str
    """Against the run. Empty if there is none."""
    rose: bool


@dataclass
class Board:
    run: Run
    orders: dict[str, list[str]]
    """For every van of the day."""
    unserved: list[str]

    @classmethod
    def of(cls, run: Run, order: str | None = None) -> Board:
        """As planned, unless an `order` is given."""
        vans, planned = [van["id"] for van in run.scenario.vehicles], run.orders()
        if order is None:
            return cls(run, {van: planned.get(van, []) for van in vans}, [each["id"] for each in run.unserved])
        ids = _ids(run)
        parts = [[number for number in part.split(",") if number] for part in order.split("|")]
        if len(parts) != len(vans) + 1 or sorted(number for part in parts for number in part) != sorted(ids):
            raise InputError("The order must name every stop of the plan once, and have a part for each van.")
        *orders, unserved = ([ids[number] for number in part] for part in parts)
        return cls(run, dict(zip(vans, orders, strict=True)), unserved)

    def order(self) -> str:
        numbers = _numbers(self.run)
        return "|".join(",".join(str(numbers[key]) for key in part) for part in (*self.orders.values(), self.unserved))

    def locks(self, posted: QueryDict) -> dict[str, list[str]]:
        ids, vans = _ids(self.run), {str(number): van for number, van in enumerate(self.orders)}
        stops = [key for key in _picked(ids, posted.get("locked_stops", "")) if key not in self.unserved]
        return {"stops": stops, "vehicles": _picked(vans, posted.get("locked_vans", ""))}

    def place_best(self, numbers: str) -> None:
        """Move each of these customers to its best position on the van that has it."""
        for key in _picked(_ids(self.run), numbers):
            for van, order in self.orders.items():
                if key in order:
                    self.orders[van] = best_placed(self.run, van, order, key)

    def page(self, locks: dict[str, list[str]]) -> dict[str, Any]:
        retimed, places = retime_plan(self.run, self.orders), {place.id: place for place in self.run.places()}
        numbers, locked = _numbers(self.run), set(locks.get("stops", ()))
        notes = order_notes(places.values())

        def item(key: str, cells: dict[str, str]) -> dict[str, Any]:
            note = _note(places[key], notes.get(key, ()), places)
            return {"number": numbers[key], "place": places[key], "note": note, "locked": key in locked, **cells}

        columns = self._columns(retimed)
        for column in columns:
            van = column["card"].vehicle.id
            column["stops"] = [item(*pair) for pair in zip(self.orders[van], _cells(column["card"]), strict=True)]
            column["locked"] = van in locks.get("vehicles", ())
        return {
            "columns": columns,
            "reloads": any(column["card"].vehicle.reload_minutes is not None for column in columns),
            "unserved": [item(key, {}) for key in self.unserved],
            "change": self._change(retimed),
            "map": plan_map(self.run),
        }

    def answer(self, vans_wanted: str) -> dict[str, Any]:
        """The new times. Of the vans, only those with these numbers, since a move changes two at most."""
        retimed, numbers = retime_plan(self.run, self.orders), _numbers(self.run)
        vans, traffic = {}, self.run.scenario.traffic
        for column in self._columns(retimed):
            card = column["card"]
            if str(card.number) in vans_wanted.split(","):
                if card.tour:
                    keep_known_paths(card.tour, self.run.tours)
                vans[card.number] = {
                    "head": render_to_string("plans/_van_change.html", column),
                    "order": [numbers[key] for key in self.orders[card.vehicle.id]],
                    "rows": _cells(card),
                    "drawing": van_drawing(card.tour, card.number, traffic) if card.tour else _NOTHING,
                }
        change = self._change(retimed)
        return {
            "summary": render_to_string("plans/_fleet_change.html", {"change": change}),
            "broken": bool(change["broken"]),
            "vans": vans,
            "unserved": unserved_drawing(self.run, self.unserved),
        }

    def _columns(self, retimed: dict[str, Retimed]) -> list[dict[str, Any]]:
        planned, measured = {tour["vehicle"]: [tour] for tour in self.run.tours}, counts_kilometres(self.run)
        columns = []
        for number, van in enumerate(self.run.scenario.fleet().vehicles):
            tour, before = retimed[van.id].tour, planned.get(van.id, [])
            longer = (tour["minutes"] if tour else 0.0) - sum(each["minutes"] for each in before)
            figures = _figures([tour] if tour else [], before) if measured else []
            change = {"longer": round(longer, 2), "difference": abs(longer), "broken": retimed[van.id].broken}
            columns.append({"card": VanCard(number, van, tour), "figures": figures, **change})
        return columns

    def _change(self, retimed: dict[str, Retimed]) -> dict[str, Any]:
        run, tours = self.run, [van.tour for van in retimed.values() if van.tour]
        minutes, late = (sum(tour[figure] for tour in tours) for figure in ("minutes", "late_minutes"))
        longer = minutes - (run.minutes or 0.0)
        return {
            "moved": {van: order for van, order in self.orders.items() if order} != run.orders(),
            "minutes": minutes,
            "longer": round(longer, 2),
            "difference": abs(longer),
            "back_at": max((tour["stops"][-1]["departure_minutes"] for tour in tours), default=None),
            "figures": _figures(tours, run.tours) if counts_kilometres(run) else [],
            "late_minutes": round(late, 6),
            "later": abs(late - (run.late_minutes or 0.0)) > LATE_TOLERANCE,
            "late_before": run.late_minutes,
            "unserved": len(self.unserved),
            "unserved_before": len(run.unserved),
            "broken": [rule for van in retimed.values() for rule in van.broken],
        }


def _ids(run: Run) -> dict[str, str]:
    return {str(number): key for key, number in _numbers(run).items()}


def _numbers(run: Run) -> dict[str, int]:
    return {key: number for number, key in enumerate([*run.order(), *(each["id"] for each in run.unserved)], 1)}


def _picked(ids: dict[str, str], numbers: str) -> list[str]:
    return [ids[number] for number in dict.fromkeys(numbers.split(",")) if number in ids]


def _figures(tours: Sequence[TourJson], before: Sequence[TourJson]) -> list[Figure]:
    """The distance and the cost, each where there is or was one."""
    figures, km, km_before = [], total_kilometres(tours), total_kilometres(before)
    if km is not None and (tours or before):
        further = 0.0 if km_before is None else round(km - km_before, 1)
        figures.append(Figure(distance(1000 * km), more_or_less(further, "km") if further else "", further > 0))
    if (cost := total_cost(tours)) or total_cost(before):
        dearer = round(cost - total_cost(before), 2)
        figures.append(Figure(f"costs {cost:,.2f}", signed(dearer) if dearer else "", dearer > 0))
    return figures


def _cells(card: VanCard) -> list[dict[str, str]]:
    """For each customer, with the reload that comes just before it."""
    return [
        {"mark": row.mark, "arrival": row.arrival, "late": row.late and f"{row.late} late", **_reload_cells(before)}
        for before, row in pairwise(card.rows)
        if not row.depot
    ]


def _reload_cells(row: Row) -> dict[str, str]:
    if not row.stop.get("reload"):
        return {}
    text = " · ".join(filter(None, [row.label, row.load, row.wait and f"Waits {row.wait}"]))
    return {"reload_mark": row.mark, "reload": text, "reload_arrival": row.arrival}


def _note(place: Place, about_order: Sequence[str], places: Mapping[str, Place]) -> str:
    """What decides where a customer can go."""
    windows = windows_text(place.window_start, place.window_end, place.window2_start, place.window2_end)
    loads = loads_text(place.loads.items(), place.pickups.items())
    depot = place.depot and f"Goods at {places.get(place.depot, Place(place.depot)).label}"
    skills = ["Goods still at the depot" if skill == STILL_AT_THE_DEPOT else skill for skill in place.skills]
    only = place.vehicle and f"Only {place.vehicle}"
    # A broken rule names its stops by id.
    key = place.id if (about_order or depot) and place.label != place.id else ""
    return " · ".join(filter(None, [key, windows, loads, *about_order, depot, *skills, only]))
