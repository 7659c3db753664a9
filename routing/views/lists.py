from collections.abc import Iterable
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from routing.engine.errors import InputError
from routing.engine.place import DEPOT
from routing.forms.filters import ListFilter
from routing.forms.inputs import errors_on, posted
from routing.forms.planning import PlanForm
from routing.maps import tour_map
from routing.maps.points import places_map
from routing.models import CustomerList, Job, Profile, Run, Traffic
from routing.services.comparison import best_runs, is_outdated
from routing.services.lists import day_places, leave_out, profile_for, unusable, warnings_of
from routing.services.runs import start_runs
from routing.templatetags.ui import window_text
from routing.traffic.source import UnusableError
from routing.views.compare import compare_url, grouped, start_comparison
from routing.views.headline import headline_of
from routing.views.kinds import next_page
from routing.views.paging import page_of, query_of
from routing.views.problems import errors_as_messages
from routing.views.runs import find_run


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
    form = PlanForm(customer_list, posted(request))
    if form.is_valid():
        with errors_on(form):
            try:
                return redirect(_plan(customer_list, form, request.POST.get("action", "")))
            except UnusableError:
                form.add_error(None, "Nothing was planned, because of the places named above.")
    context = _readiness(customer_list, form.cleaned_data.get("profile") if form.is_bound else None)
    page = page_of(request, customer_list.runs.values_list("pk", flat=True))
    groups = grouped(list(page))
    best = best_runs([customer_list]).get(pk)
    if best:
        context |= best_tour_context(best)
    else:
        context["map"] = places_map(context["places"], context.get("traffic"), context["unusable"])
    context |= {
        "list": customer_list,
        "form": form,
        "page": page,
        "groups": groups,
        "notes": warnings_of(customer_list),
    }
    return render(request, "lists/detail.html", context)


@require_safe
def list_customers(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = find_list(pk)
    query = query_of(request).casefold()
    customers = [
        {"index": index, "place": place, "window": window_text(place.window_start, place.window_end)}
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
    """Each list with its best run, or else with a run that is under way."""
    found = list(found)
    best = best_runs(found)
    unplanned = [each.pk for each in found if each.pk not in best]
    under_way = Run.objects.light().filter(customer_list__in=unplanned, job__state__in=Job.ACTIVE, minutes=None)
    shown = {run.customer_list_id: run for run in under_way} | best
    return [(each, shown.get(each.pk)) for each in found]


def best_tour_context(best: Run) -> dict[str, Any]:
    run = find_run(best.pk)
    return {
        "best": run,
        "headline": headline_of(run),
        "map": tour_map(run.tours[0], run.scenario.traffic),
        "outdated": is_outdated(run),
    }


def _plan(customer_list: CustomerList, form: PlanForm, action: str) -> str:
    """Starts what the pressed button asks for, and returns the page to watch it on."""
    data = form.cleaned_data
    if action == "compare":
        return start_comparison(customer_list, form)
    methods = ["file-order"] if action == "file-order" else data["methods"] or ["search"]
    runs = start_runs(customer_list, form.settings(methods), data["profile"], data["start"], data["model"])
    return reverse("run-detail", args=[runs[0].pk]) if len(runs) == 1 else compare_url(customer_list.pk, runs)


def _readiness(customer_list: CustomerList, profile: Profile | None) -> dict[str, Any]:
    """What would be planned, on which travel times, and what stands in the way."""
    everyone = customer_list.places()
    context: dict[str, Any] = {
        "places": everyone,
        "unusable": {},
        "left_out": [place for place in everyone if place.id in customer_list.left_out],
    }
    try:
        context["profile"] = profile = profile or profile_for(customer_list)
        context["traffic"] = traffic = profile.traffic
        context["places"] = day_places(customer_list)
        context["unusable"] = {place.id: place.reason for place in unusable(customer_list, profile)}
    except InputError as error:
        return context | {"obstacle": str(error)}
    context["can_leave_out"] = [key for key in context["unusable"] if key != DEPOT]
    context["can_estimate"] = traffic and traffic.kind == Traffic.Kind.TABLE and not traffic.settings["fill"]
    return context
