"""Set up my city: an extract, the depot, vans, a first list. The step shown is the first that the city still lacks."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT
from routing.forms.city import ExtractForm, FirstVansForm, SetupForm
from routing.forms.inputs import errors_on, posted
from routing.forms.placing import Placing, is_words, typed_points
from routing.forms.upload import parse_point
from routing.maps.sites import sites_map
from routing.models import City, Profile
from routing.services.cities.address_books import book_key
from routing.services.cities.address_finding import MAX_ADDRESS_CHARACTERS, CityFinder
from routing.services.cities.depots import set_depot
from routing.services.cities.setup import add_extract, add_first_vans, create_city_on_roads, newest_roads
from routing.services.profiles.known_trips import SUGGESTED_BUFFER, is_unchecked
from routing.templatetags.manage import LAST_CITY
from routing.views.cities.pages import roads_of
from routing.views.profiles.known_trips import trips_page


def begin(request: HttpRequest) -> HttpResponse:
    form = SetupForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_on(form):
            city = create_city_on_roads(form.cleaned_data["name"], form.cleaned_data["file"])
            request.session[LAST_CITY] = city.pk
            return redirect("setup-city", city.pk)
    return render(request, "cities/setup/extract.html", {"form": form, "step": "extract"})


def carry_on(request: HttpRequest, pk: int) -> HttpResponse:
    city = get_object_or_404(City, pk=pk)
    roads, depot = newest_roads(city), city.depot()
    if book_key(city) is None and not (roads and hasattr(roads, "addresses")):
        return _extract(request, city, roads)
    step = request.GET.get("step") or ("vans" if depot and depot.located else "depot")
    if step == "depot":
        return _depot(request, city)
    if step == "traffic" and roads and roads.traffic:
        back = reverse("setup-city", args=[city.pk]) + "?step=list"
        return trips_page(request, roads, "cities/setup/traffic.html", back, {"city": city, "step": step})
    vans = city.vehicles.count()
    if step == "vans" and not vans and ("step" in request.GET or not city.lists.exists()):
        return _vans(request, city)
    picture = sites_map(city.places(), roads_of(city))
    context = {"city": city, "step": "list", "depot": depot, "vans": vans, "map": picture}
    context |= {"unchecked": roads and is_unchecked(roads), "suggested_buffer": SUGGESTED_BUFFER}
    return render(request, "cities/setup/list.html", context)


def _extract(request: HttpRequest, city: City, roads: Profile | None) -> HttpResponse:
    job = roads.job if roads and roads.traffic is None else None
    form = ExtractForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_on(form):
            if not (job and job.active):
                add_extract(city, form.cleaned_data["file"])
            return redirect("setup-city", city.pk)
    return render(request, "cities/setup/extract.html", {"city": city, "form": form, "job": job, "step": "extract"})


def _vans(request: HttpRequest, city: City) -> HttpResponse:
    form = FirstVansForm(posted(request), initial={"start": city.start})
    if form.is_valid():
        with errors_on(form, "back_by"):
            add_first_vans(city, **form.cleaned_data)
            return redirect(reverse("setup-city", args=[city.pk]) + "?step=list")
    return render(request, "cities/setup/vans.html", {"city": city, "form": form, "step": "vans"})


def _depot(request: HttpRequest, city: City) -> HttpResponse:
    text, error = typed_points(request.POST).get(DEPOT, "")[:MAX_ADDRESS_CHARACTERS], ""
    if request.method == "POST":
        try:
            _save_depot(request, city, text)
            return redirect("setup-city", city.pk)
        except InputError as refusal:
            error = str(refusal)
    depot = city.depot()
    at = (depot.lat, depot.lon) if depot and depot.lat is not None and depot.lon is not None else None
    guess, address = (depot.guess, depot.address) if depot else ("", "")
    state = "guess" if guess else "found" if at else "missing"
    candidates = CityFinder(city).search(text) if is_words(text) else []
    context = {
        "city": city,
        "step": "depot",
        "error": error,
        "line": Placing(DEPOT, "The depot", text, state, at, address, (), candidates, guess),
        "searchable": True,
        "summary": getattr(getattr(newest_roads(city), "addresses", None), "summary", None),
        "map": sites_map([site for site in city.places() if site.id != DEPOT], roads_of(city), pick=True),
    }
    return render(request, "cities/setup/depot.html", context)


def _save_depot(request: HttpRequest, city: City, text: str) -> None:
    if not text:
        if city.depot() is None:
            raise InputError("Type the depot's address, or click the map.")
    elif not is_words(text):
        set_depot(city, request.POST.get("depot_address", ""), parse_point(text))
    elif guess := set_depot(city, text).guess:
        messages.warning(request, f"The depot is placed by a guess: {guess}.")
