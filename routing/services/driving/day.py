"""A plan as a whole day. A re-plan's run holds only the rest of one."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from routing.engine.model.clock import DAY
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem
from routing.engine.model.vehicle import Vehicle, terminal_ids
from routing.formats.lists.windows import first_shift, for_start
from routing.formats.results.tour_json import TourJson, ordered_stops
from routing.formats.results.wording import totals_text
from routing.models import CustomerList, FleetChoice, Run, Scenario
from routing.models.driving import Replan
from routing.models.places import places_from_json
from routing.services.cities.vehicles import fleet_of
from routing.services.driving.handovers import GOODS_FOR, GoodsHandover, handovers_from_json
from routing.services.driving.reloads import reloads_of
from routing.services.driving.rounds import Round
from routing.services.driving.van_times import timeable, travel_among
from routing.services.plans.chosen import chosen_run, replan_of
from routing.services.plans.scenarios import problem_of
from routing.services.profiles.times_store import without_keeping

ONLY_VAN = "van"
"""The id of the van on a day that names none."""

COLLECT_FOR = "Collect for"

_EARLIEST_BEFORE_START = 3 * 60
_LATEST_AFTER_FINISH = 12 * 60


@dataclass(frozen=True)
class PlannedDay:
    run: Run
    replan: Replan | None

    @property
    def scenario(self) -> Scenario:
        return self.replan.whole if self.replan else self.run.scenario

    @cached_property
    def as_planned(self) -> dict[str, Place]:
        """By id, the depot first, the places as they were when the plan was made."""
        handover_stops = [place for each in self.handovers for _, place in each.sides]
        return self._rows | {place.id: place for place in handover_stops}

    @cached_property
    def places(self) -> dict[str, Place]:
        """By id, the depot first, those of the plan and those added since, as the list has them now."""
        return self.as_planned | self._listed

    @cached_property
    def wanted(self) -> dict[str, Place]:
        """By id, the customers that the list asks for now."""
        terminals = {DEPOT, *terminal_ids([*self.vans.values(), *fleet_of(self.customer_list).vehicles])}
        terminals |= {place.depot for place in self._listed.values() if self.scenario.vehicles}
        return {key: place for key, place in self._listed.items() if key not in terminals and not place.is_end}

    @cached_property
    def out(self) -> list[str]:
        """The vans that are out of service."""
        return FleetChoice.objects.filter(customer_list=self.customer_list).values_list("out", flat=True).first() or []

    @cached_property
    def handovers(self) -> list[GoodsHandover]:
        """With the reloads."""
        reloads = [each for by_position in self._reloads.values() for each in by_position.values()]
        return handovers_from_json(self.replan.handovers if self.replan else ()) + reloads

    @cached_property
    def sources(self) -> dict[str, str]:
        """For each order whose goods are collected on the way, the id of the stop where."""
        return {key: place.pickup_from for key, place in self.places.items() if place.pickup_from}

    @cached_property
    def with_goods(self) -> set[str]:
        """The stops that need goods from the depot. Of an order that comes later, the planner says so."""
        if self.replan and self.replan.with_goods is not None:
            return set(self.replan.with_goods) - self.sources.keys()
        left_out = places_from_json(row for row in self.customer_list.rows if row["id"] in self.run.left_out)
        known = [*self.as_planned.values(), *left_out]
        only_collect = set(self.sources.values())
        return {place.id for place in known if needs_goods(place, place.id in only_collect)} - self.sources.keys()

    @cached_property
    def van_ids(self) -> list[str]:
        """The plan's vans, and any that it has lost on the way."""
        return list(dict.fromkeys([*self.vans, *(self.replan.behind if self.replan else ())]))

    @cached_property
    def van_of(self) -> dict[str, str]:
        """By stop."""
        return {key: van for van in self.van_ids for key in self.arrivals(van) if key in self.as_planned}

    @cached_property
    def reasons(self) -> dict[str, str]:
        """By id, why the plan leaves a customer unserved."""
        return {each["id"]: each["reason"] for each in self.run.unserved}

    @cached_property
    def vans(self) -> dict[str, Vehicle]:
        return {van.id: van for van in self.scenario.fleet().vehicles or [Vehicle(ONLY_VAN)]}

    @cached_property
    def tours(self) -> dict[str, TourJson]:
        return {tour.get("vehicle", ONLY_VAN): tour for tour in self.run.tours}

    def customers(self) -> list[Place]:
        return list(self.wanted.values())

    def with_goods_named(self, stop: Place, handover: GoodsHandover) -> Place:
        goods = [self.places[key] for key in handover.stops if key in self.with_goods or key in self.sources]
        amounts = " and ".join(totals_text(load for place in goods for load in place.loads.items()))
        return replace(stop, extra={GOODS_FOR: "\n".join(place.label for place in goods), "In all": amounts})

    def collections(self) -> list[Place]:
        """The stops where goods are collected for others, each with a note on those."""
        notes = defaultdict(list)
        for key, source in self.sources.items():
            if key in self.wanted and source in self.wanted:
                amounts = " and ".join(totals_text(self.wanted[key].loads.items()))
                notes[source].append(f"{self.wanted[key].label} ({amounts})" if amounts else self.wanted[key].label)
        return [self.wanted[key].with_notes({COLLECT_FOR: "\n".join(lines)}) for key, lines in notes.items()]

    def ends_of(self, van: Vehicle) -> tuple[Place, Place | None]:
        """As `Problem.ends_of`, but without waiting for travel times."""
        usual = next((place for place in self.places.values() if place.is_end), self.places[DEPOT])
        start = self.places.get(van.start, self.places[DEPOT])
        return start, usual if van.end == DEPOT else self.places.get(van.end or "")

    def departure(self, van: Vehicle) -> float:
        """When a van that has not left is to leave."""
        tour = None if self.behind(van.id) else self.tours.get(van.id)
        return tour["stops"][0]["departure_minutes"] if tour else van.departures(self.scenario.start)[0]

    def behind(self, van: str) -> dict[str, float | None]:
        """The stops that a van had made or was heading for when the day was re-planned, with their arrivals."""
        return dict(self.replan.behind.get(van, ())) if self.replan else {}

    def arrivals(self, van: str) -> dict[str, float | None]:
        """By id and in their order, all of a van's customers, handovers and reloads."""
        stops, reloads = ordered_stops(self.tours[van]) if van in self.tours else [], self._reloads.get(van, {})
        ids = [reloads[k].take.id if k in reloads else stop["id"] for k, stop in enumerate(stops, 1)]
        return self.behind(van) | {key: stop["arrival_minutes"] for key, stop in zip(ids, stops, strict=True)}

    def problem(self) -> Problem:
        """Of the whole day as it was planned."""
        with without_keeping():
            return problem_of(self.scenario)[0]

    def problem_of_round(self, round_: Round) -> Problem:
        """With the travel times between the van's ends and its stops, each where the list has it now."""
        seen = [tick.place() for tick in round_.ticks if tick.row]
        stops = (self.places.get(place.id, place) for place in (*seen, *(visit.place for visit in round_.visits)))
        ends = [self.places[DEPOT], *filter(None, self.ends_of(round_.van))]
        places = timeable(self.scenario.traffic, [*ends, *stops], self.as_planned)
        with without_keeping():
            times = travel_among(self.scenario.traffic, places).times
        # The round is only timed. The plan has seen to the rules about its order, and a reload's stop waits for goods.
        return Problem([replace(place, pickup_from="", ready=None) for place in places], times, self.scenario.start)

    @cached_property
    def customer_list(self) -> CustomerList:
        """Read anew, since a run may hold it from before an edit."""
        return CustomerList.objects.select_related("city").get(pk=self.run.customer_list_id)

    @cached_property
    def _rows(self) -> dict[str, Place]:
        return self._by_id((self.replan or self.run).places())

    @cached_property
    def _reloads(self) -> dict[str, dict[int, GoodsHandover]]:
        return {van: reloads_of(tour, self._rows) for van, tour in self.tours.items() if len(tour.get("trips", ())) > 1}

    @cached_property
    def _listed(self) -> dict[str, Place]:
        left_out = set(self.customer_list.left_out)
        places = [place for place in self.customer_list.places() if place.id not in left_out]
        if all(place.id != DEPOT for place in places) and (depot := self.customer_list.city.depot()):
            places.append(depot)
        return self._by_id(places)

    def _by_id(self, places: Iterable[Place]) -> dict[str, Place]:
        """Each with its windows on the right side of midnight."""
        start = first_shift(self.vans.values(), self.scenario.start)
        return {place.id: for_start(place, start)[0] for place in places}


def has_load(place: Place) -> bool:
    return any(place.loads.values())


def needs_goods(place: Place, share_unloaded: bool) -> bool:
    """Many lists of parcels give no loads, so a stop that names nothing is taken for a delivery."""
    return has_load(place) or not (share_unloaded or any(place.pickups.values()))


def planned_day(run: Run) -> PlannedDay:
    return PlannedDay(run, replan_of(run))


def chosen_day(customer_list: CustomerList) -> PlannedDay | None:
    run = chosen_run(customer_list)
    return planned_day(run) if run else None


def hours_of(customer_list: CustomerList, day: PlannedDay | None) -> tuple[float, float]:
    """From when ticks are taken, and when the links expire, in minutes since the midnight of the list's date."""
    start = day.scenario.start if day else customer_list.start
    finish = day.run.back_at if day else None
    return min(0.0, start - _EARLIEST_BEFORE_START), max(start + DAY, (finish or 0.0) + _LATEST_AFTER_FINISH)
