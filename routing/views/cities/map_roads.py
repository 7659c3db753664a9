"""The extract as a map's background: its roads, and the names, water and parks around them."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import patch_cache_control
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from routing.models import Traffic
from routing.services.profiles.sources import network_for

if TYPE_CHECKING:
    from routing.traffic.roads.network import Network
    from routing.traffic.roads.outlines import Bounds


@require_safe
@gzip_page
def map_roads(request: HttpRequest, pk: UUID) -> HttpResponse:
    from routing.traffic.roads.background import roads_in

    return _in_view(request, pk, roads_in)


@require_safe
@gzip_page
def map_scenery(request: HttpRequest, pk: UUID) -> HttpResponse:
    from routing.traffic.roads.background import scenery_in

    return _in_view(request, pk, scenery_in)


def _in_view(request: HttpRequest, pk: UUID, find: Callable[["Network", "Bounds"], dict[str, Any]]) -> HttpResponse:
    network = network_for(get_object_or_404(Traffic, pk=pk))
    if network is None:
        raise Http404("This profile has no roads.")
    try:
        west, south, east, north = box = [float(edge) for edge in request.GET.get("box", "").split(",")]
    except ValueError:
        box = [math.nan]
    if not all(map(math.isfinite, box)):
        return HttpResponseBadRequest("box must be west,south,east,north in degrees.\n", "text/plain")
    response = JsonResponse(find(network, (south, west, north, east)), json_dumps_params={"separators": (",", ":")})
    # A profile version never changes.
    patch_cache_control(response, private=True, max_age=24 * 3600)
    return response
