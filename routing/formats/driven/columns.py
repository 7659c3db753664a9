"""The headings of a file of driven legs."""

from collections.abc import Collection

from routing.formats.columns.headings import SMALL_WORDS, Meaning, Vocabulary, by_word, chosen, compound_words, word_set
from routing.formats.findings import Answer, FileError, Finding, quoted
from routing.formats.lists.preview import EXTRA, IGNORED
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.vocabulary import LEGS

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
        "departure": "departure, departed, departed at, left at, trip start, started, partida, date time?, date?",
        "arrival": "arrival, arrived, arrived at, trip end, ended, ankunft, llegada, chegada",
        "minutes": """minutes, driven minutes, actual minutes, driving time, drive time, driving duration,
            drive duration, moving time, trip duration, trip time, trip minutes, trip seconds, journey time,
            actual duration, duracao""",
    },
    _enough,
    (IGNORED,),
)


def find_columns(grid: Grid, options: ReadOptions) -> dict[str, int]:
    """Each field's column, or `FileError`."""
    picked, findings = chosen(grid.headings, options.columns), DRIVEN.check(grid.headings, options.columns)
    claims = [(-1, k, field) for k, field in picked.items() if field not in (EXTRA, IGNORED)]
    for k, cell in enumerate(grid.header.cells):
        if k not in picked and (meaning := DRIVEN.meaning(cell)):
            claims.append((meaning.rank + 10_000 * meaning.weak, k, meaning.field))
    best: dict[str, tuple[int, int]] = {}
    for rank, k, field in sorted(claims):
        if (first := best.setdefault(field, (rank, k)))[0] == rank and first[1] != k:
            rivals = grid.headings[first[1]], grid.headings[k]
            answers = tuple(Answer(f"Use {a}", "columns", {a: field, b: EXTRA}) for a, b in (rivals, rivals[::-1]))
            message = f"This column and {quoted(rivals[0])} could both be {field}."
            findings.append(Finding(message, None, rivals[1], option="columns", choices=answers))
    fields = {field: k for field, (_, k) in best.items()}
    if "minutes" in fields:
        fields.pop("arrival", None)
    spare = [heading for k, heading in enumerate(grid.headings) if k not in fields.values()][:8]
    for field in _lacking(fields):
        answers = tuple(Answer(f"It is {heading}", "columns", {heading: field}) for heading in spare)
        usual = "from_lat,from_lon,to_lat,to_lon,departure,minutes, or from,to,departure,minutes with site ids"
        message = f"No column is {quoted(field)}. The headings should be {usual}."
        findings.append(Finding(message, grid.header.row or None, option="columns", choices=answers))
    if findings:
        raise FileError(findings)
    return fields


def _lacking(fields: Collection[str]) -> list[str]:
    lacking = []
    for end in ENDS:
        halves = [field for field in (f"{end}_lat", f"{end}_lon") if field not in fields]
        if len(halves) == 1:
            lacking += halves
        elif halves and end not in fields and f"{end}_point" not in fields:
            lacking.append(end)
    lacking += ["departure"] * ("departure" not in fields)
    return lacking + ["minutes"] * ("minutes" not in fields and "arrival" not in fields)
