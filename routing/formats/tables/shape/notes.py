"""Titles above a table, footnotes below it and other words that may name its unit."""

import re
from collections.abc import Sequence
from itertools import takewhile

from routing.formats.columns.headings import is_unit, unit_in
from routing.formats.findings import FileError, quoted, refusal
from routing.formats.sheets.grid import Grid, says_total
from routing.formats.values.durations import MINUTES_IN
from routing.formats.values.numbers import simple_number
from routing.formats.values.text import clean, unaccented

Note = tuple[int | None, str]
"""Its row and its text."""

_OPENING = re.compile(r"[*#†]|(?:notes?|source|quelle|fuente|fonte|nb|units?) ?:")
# "Every 15 minutes" and "peak hours" name no unit.
_UNITS = {
    "seconds": re.compile(r"(?<!\d)(?<!\d )\b(?:seconds|secs?|secondes|sekunden|sek|segundos|secondi)\b|[(\[]s[)\]]"),
    "minutes": re.compile(r"(?<!\d)(?<!\d[ -])\b(?:minut(?:es|en|os|i)|mins)\b|(?:[(\[]|\b[ie]n |: ?|^)min\b"),
    "hours": re.compile(r"(?:[(\[]|\b[ie]n |units?: ?)(?:decimal )?(?:hours|hrs|h|heures|stunden|horas|ore)\b(?! of)"),
}
# Miles and Meter are names too, so they count only where a unit would stand.
_LENGTHS = re.compile(
    r"(?<!\d)(?<!\d )\b(?:kms?\b(?! ?/ ?h)|kilomet)|[(\[]mi?[)\]]"
    r"|(?:[(\[]|\b[ie]n |: ?|distances? |^(?=\w+$))(?:miles|met(?:re|er)[sn]?|metros|metri)\b"
)
_OF_DEPARTURES = re.compile(r"depart|abfahrt|salida|partenza|midnight|time of day")
_DISTANCES = re.compile(r"\b(?:dist(?:an|\b)|entfernung)")
_TIMES = re.compile(r"\b(?:times?|durations?|durees?|temps|dauer|tiempos?|temp[oi])\b|zeit")


def is_note(cells: Sequence[str]) -> bool:
    """Whether the row is text by itself. One that opens as a note does may have been split at its commas."""
    filled = [text for cell in cells if (text := clean(cell))]
    if not filled or says_total(cells) or any(simple_number(text) is not None for text in filled):
        return False
    return len(filled) == 1 or bool(_OPENING.match(unaccented(filled[0])))


def note_of(number: int, cells: Sequence[str]) -> Note:
    return number, ", ".join(text[:300] for cell in cells if (text := clean(cell)))


def titles(grid: Grid) -> list[Note]:
    """The rows above the headings, and the sheet's name."""
    above = takewhile(lambda row: row[0] < grid.header.row, grid.header.sheet.rows())
    return [*(note_of(number, cells) for number, cells in above if any(cells)), (None, grid.header.sheet.name or "")]


def unit_named(notes: Sequence[Note]) -> str | None:
    """The unit of time in the first note that names just one, but for that of the departures."""
    for _, text in notes:
        about = " ".join(part for part in re.split(r"[,;.]| by ", _words(text)) if not _OF_DEPARTURES.search(part))
        if len(units := [unit for unit, words in _UNITS.items() if words.search(about)]) == 1:
            return units[0]
    return None


def time_unit(cell: str) -> str | None:
    unit = "hours" if cell.strip().lower() == "hour" else unit_in(cell) if is_unit(cell) else None
    return unit if unit in MINUTES_IN else None


def says_distance(text: str) -> bool:
    return bool(_DISTANCES.search(_words(text)) or _LENGTHS.search(_words(text)))


def holds_distances(text: str, row: int | None = None, form: str = "table") -> FileError:
    return refusal(f"{quoted(text)} says that the {form} holds distances, not travel times.", row)


def check_for_distances(notes: Sequence[Note]) -> list[str]:
    """Refuses a table in a unit of length. "Distance matrix" alone is said of travel times too, so is a warning."""
    doubts = [(row, text) for row, text in notes if says_distance(text) and not _TIMES.search(_words(text))]
    for row, text in doubts:
        if _LENGTHS.search(_words(text)):
            raise holds_distances(text, row)
    return [f"{quoted(text)} speaks of distances, but the values are read as travel times." for _, text in doubts[:1]]


def _words(text: str) -> str:
    return unaccented(text).replace("_", " ")
