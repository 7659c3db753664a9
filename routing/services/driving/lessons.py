"""What a van's ticks show about travel and service times."""

from itertools import pairwise

from routing.engine.model.clock import DAY
from routing.engine.model.driven_leg import DrivenLeg, DrivenVisit
from routing.engine.route.activities import service_at
from routing.models import CustomerList, Profile, Tick
from routing.services.driving.handovers import is_handover_stop
from routing.services.driving.timed_ticks import arrivals_in_hindsight, in_one_go
from routing.services.profiles.driven import record_driven

Kind = Tick.Kind


def record_lessons(customer_list: CustomerList, vehicle: str, profile: Profile) -> None:
    """Replaces what the van's day showed before, so an undone tick teaches nothing.

    Only two ticks in a row count: with a tap missing or a break between them, the time is not known. Nor is it from
    a planner's tick, or from stops that were ticked in one go.
    """
    ticks = list(customer_list.ticks.filter(vehicle=vehicle, date=customer_list.date, undone=False))
    unknown = in_one_go(ticks) | arrivals_in_hindsight(ticks) | {tick.pk for tick in ticks if tick.by_planner}
    legs, visits = [], []
    for first, second in pairwise(ticks):
        if first.pk in unknown or second.pk in unknown:
            continue
        minutes = (second.at - first.at).total_seconds() / 60
        if first.kind in (Kind.LEFT, Kind.DONE, Kind.FAILED) and second.kind in (Kind.ARRIVED, Kind.FINISHED):
            if first.stop != second.stop and minutes > 0:
                legs.append(DrivenLeg(first.place(), second.place(), first.minutes % DAY, minutes))
        elif (first.kind, second.kind) == (Kind.ARRIVED, Kind.DONE) and first.stop == second.stop:
            if is_handover_stop(first.stop):
                continue
            place = first.place()
            waited = service_at(place, first.minutes).begin - first.minutes - place.setup_minutes
            if minutes > waited:
                visits.append(DrivenVisit(place, minutes - waited))
    record_driven(profile, f"day {customer_list.pk} {customer_list.date} {vehicle}", legs, visits)
