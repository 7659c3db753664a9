"""A tour's totals and collections in words, for the pages and the exports."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import Place
from routing.formats.results.tour_json import CollectionJson, TourJson, total_cost, total_kilometres
from routing.formats.results.wording import totals_text


def distance_and_cost(tours: Sequence[TourJson]) -> list[str]:
    """`41.5 km` and `cost 86.20`, each only where there is one."""
    kilometres, cost = total_kilometres(tours), total_cost(tours)
    return [text for text in (kilometres and f"{kilometres:,.1f} km", cost and f"cost {cost:,.2f}") if text]


def collection_text(collection: CollectionJson, label: str = "") -> str:
    """`40 kg for B`. The receiver goes by its id, unless it has a `label`."""
    return f"{' and '.join(totals_text(collection['loads'])) or 'the goods'} for {label or collection['id']}"


def order_notes(places: Collection[Place]) -> dict[str, list[str]]:
    """By id, what ties a stop to its turn in a tour: its pair, its ready time and its position."""
    labels, notes = {place.id: place.label for place in places}, defaultdict[str, list[str]](list)
    for place in places:
        if source := place.pickup_from:
            collection: CollectionJson = {"id": place.id, "loads": list(place.loads.items())}
            notes[source].append(f"Collect {collection_text(collection, place.label)}")
            notes[place.id].append(f"Collected from {labels.get(source, source)}")
        if place.ready is not None:
            notes[place.id].append(f"Goods ready at {clock_with_day(place.ready)}")
        if place.position:
            notes[place.id].append(f"Must come {place.position}")
    return dict(notes)
