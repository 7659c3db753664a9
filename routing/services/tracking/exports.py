"""The orders' links as a column of a plan's spreadsheet."""

from collections.abc import Mapping, Sequence
from copy import deepcopy

from routing.engine.model.place import Place
from routing.formats.exports.timetable import CUSTOMER_LINK
from routing.formats.results.tour_json import TourJson


def tours_with_links(tours: Sequence[TourJson], urls: Mapping[str, str]) -> list[TourJson]:
    linked = deepcopy(list(tours))
    for stop in (stop for tour in linked for stop in tour["stops"] if stop["id"] in urls):
        stop["extra"] = [*stop["extra"], (CUSTOMER_LINK, urls[stop["id"]])]
    return linked


def places_with_links(places: Sequence[Place], urls: Mapping[str, str]) -> list[Place]:
    return [place.with_notes({CUSTOMER_LINK: urls.get(place.id, "")}) for place in places]
