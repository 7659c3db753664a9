from typing import Any

import numpy as np
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from routing.charts import Axis, Series, chart, palette
from routing.engine.learning import EtaModel
from routing.engine.learning.limits import MIN_SITES
from routing.engine.learning.model import USEFUL_R2
from routing.engine.model.place import DEPOT
from routing.formats.model_file import model_to_bytes
from routing.forms.inputs import errors_on, posted
from routing.forms.research import TrainingForm
from routing.maps import Point, zones_map
from routing.models import City, TrainedModel
from routing.responses import attachment
from routing.services.plans.downloads import Download
from routing.services.profiles.versions import todays_profile
from routing.services.research.training import start_training


def new_model(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    profile = todays_profile(city)
    form = TrainingForm(posted(request), city, initial={"start": city.start, "profile": profile})
    if form.is_valid():
        with errors_on(form):
            return redirect("model-detail", start_training(city, **form.cleaned_data).pk)
    context = {
        "city": city,
        "form": form,
        "has_profile": bool(profile),
        "min_sites": MIN_SITES,
        "past_lists": city.lists.filter(date__lte=timezone.localdate()).count(),
        "sites": city.sites.exclude(key=DEPOT).filter(lat__isnull=False).count(),
    }
    return render(request, "research/models/new.html", context)


@require_safe
def model_detail(request: HttpRequest, pk: int) -> HttpResponse:
    model = get_object_or_404(TrainedModel.objects.select_related("city", "job", "traffic__profile"), pk=pk)
    context = {"model": model, **(_fitted(model, model.eta_model()) if model.trained else {})}
    return render(request, "research/models/detail.html", context)


def _fitted(model: TrainedModel, fitted: EtaModel) -> dict[str, Any]:
    sites = [place for place in model.city.places() if place.located and place.id != DEPOT]
    zones = fitted.zone_of(np.array([(site.lat, site.lon) for site in sites], np.float64)).tolist()
    centres = [
        Point(zone.lat, zone.lon, f"Zone {number}", note=f"Off by {zone.mae:.1f} min on average")
        for number, zone in enumerate(fitted.zones, 1)
    ]
    points = [Point.of(site, note=f"Zone {zone + 1}") for site, zone in zip(sites, zones, strict=True)]
    scores = sorted(fitted.r2_by_zones.items())
    series = [Series("Held-out days", scores, "line+dots")]
    if validation := sorted(fitted.validation_r2_by_zones.items()):
        series.append(Series("Cross-validation", validation, "line+dots"))
    return {
        "fitted": fitted,
        "scores_well": fitted.r2 > USEFUL_R2,
        "map": zones_map(centres, points, zones, model.traffic),
        "zones": [(zone, palette.colour(k), zones.count(k)) for k, zone in enumerate(fitted.zones)],
        "scores": scores,
        "chart": chart("R² for each K", series, Axis("Zones (K)"), Axis("R²", from_zero=True)),
    }


@require_safe
def download_model(request: HttpRequest, pk: int) -> HttpResponse:
    model = get_object_or_404(TrainedModel, pk=pk, trained=True)
    return attachment(Download(model_to_bytes(model.eta_model()), f"model-{pk}.json", "application/json"))
