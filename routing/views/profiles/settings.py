"""Changing how a profile gives its times. Each change makes a new version, so earlier runs keep theirs."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from routing.forms.inputs import posted
from routing.forms.profile import ROAD_PRESETS
from routing.forms.speeds import EstimateForm, RoadSpeedsForm
from routing.models import Profile, Traffic
from routing.services.profiles.edits import change_profile, remove_measured_speeds, version_of
from routing.services.profiles.versions import knows_signals
from routing.views.kinds import next_page
from routing.views.problems import errors_as_messages
from routing.views.profiles.versions import Seen, profile_of_kind, saved


def edit_speeds(request: HttpRequest, pk: int) -> HttpResponse:
    profile, traffic = profile_of_kind(pk, Traffic.Kind.ESTIMATE, Traffic.Kind.ROADS)
    seen = Seen(request, lambda: version_of(profile))
    if traffic.kind == Traffic.Kind.ROADS:
        return _edit_road_speeds(request, profile, traffic, seen)
    form = EstimateForm(posted(request), initial=traffic.settings)
    if form.is_valid():
        with seen.saving(form):
            change_profile(profile, settings=traffic.settings | form.cleaned_data, version=seen.version)
            return saved(request, profile)
    return render(request, "profiles/estimate.html", {"profile": profile, "form": form, "version": seen.version})


def _edit_road_speeds(request: HttpRequest, profile: Profile, traffic: Traffic, seen: Seen) -> HttpResponse:
    from routing.traffic.roads import ROAD_CLASSES, RoadSpeeds

    preset = request.GET.get("preset", "")
    speeds = (
        RoadSpeeds.preset(preset, knows_signals(traffic)).to_json()
        if preset in dict(ROAD_PRESETS)
        else traffic.settings
    )
    form = RoadSpeedsForm(
        posted(request), {name: speeds["classes"][name] for name in ROAD_CLASSES}, speeds.get("delays")
    )
    if form.is_valid():
        with seen.saving(form):
            change_profile(profile, settings=form.speeds(), version=seen.version)
            return saved(request, profile)
    context = {"profile": profile, "form": form, "presets": ROAD_PRESETS, "preset": dict(ROAD_PRESETS).get(preset)}
    return render(request, "profiles/roads.html", context | {"version": seen.version})


@require_POST
def choose_fill(request: HttpRequest, pk: int) -> HttpResponse:
    profile, _ = profile_of_kind(pk, Traffic.Kind.TABLE)
    with errors_as_messages(request):
        change_profile(profile, fill=(fill := request.POST.get("fill") == "on"))
        messages.success(request, f"Legs that {profile} lacks are {'now' if fill else 'no longer'} estimated.")
    return redirect(next_page(request, reverse("profile-detail", args=[pk])))


@require_POST
def remove_measured(request: HttpRequest, pk: int) -> HttpResponse:
    profile, _ = profile_of_kind(pk, Traffic.Kind.ROADS)
    with errors_as_messages(request):
        remove_measured_speeds(profile, request.POST.get("version"))
        return saved(request, profile)
    return redirect("profile-detail", pk)
