from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from routing.engine.model.place import DEPOT, Place
from routing.forms.inputs import posted
from routing.forms.place import PlaceForm
from routing.maps.sites import LAT_LON_INPUTS, sites_map
from routing.models import City, Site
from routing.services.lists.guesses import without_stale_guess
from routing.views.cities.pages import roads_of


def new_site(request: HttpRequest, pk: int) -> HttpResponse:
    return _site_form(request, Site(city=get_object_or_404(City, pk=pk), key=DEPOT if "depot" in request.GET else ""))


def edit_site(request: HttpRequest, pk: int) -> HttpResponse:
    return _site_form(request, get_object_or_404(Site.objects.select_related("city"), pk=pk))


def _site_form(request: HttpRequest, site: Site) -> HttpResponse:
    city, places = site.city, site.city.places()
    others = [place for place in places if not site.pk or place.id != site.key]
    form = PlaceForm(posted(request), site.place(), others)
    if form.is_valid() and _saved(site, without_stale_guess(site.place(), form.place())):
        messages.success(request, f"The site {form.place().label} is saved.")
        return redirect("city-detail", city.pk)
    if form.is_valid():
        form.add_error("id", "Someone has just added a site with this id.")
    picker = sites_map(
        places, roads_of(city), marked={place.id: {"kind": "muted"} for place in others}, pick=LAT_LON_INPUTS
    )
    return render(request, "cities/site.html", {"city": city, "site": site, "form": form, "map": picker})


def _saved(site: Site, place: Place) -> bool:
    changed = Site.from_place(site.city, place)
    changed.pk = site.pk
    try:
        with transaction.atomic():
            changed.save()
    except IntegrityError:
        return False
    return True
