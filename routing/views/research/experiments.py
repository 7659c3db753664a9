from collections.abc import Sequence
from typing import Any

from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from routing.charts import Axis, Series, chart
from routing.engine.experiment import DayResult, MethodSummary, summarise
from routing.engine.methods import METHODS
from routing.engine.model.place import DEPOT
from routing.formats.exports import EXPORTS, experiment_csv
from routing.formats.findings import listed
from routing.formats.results.wording import counted
from routing.forms.inputs import errors_on, posted
from routing.forms.research import ExperimentForm
from routing.models import City, Experiment
from routing.responses import attachment
from routing.services.plans.downloads import Download
from routing.services.profiles.versions import todays_profile
from routing.services.research.experiments import start_experiment
from routing.views.cities.pages import asked_city
from routing.views.paging import page_of, query_of

# A logarithmic axis has no zero.
_LEAST_SECONDS = 0.001
# The tables show hundredths.
_SAME_PERCENT = 0.005


@require_safe
def experiments(request: HttpRequest) -> HttpResponse:
    query = query_of(request)
    found = Experiment.objects.filter(Q(name__icontains=query) | Q(city__name__icontains=query))
    light = found.select_related("city", "job", "traffic").defer("days", "results", "traffic__settings", "job__log")
    return render(request, "research/experiments/list.html", {"page": page_of(request, light)})


def new_experiment(request: HttpRequest) -> HttpResponse:
    city = asked_city(request.GET.get("city", ""))
    if city is None:
        cities = City.objects.only("name", "start")
        if len(cities) != 1:
            return render(request, "research/experiments/choose_city.html", {"cities": cities})
        city = cities[0]
    profile = todays_profile(city)
    initial = {"profile": profile, "generated_days": 10 if city.sites.exclude(key=DEPOT).exists() else 0}
    form = ExperimentForm(posted(request), city, initial=initial)
    if form.is_valid():
        with errors_on(form):
            return redirect("experiment-detail", start_experiment(city, **form.cleaned_data).pk)
    return render(request, "research/experiments/new.html", {"city": city, "form": form, "has_profile": bool(profile)})


@require_safe
def experiment_detail(request: HttpRequest, pk: int) -> HttpResponse:
    rows = Experiment.objects.select_related("city", "job", "traffic__profile", "model").defer("days", "model__data")
    experiment = get_object_or_404(rows, pk=pk)
    labels = [METHODS[method].label for method in experiment.methods]
    context: dict[str, Any] = {"experiment": experiment, "labels": labels}
    if days := experiment.results:
        summaries = summarise(days)
        context |= {
            "summaries": list(zip(labels, summaries, strict=True)),
            "headline": _headline(summaries, len(days)),
            "any_later": any(summary.later for summary in summaries),
            "page": page_of(request, days, 50),
            "chart": _quality_against_time(labels, days),
            "warnings": _warnings(days),
        }
    return render(request, "research/experiments/detail.html", context)


def _headline(summaries: Sequence[MethodSummary], days: int) -> str:
    best = min(summaries, key=lambda summary: (summary.later, summary.dev_percent.mean))
    dev = best.dev_percent.mean
    tours = "as quick as" if abs(dev) < _SAME_PERCENT else f"{abs(dev):.2f}% {'longer' if dev > 0 else 'shorter'} than"
    leaders = [
        METHODS[each.method].label
        for each in summaries
        if each.later == best.later and each.dev_percent.mean - dev < _SAME_PERCENT
    ]
    lead = f"{listed(leaders)} did best" if len(leaders) < len(summaries) else listed(leaders)
    return f"{lead}: tours were on average {tours} the best known, over {counted(days, 'day')}."


def _quality_against_time(labels: Sequence[str], days: Sequence[DayResult]) -> str:
    names, series = [day["name"] for day in days], []
    for k, label in enumerate(labels):
        trials = [day["trials"][k] for day in days]
        points = [(max(trial["seconds"], _LEAST_SECONDS), trial["dev_percent"]) for trial in trials]
        series.append(Series(label, points, "scatter", [f"{label}, {name}" for name in names]))
    return chart("Quality against time", series, Axis("Computing time (s)", log=True), Axis("DEV (%)", from_zero=True))


def _warnings(days: Sequence[DayResult]) -> list[str]:
    """One line for a warning that several days share."""
    names: dict[str, list[str]] = {}
    for day in days:
        for warning in day["warnings"]:
            names.setdefault(warning, []).append(day["name"])
    return [f"{on[0] if len(on) == 1 else f'{len(on)} days'}, {warning}" for warning, on in names.items()]


@require_safe
def download_csv(request: HttpRequest, pk: int) -> HttpResponse:
    experiment = get_object_or_404(Experiment.objects.defer("days"), pk=pk)
    if not experiment.results:
        raise Http404("The experiment has no results yet.")
    data = experiment_csv(experiment.results, experiment.traffic.label)
    return attachment(Download(data, f"experiment-{pk}.csv", EXPORTS["csv"]))
