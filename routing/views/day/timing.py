"""The times that the day's page shows, and what they come to."""

from dataclasses import dataclass, replace

from routing.engine.model.place import Place
from routing.engine.route.rank import LATE_TOLERANCE
from routing.formats.results.tour_json import customer_stops
from routing.services.driving.day import PlannedDay
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.progress import Progress, Today, progress_of, today_in
from routing.services.driving.rounds import Round
from routing.services.driving.situation import Situation


@dataclass(frozen=True)
class Outlook:
    """What a plan comes to from now on."""

    today: Today

    @property
    def done(self) -> int:
        return sum(van.done for van in self.today.vans)

    @property
    def stops(self) -> int:
        return sum(van.stops for van in self.today.vans)

    @property
    def unticked(self) -> int:
        return sum(not visit.outcome for van in self.today.vans for visit in van.visits)

    @property
    def orders(self) -> list[str]:
        """The state of each. Unlike `stops`, it has those on no van, and no handovers."""
        visits = (visit for van in self.today.vans for visit in van.visits if not visit.retried)
        states = [visit.state for visit in visits if not is_handover_stop(visit.place.id)]
        return states + ["open"] * len(self.today.unserved)

    @property
    def orders_done(self) -> int:
        return self.orders.count("done")

    @property
    def late(self) -> int:
        return sum(len(van.late) for van in self.today.vans)

    @property
    def late_minutes(self) -> float:
        return sum(visit.late for van in self.today.vans for visit in van.late)

    @property
    def overtime(self) -> float:
        return sum(van.overtime for van in self.today.vans)

    @property
    def work_left(self) -> float:
        now = self.today.now or 0.0
        begins = ((van, now if van.last_seen else van.leaves) for van in self.today.vans)
        return sum(max(van.finish - begin, 0.0) for van, begin in begins)

    @property
    def finish(self) -> float | None:
        return max((van.finish for van in self.today.vans), default=None)


def timed(situation: Situation) -> Today:
    """Before the first tick, a van is timed anew only if its work is no longer as the run has it."""
    if situation.ticks or situation.end.closed:
        return today_in(situation)
    day = situation.day
    vans = [_as_stored(day, each) or progress_of(day, each, None, situation.first_plan) for each in situation.rounds]
    # No van has an empty id, so this times none.
    return replace(today_in(situation, vehicle=""), vans=vans)


def _as_stored(day: PlannedDay, round_: Round) -> Progress | None:
    tour, places = day.tours.get(round_.van.id), [visit.place for visit in round_.visits]
    if tour is None or [stop["id"] for stop in customer_stops(tour)] != [place.id for place in places]:
        return None
    if not all(
        _times_alike(place, day.as_planned.get(place.id)) for place in (*places, *day.ends_of(round_.van)) if place
    ):
        return None
    visits = [
        replace(
            visit,
            expected=stop["arrival_minutes"],
            likely=stop.get("arrival_range"),
            late=stop["late_minutes"] if stop["late_minutes"] > LATE_TOLERANCE else 0.0,
        )
        for visit, stop in zip(round_.visits, customer_stops(tour), strict=True)
    ]
    leaves, finish = (tour["stops"][k]["departure_minutes"] for k in (0, -1))
    break_at = next((pause["begin_minutes"] for stop in tour["stops"] if (pause := stop.get("driver_break"))), None)
    return Progress(round_.van, visits, [], "waiting", leaves, finish, finish, 0.0, break_at)


def _times_alike(place: Place, planned: Place | None) -> bool:
    if planned is None:
        return False
    return place == planned or replace(place, name=planned.name, extra=planned.extra) == planned
