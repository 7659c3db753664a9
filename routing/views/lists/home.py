from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from routing.maps.points import places_map
from routing.models import City, CustomerList, Job, Run
from routing.views.lists.pages import best_tour_context, with_best_runs

_LISTS_SHOWN = 8
_JOBS_SHOWN = 4


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    jobs = Job.objects.filter(state__in=Job.ACTIVE, parent=None).defer("payload", "result", "log")
    # Read first: a job that ends while the lists are read is then still polled, and refreshes them.
    shown = list(jobs.order_by("-queue", "id")[:_JOBS_SHOWN])
    day = timezone.localdate()
    # A van's tour opened as a day is a study of a plan, and nobody drives it.
    lists = CustomerList.objects.exclude(fleet_choice__is_van_day=True).select_related("city").defer("rows")
    both = with_best_runs([*lists.filter(date=day)[:_LISTS_SHOWN], *lists.exclude(date=day)[:_LISTS_SHOWN]])
    context = {
        "day": day,
        "today": [pair for pair in both if pair[0].date == day],
        "recent": [pair for pair in both if pair[0].date != day],
        "jobs": shown,
        "more_jobs": max(0, jobs.count() - _JOBS_SHOWN),
        "has_city": City.objects.exists(),
    }
    return render(request, "lists/home.html", context | _featured(both))


def _featured(lists: list[tuple[CustomerList, Run | None]]) -> dict[str, Any]:
    """The newest chosen plan; before there is any, the run that will bring the first, or that failed to."""
    if planned := [(each, run) for each, run in lists if run and run.solved]:
        customer_list, best = planned[0]
        context = best_tour_context(best)
        context["best"].status = getattr(best, "status", None)
        if tally := getattr(customer_list, "tally", None):
            # The plan's own map marks the stops that it expected to be late.
            context |= {"tally": tally, "map": places_map(context["best"].places(), context["best"].scenario.traffic)}
        return context
    runs = Run.objects.select_related("job", "customer_list__city", "scenario__traffic")
    unsolved = runs.filter(minutes=None, job__isnull=False)
    coming = unsolved.filter(job__state__in=Job.ACTIVE).last() or unsolved.first()
    return {"coming": coming, "map": places_map(coming.places(), coming.scenario.traffic)} if coming else {}
