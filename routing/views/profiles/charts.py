"""A profile's charts load after its page, since roads take a moment."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from routing.charts import Axis, Series, chart
from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.models import Profile, Traffic
from routing.services.profiles.congestion import congestion, known_places, pair_curves, sample_of
from routing.services.profiles.versions import ready_traffic

_SUGGESTED = 1000
_DEPARTURE = Axis("Departure", clock=True)


@require_safe
def profile_charts(request: HttpRequest, pk: int) -> HttpResponse:
    """With `from` and `to`, that pair's curve alone."""
    profile = get_object_or_404(Profile.objects.select_related("city", "traffic"), pk=pk, traffic__isnull=False)
    traffic = ready_traffic(profile)
    places = known_places(profile.city, traffic)
    if "from" in request.GET:
        pair = _pair(places, request.GET["from"].strip(), request.GET.get("to", "").strip(), traffic)
        return render(request, "profiles/_pair.html", pair)
    sample = sample_of(list(places.values()), traffic)
    context: dict[str, Any] = {"profile": profile, "traffic": traffic}
    if day := congestion(sample, traffic):
        longer = Axis("Longer than at the quickest hour (%)", from_zero=True)
        context |= {
            "day": day,
            "chart": chart("Congestion by hour", [Series("Driving time", day.points)], _DEPARTURE, longer),
            "suggested": list(places.values())[:_SUGGESTED],
            **_pair(places, sample[0].id, sample[1].id, traffic),
        }
    return render(request, "profiles/_charts.html", context)


def _pair(places: dict[str, Place], origin: str, target: str, traffic: Traffic) -> dict[str, Any]:
    ends = {"origin": origin, "target": target}
    try:
        (there, back), warnings = pair_curves(places, origin, target, traffic)
    except InputError as error:
        return ends | {"pair_error": str(error)}
    here, away = places[origin].label, places[target].label
    series = [Series(f"{here} to {away}", there), Series(f"{away} to {here}", back)]
    return ends | {
        "pair": chart("Travel time", series, _DEPARTURE, Axis("Minutes", from_zero=True)),
        "pair_warnings": warnings,
    }
