from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh, trigger_client_event

from routing.engine.methods import METHODS
from routing.forms.filters import RunFilter, by_index
from routing.maps import tour_map
from routing.maps.points import places_map
from routing.models import Run
from routing.services.comparison import is_outdated
from routing.views.headline import headline_of
from routing.views.paging import page_of, query_of
from routing.views.run_charts import charts_of
from routing.views.timetable import rows_of, totals_of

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
    return render(request, "runs/index.html", {"page": page, "runs": rows, "filters": filters, "busy": busy})


@require_safe
def run_detail(request: HttpRequest, pk: int) -> HttpResponse:
    run = find_run(pk)
    traffic = run.scenario.traffic
    if not run.solved:
        return render(request, "runs/pending.html", {"run": run, "map": places_map(run.places(), traffic)})
    context = {
        "map": tour_map(run.tours[0], traffic),
        "headline": headline_of(run),
        "charts": charts_of(run),
        "summary": METHODS[run.method].summary,
        # The late stops have a notice of their own, with their names.
        "warnings": [warning for warning in run.warnings if not warning.startswith("Late at ")],
    }
    return render(request, "runs/detail.html", tour_context(run) | context)


@require_safe
def run_headline(request: HttpRequest, pk: int) -> HttpResponse:
    """Polled until the saving and the bound are known."""
    run = Run.objects.light().select_related("scenario__baseline_job", "scenario__bound_job").filter(pk=pk).first()
    headline = headline_of(run) if run else None
    if headline is None:
        return HttpResponseClientRefresh()
    if headline.pending and headline.pending == request.GET.get("pending"):
        return HttpResponse(status=204)
    return trigger_client_event(render(request, "runs/_headline.html", {"headline": headline}), "headline-changed")


@require_safe
def driver_sheet(request: HttpRequest, pk: int) -> HttpResponse:
    run = find_run(pk)
    return render(request, "runs/sheet.html", tour_context(run)) if run.solved else redirect("run-detail", pk)


def find_run(pk: int) -> Run:
    return get_object_or_404(Run.objects.select_related(*RELATED), pk=pk)


def tour_context(run: Run) -> dict[str, Any]:
    tour = run.tours[0]
    rows = rows_of(tour)
    labels = {place.id: place.label for place in run.customer_list.places()} if run.left_out else {}
    return {
        "run": run,
        "tour": tour,
        "rows": rows,
        "totals": totals_of(tour),
        "late_rows": [row for row in rows if row.late],
        "estimated_legs": sum(row.estimated for row in rows),
        "located": any(row.stop["lat"] is not None for row in rows),
        "unlocated": sum(row.stop["lat"] is None for row in rows[:-1]),
        "left_out": [labels.get(key, key) for key in run.left_out],
        "outdated": is_outdated(run),
    }
