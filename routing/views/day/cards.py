"""What opens over the day's map: a stop with its best places, a new order, and the question of a handover."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from routing.engine.errors import InputError
from routing.engine.model.parts import parts_needed
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.vehicles.matching import match_fleet
from routing.models import CustomerList, Run
from routing.services.day.moves import Move
from routing.services.day.proposals import best_places, stops_to_hand_over
from routing.services.driving.day import PlannedDay, chosen_day, has_load, needs_goods
from routing.services.driving.situation import Situation
from routing.services.plans.changes import in_words
from routing.views.day.page import shown_situation
from routing.views.day.vans import van_ids


def opened_day(pk: int) -> tuple[Situation, Run | None]:
    """As `shown_situation`."""
    customer_list = get_object_or_404(CustomerList.objects.defer("rows"), pk=pk)
    if (day := chosen_day(customer_list)) is None:
        raise InputError(f"The list {customer_list} has no plan to change. Plan it first.")
    return shown_situation(day.customer_list, day)


def move_of(situation: Situation, key: str, asked: Any) -> Move:
    """A delivery that came in on the road has its goods at the depot, unless the planner says that it needs none."""
    fetch = _may_need_goods(situation, key) and "no_goods" not in asked
    return Move(key, asked.get("van") or None, asked.get("before"), fetch)


@require_safe
def stop_card(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        situation, _ = opened_day(pk)
    except InputError as error:
        return _card(request, "day/cards/_base.html", None, error=error)
    day, key = situation.day, request.GET.get("stop", "")
    if (place := day.wanted.get(key)) is None:
        return _card(request, "day/cards/_base.html", situation, error="That is no longer an order of this day.")
    van = situation.van_of.get(key)
    round_ = situation.round_of(van or "")
    visit = next((each for each in round_.visits if each.place.id == key and not each.retried), None)
    ahead = [each.place.id for each in round_.ahead]
    at = ahead.index(key) if key in ahead else None
    return _card(
        request,
        "day/cards/stop.html",
        situation,
        place=next((each for each in day.collections() if each.id == key), place),
        index=next((k for k, row in enumerate(day.customer_list.rows) if row["id"] == key), None),
        van=van,
        visit=visit,
        closed=situation.end.closed,
        state=visit.state if visit else "unplaced",
        reason="" if van else situation.why_on_no_van(key),
        parts=0 if van else parts_needed(*_in_the_same_units(place, day)),
        earlier=ahead[at - 1] if at else None,
        # It is to come before the next but one, or else last.
        later=None if at is None or at + 1 == len(ahead) else [*ahead, ""][at + 2],
        asks_about_goods=_may_need_goods(situation, key) and not has_load(place),
    )


@require_safe
def places(request: HttpRequest, pk: int) -> HttpResponse:
    key, context = request.GET.get("stop", ""), dict[str, Any]()
    try:
        situation, on = opened_day(pk)
        context["places"] = best_places(situation.day.customer_list, move_of(situation, key, request.GET), on=on)
        context["several"] = len(van_ids(situation)) > 1
    except InputError as error:
        context["error"] = error
    return render(request, "day/cards/_places.html", context | {"pk": pk, "stop": key})


@require_safe
def van_card(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        situation, _ = opened_day(pk)
    except InputError as error:
        return _card(request, "day/cards/_base.html", None, error=error)
    van = request.GET.get("van", "")
    return handover_card(request, situation, stops_to_hand_over(situation, van), giver=van)


def handover_card(request: HttpRequest, situation: Situation, stops: Sequence[str], giver: str = "") -> HttpResponse:
    """Asks which van takes the stops, and where their goods change vans. It keeps what a refused move asked for."""
    day = situation.day
    givers = sorted({van for key in stops if (van := situation.holder_of(key) or situation.van_of.get(key))} or {giver})
    ahead = [visit.place for van in day.van_ids for visit in situation.round_of(van).ahead]
    return _card(
        request,
        "day/cards/handover.html",
        situation,
        stops=stops,
        labels=in_words([day.places[key].label for key in stops if key in day.places]),
        giver=giver,
        givers=in_words([van for van in givers if van]),
        asked=request.POST,
        meeting_places=sorted((place for place in ahead if place.id in day.wanted), key=lambda place: place.label),
    )


def _in_the_same_units(place: Place, day: PlannedDay) -> tuple[Place, list[Vehicle]]:
    places, vans, _ = match_fleet([place], list(day.vans.values()))
    return places[0], vans


def _may_need_goods(situation: Situation, key: str) -> bool:
    day = situation.day
    is_new = key in day.wanted and key not in day.van_of and key not in day.with_goods | day.sources.keys()
    return bool(situation.ticks) and is_new and needs_goods(day.wanted[key], share_unloaded=False)


def _card(request: HttpRequest, template: str, situation: Situation | None, **context: Any) -> HttpResponse:
    if situation:
        ids = van_ids(situation)
        context |= {
            "list": situation.day.customer_list,
            "several": len(ids) > 1,
            "vans": [van for van in ids if van not in situation.day.out],
            "on_the_road": bool(situation.ticks),
        }
    return render(request, template, context)
