"""A tour's totals and collections in words, for the timetable and the exports."""

from collections.abc import Sequence

from routing.formats.results.tour_json import CollectionJson, TourJson, total_cost, total_kilometres
from routing.formats.results.wording import totals_text


def distance_and_cost(tours: Sequence[TourJson]) -> list[str]:
    """`41.5 km` and `cost 86.20`, each only where there is one."""
    kilometres, cost = total_kilometres(tours), total_cost(tours)
    return [text for text in (kilometres and f"{kilometres:,.1f} km", cost and f"cost {cost:,.2f}") if text]


def collection_text(collection: CollectionJson, label: str = "") -> str:
    """`40 kg for B`. The receiver goes by its id, unless it has a `label`."""
    return f"{' and '.join(totals_text(collection['loads'])) or 'the goods'} for {label or collection['id']}"
