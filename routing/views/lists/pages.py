from collections.abc import Iterable
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from routing.engine.model.vehicle import terminal_ids
from routing.forms.filters import ListFilter
from routing.forms.inputs import errors_on
from routing.forms.planning import PlanForm
from routing.maps.tours import plan_map
from routing.models import CustomerList, Job, Run
from routing.services.cities.vehicles import fleet_of
from routing.services.driving.closed import is_closed, is_on_the_road
from routing.services.lists.customers import customer_counts
from routing.services.lists.details import leave_out
from routing.services.outcomes.tallies import closed_tallies
from routing.services.plans.chosen import chosen_run, chosen_statuses
from routing.templatetags.driving import windows
from routing.traffic.source import UnusableError
from routing.views.day.page import day_page, form_context, unplanned_page
from routing.views.kinds import next_page
from routing.views.lists.planning import start_planning
from routing.views.paging import page_of, query_of
from routing.views.plans.headline import headline_of
from routing.views.plans.runs import find_run
from routing.views.problems import errors_as_messages
from routing.views.research.compare import grouped


@require_safe
def lists(request: HttpRequest) -> HttpResponse:
    filters = ListFilter(request.GET)
    found = filters.narrow(CustomerList.objects.select_related("city").defer("rows"))
    if query := query_of(request):
        found = found.filter(Q(name__icontains=query) | Q(city__name__icontains=query))
    page = page_of(request, found)
    return render(request, "lists/index.html", {"page": page, "lists": with_best_runs(page), "filters": filters})


@require_http_methods(["GET", "HEAD", "POST"])
def list_detail(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = find_list(pk)
    if request.method != "POST":
        return day_page(request, customer_list)
    form = PlanForm(customer_list, request.POST)
    if form.is_valid():
        with errors_on(form):
            try:
                return redirect(start_planning(customer_list, form, request.POST.get("action", "")))
            except UnusableError:
                form.add_error(None, "Nothing was planned, because of the places named under Problems.")
    page = _plans_page if chosen_run(customer_list) else unplanned_page
    return page(request, customer_list, form)


@require_safe
def list_plans(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = find_list(pk)
    return _plans_page(request, customer_list, PlanForm(customer_list))


@require_safe
def list_customers(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = find_list(pk)
    query = query_of(request).casefold()
    terminals = terminal_ids(fleet_of(customer_list).vehicles)
    customers = [
        {"index": index, "place": place, "terminal": place.is_end or place.id in terminals, "window": windows(place)}
        for index, place in enumerate(customer_list.places())
        if any(query in text.casefold() for text in (place.id, place.name, place.address))
    ]
    return render(request, "lists/customers.html", {"list": customer_list, "page": page_of(request, customers, 100)})


@require_POST
def change_left_out(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = find_list(pk)
    taken_back = request.POST.getlist("take_back")
    kept = [key for key in customer_list.left_out if key not in taken_back]
    with errors_as_messages(request):
        leave_out(customer_list, kept + request.POST.getlist("leave_out"))
    return redirect(next_page(request, reverse("list-detail", args=[pk])))


def find_list(pk: int) -> CustomerList:
    return get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)


def with_best_runs(found: Iterable[CustomerList]) -> list[tuple[CustomerList, Run | None]]:
    """Each list with its chosen run, which carries its `status`, or else with a run that is under way."""
    found = list(found)
    statuses = chosen_statuses(found)
    others = Run.objects.light().filter(customer_list__in=[each.pk for each in found if each.pk not in statuses])
    shown = {run.customer_list_id: run for run in others.filter(job__state__in=Job.ACTIVE, minutes=None)}
    for pk, status in statuses.items():
        shown[pk] = status.run
        status.run.status = status  # type: ignore[attr-defined]
    planned, counts = set(others.solved().values_list("customer_list", flat=True)), customer_counts(found)
    tallies = closed_tallies(found)
    for each in found:
        each.tally = tallies.get(each.pk)  # type: ignore[attr-defined]
        each.has_plans, each.customers = each.pk in planned, counts[each.pk]  # type: ignore[attr-defined]
    return [(each, shown.get(each.pk)) for each in found]


def best_tour_context(best: Run) -> dict[str, Any]:
    run = find_run(best.pk)
    return {"best": run, "headline": headline_of(run), "map": plan_map(run)}


def _plans_page(request: HttpRequest, customer_list: CustomerList, form: PlanForm) -> HttpResponse:
    page = page_of(request, customer_list.runs.values_list("pk", flat=True))
    on_the_road = is_on_the_road(customer_list) and chosen_run(customer_list) is not None
    context = {
        "page": page,
        "groups": grouped(list(page)),
        "on_the_road": on_the_road,
        "over": is_closed(customer_list),
    }
    return render(request, "lists/plans.html", form_context(customer_list, form) | context)
