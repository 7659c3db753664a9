"""Columns that are not used, though their heading or their cells suggest that the tour depends on them."""

import re
from collections.abc import Collection, Sequence

from routing.formats.columns import evidence
from routing.formats.columns.headings import EXTRA, heading_key, heading_words, word_set
from routing.formats.columns.matcher import Doubt, FileColumn
from routing.formats.findings import Answer, Finding, listed, quoted
from routing.formats.lists.evidence import are_window_ends, are_windows, cells_fit, time_limits
from routing.formats.lists.phrases import by_its_words, degrees_named, names_a_later_window, spells_degrees
from routing.formats.lists.preview import PLACE_FIELDS
from routing.formats.lists.vocabulary import PLACES, fills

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


def doubt_about(column: FileColumn, filled: Collection[str]) -> Doubt | None:
    heading, values = column.heading, column.cells
    if _DATED.search(values[0]) and _OF_THE_RECORD.search(" ".join(heading_words(heading))):
        return None
    held, likely = _suggested(heading, values)
    if message := _not_kept(heading, values) or (not likely and _unread_window(heading, values, filled)):
        return Doubt(message)
    free = [field for field in likely if fills(field, heading).isdisjoint(filled)]
    if likely and not free and likely[0].startswith("window") and not any(map(_DATED.search, values[:50])):
        free = [field.replace("window", "window2") for field in likely if field.startswith("window")]
    if not (likely := free or [field for field in likely if field in ("lat_lon", "lon_lat")]):
        return None
    return Doubt(f"This column holds {held}, but its heading is not known, so the tour takes no account of it.", likely)


def _not_kept(heading: str, values: Sequence[str]) -> str | None:
    """What no field could hold."""
    if heading_key(heading) in _DATES and len(dates := list(dict.fromkeys(map(_day, values)))) > 1:
        return f"The rows have different dates, {listed([quoted(day) for day in dates], 3)}, but make one tour."
    if names_a_later_window(heading) and (are_windows(values) or are_window_ends(values)):
        return "A stop has at most two windows, so the tour takes no account of this one."
    if heading_key(heading) in ("pickup", "ispickup") and {"true", "yes"} & {cell.lower() for cell in values}:
        return "A stop counts as a pickup only by a Type of Pickup, or by an amount in this column."
    if _RELATED.search(" ".join(heading_words(heading))) and not _TIME_OF_DAY.search(values[0]):
        return (
            "Links between stops are not kept under this heading. To pair them, call it pickup_from or related order."
        )
    if off := [cell for cell in values if _CALLED_OFF.fullmatch(cell)]:
        rows = "One row says" if len(off) == 1 else f"{len(off):,} rows say"
        return f"{rows} {quoted(off[0])}. Every row is planned, whatever this column says."
    return None


def _day(cell: str) -> str:
    """Without its time of day."""
    return re.split(r"(?:,? +|(?<=\d)T)\d\d?:\d\d", cell)[0]


def _unread_window(heading: str, values: Sequence[str], filled: Collection[str]) -> str | None:
    """Such as `AM` under Slot, or `Mo-Fr 10:00-12:00` under any heading."""
    if not {"window_start", "window_end"}.isdisjoint(filled):
        return None
    meaning = PLACES.meaning(heading) or by_its_words(heading)
    limits = time_limits(values[:50])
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
    if _WINDOW.search(words) and (evidence.are_clock_times_or_counts(values) or are_windows(values)):
        return "times", ["window"] if are_windows(values) else ends
    # Under a bare Time, 09:30 is a time of day.
    if _DURATION.search(words) and evidence.are_durations(values):
        of_day = ends if are_clocks and are_window_ends(written) and _OF_DAY.search(words) else []
        return "times", [*of_day, "service_minutes", "service_seconds"]
    if _LOAD.search(words) and evidence.are_amounts(values):
        return "amounts", ["load", "pickup"]
    if evidence.are_degrees(values) and evidence.has_fine_decimals(values):
        return "coordinates", ["lat", "lon"]
    if evidence.are_points(values) and evidence.has_fine_decimals(values):
        return "coordinates", ["lat_lon", "lon_lat"]
    if are_clocks:
        return "times", [field for field in (*ends, "window") if cells_fit(field, written)]
    return "ids", ["id"] if _ID.search(words) and len(values) > 1 and evidence.are_ids(values) else []


def other_positions(columns: Sequence[FileColumn], fields: Sequence[str], picked: Collection[int]) -> list[Finding]:
    """A latitude and a longitude beside those that are used. The planner has chosen the `picked` columns' fields."""
    used = [column for column in columns if fields[column.position] in ("lat", "lon", "lat_lon", "lon_lat")]
    spare = [column for column in columns if fields[column.position] == EXTRA and column.position not in picked]
    lats, lons = ([column for column in spare if _holds_degrees(column, field)] for field in ("lat", "lon"))
    findings, given = [], [column.cells for column in used]
    for lat, lon in zip(lats, lons, strict=False):
        if used and (lat.cells not in given or lon.cells not in given):
            pair, first = (listed([quoted(column.heading) for column in some]) for some in ((lat, lon), used))
            swap = {column.heading: EXTRA for column in used} | {lat.heading: "lat", lon.heading: "lon"}
            answers = (
                Answer(f"Use {lat.heading} and {lon.heading}", "columns", swap),
                Answer(PLACE_FIELDS[EXTRA], "columns", {lat.heading: EXTRA, lon.heading: EXTRA}),
            )
            message = f"{pair} give each row a second position. Only {first} are used."
            findings.append(Finding(message, None, lat.heading, "warning", "columns", answers))
    return findings


def _holds_degrees(column: FileColumn, field: str) -> bool:
    fit = evidence.are_degrees if spells_degrees(column.heading) else evidence.are_precise_degrees
    return degrees_named(column.heading) == field and fit(column.cells)
