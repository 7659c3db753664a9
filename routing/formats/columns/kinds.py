"""What a file looks like, when it is not what it was given as."""

from collections.abc import Sequence

from routing.formats.columns.headings import heading_key, word_set
from routing.formats.values.amounts import amount_named

TABLE = "a travel-time table"
VEHICLES = "a vehicles file"
SPEEDS = "a table of road speeds"

_ORIGINS = word_set("from fromid origin originid source von start de depart origine origen desde da")
_TARGETS = word_set("to toid destination destinationid target nach ziel a vers arrivee destino hasta destinazione")
_OF_VEHICLES = word_set("shiftstart shiftend lateststart maxminutes fixedminutes breakminutes startworkat finishworkby")


def looks_like(headings: Sequence[str], first_column: Sequence[str] = ()) -> str | None:
    """Ask only of a file that has no positions or addresses."""
    keys = {heading_key(heading) for heading in headings}
    is_square = len(headings) > 2 and set(headings[1:]) <= set(first_column)
    if is_square or (keys & _ORIGINS and keys & _TARGETS and not keys & {"id", "name"}):
        return TABLE
    if keys & {"wayid", "osmwayid"}:
        return SPEEDS
    has_capacity = any(amount and amount.role == "capacity" for amount in map(amount_named, headings))
    return VEHICLES if has_capacity or len(keys & _OF_VEHICLES) > 1 else None
