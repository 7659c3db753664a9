"""The form for trips that the planner knows, on a profile and in set-up."""

from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from routing.engine.errors import InputError
from routing.forms.inputs import posted
from routing.forms.known_trips import trip_forms
from routing.models import Profile
from routing.services.profiles import known_trips
from routing.services.profiles.edits import ProfileConflictError, version_of
from routing.views.profiles.versions import profile_of_kind


def edit_trips(request: HttpRequest, pk: int) -> HttpResponse:
    profile, _ = profile_of_kind(pk, *known_trips.SCALED_KINDS)
    return trips_page(request, profile, "profiles/trips.html", reverse("profile-detail", args=[pk]), {})


def trips_page(
    request: HttpRequest, profile: Profile, template: str, back: str, context: dict[str, Any]
) -> HttpResponse:
    rows = trip_forms(posted(request), [asdict(trip) for trip in known_trips.last_trips(profile)])
    version, comparison, error = request.POST.get("version") or version_of(profile), None, ""
    if rows.is_valid():
        trips = [known_trips.KnownTrip(**row) for row in rows.cleaned_data if row]
        try:
            if "use" in request.POST:
                factor = known_trips.scale_to_trips(profile, trips, version).factor
                messages.success(request, f"Travel times are scaled by {factor:.2f}. Earlier runs keep theirs.")
                return redirect(back)
            comparison = known_trips.compare_trips(profile, trips)
        except ProfileConflictError as conflict:
            error = f"{conflict} Compare the trips again."
        except InputError as refusal:
            error = str(refusal)
        version = version_of(profile)
    shown = {
        "profile": profile,
        "rows": rows,
        "comparison": comparison,
        "error": error,
        "version": version,
        "back": back,
    }
    return render(request, template, context | shown)
