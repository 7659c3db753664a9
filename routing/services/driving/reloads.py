"""A van that loads again. To its driver that is a stop like any handover, with the depot as the giver."""

import json
from dataclasses import replace
from zlib import crc32

from routing.engine.model.place import Place
from routing.formats.results.tour_json import TourJson
from routing.services.driving.handovers import RELOAD, GoodsHandover, handover_stop


def reloads_of(tour: TourJson, places: dict[str, Place]) -> dict[int, GoodsHandover]:
    """By position among the tour's stops. Each is for the customers of its trip, less those collected on the way."""
    van, found = tour.get("vehicle", ""), {}
    for trip in tour.get("trips", [])[1:]:
        stop = tour["stops"][trip["position"]]
        customers = tuple(key for key in trip["customers"] if not places[key].pickup_from)
        ready = max((moment for key in customers if (moment := places[key].ready) is not None), default=None)
        take = replace(
            handover_stop(0, "take", "Load again", places[stop["id"]]),
            # The same trip keeps its id in every plan, so that its driver hears of no change.
            id=f"{RELOAD}{crc32(json.dumps([van, sorted(customers)]).encode()):08x}",
            service_minutes=stop["service_minutes"],
            setup_minutes=places[stop["id"]].setup_minutes,
            window_start=None if ready is None else ready - stop["service_minutes"],
        )
        found[trip["position"]] = GoodsHandover(0, "", van, customers, take, at_depot=True)
    return found
