"""Changing how a profile gives its times. Each change makes a new version, so earlier runs keep theirs."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from routing.forms.inputs import errors_on, posted
from routing.forms.profile import ROAD_PRESETS
from routing.forms.speeds import AreaForm, EstimateForm, RoadSpeedsForm
from routing.maps.sites import LAT_LON_INPUTS, area_corners, sites_map
from routing.models import Profile, Traffic
from routing.services import profiles
from routing.views.kinds import next_page
from routing.views.problems import errors_as_messages


def edit_speeds(request: HttpRequest, pk: int) -> HttpResponse:
    profile, traffic = _profile(pk, Traffic.Kind.ESTIMATE, Traffic.Kind.ROADS)
    if traffic.kind == Traffic.Kind.ROADS:
        return _edit_road_speeds(request, profile, traffic)
    form = EstimateForm(posted(request), initial=traffic.settings)
    if form.is_valid():
        with errors_on(form):
            if (settings := traffic.settings | form.cleaned_data) != traffic.settings:
                profiles.set_estimate(profile, settings)
            return _saved(request, profile)
    return render(request, "profiles/estimate.html", {"profile": profile, "form": form})


def _edit_road_speeds(request: HttpRequest, profile: Profile, traffic: Traffic) -> HttpResponse:
    from routing.traffic.roads import ROAD_CLASSES, RoadSpeeds

    preset = request.GET.get("preset", "")
    speeds = RoadSpeeds.preset(preset).to_json() if preset in dict(ROAD_PRESETS) else traffic.settings
    form = RoadSpeedsForm(posted(request), {name: speeds["classes"][name] for name in ROAD_CLASSES})
    if form.is_valid():
        with errors_on(form):
            profiles.set_road_speeds(profile, form.speeds())
            return _saved(request, profile)
    context = {"profile": profile, "form": form, "presets": ROAD_PRESETS, "preset": dict(ROAD_PRESETS).get(preset)}
    return render(request, "profiles/roads.html", context)


def edit_area(request: HttpRequest, pk: int, index: int | None = None) -> HttpResponse:
    profile, traffic = _profile(pk, Traffic.Kind.ESTIMATE)
    areas = traffic.settings["areas"]
    if request.method == "POST" and request.POST.get("version") != str(traffic.pk):
        messages.warning(request, "The profile has changed since that page was opened. Here it is as it now stands.")
        return redirect("profile-detail", pk)
    if index is not None and index >= len(areas):
        raise Http404("The profile has no such area.")
    at = len(areas) if index is None else index
    form = AreaForm(posted(request), {"radius_km": 2, "kmh": traffic.settings["kmh"]} if index is None else areas[at])
    removing = "remove" in request.POST
    if removing or form.is_valid():
        with errors_on(form):
            changed = [*areas[:at], *([] if removing else [form.cleaned_data]), *areas[at + 1 :]]
            profiles.set_estimate(profile, traffic.settings | {"areas": changed})
            return _saved(request, profile)
    picker = sites_map(profile.city.places(), pick=LAT_LON_INPUTS, around=area_corners(areas))
    return render(
        request,
        "profiles/area.html",
        {"profile": profile, "form": form, "index": index, "map": picker, "areas": [*areas[:at], *areas[at + 1 :]]},
    )


@require_POST
def choose_fill(request: HttpRequest, pk: int) -> HttpResponse:
    profile, _ = _profile(pk, Traffic.Kind.TABLE)
    with errors_as_messages(request):
        profiles.set_fill(profile, fill := request.POST.get("fill") == "on")
        messages.success(request, f"Legs that {profile} lacks are {'now' if fill else 'no longer'} estimated.")
    return redirect(next_page(request, reverse("profile-detail", args=[pk])))


@require_POST
def remove_measured(request: HttpRequest, pk: int) -> HttpResponse:
    profile, _ = _profile(pk, Traffic.Kind.ROADS)
    profiles.set_measured_speeds(profile, None)
    return _saved(request, profile)


def _profile(pk: int, *kinds: str) -> tuple[Profile, Traffic]:
    profile = get_object_or_404(Profile.objects.select_related("city", "traffic"), pk=pk, traffic__kind__in=kinds)
    return profile, profiles.ready_traffic(profile)


def _saved(request: HttpRequest, profile: Profile) -> HttpResponse:
    messages.success(request, "Saved. Earlier runs keep the travel times that they were planned on.")
    return redirect("profile-detail", profile.pk)
