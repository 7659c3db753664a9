"""The headings of a file of driven legs."""

from collections.abc import Collection

from routing.formats.columns.headings import (
    IGNORED,
    SMALL_WORDS,
    Meaning,
    Vocabulary,
    by_word,
    compound_words,
    word_set,
)
from routing.formats.columns.matcher import Claim, Rules, file_columns, match_columns, which_is, which_of
from routing.formats.findings import Finding, settle
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.shape.vocabulary import LEGS

ENDS = ("from", "to")

_SIDES = by_word(
    {
        "from": """from start starting started origin orig source src begin departure depart dep pickup von abfahrt
            beginn debut origine origen origem inicio inicial salida partida partenza inizio 1""",
        "to": """to end ending ended destination dest target dst stop finish arrival arr dropoff nach ziel ende ankunft
            fin arrivee destino final fim llegada chegada arrivo fine destinazione 2""",
    }
)
# The likeliest first: a "start location latitude" is a latitude.
_PARTS = {
    "lat": word_set("lat latitude breite breitengrad latitud latitudine"),
    "lon": word_set("lon lng long longitude lange laenge langengrad laengengrad longitud longitudine"),
    "point": word_set("coordinates coords coord position gps latlon latlng koordinaten coordonnees coordenadas"),
    "time": word_set("time timestamp datetime at ts zeit uhrzeit heure hora ora orario"),
    "date": word_set("date datum fecha data"),
}
_SPARE = word_set("trip journey leg location point local utc actual and deg degrees wgs84 wgs 84") | SMALL_WORDS
_WORDS = _SPARE.union(_SIDES, *_PARTS.values())
_BY_WORDS = 500


def _enough(fields: Collection[str]) -> bool:
    return all(any(field.startswith(end) for field in fields) for end in ENDS)


class _DrivenVocabulary(Vocabulary):
    def meaning(self, heading: str) -> Meaning | None:
        """Our own headings, then a side with a part (`Start Latitude`, `lon2`), then those of a travel-time table."""
        if own := super().meaning(heading):
            return own
        words = set(compound_words(heading.partition("(")[0], _WORDS))
        sides = {_SIDES[word] for word in words if word in _SIDES}
        parts = [part for part, names in _PARTS.items() if names & words]
        if len(sides) == 1 and parts and words <= _WORDS:
            side, part = sides.pop(), "point" if parts[:2] == ["lat", "lon"] else parts[0]
            if part in ("time", "date"):
                return Meaning("departure" if side == "from" else "arrival", _BY_WORDS, part == "date")
            return Meaning(f"{side}_{part}", _BY_WORDS, False)
        of_a_table = LEGS.meaning(heading)
        return of_a_table and of_a_table._replace(rank=of_a_table.rank + _BY_WORDS + 1)


DRIVEN = _DrivenVocabulary(
    {
        **{f"{end}_{part}": f"{end} {part}" for end in ENDS for part in ("lat", "lon", "point")},
        **{end: end for end in ENDS},
        "departure": """departure, departure utc, departed, departed at, left at, trip start, started, partida,
            date time?, date?""",
        "arrival": "arrival, arrival utc, arrived, arrived at, trip end, ended, ankunft, llegada, chegada",
        "minutes": """minutes, driven minutes, actual minutes, driving time, drive time, driving duration,
            drive duration, moving time, trip duration, trip time, trip minutes, trip seconds, journey time,
            actual duration, duracao""",
    },
    _enough,
    (IGNORED,),
)


def find_columns(grid: Grid, options: ReadOptions) -> dict[str, int]:
    """Each field's column, or `FileError`."""
    rules = Rules(DRIVEN, lambda column: DRIVEN.meaning(grid.header.cells[column.position]), rivalry=_rivalry)
    match = match_columns(rules, file_columns(grid.headings), options)
    fields = match.positions()
    if "minutes" in fields:
        fields.pop("arrival", None)
    spare = [heading for k, heading in enumerate(grid.headings) if k not in fields.values()][:8]
    usual = "from_lat,from_lon,to_lat,to_lon,departure,minutes, or from,to,departure,minutes with site ids."
    settle(match.findings + [which_is(field, spare, usual, grid.header.row) for field in _lacking(fields)], "")
    return fields


def _rivalry(holder: Claim, rival: Claim) -> list[Finding]:
    return [which_of(holder, rival)] if (holder.basis, holder.rank) == (rival.basis, rival.rank) else []


def _lacking(fields: Collection[str]) -> list[str]:
    lacking = []
    for end in ENDS:
        halves = [field for field in (f"{end}_lat", f"{end}_lon") if field not in fields]
        if len(halves) == 1:
            lacking += halves
        elif halves and end not in fields and f"{end}_point" not in fields:
            lacking.append(end)
    if "departure" not in fields:
        lacking.append("departure")
    return lacking if "minutes" in fields or "arrival" in fields else [*lacking, "minutes"]
