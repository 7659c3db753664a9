"""Time windows, and the day on which they fall."""

import re
from dataclasses import replace

from routing.engine.clock import DAY, clock
from routing.engine.errors import InputError
from routing.engine.place import Place
from routing.formats.clock_column import read_clocks
from routing.formats.findings import Finding, quoted
from routing.formats.lists.entry import Entry
from routing.formats.options import ReadOptions
from routing.formats.text import plain

_HOUR = 60
_ANY_TIME = {"any", "anytime", "any time", "all day"}
_BETWEEN = re.compile(r" (?:-|to|and|et|bis|und|[aà]|y|hasta|alle) |-|/")
_UNTIL = re.compile(r"(?:before|by|until|avant|bis|vor|hasta|antes de(?: las)?|entro(?: le)?|<=?) ?(.+)")
_FROM = re.compile(r"(?:after|from|après|dès|ab|nach|desde|dalle|>=?) ?(.+)")
_DATED = re.compile(r"(.*\d[-/.]\d.*?)(?: - | to |/(?=\d{4}-))(.+)")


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
    findings, ends = [], []
    for entry in entries:
        cells = {side: entry.cells.get(side, "") for side in ("window_start", "window_end")}
        if (whole := entry.cells.get("window")) and plain(whole) not in _ANY_TIME:
            try:
                cells = dict(zip(cells, split_window(whole), strict=True))
            except InputError as error:
                findings.append(Finding(str(error), entry.row, headings["window"]))
        opens, closes = (plain(cell) for cell in cells.values())
        if re.fullmatch(r"[1-6](:\d\d)?", opens) and re.search(r"p\.? ?m\.?$", closes):
            message = f"{quoted(opens)} has no am or pm, so it is read as morning. Add pm if it is the afternoon."
            findings.append(Finding(message, entry.row, headings.get("window_start"), "warning"))
        ends += [(entry, side, cell) for side, cell in cells.items() if cell and plain(cell) not in _ANY_TIME]
    column = {side: headings.get(side) or headings.get("window") for side in ("window_start", "window_end")}
    clocks = read_clocks((cell for _, _, cell in ends), options, column["window_start"] or column["window_end"], unit)
    for entry, side, cell in ends:
        setattr(entry, side, clocks.minutes.get(cell))
        if cell in clocks.faults:
            findings.append(Finding(clocks.faults[cell], entry.row, column[side]))
    return findings + clocks.findings, clocks.several_dates


def over_midnight(entry: Entry, column: str | None, start: float | None) -> list[Finding]:
    """Moves an end that comes before its start to the next day, if that makes a likely window."""
    opens, closes = entry.window_start, entry.window_end
    if closes == 0 and (opens or 0) < DAY:
        entry.window_end = DAY
    elif opens is not None and closes is not None and closes < opens:
        length, window = closes + DAY - opens, f"The window {clock(opens)} to {clock(closes)}"
        if not 0 <= length <= 16 * _HOUR:
            entry.window_start = entry.window_end = None
            message = f"{window} ends before it starts. If it ends on the next day, write {clock(closes + DAY)}."
            if closes < 12 * _HOUR and opens < closes + 12 * _HOUR:
                message += f" If in the afternoon, {clock(closes + 12 * _HOUR)}."
            return [Finding(message, entry.row, column)]
        entry.window_end = closes + DAY
        if length > 12 * _HOUR or (start is not None and start < closes):
            message = f"{window} is read as opening today and closing tomorrow."
            return [Finding(message, entry.row, column, "warning")]
    return []


def for_start(place: Place, start: float, dated: bool = False) -> tuple[Place, str | None]:
    """The place with its window on the day that a tour leaving at `start` meets it, and a warning if one is due."""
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
