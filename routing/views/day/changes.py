"""What the buttons of the day's page do. Each answers with the day, or with a card that asks for more."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import cast, get_args
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.forms.inputs import posted
from routing.forms.place import CustomerForm, Opened
from routing.models import CustomerList
from routing.services.cities.vehicles import load_kinds
from routing.services.day import cancelling, gate, proposals, replan
from routing.services.day.moves import HandoverNeededError, Meeting, Where
from routing.services.day.refusals import latest_sending, refusal_of
from routing.services.driving.day import chosen_day
from routing.services.driving.news import note_told
from routing.services.driving.situation import situation_of
from routing.services.lists.customers import add_customer, find_customer, split_customer
from routing.services.lists.locating import locate_customer
from routing.views.cities.sites import search_url
from routing.views.day.cards import handover_card, move_of, opened_day
from routing.views.problems import errors_as_messages

Change = Callable[[HttpRequest, CustomerList], HttpResponse | None]


def _change(make: Change) -> Callable[[HttpRequest, int], HttpResponse]:
    """A view that goes back to the day, with the reason if the change is refused."""

    @require_POST
    @wraps(make)
    def view(request: HttpRequest, pk: int) -> HttpResponse:
        customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
        with errors_as_messages(request):
            if response := make(request, customer_list):
                return response
        return redirect("list-detail", pk)

    return view


@_change
def move(request: HttpRequest, customer_list: CustomerList) -> HttpResponse | None:
    """Without stops it only brings the plan up to date with its list."""
    situation, on = opened_day(customer_list.pk)
    stops, where = list(dict.fromkeys(request.POST.getlist("stop"))), request.POST.get("where")
    meet_at = request.POST.get("meet_at") or None
    meeting = Meeting(cast(Where, where) if where in get_args(Where) else None, meet_at if where == "van" else None)
    try:
        run = proposals.propose(customer_list, [move_of(situation, key, request.POST) for key in stops], meeting, on)
    except HandoverNeededError:
        return handover_card(request, situation, stops)
    if unplaced := [each for each in run.unserved if each["id"] in stops]:
        first, more = unplaced[0], f" {len(unplaced) - 1} more found no place." if unplaced[1:] else ""
        messages.warning(request, f"{situation.day.places[first['id']].label}: {first['reason']}.{more}")
    return None


@_change
def cancel(request: HttpRequest, customer_list: CustomerList) -> HttpResponse | None:
    key, restore = request.POST.get("stop", ""), "restore" in request.POST
    cancelling.cancel_order(customer_list, key, cancelled=not restore)
    _keep_proposal_current(customer_list)
    messages.success(request, f"{find_customer(customer_list, key).label} is {'restored' if restore else 'cancelled'}.")
    return _to_card("day-stop", customer_list, stop=key) if restore and chosen_day(customer_list) else None


@_change
def split(request: HttpRequest, customer_list: CustomerList) -> None:
    count = request.POST.get("parts", "")
    parts = split_customer(customer_list, request.POST.get("stop", ""), int(count) if count.isdecimal() else 0)
    _keep_proposal_current(customer_list)
    messages.success(request, f"{parts[0].label} is now {len(parts)} orders, which are on no van yet.")


@_change
def take_out(request: HttpRequest, customer_list: CustomerList) -> HttpResponse | None:
    van, back = request.POST.get("van", ""), "back" in request.POST
    cancelling.take_out(customer_list, van, out=not back)
    _keep_proposal_current(customer_list)
    return None if back else _to_card("day-van", customer_list, van=van)


@_change
def send(request: HttpRequest, customer_list: CustomerList) -> None:
    wanted = request.POST.get("run", "")
    day = chosen_day(customer_list)
    run = proposals.proposal_of(customer_list, day.run) if day else None
    if run is None or str(run.pk) != wanted:
        raise InputError("That proposal has been sent, changed or discarded in the meantime. Nothing was sent now.")
    gate.choose(run)
    messages.success(request, "Sent. Phones show it when they next have signal; replace any printed sheets.")


@_change
def discard(request: HttpRequest, customer_list: CustomerList) -> None:
    """With any earlier proposals that it was built on."""
    day = chosen_day(customer_list)
    while day and (run := proposals.proposal_of(customer_list, day.run)) and run.pk != day.run.pk:
        proposals.discard(run)


@_change
def undo(request: HttpRequest, customer_list: CustomerList) -> None:
    if request.POST.get("sending") != str(latest_sending(customer_list.pk)):
        raise InputError("Another plan has been sent in the meantime, so nothing was undone.")
    gate.undo(customer_list)
    messages.success(request, "The plan before is back. Cancellations and edits of the list stay.")


@_change
def start_improving(request: HttpRequest, customer_list: CustomerList) -> None:
    replan.improve(customer_list)


@_change
def told(request: HttpRequest, customer_list: CustomerList) -> None:
    if day := chosen_day(customer_list):
        note_told(situation_of(customer_list, day), request.POST.get("van", ""))


@require_http_methods(["GET", "HEAD", "POST"])
def add_order(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    city, others = customer_list.city, customer_list.places()
    times = [place.service_minutes for place in others]
    usual = Place("", service_minutes=max(set(times), key=times.count, default=0.0))
    opened = Opened.from_token(request.POST.get("opened", "")) or Opened.among(usual, others, load_kinds(city))
    form = CustomerForm(posted(request), usual, others, city.places(), opened)
    if form.is_valid():
        try:
            located = locate_customer(customer_list, form.place(), None, form.cleaned_data["keep_position"])
            return _to_card("day-stop", customer_list, stop=add_customer(customer_list, located).id)
        except InputError as error:
            form.refuse(error)
    has_loads = any(place.loads or place.pickups for place in others)
    context = {"list": customer_list, "form": form, "has_loads": has_loads, "search_url": search_url(city)}
    return render(request, "day/cards/order.html", context)


def _keep_proposal_current(customer_list: CustomerList) -> None:
    """The planner who changes the list here is looking at the proposal, so it follows. If it cannot, it says why."""
    with suppress(InputError):
        _, on = opened_day(customer_list.pk)
        if on and refusal_of(on):
            proposals.propose(customer_list, [], on=on)


def _to_card(route: str, customer_list: CustomerList, **query: str) -> HttpResponse:
    return redirect(f"{reverse(route, args=[customer_list.pk])}?{urlencode(query)}")
