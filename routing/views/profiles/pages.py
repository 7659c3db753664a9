from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from routing.engine.errors import InputError
from routing.formats.findings import FileError
from routing.forms.inputs import errors_on, posted
from routing.forms.profile import ProfileForm, RoadsCopyForm, RoadsProfileForm, TableProfileForm
from routing.maps.sites import area_corners, road_corners, sites_map
from routing.models import City, Profile, Traffic, Upload
from routing.models.city import NAME_LENGTH
from routing.services.drafts import TABLE
from routing.services.profiles.areas import areas_of
from routing.services.profiles.copies import copy_profile
from routing.services.profiles.edits import change_profile, version_of
from routing.services.profiles.imports import receive, receive_roads
from routing.services.profiles.sources import source_for
from routing.services.profiles.versions import create_estimate_profile
from routing.traffic.learned.source import uncorrected
from routing.views.cities.pages import roads_of
from routing.views.profiles.driven import driven_context
from routing.views.profiles.files import save_or_ask
from routing.views.profiles.versions import Seen

_FORMS = {"table": TableProfileForm, "roads": RoadsProfileForm, "estimate": ProfileForm}
_NAMES = {"table": "Measured times", "roads": "Roads", "estimate": "Estimate"}


def new_profile(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    kind = asked if (asked := request.GET.get("kind", "")) in _FORMS else "table"
    form = _FORMS[kind](posted(request), request.FILES or None, initial={"name": _NAMES[kind]})
    if form.is_valid():
        data = form.cleaned_data
        with errors_on(form):
            if kind == "estimate":
                return redirect("profile-speeds", create_estimate_profile(city, data["name"], data["weekdays"]).pk)
            if kind == "roads":
                return redirect("profile-detail", _import_roads(city, form).pk)
            details, file = {name: data[name] for name in ("name", "weekdays", "fill")}, data["file"]
            draft = Upload(city=city, purpose=TABLE, filename=file.name, details=details)
            return save_or_ask(request, receive(draft, file))
    roads = roads_of(city) if kind == "roads" else None
    return render(request, "profiles/new.html", {"city": city, "kind": kind, "form": form, "roads": roads})


def _import_roads(city: City, form: ProfileForm) -> Profile:
    from routing.traffic.roads import RoadSpeeds

    data = form.cleaned_data
    settings = RoadSpeeds.preset(data["preset"]).to_json()
    try:
        return receive_roads(city, data["name"], data["weekdays"], settings, data["file"], data["speeds"])
    except FileError as error:
        advice = "Mend the file, or import the roads without it and add it on the profile's page."
        raise InputError(f"{error}\n{advice}") from error


def profile_detail(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(Profile.objects.select_related("city", "traffic", "job"), pk=pk)
    context: dict[str, object] = {"profile": profile, "city": profile.city}
    if traffic := profile.traffic:
        sites, areas = profile.city.places(), traffic.settings.get("areas", [])
        measured = getattr(uncorrected(source_for(traffic)), "warnings", []) if traffic.measured_id else []
        context |= {
            "traffic": traffic,
            "warnings": [*traffic.warnings, *measured],
            "version": version_of(profile),
            "areas": areas,
            "areas_by_id": areas_of(traffic).items(),
            "map": sites_map(sites, traffic, around=area_corners(areas) + road_corners(traffic)),
            **driven_context(profile),
        }
    return render(request, "profiles/detail.html", context)


def new_copy(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(Profile, pk=pk, traffic__isnull=False)
    on_roads = profile.traffic and profile.traffic.kind == Traffic.Kind.ROADS
    initial = {"name": f"Copy of {profile.name}"[:NAME_LENGTH]}
    form = (RoadsCopyForm if on_roads else ProfileForm)(posted(request), initial=initial)
    if form.is_valid():
        with errors_on(form):
            return redirect("profile-detail", copy_profile(profile, **form.cleaned_data).pk)
    return render(request, "profiles/copy.html", {"profile": profile, "form": form})


def edit_profile(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(Profile, pk=pk)
    form = ProfileForm(posted(request), initial={"name": profile.name, "weekdays": profile.weekdays})
    seen = Seen(request, lambda: version_of(profile))
    if form.is_valid():
        with seen.saving(form):
            change_profile(profile, **form.cleaned_data, version=seen.version)
            return redirect("profile-detail", pk)
    return render(request, "profiles/edit.html", {"profile": profile, "form": form, "version": seen.version})
