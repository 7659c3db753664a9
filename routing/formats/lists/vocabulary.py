"""The headings of customer and site lists."""

from collections.abc import Collection

from routing.formats.columns.headings import IGNORED, Vocabulary
from routing.formats.fields.field import as_columns, headings_of
from routing.formats.fields.places import DECLARED_FOR_PLACE
from routing.formats.values.amounts import kind_in

_COLUMNS = as_columns(DECLARED_FOR_PLACE)


def fills(field: str, heading: str) -> set[str]:
    """No two columns may fill the same, but there may be one for each kind of load and each skill."""
    if field in ("load", "pickup"):
        return {f"{field} {kind_in(heading)}"}
    if field == "skill":
        return {f"skill {heading}"}
    return set(_COLUMNS[field].fills or [field]) if field in _COLUMNS else {field}


def _names_places(fields: Collection[str]) -> bool:
    return any(field in fields for field in ("id", "address", "lat_lon", "lon_lat")) or {"lat", "lon"} <= set(fields)


PLACES = Vocabulary(headings_of(DECLARED_FOR_PLACE), _names_places, (IGNORED,))
