"""The flags that settle what a file leaves open, and the flags that answer a finding."""

import shlex
from argparse import ArgumentParser, Namespace

from routing.engine.errors import InputError
from routing.formats.findings import Answer, Finding, located
from routing.formats.lists.vocabulary import PLACES
from routing.formats.options import CLOCK_NUMBERS, COLON_DURATIONS, DURATION_UNITS, ReadOptions
from routing.formats.tables.shape.vocabulary import LEGS
from routing.formats.tables.speeds import SPEEDS
from routing.formats.vehicles.columns import VEHICLES

_FILES = {"list": PLACES, "table": LEGS, "distances": LEGS, "speeds": SPEEDS, "vehicles": VEHICLES, "sites": PLACES}

# By field of ReadOptions: the flag, what follows it, and its help.
_FLAGS = {
    "encoding": ("--encoding", "NAME", "a text file's encoding, such as cp1250"),
    "delimiter": ("--delimiter", "CHARACTER", "what separates the cells; 'tab' for a tab"),
    "sheet": ("--sheet", "NAME", "the sheet of a workbook"),
    "header_row": ("--header-row", "ROW", "the row that holds the headings"),
    "columns": ("--column", "HEADING=FIELD", "what a column holds, such as Kunde=id or Duration=extra"),
    "decimal": ("--decimal", "MARK", "the decimal mark: . or ,"),
    "duration_unit": ("--duration-unit", "UNIT", f"of durations that are plain numbers: {', '.join(DURATION_UNITS)}"),
    "colon_durations": ("--colon-durations", "FORM", f"a duration such as 5:30 is {' or '.join(COLON_DURATIONS)}"),
    "clock_numbers": ("--clock-numbers", "FORM", f"clock times that are plain numbers: {', '.join(CLOCK_NUMBERS)}"),
    "utc_offset": ("--utc-offset", "HOURS", "the city's hours ahead of UTC, for times that name a time zone"),
    "depot": ("--depot", "PLACE", "the depot: an id or a name, LAT,LON, or an address (looked up with --roads)"),
    "swap_rows": ("--swap-row", "ROW", "swap the latitude and longitude of this row of the list"),
    "coordinates": ("--place-row", "ROW=LAT,LON", "give this row of the list its coordinates"),
    "leave_out_rows": ("--skip-row", "ROW", "leave this row out"),
    "day": ("--day", "DAY", "which weekday or date of a travel-time table to read"),
    "repeated_ids": ("--repeated-ids", "HOW", "rows with one id: visit the place for each, or merge them"),
    "hidden_rows": ("--hidden-rows", "HOW", "rows that a workbook hides: read or skip"),
    "window_ends": ("--window-ends", "HOW", "service must begin or finish by the end of a window"),
    "priority_first": ("--priority-first", "WHICH", "the highest or the lowest number is the most urgent"),
    "line_totals": ("--line-totals", "HOW", "a total that an order's rows repeat: count it once, or add them"),
}
# Said of no file in particular, these mean the list: elsewhere they would change what was read rightly.
_LIST_FIRST = {"header_row", "duration_unit", "colon_durations", "clock_numbers", "leave_out_rows", "delimiter"}
# A file of sites is read as the list is, but its rows are others.
_BY_ROW = {"swap_rows", "coordinates", "leave_out_rows"}


def add_reading_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "reading files",
        "Needed only when a message asks for one. Each may be repeated. To aim a flag at one file, start its value "
        "with list:, sites:, vehicles:, table:, distances: or speeds:, as in --duration-unit table:seconds.",
    )
    for option, (flag, value, description) in _FLAGS.items():
        group.add_argument(flag, dest=f"read_{option}", metavar=value, action="append", help=description)
    for flag, swap, description in (
        ("--swap-coordinates", True, "swap every latitude and longitude in the list"),
        ("--keep-coordinates", False, "the list's coordinates are right, though they look swapped"),
    ):
        group.add_argument(flag, dest="read_swap_coordinates", action="store_const", const=swap, help=description)


def options_for(args: Namespace, file: str) -> ReadOptions:
    options = ReadOptions(swap_coordinates=getattr(args, "read_swap_coordinates", None))
    for option, (flag, form, _) in _FLAGS.items():
        for given in getattr(args, f"read_{option}", None) or ():
            aim, colon, text = given.partition(":")
            if not (colon and aim in _FILES):
                aim, text = file if _concerns(file, option, given) else "", given
            if aim == file or (aim == "list" and file == "sites" and option not in _BY_ROW):
                try:
                    options = options.answer(option, _value(option, text))
                except InputError as error:
                    raise InputError(f"{flag} {given} does not fit {flag} {form}. {error}") from None
    return options


def _concerns(file: str, option: str, text: str) -> bool:
    """Whether a flag that is aimed at no file applies to this one."""
    if file == "sites":
        return option not in _BY_ROW and _concerns("list", option, text)
    if option == "columns":
        field = text.rpartition("=")[2].strip()
        return next((name for name, vocabulary in _FILES.items() if field in vocabulary.fields), "list") == file
    return file == "list" or option not in _LIST_FIRST


def _value(option: str, text: str) -> object:
    key, equals, value = text.rpartition("=")
    if option == "columns":
        return {key: value.strip()} if equals else text
    if option == "coordinates":
        return {key: value.split(",")}
    if option in ("swap_rows", "leave_out_rows"):
        return text.split(",")
    return "\t" if option == "delimiter" and text in ("tab", r"\t") else text


def _flag(choice: Answer, file: str) -> str:
    if choice.option == "swap_coordinates":
        return "--swap-coordinates" if choice.value else "--keep-coordinates"
    if isinstance(choice.value, dict):
        texts = [f"{key}={_text(value)}" for key, value in choice.value.items()]
    else:
        texts = [_text(choice.value)]
    return " ".join(f"{_FLAGS[choice.option][0]} {shlex.quote(_aim(file) + text)}" for text in texts)


def _text(value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def _aim(file: str) -> str:
    return "" if file == "list" else f"{file}:"


def with_flags(finding: Finding, filename: str, file: str) -> str:
    lines = [located(finding, filename)]
    if finding.option in _FLAGS and all(choice.option != finding.option for choice in finding.choices):
        flag, form, description = _FLAGS[finding.option]
        lines.append(f"{flag} {_aim(file)}{form}  ({description})")
    lines += [f"{_flag(choice, file)}  ({choice.label})" for choice in finding.choices]
    return "\n    ".join(lines)
