"""Columns that are not used, though their heading or their cells suggest that the tour depends on them."""

import re
from collections.abc import Collection, Sequence

from routing.formats.columns.headings import heading_key, heading_words, word_set
from routing.formats.findings import Answer, Finding, listed, quoted
from routing.formats.lists.evidence import cells_fit, has_fine_decimals
from routing.formats.lists.phrases import by_its_words, degrees_named, names_a_later_window, spells_degrees
from routing.formats.lists.preview import EXTRA, PLACE_FIELDS
from routing.formats.lists.vocabulary import PLACES, fills
from routing.formats.lists.windows import is_any_time

_DATES = word_set("date deliverydate datelivraison datum lieferdatum fecha fechaentrega dataconsegna")
_RELATED = re.compile(
    r"\b(related|linked|paired|depends|dependenc\w+|predecessor|successor|precedence|relation|vorganger)\b"
    r"|\b(precedes|follows|(must|be|come|go) (before|after)|(before|after) (stop|order|job))\b"
)
_OF_THE_RECORD = re.compile(r"\b(created|updated|modified|paid|ordered|fulfilled|cancell?ed|erstellt|geandert)\b")
_WINDOW = re.compile(r"window|\btw\b|fenster|creneau|fenetre|ventana|finestra|earliest|latest|deadline|\b(ready|due)\b")
_DURATION = re.compile(
    r"dura[tc]|duree|dauer|servi[cz]|minut|unload|dwell|\b(time|temps|tiempo|tempo|czas|min|sec)\b|zeit\b"
    r"|tijd\b|\b(stop|visit) length"
)
_OF_DAY = re.compile("time|zeit|tijd|czas")
_LOAD = re.compile(r"weight|gewicht|poids|volum|pallet|palet|quantit|\b(peso|qty|kg|lbs?|m3|load|demand)\b")
_ID = re.compile(r"\b(id|uuid|ref|key)\b")
_DATED = re.compile(r"\d[-/.]\d+[-/.]\d")
_CALLED_OFF = re.compile(r"cancell?ed|storniert|annul+(?:[ée]e?|at[oa])|(?:cancel|anul)ad[oa]", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"\d(:\d\d| ?[ap]m\b| ?uhr\b)", re.IGNORECASE)
_CLOCK = re.compile(r"\d ?(:\d\d|h|[ap]\.?m|uhr)", re.IGNORECASE)


def overlooked(heading: str, values: Sequence[str], filled: Collection[str]) -> list[Finding]:
    """`values` are the cells that are not blank, and `filled` what other columns give."""
    if not values or (_DATED.search(values[0]) and _OF_THE_RECORD.search(" ".join(heading_words(heading)))):
        return []
    held, likely = _suggested(heading, values)
    keep = Answer(PLACE_FIELDS[EXTRA], "columns", {heading: EXTRA})
    if message := _not_kept(heading, values) or (not likely and _unread_window(heading, values, filled)):
        return [Finding(message, None, heading, "warning", "columns", (keep,))]
    free = [field for field in likely if fills(field, heading).isdisjoint(filled)]
    if likely and not free and likely[0].startswith("window") and not any(map(_DATED.search, values[:50])):
        free = [field.replace("window", "window2") for field in likely if field.startswith("window")]
    if not (likely := free or [field for field in likely if field in ("lat_lon", "lon_lat")]):
        return []
    answers = (*(Answer(PLACE_FIELDS[field], "columns", {heading: field}) for field in likely), keep)
    message = f"This column holds {held}, but its heading is not known, so the tour takes no account of it."
    return [Finding(message, None, heading, "warning", "columns", answers)]


