"""A plan as a whole day. A re-plan's run holds only the rest of one."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from uuid import UUID

from routing.engine.model.clock import DAY
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import Problem, customer_indices
from routing.engine.model.vehicle import Vehicle
from routing.formats.lists.windows import first_shift, for_start
from routing.formats.results.tour_json import TourJson, customer_stops
from routing.models import CustomerList, Run, Scenario
from routing.models.driving import Replan
from routing.services.plans.chosen import chosen_run, replan_of
from routing.services.plans.scenarios import problem_of
from routing.services.profiles.times_store import without_keeping

ONLY_VAN = "van"
"""The id of the van on a day that names none."""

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
    def places(self) -> dict[str, Place]:
        """By id, the depot first, each with its windows on the right side of midnight."""
        start = first_shift(self.vans.values(), self.scenario.start)
        return {place.id: for_start(place, start)[0] for place in (self.replan or self.run).places()}

    @cached_property
    def vans(self) -> dict[str, Vehicle]:
        return {van.id: van for van in self.scenario.fleet().vehicles or [Vehicle(ONLY_VAN)]}

    @cached_property
    def tours(self) -> dict[str, TourJson]:
        return {tour.get("vehicle", ONLY_VAN): tour for tour in self.run.tours}

    def customers(self) -> list[Place]:
        places = list(self.places.values())
        return [places[k] for k in customer_indices(places, list(self.vans.values()))]

    def ends_of(self, van: Vehicle) -> tuple[Place, Place | None]:
        """As `Problem.ends_of`, but without waiting for travel times."""
        usual = next((place for place in self.places.values() if place.is_end), self.places[DEPOT])
        return self.places[van.start], usual if van.end == DEPOT else self.places.get(van.end or "")

    def departure(self, van: Vehicle) -> float:
        """When its tour in this run begins."""
        tour = self.tours.get(van.id)
        return tour["stops"][0]["departure_minutes"] if tour else van.departures(self.scenario.start)[0]

    def behind(self, van: str) -> dict[str, float | None]:
        """The stops that a van had made or was heading for when the day was re-planned, with their arrivals."""
        return dict(self.replan.behind.get(van, ())) if self.replan else {}

    def arrivals(self, van: str) -> dict[str, float | None]:
        """By id and in their order, all of a van's customers."""
        stops = customer_stops(self.tours[van]) if van in self.tours else []
        return self.behind(van) | {stop["id"]: stop["arrival_minutes"] for stop in stops}

    def problem(self) -> Problem:
        return _problem_of(self.scenario.traffic_id, self.scenario.pk)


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


@lru_cache(maxsize=4)
def _problem_of(version: UUID, scenario_id: int) -> Problem:
    """Kept, because every phone asks again and again. `version` is in the key as ids come round after a restore."""
    with without_keeping():
        return problem_of(Scenario.objects.select_related("traffic").get(pk=scenario_id, traffic=version))[0]
