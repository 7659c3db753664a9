"""Time windows, and the day on which they fall."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY, clock
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.findings import Finding, quoted
from routing.formats.lists.entry import Entry
from routing.formats.options import ReadOptions
from routing.formats.values.clock_column import read_clocks
from routing.formats.values.text import plain, unaccented

_HOUR = 60
_ANY_TIME = re.compile(
    r"any ?(time)?|all day|no( window)?|flexible|ohne|keine?s?|egal|ganztags|ganztagig|jederzeit|aucune?|sans|"
    r"toute la journee|todo el dia|ninguna|sin horario|nessuna|tutto il giorno"
)
_SIDES = {"window": ("window_start", "window_end"), "window2": ("window2_start", "window2_end")}
_BRACKETED = re.compile(r"""[\[(] ?['"]?([\d:.]+)['"]? ?[,;-] ?['"]?([\d:.]+)['"]? ?[\])]""")
_SEVERAL = (r" ?[;|&] ?", r", ?", r" (?:and|or|und|oder|et|ou|y|e|\+) ", r" ?/ ?", r"(?<=\d) (?=\d)")
_BETWEEN = re.compile(r" (?:-|to|and|et|bis|und|[aà]|y|hasta|alle) |-|/")
_UNTIL = re.compile(r"(?:before|by|until|avant|bis|vor|hasta|antes de(?: las)?|entro(?: le)?|<=?) ?(.+)")
_FROM = re.compile(r"(?:after|from|après|dès|ab|nach|desde|dalle|>=?) ?(.+)")
_DATED = re.compile(r"(.*\d[-/.]\d.*?)(?: - | to |/(?=\d{4}-))(.+)")


@lru_cache(maxsize=2000)
def is_any_time(cell: str) -> bool:
    return bool(_ANY_TIME.fullmatch(unaccented(cell[:30])))


def split_windows(cell: str) -> list[tuple[str, str]]:
    """Each window of `8-12, 14-18` or `[08:00,12:00];[14:00,18:30]`."""
    text = plain(cell[:200].replace("\n", ";"))
    if _BRACKETED.search(text) and not re.search(r"\w", _BRACKETED.sub("", text)):
        return _BRACKETED.findall(text)
    for separator in _SEVERAL:
        if len(parts := re.split(separator, text.strip(";"))) > 1:
            with suppress(InputError):
                return [split_window(part) for part in parts]
    return [split_window(cell)]


def split_window(cell: str) -> tuple[str, str]:
    """The two ends of `8:00-12:00`, `after 8:00` or `before noon`. One may be empty."""
    text = plain(cell[:100])
    if match := _UNTIL.fullmatch(text):
        return "", match[1]
    opens = _FROM.fullmatch(text)
    text = opens[1] if opens else re.sub(r"^(?:between|entre|zwischen|von|de) ", "", text)
    ends = list(match.groups()) if (match := _DATED.fullmatch(text)) else _BETWEEN.split(text)
    if len(ends) == 1 and opens:
        return text, ""
    if len(ends) != 2:
        raise InputError(f"{quoted(cell)} is not one window such as 08:00-12:00.")
    first, second = (end.strip() for end in ends)
    # In 2-4pm, both are in the afternoon.
    early, late = re.fullmatch(r"(\d\d?)(:\d\d)?", first), re.fullmatch(r"(\d\d?)(:\d\d)? ?pm", second)
    if early and late and 0 < int(early[1]) <= 12 and int(early[1]) % 12 <= int(late[1]) % 12:
        first += "pm"
    # 9-5 is a working day. A night is written 21-5 or 09:00-05:00.
    if early and 7 <= int(early[1]) <= 12 and re.fullmatch(r"[1-6](:\d\d)?", second):
        second += "pm"
    return first, second


def read_windows(
    entries: list[Entry], headings: dict[str, str], unit: str | None, options: ReadOptions
) -> tuple[list[Finding], bool]:
    """Fills in the entries' windows. Also tells whether dates have already put each on its day."""
    findings: list[Finding] = []
    ends = [(entry, *end) for entry in entries for end in _ends(entry, headings, findings)]
    column = next(
        (headings[field] for field in (*_SIDES["window"], *_SIDES, *_SIDES["window2"]) if field in headings), None
    )
    clocks = read_clocks((cell for _, _, cell, _ in ends), options, column, unit)
    for entry, side, cell, field in ends:
        setattr(entry, side, clocks.minutes.get(cell))
        if cell in clocks.faults:
            findings.append(_fault(clocks.faults[cell], entry, field, headings))
    return findings + clocks.findings, clocks.several_dates


def _ends(entry: Entry, headings: dict[str, str], findings: list[Finding]) -> list[tuple[str, str, str]]:
    """Each end of a window that the row gives: which it is, its text, and the field of its column."""
    windows = []
    for whole, sides in _SIDES.items():
        if whole not in entry.cells:
            windows.append([(entry.cells.get(side, ""), side) for side in sides])
        elif not is_any_time(entry.cells[whole]):
            try:
                windows += [[(end, whole) for end in window] for window in split_windows(entry.cells[whole])]
            except InputError as error:
                findings.append(_fault(str(error), entry, whole, headings))
    windows = [window for window in windows if any(cell and not is_any_time(cell) for cell, _ in window)]
    if len(windows) > 2:
        message = f"A stop has at most two windows, so the tour takes no account of the last of these {len(windows)}."
        findings.append(Finding(message, entry.row, headings[windows[2][0][1]], "warning"))
    for (opens, field), (closes, _) in windows:
        if re.fullmatch(r"[1-6](:\d\d)?", plain(opens)) and re.search(r"p\.? ?m\.?$", plain(closes)):
            message = f"{quoted(opens)} has no am or pm, so it is read as morning. Add pm if it is the afternoon."
            findings.append(Finding(message, entry.row, headings.get(field), "warning"))
    return [
        (side, cell, field)
        for sides, window in zip(_SIDES.values(), windows, strict=False)
        for side, (cell, field) in zip(sides, window, strict=True)
        if cell and not is_any_time(cell)
    ]


def _fault(message: str, entry: Entry, field: str, headings: dict[str, str]) -> Finding:
    """A stop can do without its second window."""
    if field.startswith("window2"):
        return Finding(f"{message} The tour takes no account of it.", entry.row, headings[field], "warning")
    return Finding(message, entry.row, headings[field])


def windows_over_midnight(entry: Entry, headings: dict[str, str], start: float | None) -> list[Finding]:
    """Moves an end that comes before its start to the next day, if that makes a likely window."""
    findings = []
    for whole, (first, last) in _SIDES.items():
        column = next((headings[field] for field in (last, whole, first, "window") if field in headings), None)
        opens, closes = getattr(entry, first), getattr(entry, last)
        if closes == 0 and first == "window2_start" and not opens:
            # Programs fill an unused second window with zeros.
            entry.window2_start = entry.window2_end = None
        elif closes == 0 and (opens or 0) < DAY:
            setattr(entry, last, DAY)
        elif opens is not None and closes is not None and closes < opens:
            length, window = closes + DAY - opens, f"The window {clock(opens)} to {clock(closes)}"
            likely = 0 <= length <= 16 * _HOUR
            setattr(entry, first, opens if likely else None)
            setattr(entry, last, closes + DAY if likely else None)
            if not likely:
                message = f"{window} ends before it starts. If it ends on the next day, write {clock(closes + DAY)}."
                if closes < 12 * _HOUR and opens < closes + 12 * _HOUR:
                    message += f" If in the afternoon, {clock(closes + 12 * _HOUR)}."
                findings.append(Finding(message, entry.row, column))
            elif length > 12 * _HOUR or (start is not None and start < closes):
                message = f"{window} is read as opening today and closing tomorrow."
                findings.append(Finding(message, entry.row, column, "warning"))
    return findings


def first_shift(vehicles: Iterable[Vehicle], start: float) -> float:
    """When the first van may leave, which decides whether a window at 01:00 is tonight's."""
    return min((van.departures(start)[0] for van in vehicles), default=start)


def for_start(place: Place, start: float, dated: bool = False) -> tuple[Place, str | None]:
    """The place with its window on the day that a tour leaving at `start` meets it, and a warning if one is due."""
    # Goods that were ready many hours ago are as likely as goods that will be in many hours.
    if place.ready is not None and not dated and 0 <= place.ready + DAY - start <= 6 * _HOUR:
        place = replace(place, ready=place.ready + DAY)
    if place.window2_start is not None or place.window2_end is not None:
        return _both_for_start(place, start, dated)
    opens, closes = place.window_start, place.window_end
    last = opens if closes is None else closes
    if last is None:
        return place, None
    if last < start and not dated and 0 <= (wait := last + DAY - start) <= (8 if closes is None else 12) * _HOUR:
        moved = replace(
            place,
            window_start=None if opens is None else opens + DAY,
            window_end=None if closes is None else closes + DAY,
        )
        message = f"The window of {place.id} is before the start at {clock(start)}, so it is read as the next day's."
        return moved, message if wait > 6 * _HOUR else None
    if closes is not None and closes < start:
        return place, f"The window of {place.id} ends at {clock(closes)}, before the start at {clock(start)}."
    return place, None


def _both_for_start(place: Place, start: float, dated: bool) -> tuple[Place, str | None]:
    """While one window is still to come, it does not matter that the other is over."""
    alone = replace(place, window2_start=None, window2_end=None)
    first, warning = for_start(alone, start, dated)
    second, other = for_start(
        replace(alone, window_start=place.window2_start, window_end=place.window2_end), start, dated
    )
    if not (warning and other):
        first = alone if warning else first
        if other:
            return replace(first, window2_start=place.window2_start, window2_end=place.window2_end), None
    return replace(first, window2_start=second.window_start, window2_end=second.window_end), warning and other
