"""Why a plan may not go to the drivers."""

from collections.abc import Iterator, Mapping, Sequence

from django.db.models import Max
from django.utils import timezone

from routing.engine.errors import InputError
from routing.formats.results.tour_json import customer_stops
from routing.models import CustomerList, Origin, Run, Sending, Tick
from routing.models.driving import minutes_into
from routing.services.driving.closed import is_closed
from routing.services.driving.day import PlannedDay, chosen_day, planned_day
from routing.services.driving.situation import Situation, situation_of
from routing.services.plans.changes import in_words
from routing.services.plans.chosen import changes_since, is_chosen

CLOSED = "This day is over, and closed. Reopen it to change it."
_PLAN_THE_REST = "Change the day on its page, or plan the rest."


class PlanRefusedError(InputError):
    """The day is no longer, or never was, as the plan takes it to be."""


def refusal_of(run: Run, *, list_may_differ: bool = False) -> str:
    """Of a solved plan. Empty if it can be sent."""
    if is_chosen(run):
        return ""
    if is_closed(planned_day(run).customer_list):
        return CLOSED
    origin = Origin.objects.get(run=run)
    is_proposal = origin.changes_sending is not None
    if is_proposal and origin.changes_sending != latest_sending(run.customer_list_id):
        return "Another plan has been sent since this one was proposed. Make the change again."
    # A re-plan from an earlier release is a proposal too, but does not say of what.
    must_fit = (is_proposal or (origin.replan_id and not origin.source_id)) and not list_may_differ
    if must_fit and (changes := [change.text for change in changes_since(run) if change.matters]):
        return " ".join(["The list has changed since this was proposed.", *changes, "Make the change again."])
    day = planned_day(run)
    situation = situation_of(day.customer_list, day)
    if (
        day.replan is None
        and run.method != "manual"
        and any(tick.kind in Tick.AT_CUSTOMERS for tick in situation.ticks)
    ):
        return f"This plan is for the whole day, but drivers have ticked stops off. {_PLAN_THE_REST}"
    if reasons := [*_conflicts(situation), *_overtaken(situation)]:
        return " ".join([*reasons, "Make the change again." if is_proposal else _PLAN_THE_REST])
    return ""


def check_open(customer_list: CustomerList) -> None:
    if is_closed(customer_list):
        raise PlanRefusedError(CLOSED)


def conflicts_of(run: Run) -> str:
    """What makes a plan impossible to drive, however well it once fitted. Empty if nothing does."""
    day = planned_day(run)
    return " ".join(_conflicts(situation_of(day.customer_list, day)))


def check_goods_stay(run: Run, orders: Mapping[str, Sequence[str]]) -> None:
    """Refuses at once an adjustment of the chosen plan that could never be sent."""
    if is_chosen(run):
        day = planned_day(run)
        situation = situation_of(day.customer_list, day)
        moved = {van: [key for key in order if day.van_of.get(key) != van] for van, order in orders.items()}
        if situation.ticks and (
            reasons := [text for van in moved for text in _missing_goods(situation, van, moved[van])]
        ):
            raise PlanRefusedError(" ".join([*reasons, "Move it on the day's page, which records the handover."]))


def latest_sending(list_id: int) -> int:
    """Its id, or 0 if none is kept."""
    return Sending.objects.filter(customer_list=list_id).aggregate(last=Max("pk"))["last"] or 0


def _conflicts(situation: Situation) -> Iterator[str]:
    day = situation.day
    if day.replan and day.replan.date != day.customer_list.date:
        yield f"It is for the rest of {day.replan.date:%-d %B}, and the list has another date."
        return
    ticked = _ticked(situation)
    for van in day.van_ids:
        ahead = [key for key in day.arrivals(van) if key in day.wanted and key not in ticked]
        last = situation.round_of(van).last_seen if situation.ticks else None
        if ahead and van in day.out:
            yield f"{van} is out of service."
        elif ahead and last and last.kind == Tick.Kind.FINISHED:
            yield f"{van} has finished."
        elif situation.ticks:
            yield from _missing_goods(situation, van, ahead)


def _missing_goods(situation: Situation, van: str, ahead: list[str]) -> Iterator[str]:
    day = situation.day
    in_service = [each for each in day.vans if each not in day.out]
    goods = situation.presumed_goods(minutes_into(day.customer_list.date, timezone.now()), in_service)
    elsewhere: dict[str | None, list[str]] = {}
    for key in (key for key in ahead if situation.needs_goods(key)):
        holder = situation.holder_of(key, goods)
        if holder != van and (holder or van in goods.left):
            elsewhere.setdefault(holder, []).append(key)
    for holder, keys in elsewhere.items():
        where = f"are on {holder}" if holder else "are at the depot"
        yield f"It sends {van} to {_named(day, keys)}, but the goods {where}."


def _overtaken(situation: Situation) -> Iterator[str]:
    """Ticks that the plan does not know of, unless they only follow it."""
    if not (ticked := _ticked(situation)):
        return
    day, chosen = situation.day, chosen_day(situation.day.customer_list)
    for van, tour in day.tours.items():
        order = [stop["id"] for stop in customer_stops(tour) if stop["id"] in day.wanted]
        served = [key for key in order if key in ticked]
        as_chosen = [key for key in (chosen.arrivals(van) if chosen else ()) if key in order]
        if by_others := [key for key in served if ticked[key] != van]:
            yield f"It sends {van} to {_named(day, by_others)}, where {ticked[by_others[0]]} has been."
        elif served != order[: len(served)] and [key for key in order if key in as_chosen] != as_chosen:
            yield f"{van} has already been to {_named(day, served)}, which it plans for later."


def _ticked(situation: Situation) -> dict[str, str]:
    """By stop, the van that has been there. A failed stop that is to be tried again does not count."""
    visits = ((each.van.id, visit) for each in (situation.rounds if situation.ticks else ()) for visit in each.visits)
    return {visit.place.id: van for van, visit in visits if visit.state != "open" and not visit.retried}


def _named(day: PlannedDay, keys: list[str]) -> str:
    return in_words([day.places[key].label for key in keys])
