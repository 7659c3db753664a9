from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from routing.charts import palette
from routing.engine.settings import Settings
from routing.forms.planning import PlanForm
from routing.maps.tours import plans_map, stop_label
from routing.models import CustomerList, Run, Scenario
from routing.services.plans.chosen import chosen_run
from routing.services.plans.runs import comparable_methods, current_scenario, start_from, start_runs
from routing.services.plans.scenarios import start_bound
from routing.services.research.comparison import Score, Standing, methods_still_to_run, rankings
from routing.services.research.differences import made_by, metres_of, moved_stops
from routing.views.paging import numbers_in
from routing.views.plans.runs import find_run
from routing.views.problems import errors_as_messages

MOST_COMPARED = 30
# Of more tours than this, the map starts with the best and its nearest rival; the rest are a tick away.
_TOLD_APART = 3


@dataclass
class ComparedRun:
    run: Run
    standing: Standing | None
    layer: int
    shown: bool = False

    @property
    def colour(self) -> str:
        return palette.colour(self.layer)

    @property
    def dashes(self) -> str:
        return palette.dashes(self.layer)


@dataclass
class Group:
    """Runs with the same customers, vans, profile and start."""

    scenario: Scenario
    best: Score | None
    entries: list[ComparedRun] = field(default_factory=list)


@require_safe
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    customer_list = get_object_or_404(CustomerList.objects.select_related("city"), pk=pk)
    runs = customer_list.runs.all()
    for name, lookup in (("run", "pk__in"), ("scenario", "scenario__in")):
        if name in request.GET:
            runs = runs.filter(**{lookup: numbers_in(request.GET.getlist(name))})
    groups = grouped(list(runs.values_list("pk", flat=True)[:MOST_COMPARED]))
    entries = [entry for group in groups for entry in group.entries]
    solved = [entry for entry in entries if entry.standing]
    rivals = [entry for entry in solved[1:] if entry.run.minutes != solved[0].run.minutes] or solved[1:]
    for entry in solved if len(solved) <= _TOLD_APART else [solved[0], rivals[0]]:
        entry.shown = True
    whole = Run.objects.select_related("origin__replan", "scenario__traffic").defer(
        "rows", "improvements", "details", "origin__replan__rows", "scenario__rows"
    )
    plans = whole.in_bulk([entry.run.pk for entry in solved])
    layers = {entry.layer: plans[entry.run.pk].tours for entry in solved if entry.run.pk in plans}
    chosen = chosen_run(customer_list)
    against = chosen or (plans.get(solved[0].run.pk) if solved else None)
    context = {
        "list": customer_list,
        "groups": groups,
        "solved": solved,
        "against": against,
        "against_chosen": chosen is not None,
        "differences": [
            _difference(plans[each.run.pk], against) for each in solved if against and each.run.pk in plans
        ],
        "fleets": any(group.scenario.vehicles for group in groups),
        "unsolved": len(solved) < len(entries),
        "hidden_runs": customer_list.runs.count() - len(entries),
        "has_model": customer_list.city.trained_models.filter(trained=True).exists(),
        "map": plans_map(layers, groups[0].scenario.traffic) if layers else "",
    }
    return render(request, "research/compare/detail.html", context)


@require_POST
def compare_all(request: HttpRequest, pk: int) -> HttpResponse:
    """Every method on the inputs of this run."""
    run = find_run(pk)
    with errors_as_messages(request):
        for method in methods_still_to_run(run.scenario):
            start_from(run, Settings(method))
    return redirect(_scenario_url(run.scenario))


@require_POST
def find_bound(request: HttpRequest, pk: int) -> HttpResponse:
    scenario = get_object_or_404(Scenario, pk=pk)
    with errors_as_messages(request):
        start_bound(scenario)
    return redirect(_scenario_url(scenario))


def start_comparison(customer_list: CustomerList, form: PlanForm) -> str:
    """Every method on the list as it stands. Returns the page to watch them on."""
    data = form.cleaned_data
    scenario = current_scenario(customer_list, data["profile"], data["start"])
    plain = form.settings(["search"]) == [Settings()] and data["model"] is None
    methods = methods_still_to_run(scenario) if plain else comparable_methods(scenario)
    start_runs(customer_list, form.settings(methods), data["profile"], data["start"], data["model"])
    return _scenario_url(scenario)


def compare_url(list_id: int, runs: Sequence[Run]) -> str:
    return f"{reverse('compare', args=[list_id])}?{urlencode([('run', run.pk) for run in runs])}"


def grouped(run_ids: Sequence[int]) -> list[Group]:
    """The scenario planned last comes first, and in each the best run."""
    light = Run.objects.light().select_related("scenario__traffic__profile", "scenario__bound_job")
    runs = list(light.filter(pk__in=run_ids).defer("scenario__traffic__settings"))
    ranked = rankings(run.scenario for run in runs)
    groups: dict[int, Group] = {}
    for k, run in enumerate(runs):
        ranking = ranked[run.scenario_id]
        group = groups.setdefault(run.scenario_id, Group(run.scenario, ranking.best))
        # Counted from the oldest, so that a run keeps its colour when others are added.
        group.entries.append(ComparedRun(run, ranking.standing(run), layer=len(runs) - 1 - k))
    for group in groups.values():
        group.entries.sort(
            key=lambda entry: (not entry.run.solved, entry.run.rank if entry.run.solved else (), entry.run.pk)
        )
    return list(groups.values())


def _difference(run: Run, against: Run) -> dict[str, Any]:
    return {
        "run": run,
        "made_by": made_by(run, getattr(run, "origin", None)),
        "metres": metres_of(run.tours),
        "moved": [(stop_label(stop), *vans) for stop, *vans in moved_stops(against.tours, run.tours)],
    }


def _scenario_url(scenario: Scenario) -> str:
    return f"{reverse('compare', args=[scenario.customer_list_id])}?scenario={scenario.pk}"