def _not_kept(heading: str, values: Sequence[str]) -> str | None:
    """What no field could hold."""
    if heading_key(heading) in _DATES and len(dates := list(dict.fromkeys(cell.split()[0] for cell in values))) > 1:
        return f"The rows have different dates, {listed([quoted(day) for day in dates], 3)}, but make one tour."
    if names_a_later_window(heading) and any(cells_fit(field, values) for field in ("window", "window_end")):
        return "A stop has at most two windows, so the tour takes no account of this one."
    if heading_key(heading) in ("pickup", "ispickup") and {"true", "yes"} & {cell.lower() for cell in values}:
        return "A stop counts as a pickup only by a Type of Pickup, or by an amount in this column."
    if _RELATED.search(" ".join(heading_words(heading))) and not _TIME_OF_DAY.search(values[0]):
        return "Links between stops are not kept: a delivery may come before its pickup, or go on another van."
    if off := [cell for cell in values if _CALLED_OFF.fullmatch(cell)]:
        rows = "One row says" if len(off) == 1 else f"{len(off):,} rows say"
        return f"{rows} {quoted(off[0])}. Every row is planned, whatever this column says."
    return None


def _unread_window(heading: str, values: Sequence[str], filled: Collection[str]) -> str | None:
    """Such as `AM` under Slot, or `Mo-Fr 10:00-12:00` under any heading."""
    if not {"window_start", "window_end"}.isdisjoint(filled):
        return None
    meaning = PLACES.meaning(heading) or by_its_words(heading)
    limits = [cell for cell in values[:50] if not is_any_time(cell)]
    if not meaning or meaning.field != "window":
        limits = [cell for cell in limits if _TIME_OF_DAY.search(cell)]
    if not limits:
        return None
    return f"{quoted(limits[0])} may be a window, but the tour takes no account of it. Write one as 09:00-12:00."


def _suggested(heading: str, values: Sequence[str]) -> tuple[str, list[str]]:
    words = " ".join(heading_words(heading))
    written = [cell for cell in values[:50] if _CLOCK.search(cell)]
    are_clocks = 2 * len(written) > len(values[:50])
    ends = ["window_start", "window_end"]
    if _WINDOW.search(words) and (cells_fit("counted_clock", values) or cells_fit("window", values)):
        return "times", ["window"] if cells_fit("window", values) else ends
    # Under a bare Time, 09:30 is a time of day.
    if _DURATION.search(words) and cells_fit("service_minutes", values):
        of_day = ends if are_clocks and cells_fit("window_end", written) and _OF_DAY.search(words) else []
        return "times", [*of_day, "service_minutes", "service_seconds"]
    if _LOAD.search(words) and cells_fit("load", values):
        return "amounts", ["load", "pickup"]
    if cells_fit("lat", values) and has_fine_decimals(values):
        return "coordinates", ["lat", "lon"]
    if cells_fit("lat_lon", values) and has_fine_decimals(values):
        return "coordinates", ["lat_lon", "lon_lat"]
    if are_clocks:
        return "times", [field for field in (*ends, "window") if cells_fit(field, written)]
    return "ids", ["id"] * bool(_ID.search(words) and len(values) > 1 and cells_fit("id", values))


def _has_degrees(heading: str, values: Sequence[str]) -> bool:
    return cells_fit("degrees" if spells_degrees(heading) else "lat", values)


def second_positions(
    headings: Sequence[str], fields: Sequence[str], values: Sequence[Sequence[str]], settled: Collection[int]
) -> list[Finding]:
    """A latitude and a longitude beside those that are used. The planner has chosen the `settled` columns' fields."""
    used = [k for k, field in enumerate(fields) if field in ("lat", "lon", "lat_lon", "lon_lat")]
    spare = [
        k
        for k, field in enumerate(fields)
        if field == EXTRA and k not in settled and _has_degrees(headings[k], values[k])
    ]
    lats, lons = ([k for k in spare if degrees_named(headings[k]) == field] for field in ("lat", "lon"))
    findings = []
    for lat, lon in zip(lats, lons, strict=False):
        if used and not all(any(values[k] == values[other] for other in used) for k in (lat, lon)):
            pair, first = (listed([quoted(headings[k]) for k in columns]) for columns in ((lat, lon), used))
            swap = {headings[k]: EXTRA for k in used} | {headings[lat]: "lat", headings[lon]: "lon"}
            answers = (
                Answer(f"Use {headings[lat]} and {headings[lon]}", "columns", swap),
                Answer(PLACE_FIELDS[EXTRA], "columns", {headings[lat]: EXTRA, headings[lon]: EXTRA}),
            )
            message = f"{pair} give each row a second position. Only {first} are used."
            findings.append(Finding(message, None, headings[lat], "warning", "columns", answers))
    return findings
