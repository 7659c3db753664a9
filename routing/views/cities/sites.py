from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.formats.findings import quoted
from routing.forms.inputs import posted
from routing.forms.place import PlaceForm
from routing.maps.sites import LAT_LON_INPUTS, sites_map
from routing.models import City, Site
from routing.services.cities.address_books import book_key
from routing.services.lists.guesses import without_stale_guess
from routing.services.lists.locating import locate_site
from routing.views.cities.pages import roads_of


def new_site(request: HttpRequest, pk: int) -> HttpResponse:
    return _site_form(request, Site(city=get_object_or_404(City, pk=pk), key=DEPOT if "depot" in request.GET else ""))


def edit_site(request: HttpRequest, pk: int) -> HttpResponse:
    return _site_form(request, get_object_or_404(Site.objects.select_related("city"), pk=pk))


def search_url(city: City) -> str:
    """For partials/place_fields.html. Empty if the city has no addresses to search."""
    return reverse("api-1:search_addresses", args=[city.pk]) if book_key(city) else ""


def say_where(request: HttpRequest, typed: Place, saved: Place) -> None:
    """Tells the planner if the position came from the address."""
    if (typed.lat, typed.lon) == (saved.lat, saved.lon):
        return
    if saved.guess:
        messages.warning(request, f"{saved.label} is placed by a guess: {saved.guess}.")
    else:
        messages.info(request, f"{quoted(saved.address)} was found on the map, and its position is saved.")


def _site_form(request: HttpRequest, site: Site) -> HttpResponse:
    city, places = site.city, site.city.places()
    others = [place for place in places if not site.pk or place.id != site.key]
    form = PlaceForm(posted(request), site.place(), others)
    if form.is_valid():
        try:
            place = locate_site(city, form.place(), site.place(), form.cleaned_data["keep_position"])
        except InputError as error:
            form.refuse(error)
        else:
            if _saved(site, without_stale_guess(site.place(), place)):
                messages.success(request, f"The site {place.label} is saved.")
                say_where(request, form.place(), place)
                return redirect("city-detail", city.pk)
            form.add_error("id", "Someone has just added a site with this id.")
    picker = sites_map(
        places, roads_of(city), marked={place.id: {"kind": "muted"} for place in others}, pick=LAT_LON_INPUTS
    )
    context = {"city": city, "site": site, "form": form, "map": picker, "search_url": search_url(city)}
    return render(request, "cities/site.html", context)


def _saved(site: Site, place: Place) -> bool:
    changed = Site.from_place(site.city, place)
    changed.pk = site.pk
    try:
        with transaction.atomic():
            changed.save()
    except IntegrityError:
        return False
    return True
