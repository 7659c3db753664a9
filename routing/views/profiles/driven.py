"""A profile's driven legs, and what is learned from them."""

from typing import Any

import numpy as np
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from routing.charts import Axis, Series, chart
from routing.engine.model.clock import DAY, clock
from routing.formats.results.wording import counted
from routing.models import Profile, Traffic
from routing.services.drafts import LEGS
from routing.services.profiles import known_trips, learning
from routing.traffic.learned.accuracy import accuracy, accuracy_by_hour
from routing.traffic.learned.legs import TimedLegs
from routing.views.problems import errors_as_messages
from routing.views.profiles.files import file_page
from routing.views.profiles.versions import profile_of_kind, saved


def driven_context(profile: Profile) -> dict[str, Any]:
    """For profiles/_driven.html and profiles/_trips.html."""
    comparison = known_trips.scaling_in_use(profile)
    return {
        "comparison": comparison,
        "learned": bool(profile.traffic and profile.traffic.correction) and not comparison,
        "unchecked": known_trips.is_unchecked(profile),
        "suggested_buffer": known_trips.SUGGESTED_BUFFER,
        "leg_count": learning.leg_count(profile),
        "leg_files": profile.driven_logs.exclude(filename="").defer("legs", "visits"),
        "ticked_days": profile.driven_logs.filter(filename="").count(),
        "lesson": learning.current_lesson(profile),
        "services": learning.offered_services(profile.city),
    }


def upload_legs(request: HttpRequest, pk: int) -> HttpResponse:
    return file_page(request, _profile(pk), LEGS)


@require_POST
def remove_legs(request: HttpRequest, pk: int, log: int) -> HttpResponse:
    profile = _profile(pk)
    if profile.driven_logs.filter(pk=log).delete()[0]:
        messages.success(request, "The legs are removed. What was learned from them stays until you learn again.")
    return _back(profile)


@require_safe
def driven_chart(request: HttpRequest, pk: int) -> HttpResponse:
    """Loads after the page, since roads take a moment."""
    profile = _profile(pk)
    timed, untimed = learning.sample_of_driven(profile)
    context = {
        "traffic": profile.traffic,
        "leg_count": learning.leg_count(profile),
        "untimed": untimed,
        "overall": accuracy(timed),
        "by_hour": [(clock(60 * hour), each) for hour, each in accuracy_by_hour(timed).items()],
        "chart": _chart(timed.among(timed.comparable)),
    }
    return render(request, "profiles/_driven_chart.html", context)


@require_POST
def learn(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _profile(pk)
    with errors_as_messages(request):
        learning.start_learning(profile)
        return _back(profile)
    return redirect("profile-detail", pk)


@require_POST
def accept_correction(request: HttpRequest, pk: int, lesson: int) -> HttpResponse:
    with errors_as_messages(request):
        learning.accept_correction(profile := _profile(pk), lesson)
        return saved(request, profile)
    return redirect("profile-detail", pk)


@require_POST
def remove_correction(request: HttpRequest, pk: int) -> HttpResponse:
    with errors_as_messages(request):
        learning.remove_correction(profile := _profile(pk), request.POST.get("version"))
        return saved(request, profile)
    return redirect("profile-detail", pk)


@require_POST
def accept_services(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _profile(pk)
    if accepted := learning.accept_services(profile.city, request.POST.getlist("site")):
        sites = counted(len(accepted), "site")
        messages.success(request, f"Saved for {sites}. Lists that are saved already keep their service times.")
    else:
        messages.info(request, "No service time was changed.")
    return redirect("profile-detail", pk)


def _chart(legs: TimedLegs) -> str:
    if not len(legs.driven):
        return ""
    # One forgotten tap would squeeze every other leg into a corner.
    longest = round(float(legs.predicted.max()), 1)
    top = max(longest, 2 * float(np.quantile(legs.driven, 0.9)))
    labels = [
        f"Left at {clock(departure % DAY)}" + (f", and took {driven:.0f} min" if driven > top else "")
        for departure, driven in zip(legs.departures, legs.driven, strict=True)
    ]
    points = list(zip(legs.predicted.round(1).tolist(), legs.driven.clip(max=top).round(1).tolist(), strict=True))
    series = [Series("A leg", points, "scatter", labels), Series("As predicted", [(0, 0), (longest, longest)])]
    axes = Axis("Predicted (min)", from_zero=True), Axis("Driven (min)", from_zero=True)
    return chart("Predicted against driven", series, *axes)


def _profile(pk: int) -> Profile:
    return profile_of_kind(pk, *Traffic.Kind.values)[0]


def _back(profile: Profile) -> HttpResponse:
    return redirect(reverse("profile-detail", args=[profile.pk]) + "#driven")
