"""The extract as a map's background: its roads, and the names, water and parks around them."""

import math
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import patch_cache_control
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from routing.models import Traffic
from routing.services.profiles.sources import network_for


@require_safe
@gzip_page
def map_roads(request: HttpRequest, pk: UUID, scenery: bool = False) -> HttpResponse:
    from routing.traffic.roads.background import roads_in, scenery_in

    network = network_for(get_object_or_404(Traffic, pk=pk))
    if network is None:
        raise Http404("This profile has no roads.")
    try:
        west, south, east, north = box = [float(edge) for edge in request.GET.get("box", "").split(",")]
    except ValueError:
        box = [math.nan]
    if not all(map(math.isfinite, box)):
        return HttpResponseBadRequest("box must be west,south,east,north in degrees.\n", "text/plain")
    found = (scenery_in if scenery else roads_in)(network, (south, west, north, east))
    response = JsonResponse(found, json_dumps_params={"separators": (",", ":")})
    # A profile version never changes.
    patch_cache_control(response, private=True, max_age=24 * 3600)
    return response
