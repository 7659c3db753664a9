"""What became of each order of a day."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

from routing.engine.model.hours import hours_at
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import terminal_ids
from routing.engine.route.activities import late_by, service_at
from routing.models import CustomerList, Sending, Tick
from routing.services.cities.vehicles import fleet_of
from routing.services.driving.closed import DayEnd, end_after
from routing.services.driving.day import chosen_day
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.history import in_force_at, sendings_of
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import Situation, ticked_visits, ticks_of
from routing.services.driving.timed_ticks import in_one_go


class Result(StrEnum):
    DONE = "done"
    FAILED = "failed"
    NOT_REPORTED = "not reported"
    """It was on a van when the day closed, and nobody ticked it."""
    UNSERVED = "unserved"
    """It is on no van."""
    CANCELLED = "cancelled"
    OPEN = "open"
    """It is on a van, and the day is not closed."""


@dataclass(frozen=True)
class Outcome:
    """Times are in minutes since the midnight of the list's date."""

    place: Place
    result: Result
    vehicle: str = ""
    planned: float | None = None
    """The arrival in the plan as it stood at the first tick."""
    arrived: float | None = None
    ended: float | None = None
    """When it was done, or failed. None too if a planner ticked it without a time."""
    tick: Tick | None = None
    """The one that says so."""
    note: str = ""
    """The tick's, or why it is on no van."""
    planned_vehicle: str = ""
    in_one_go: bool = False
    """It was ticked together with other stops, so its times are those of the taps alone."""
    late: float | None = None
    """By how much it missed its window. None without a window, or without a time to go by."""
    failures: int = 0
    """How often a driver has tried in vain."""


@dataclass(frozen=True)
class DayRecord:
    """All that is known of a list's day. It outlives the day's runs, which can be deleted."""

    customer_list: CustomerList
    ticks: list[Tick]
    sendings: list[Sending]
    situation: Situation | None

    @cached_property
    def end(self) -> DayEnd:
        return end_after(self.customer_list, self.sendings, [tick.at for tick in self.ticks])

    @cached_property
    def first_plan(self) -> Sending | None:
        if self.situation:
            return self.situation.first_plan
        return in_force_at(self.sendings, self.ticks[0]) if self.sendings and self.ticks else None

    @cached_property
    def ticks_by_van(self) -> dict[str, list[Tick]]:
        by_van = defaultdict(list)
        for tick in self.ticks:
            by_van[tick.vehicle].append(tick)
        return dict(by_van)

    @cached_property
    def in_one_go(self) -> set[int]:
        return {pk for ticks in self.ticks_by_van.values() for pk in in_one_go(ticks)}

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """Van by van in the order of the stops, then those on no van, then those cancelled."""
        if self.situation is None and not self.ticks:
            return []
        found = {visit.place.id: self._of_visit(visit, van) for van, visit in self._visits()}
        for key, place in self._wanted.items():
            if key not in found:
                reason = self.situation.why_on_no_van(key) if self.situation else ""
                found[key] = Outcome(place, Result.UNSERVED, note=reason)
        if left_out := set(self.customer_list.left_out) - found.keys():
            places = (place for place in self.customer_list.places() if place.id in left_out)
            found |= {place.id: Outcome(place, Result.CANCELLED) for place in places}
        tours = self.first_plan.tours if self.first_plan else {}
        planned = {key: (van, at) for van, tour in tours.items() for key, at in tour["arrivals"]}
        failures = Counter(tick.stop for tick in self.ticks if tick.kind == Tick.Kind.FAILED)
        return [
            replace(each, planned_vehicle=van, planned=at, failures=failures[key])
            for key, each in found.items()
            for van, at in [planned.get(key, ("", None))]
            if not is_handover_stop(key)
        ]

    @cached_property
    def _wanted(self) -> dict[str, Place]:
        if self.situation:
            return self.situation.day.wanted
        others = {DEPOT, *self.customer_list.left_out, *terminal_ids(fleet_of(self.customer_list).vehicles)}
        return {place.id: place for place in self.customer_list.places() if place.id not in others and not place.is_end}

    @cached_property
    def _drivers_own(self) -> dict[tuple[str, str], Tick]:
        return {(tick.stop, tick.kind): tick for tick in self.ticks if not tick.by_planner}

    def _visits(self) -> Iterator[tuple[str, Visit]]:
        if self.situation:
            rounds = self.situation.rounds
            yield from ((each.van.id, visit) for each in rounds for visit in each.visits if not visit.retried)
            return
        for van, tour in (self.sendings[-1].tours if self.sendings else {}).items():
            yield from ((van, Visit(self._wanted[key])) for key, _ in tour["arrivals"] if key in self._wanted)
        for van, visits in ticked_visits(self.ticks, (), self._wanted).items():
            yield from ((van, visit) for visit in visits)

    def _of_visit(self, visit: Visit, van: str) -> Outcome:
        place, arrival, tick = visit.place, visit.arrival, visit.outcome
        if tick is None:
            result = Result.NOT_REPORTED if self.end.closed else Result.OPEN
            return Outcome(place, result, van, arrived=arrival.minutes if arrival else None)
        if tick.by_planner and (own := self._drivers_own.get((place.id, tick.kind))):
            # The phone was only slow, and its tap has the time and the proof.
            tick, van, arrival = own, own.vehicle, arrival or self._drivers_own.get((place.id, Tick.Kind.ARRIVED))
        arrived, ended = arrival.minutes if arrival else None, tick.minutes if tick.timed else None
        together = (arrival or tick).pk in self.in_one_go
        late = None if together else _lateness(place, arrived, ended)
        return Outcome(
            place, Result(tick.kind), van, None, arrived, ended, tick, tick.note, in_one_go=together, late=late
        )


def record_of(customer_list: CustomerList) -> DayRecord:
    day = chosen_day(customer_list)
    customer_list = day.customer_list if day else customer_list
    ticks, sendings = ticks_of(customer_list), sendings_of(customer_list)
    return DayRecord(customer_list, ticks, sendings, Situation(day, ticks, sendings) if day else None)


def outcomes_of(customer_list: CustomerList) -> list[Outcome]:
    """A list that has neither a plan nor a tick has none."""
    return record_of(customer_list).outcomes


def _lateness(place: Place, arrived: float | None, ended: float | None) -> float | None:
    if place.window_end is None and place.window2_end is None:
        return None
    if arrived is not None:
        # Service cannot have begun after it ended, whatever time was planned for setting up.
        late = service_at(place, arrived).late
        return late if ended is None else min(late, late_by(hours_at(place), ended))
    return None if ended is None else late_by(hours_at(place), ended - place.service_minutes)
