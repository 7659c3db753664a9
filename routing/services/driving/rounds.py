"""Each van's stops for the whole day: the plan's, with the drivers' ticks laid over them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.results.arrival_ranges import Range
from routing.models import CustomerList
from routing.models.driving import Tick
from routing.services.driving.day import PlannedDay

Kind = Tick.Kind


@dataclass(frozen=True)
class Visit:
    """Times are clock times in minutes."""

    place: Place
    planned: float | None = None
    arrival: Tick | None = None
    outcome: Tick | None = None
    retried: bool = False
    """It failed, and the plan has the stop once more."""
    expected: float | None = None
    likely: Range | None = None
    """The early and the late arrival, where the travel times have learned from driven legs."""
    late: float = 0.0
    """These three are filled in by `progress_of`."""

    @property
    def state(self) -> str:
        """`open`, `arrived`, `done` or `failed`."""
        return tick.kind if (tick := self.outcome or self.arrival) else "open"

    @property
    def reached(self) -> float | None:
        return tick.minutes if (tick := self.arrival or self.outcome) else None


@dataclass(frozen=True)
class Round:
    van: Vehicle
    visits: Sequence[Visit]
    """Those that are over, as they were made; then the one where the van stands; then those ahead."""
    ticks: Sequence[Tick]

    @property
    def ahead(self) -> list[Visit]:
        return [visit for visit in self.visits if visit.state == "open"]

    @property
    def last_seen(self) -> Tick | None:
        """The last tick that says where the van is."""
        return next((tick for tick in reversed(self.ticks) if tick.kind != Kind.BREAK), None)

    @property
    def break_tick(self) -> Tick | None:
        return next((tick for tick in reversed(self.ticks) if tick.kind == Kind.BREAK), None)

    @property
    def finished(self) -> bool:
        """A van that a new plan gives more stops is out again."""
        last, all_over = self.last_seen, all(visit.outcome for visit in self.visits)
        return last is not None and all_over and (last.kind == Kind.FINISHED or self.van.end is None)


def ticks_of(customer_list: CustomerList) -> list[Tick]:
    """Those that count, oldest first."""
    return list(customer_list.ticks.filter(date=customer_list.date, undone=False))


def rounds_of(customer_list: CustomerList, day: PlannedDay) -> list[Round]:
    """Of the vans that have stops or ticks. A ticked stop is with the van that ticked it, whatever the plan says."""
    ticks, by_van = ticks_of(customer_list), defaultdict(list)
    for tick in ticks:
        by_van[tick.vehicle].append(tick)
    ticked = _ticked_visits(ticks, day.replan.retried if day.replan else ())
    taken = {visit.place.id for visits in ticked.values() for visit in visits if not visit.retried}
    rounds = []
    for van in dict.fromkeys([*day.vans, *by_van]):
        arrivals = day.arrivals(van)
        visits = [each if each.retried else replace(each, planned=arrivals.get(each.place.id)) for each in ticked[van]]
        visits += [Visit(day.places[key], at) for key, at in arrivals.items() if key in day.places and key not in taken]
        if visits or by_van[van]:
            rounds.append(Round(day.vans.get(van, Vehicle(van)), visits, by_van[van]))
    return rounds


def _ticked_visits(ticks: Sequence[Tick], retried: Collection[int]) -> dict[str, list[Visit]]:
    """By van. An arrival that a van left without a word counts for nothing, so that the stop stays to be done."""
    standing: dict[str, Tick] = {}
    over: dict[str | int, tuple[str, Visit]] = {}
    for tick in (tick for tick in ticks if tick.kind != Kind.BREAK):
        before = standing.pop(tick.vehicle, None)
        arrival = before if before and before.stop == tick.stop else None
        if tick.kind not in Tick.AT_CUSTOMERS or (tick.stop in over and over[tick.stop][1].state == Kind.DONE):
            continue
        if tick.kind == Kind.ARRIVED:
            standing[tick.vehicle] = arrival or tick
            continue
        over.pop(tick.stop, None)
        visit = Visit(tick.place(), arrival=arrival, outcome=tick, retried=tick.pk in retried)
        over[tick.pk if visit.retried else tick.stop] = tick.vehicle, visit
    visits = defaultdict(list)
    for van, visit in over.values():
        visits[van].append(visit)
    for van, tick in standing.items():
        if tick.stop not in over:
            visits[van].append(Visit(tick.place(), arrival=tick))
    return visits
