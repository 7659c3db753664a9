from collections.abc import Mapping
from uuid import UUID

from django.http import HttpRequest, HttpResponse

from routing.formats.results.tour_json import TourJson
from routing.maps.tours import plans_map
from routing.models import Traffic
from routing.views.cities.map_roads import map_roads
from routing.views.editing import delete


def delete_vehicle(request: HttpRequest, pk: int) -> HttpResponse:
    return delete(request, "van", pk)


def tours_map(tours: Mapping[int, TourJson], traffic: Traffic | None) -> str:
    return plans_map({key: [tour] for key, tour in tours.items()}, traffic)


def map_scenery(request: HttpRequest, pk: UUID) -> HttpResponse:
    return map_roads(request, pk, scenery=True)
