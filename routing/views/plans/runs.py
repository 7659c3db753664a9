from collections.abc import Callable
from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh, trigger_client_event

from routing.engine.methods import METHODS
from routing.engine.notice import LATE
from routing.formats.results.tour_json import TourJson
from routing.forms.filters import RunFilter, by_index
from routing.maps.points import places_map
from routing.maps.tours import plan_map
from routing.models import Run
from routing.services.plans.offers import take_better_tour, take_offer
from routing.services.plans.van_days import open_van_day
from routing.services.research.differences import metres_of
from routing.views.day.problems import guess_problems
from routing.views.paging import page_of, query_of
from routing.views.plans.charts import charts_of
from routing.views.plans.headline import headline_of
from routing.views.plans.timetable import Row, rows_of, totals_of
from routing.views.plans.vans import cards_of, timeline_of
from routing.views.problems import errors_as_messages

RELATED = ("job", "customer_list__city", "scenario__traffic__profile", "scenario__baseline_job", "scenario__bound_job")


@require_safe
def runs(request: HttpRequest) -> HttpResponse:
    filters = RunFilter(request.GET)
    found = filters.narrow(Run.objects.all())
    if query := query_of(request):
        found = found.filter(Q(name__icontains=query) | by_index(found, customer_list__name__icontains=query))
    # Paging over ids alone keeps a far page as quick as the first. A filter reads every run, so it does so only once.
    ids = found.values_list("pk", flat=True)
    page = page_of(request, list(ids) if found.query.has_filters() else ids)
    shown = Run.objects.light().filter(pk__in=list(page)).select_related("customer_list__city", "scenario__traffic")
    rows = list(shown.defer("customer_list__rows", "scenario__traffic__settings"))
    busy = any(run.job and run.job.active for run in rows)
    return render(request, "plans/index.html", {"page": page, "runs": rows, "filters": filters, "busy": busy})


@require_safe
def run_detail(request: HttpRequest, pk: int) -> HttpResponse:
    run = find_run(pk)
    if not run.solved:
        return render(
            request, "plans/pending.html", {"run": run, "map": places_map(run.places(), run.scenario.traffic)}
        )
    context = {
        "map": plan_map(run),
        "headline": headline_of(run),
        "charts": charts_of(run),
        "guesses": list(guess_problems(run.customer_list, run.customer_list.places())),
        "summary": METHODS[run.method].summary,
        # The late stops have a notice of their own, with their names.
        "notices": [(index, notice) for index, notice in enumerate(run.notices()) if notice.kind != LATE],
    }
    if run.is_fleet:
        return render(request, "plans/fleet.html", _fleet_context(run) | context)
    return render(request, "plans/detail.html", tour_context(run) | context)


@require_POST
def accept_offer(request: HttpRequest, pk: int, index: int) -> HttpResponse:
    return _started(request, pk, lambda run: take_offer(run, index))


@require_POST
def accept_better_tour(request: HttpRequest, pk: int) -> HttpResponse:
    return _started(request, pk, take_better_tour)


@require_POST
def van_day(request: HttpRequest, pk: int) -> HttpResponse:
    return _started(request, pk, lambda run: open_van_day(run, request.POST.get("vehicle", "")))


@require_safe
def run_headline(request: HttpRequest, pk: int) -> HttpResponse:
    """Polled until the saving and the bound are known."""
    run = Run.objects.light().select_related("scenario__baseline_job", "scenario__bound_job").filter(pk=pk).first()
    headline = headline_of(run) if run else None
    if headline is None:
        return HttpResponseClientRefresh()
    if headline.pending and headline.pending == request.GET.get("pending"):
        return HttpResponse(status=204)
    return trigger_client_event(render(request, "plans/_headline.html", {"headline": headline}), "headline-changed")


def find_run(pk: int) -> Run:
    return get_object_or_404(Run.objects.select_related(*RELATED), pk=pk)


def tour_context(run: Run, tour: TourJson | None = None) -> dict[str, Any]:
    """Of one of the run's tours, by default the first."""
    tour = tour or run.tours[0]
    rows = rows_of(tour)
    return _stops_context(run, rows) | {"tour": tour, "rows": rows, "totals": totals_of(tour)}


def _fleet_context(run: Run) -> dict[str, Any]:
    cards, totals = cards_of(run), [totals_of(tour) for tour in run.tours]
    places = {place.id: place for place in run.places()} if run.unserved else {}
    return _stops_context(run, [row for card in cards for row in card.rows]) | {
        "cards": [card for card in cards if card.tour],
        "one_tour": run.scenario.fleet().is_one_tour,
        "idle": [card.vehicle.id for card in cards if not card.tour],
        "timeline": timeline_of(cards),
        "totals": {name: sum(each[name] for each in totals) for name in ("driving", "service", "waiting")},
        "longest": max((tour["minutes"] for tour in run.tours), default=0.0),
        "metres": metres_of(run.tours),
        "unserved": [(places[each["id"]], each["reason"]) for each in run.unserved],
    }


def _stops_context(run: Run, rows: list[Row]) -> dict[str, Any]:
    labels = {place.id: place.label for place in run.customer_list.places()} if run.left_out else {}
    return {
        "run": run,
        "late_rows": [row for row in rows if row.late],
        "estimated_legs": sum(row.estimated for row in rows),
        "located": any(row.stop["lat"] is not None for row in rows),
        "unlocated": len({row.stop["id"] for row in rows if row.stop["lat"] is None}),
        "left_out": [labels.get(key, key) for key in run.left_out],
    }


def _started(request: HttpRequest, pk: int, start: Callable[[Run], Run]) -> HttpResponse:
    """To the new run, or back to this one with the reason."""
    run = find_run(pk)
    with errors_as_messages(request):
        run = start(run)
    return redirect("run-detail", run.pk)
