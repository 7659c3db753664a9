"""A list's day: the map, the vans, the problems and the change that waits to be sent."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from routing.engine.errors import InputError
from routing.forms.planning import PlanForm
from routing.maps.day import day_drawing, day_map
from routing.maps.points import places_map
from routing.models import CustomerList, Run
from routing.services.day.proposals import proposal_of, review
from routing.services.day.refusals import refusal_of
from routing.services.driving.day import PlannedDay, chosen_day, needs_goods, planned_day
from routing.services.driving.news import never_opened, unheard_in
from routing.services.driving.situation import Situation, situation_of
from routing.services.lists.details import day_places
from routing.services.outcomes.closing import why_it_stays_closed
from routing.services.plans.chosen import status_of
from routing.services.research.comparison import best_run
from routing.views.day.problems import list_problems, plan_problems, readiness, unchecked_times
from routing.views.day.timing import Outlook, timed
from routing.views.day.vans import timeline_of, van_ids
from routing.views.plans.headline import headline_of

PARTS_HEADER = "X-Day-Parts"
"""The page's script sends it when it wants only the parts that change."""


def day_page(request: HttpRequest, customer_list: CustomerList) -> HttpResponse:
    if (day := chosen_day(customer_list)) is None:
        return unplanned_page(request, customer_list, PlanForm(customer_list))
    context = _day_context(customer_list, day)
    if PARTS_HEADER in request.headers:
        response = render(request, "day/_parts.html", context)
    else:
        response = render(request, "day/day.html", context | {"map": day_map(context["drawing"], day.scenario.traffic)})
    response["Vary"] = PARTS_HEADER
    return response


def unplanned_page(request: HttpRequest, customer_list: CustomerList, form: PlanForm) -> HttpResponse:
    context = form_context(customer_list, form)
    try:
        places = day_places(customer_list)
    except InputError:
        places = customer_list.places()
    context |= {
        "map": places_map(places, context.get("traffic"), context["unusable"]),
        # Once the chosen run is deleted, the best that is left is offered. It does not take over unasked.
        "best": best_run(customer_list),
        "coming": customer_list.runs.filter(minutes=None, job__isnull=False).select_related("job").first(),
    }
    return render(request, "day/unplanned.html", context)


def form_context(customer_list: CustomerList, form: PlanForm) -> dict[str, Any]:
    """For a page with the form that plans the whole list."""
    ready = readiness(customer_list, form.cleaned_data.get("profile") if form.is_bound else None)
    places = customer_list.places()
    has_loads = any(place.loads or place.pickups for place in places)
    problems = [*list_problems(customer_list, places, ready["unusable"]), *unchecked_times(ready.get("profile"))]
    return ready | _list_context(customer_list) | {"form": form, "has_loads": has_loads, "problems": problems}


def shown_situation(customer_list: CustomerList, chosen: PlannedDay) -> tuple[Situation, Run | None]:
    """What further changes build on: the proposal if it still holds, which is then given too, or the chosen plan."""
    run = proposal_of(customer_list, chosen.run)
    if run and run.solved and not refusal_of(run, list_may_differ=True):
        return situation_of(customer_list, planned_day(run)), run
    return situation_of(customer_list, chosen), None


def _day_context(customer_list: CustomerList, day: PlannedDay) -> dict[str, Any]:
    sent, status = situation_of(customer_list, day), status_of(day.run)
    shown, today = sent, timed(sent)
    context: dict[str, Any] = {
        "outlook": Outlook(today),
        "status": None if today.closed else status,
        "run": day.run,
        "on_the_road": bool(sent.ticks) or today.closed,
    }
    over = today.closed
    if not over and (run := proposal_of(customer_list, day.run)):
        context["proposal"] = proposal = review(run)
        if run.solved and (not proposal.refusal or not refusal_of(run, list_may_differ=True)):
            shown = Situation(planned_day(run), sent.ticks, sent.sendings)
            context["proposed"] = Outlook(today := timed(shown))
    ids = van_ids(shown)
    moved = {key for key, van in shown.van_of.items() if sent.van_of.get(key) != van}
    # A plan that fits its list has travel times for every customer.
    ready = readiness(customer_list, check=bool(status and status.outdated))
    ahead = [visit.place for van in today.vans for visit in van.ahead]
    first = sent.first_plan.run if sent.ticks and sent.first_plan.run_id != day.run.pk else None
    tours = [*(first.tours if first else ()), *day.run.tours, *shown.day.run.tours]
    return {
        **ready,
        **_list_context(customer_list),
        **context,
        "today": today,
        "over": over,
        "can_reopen": over and not why_it_stays_closed(customer_list),
        "several": len(ids) > 1,
        "headline": None if sent.ticks or over else headline_of(day.run),
        "timeline": timeline_of(today, ids, moved),
        "drawing": day_drawing(today, ids, tours, moved),
        "problems": [
            *plan_problems(today, len(ids) > 1),
            *list_problems(customer_list, day.places.values(), ready["unusable"]),
            *(() if sent.ticks else unchecked_times(ready.get("profile"), day.run.buffer)),
        ],
        "unheard": unheard_in(sent),
        "never_opened": never_opened(sent),
        "sending": sent.sendings[-1].pk,
        "can_undo": len(sent.sendings) > 1 and sent.sendings[-2].run_id is not None,
        "can_share": len(ids) > 1 and any(needs_goods(place, False) != needs_goods(place, True) for place in ahead),
    }


def _list_context(customer_list: CustomerList) -> dict[str, Any]:
    left_out = set(customer_list.left_out)
    places = [place for place in customer_list.places() if place.id in left_out] if left_out else []
    return {"list": customer_list, "left_out": places}
