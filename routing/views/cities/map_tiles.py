"""The switch for OpenStreetMap's tiles, which each map asks about."""

from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from routing.engine.errors import InputError
from routing.services.cities.map_tiles import OSM_TILES, shows_outside_tiles, switch_outside_tiles


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def map_tiles(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        if (choice := request.POST.get("tiles")) not in ("on", "off"):
            return HttpResponseBadRequest("tiles must be on or off.\n", "text/plain")
        try:
            switch_outside_tiles(choice == "on")
        except InputError as error:
            return HttpResponseBadRequest(f"{error}\n", "text/plain")
    url = OSM_TILES if shows_outside_tiles() else None
    return JsonResponse({"url": url, "can_switch": getattr(request, "can_write", False)})
