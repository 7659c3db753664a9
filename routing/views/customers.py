"""Changing a saved list. Runs keep their own copy of it, so they stay as they were."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from routing.engine.errors import InputError
from routing.engine.place import DEPOT, Place
from routing.engine.settings import Settings
from routing.forms.inputs import errors_on, posted
from routing.forms.list_details import ListDetailsForm
from routing.forms.place import CustomerForm
from routing.maps.sites import LAT_LON_INPUTS, sites_map
from routing.models import CustomerList
from routing.services.runs import start_runs
from routing.traffic.source import UnusableError
from routing.views.cities import roads_of

_SUGGESTED = 1000


def edit_list(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    initial = {name: getattr(customer_list, name) for name in ("name", "date", "start", "profile")}
    form = ListDetailsForm(posted(request), customer_list.city, initial=initial)
    if form.is_valid():
        CustomerList.objects.filter(pk=pk).update(**form.cleaned_data)
        customer_list.refresh_from_db()
        return redirect(page_after_saving(request, customer_list))
    return render(request, "customers/list_edit.html", {"list": customer_list, "form": form})


def edit_customer(request: HttpRequest, pk: int, index: int | None = None) -> HttpResponse:
    """Without an index, a new customer."""
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    places, sites = customer_list.places(), customer_list.city.places()
    # The id says who is meant: indices move when someone else removes a customer.
    if index is not None and request.method == "POST":
        index = next((k for k, place in enumerate(places) if place.id == request.POST.get("was")), None)
        if index is None:
            messages.warning(request, "That customer is no longer in the list.")
            return redirect("list-detail", pk)
    if index is not None and index >= len(places):
        raise Http404("The list has no such customer.")
    place = None if index is None else places[index]
    others = [other for other in places if other is not place]
    form = CustomerForm(posted(request), place or Place(""), others, sites)
    removing = place is not None and "remove" in request.POST
    if removing or form.is_valid():
        with errors_on(form):
            customer_list = _replace(pk, place, None if removing else form.place())
            return redirect(page_after_saving(request, customer_list))
    ids = {each.id for each in places}
    shown = [*places, *(site for site in sites[:1] if site.id == DEPOT and DEPOT not in ids)]
    muted = {other.id: {"kind": "muted"} for other in others}
    context = {
        "list": customer_list,
        "place": place,
        "form": form,
        "suggested": [] if place else [site for site in sites if site.id not in ids | {DEPOT}][:_SUGGESTED],
        "map": sites_map(shown, roads_of(customer_list.city), marked=muted, pick=LAT_LON_INPUTS),
    }
    return render(request, "customers/edit.html", context)


@transaction.atomic
def _replace(pk: int, old: Place | None, new: Place | None) -> CustomerList:
    customer_list = CustomerList.objects.select_for_update(no_key=True).get(pk=pk)
    places = customer_list.places()
    at = next((k for k, place in enumerate(places) if old and place.id == old.id), len(places))
    places[at : at + 1] = [new] if new else []
    if len({place.id for place in places}) < len(places):
        raise InputError("Someone has just added a customer with this id.")
    if old and new:
        customer_list.left_out = [new.id if key == old.id else key for key in customer_list.left_out]
    customer_list.set_places(places)
    customer_list.save(update_fields=["rows", "customer_count", "left_out"])
    return customer_list


def page_after_saving(request: HttpRequest, customer_list: CustomerList) -> str:
    """A new run's page, unless the planner chose only to save or the list cannot be planned."""
    if request.POST.get("remove", request.POST.get("action")) == "save":
        messages.success(request, f"The list {customer_list} is saved.")
    else:
        try:
            return reverse("run-detail", args=[start_runs(customer_list, [Settings()])[0].pk])
        except UnusableError:
            messages.warning(request, "The list is saved, but some of it cannot be planned yet.")
        except InputError as error:
            messages.warning(request, f"The list is saved, but not planned. {error}")
    return reverse("list-detail", args=[customer_list.pk])
