"""An estimate's areas."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from routing.forms.inputs import posted
from routing.forms.speeds import AreaForm
from routing.maps.sites import LAT_LON_INPUTS, area_corners, sites_map
from routing.models import Profile, Traffic
from routing.services.profiles import areas
from routing.services.profiles.edits import ProfileConflictError
from routing.services.profiles.versions import ready_traffic
from routing.views.profiles.versions import Seen, profile_of_kind, saved


def edit_area(request: HttpRequest, pk: int, index: int | None = None, key: str = "") -> HttpResponse:
    """With neither a key nor an index, a new area. Positions move, so a form that was opened by one sends the key."""
    profile, traffic = profile_of_kind(pk, Traffic.Kind.ESTIMATE)
    keys = list(areas.areas_of(traffic))
    if key or "area" in request.POST:
        key = request.POST.get("area", key)
    elif request.method == "POST" and request.POST.get("version") != str(traffic.pk):
        return _changed(request, profile, "Here it is as it now stands.")
    elif index is not None:
        if index >= len(keys):
            raise Http404("The profile has no such area.")
        key = keys[index]
    if key and key not in keys:
        if request.method != "POST" or "remove" in request.POST:
            return _changed(request, profile, str(areas.AreaGoneError()))
        form = AreaForm(request.POST, {})
        form.add_error(None, f"{areas.AreaGoneError()} What you typed is below: save it to add it again.")
        return _page(request, profile, form, "", "")
    return _edit(request, profile, key)


def _edit(request: HttpRequest, profile: Profile, key: str) -> HttpResponse:
    def current() -> areas.Area:
        return areas.find_area(profile, key) if key else {"radius_km": 2, "kmh": ready_traffic(profile).settings["kmh"]}

    form = AreaForm(posted(request), current())
    seen = Seen(request, lambda: areas.version_of(current()) if key else "", "area_version")
    if key and "remove" in request.POST:
        try:
            areas.remove_area(profile, key, seen.version)
        except (ProfileConflictError, areas.AreaGoneError) as error:
            return _changed(request, profile, str(error))
        return saved(request, profile)
    if form.is_valid():
        with seen.saving(form):
            if key:
                areas.change_area(profile, key, form.cleaned_data, seen.version)
            else:
                areas.add_area(profile, form.cleaned_data)
            return saved(request, profile)
    return _page(request, profile, form, key, seen.version)


def _page(request: HttpRequest, profile: Profile, form: AreaForm, key: str, version: str) -> HttpResponse:
    every = areas.areas_of(ready_traffic(profile))
    picker = sites_map(profile.city.places(), pick=LAT_LON_INPUTS, around=area_corners(list(every.values())))
    others = [area for other, area in every.items() if other != key]
    context = {"profile": profile, "form": form, "key": key, "area_version": version, "map": picker, "areas": others}
    return render(request, "profiles/area.html", context)


def _changed(request: HttpRequest, profile: Profile, how: str) -> HttpResponse:
    messages.warning(request, f"The profile has changed since that page was opened. {how}")
    return redirect("profile-detail", profile.pk)
