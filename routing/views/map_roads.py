"""The road network as a map's background."""

import math
from collections import defaultdict
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import patch_cache_control
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from routing.models import Traffic
from routing.services.sources import network_for

_MOST_LINES = 12_000


@require_safe
@gzip_page
def map_roads(request: HttpRequest, pk: UUID) -> HttpResponse:
    network = network_for(get_object_or_404(Traffic, pk=pk))
    if network is None:
        raise Http404("This profile has no roads.")
    try:
        west, south, east, north = box = [float(edge) for edge in request.GET.get("box", "").split(",")]
    except ValueError:
        box = [math.nan]
    if not all(map(math.isfinite, box)):
        return HttpResponseBadRequest("box must be west,south,east,north in degrees.\n", "text/plain")
    by_class = defaultdict(list)
    for road_class, points in network.lines((south, west, north, east), _MOST_LINES):
        by_class[road_class].append([(round(lat, 5), round(lon, 5)) for lat, lon in points])
    response = JsonResponse(by_class, json_dumps_params={"separators": (",", ":")})
    # A profile version never changes.
    patch_cache_control(response, private=True, max_age=24 * 3600)
    return response
