"""Changing a saved list. Runs keep their own copy of it, so they stay as they were."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.forms.inputs import errors_on, posted
from routing.forms.list_details import ListDetailsForm
from routing.forms.place import CustomerForm, Opened
from routing.maps.sites import LAT_LON_INPUTS, sites_map
from routing.models import CustomerList
from routing.services.cities.vehicles import vehicles_of
from routing.services.day.replan import improve
from routing.services.edits import merged
from routing.services.lists import customers
from routing.services.lists.customers import CustomerConflictError, CustomerGoneError
from routing.services.lists.details import change_details
from routing.services.lists.locating import locate_customer
from routing.services.plans.changes import differences, in_words
from routing.services.plans.chosen import is_under_way
from routing.traffic.source import UnusableError
from routing.views.cities.pages import roads_of
from routing.views.cities.sites import say_where, search_url

_SUGGESTED = 1000


def edit_list(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    initial = {name: getattr(customer_list, name) for name in ("name", "date", "start", "profile")}
    form = ListDetailsForm(posted(request), customer_list.city, initial=initial)
    form.remember_what_is_shown()
    if form.is_valid():
        with errors_on(form):
            change_details(customer_list, **form.edits())
            return redirect(page_after_saving(request, customer_list))
    return render(request, "lists/customers/list_edit.html", {"list": customer_list, "form": form})


def edit_customer(request: HttpRequest, pk: int, index: int | None = None) -> HttpResponse:
    """Without an index, a new customer."""
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    opened = Opened.from_token(request.POST.get("opened", ""))
    try:
        place = opened.place if opened else Place("") if index is None else _meant(request, customer_list, index)
        if place.id and "remove" in request.POST:
            customers.remove_customer(customer_list, place.id, customers.version_of(place))
            return redirect(page_after_saving(request, customer_list))
    except CustomerGoneError as error:
        messages.warning(request, str(error))
        return redirect("list-customers", pk)
    except CustomerConflictError as error:
        return _after_conflict(request, customer_list, place, place, error)
    form = _form(posted(request), customer_list, place, opened)
    if form.is_valid():
        try:
            was = customers.find_customer(customer_list, place.id, customers.version_of(place)) if place.id else None
            located = locate_customer(customer_list, form.place(), was, form.cleaned_data["keep_position"])
            if was:
                located = customers.change_customer(customer_list, was.id, located, customers.version_of(was))
            else:
                located = customers.add_customer(customer_list, located)
            say_where(request, form.place(), located)
            return redirect(page_after_saving(request, customer_list))
        except CustomerConflictError as error:
            return _after_conflict(request, customer_list, place, form.place(), error)
        except CustomerGoneError as error:
            again = _form(None, customer_list, form.place(), was=Place(""))
            return _page(request, customer_list, again, f"{error} What you typed is below: save it to add it again.")
        except InputError as error:
            form.refuse(error)
    return _page(request, customer_list, form)


def page_after_saving(request: HttpRequest, customer_list: CustomerList) -> str:
    """A new run's page, unless the planner chose only to save, the list cannot be planned or it is on the road."""
    if request.POST.get("remove", request.POST.get("action")) == "save":
        messages.success(request, f"The list {customer_list} is saved.")
    else:
        try:
            run = improve(customer_list)
            if not is_under_way(customer_list.pk):
                return reverse("run-detail", args=[run.pk])
        except UnusableError:
            messages.warning(request, "The list is saved, but some of it cannot be planned yet.")
        except InputError as error:
            messages.warning(request, f"The list is saved, but not planned. {error}")
    return reverse("list-detail", args=[customer_list.pk])


def _meant(request: HttpRequest, customer_list: CustomerList, index: int) -> Place:
    """Positions move when a customer is removed, so one counts only in an address that has no id."""
    key = request.POST.get("was", request.GET.get("id", "" if request.method == "POST" else None))
    if key is not None:
        return customers.find_customer(customer_list, key)
    if index >= len(customer_list.rows):
        raise Http404("The list has no such customer.")
    return customer_list.places()[index]


def _form(
    data: Any, customer_list: CustomerList, place: Place, opened: Opened | None = None, was: Place | None = None
) -> CustomerForm:
    """It shows `place`, as an edit of `was` if that is another."""
    was = was or place
    others = [other for other in customer_list.places() if other.id != was.id]
    kinds = [kind for van in vehicles_of(customer_list.city) for kind in van.capacities]
    opened = opened or Opened.among(was, [place, *others], kinds)
    return CustomerForm(data, place, others, customer_list.city.places(), opened)


def _after_conflict(
    request: HttpRequest, customer_list: CustomerList, opened: Place, mine: Place, error: CustomerConflictError
) -> HttpResponse:
    theirs = error.current
    both = merged(opened, mine, theirs)
    notice = f"{error} They changed: {in_words(differences(opened, theirs))}. Below are their changes and yours."
    form = _form(None, customer_list, both, was=theirs)
    their_form, other_way = (_form(None, customer_list, each, form.opened) for each in (theirs, opened))
    for field in form:
        if (value := their_form[field.name].value()) not in (field.value(), other_way[field.name].value()):
            field.help_text = f"Saving replaces what they entered: {value or 'nothing'}"
    return _page(request, customer_list, form, f"{notice} Check them, and save again.")


def _page(request: HttpRequest, customer_list: CustomerList, form: CustomerForm, conflict: str = "") -> HttpResponse:
    place = form.opened.place if form.opened.place.id else None
    places, sites = customer_list.places(), customer_list.city.places()
    ids = {each.id for each in places}
    shown = [*places, *(site for site in sites[:1] if site.id == DEPOT and DEPOT not in ids)]
    muted = {key: {"kind": "muted"} for key in form.taken}
    context = {
        "list": customer_list,
        "place": place,
        "form": form,
        "conflict": conflict,
        "search_url": search_url(customer_list.city),
        "suggested": [] if place else [site for site in sites if site.id not in ids | {DEPOT}][:_SUGGESTED],
        "map": sites_map(shown, roads_of(customer_list.city), marked=muted, pick=LAT_LON_INPUTS),
    }
    return render(request, "lists/customers/edit.html", context)
