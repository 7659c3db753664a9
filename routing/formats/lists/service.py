"""The time spent at each stop."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from routing.engine.model.clock import DAY, clock
from routing.engine.model.place import DEPOT
from routing.formats.columns.headings import chosen
from routing.formats.fields.cells import read_each
from routing.formats.findings import Answer, Finding, choices
from routing.formats.lists.entry import Entry
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.values.clock_numbers import LATEST
from routing.formats.values.durations import Durations

_SERVICE_UNITS = {"service_minutes": None, "service_seconds": "seconds", "service_hours": "hours"}
_LONG_SERVICE = 4 * 60
_AS_LIKELY_SECONDS = 60
_NOTABLE_OVERRUN = 15
_OUR_ENDS = ("window_end", "window")


def has_service_column(fields: Iterable[str]) -> bool:
    return any(field in _SERVICE_UNITS for field in fields)


def read_setup(entries: list[Entry], grid: Grid, fields: Sequence[str], options: ReadOptions) -> list[Finding]:
    if "setup_minutes" not in fields:
        return []
    k = fields.index("setup_minutes")
    durations = Durations(grid.units[k], options)
    findings = _read_into("setup_minutes", entries, fields[k], grid.headings[k], durations)
    findings += durations.questions(grid.headings[k], grid.header.sheet.delimiter)
    if grid.headings[k] == fields[k] or k in chosen(grid.headings, options.columns):
        return findings
    # Under another heading the column may mean something else, so what is in doubt is left out.
    if any(finding.row is None for finding in findings):
        for entry in entries:
            entry.setup_minutes = None
    note = "The tour takes no account of it."
    return [replace(finding, message=f"{finding.message} {note}", severity="warning") for finding in findings]


def read_service(entries: list[Entry], grid: Grid, fields: Sequence[str], options: ReadOptions) -> list[Finding]:
    k = next((k for k, field in enumerate(fields) if field in _SERVICE_UNITS), None)
    if k is None:
        return []
    heading, unit = grid.headings[k], _SERVICE_UNITS[fields[k]] or grid.units[k]
    # The planner chose minutes, whatever the heading says.
    if fields[k] == "service_minutes" and unit in ("seconds", "hours"):
        unit = "minutes"
    durations = Durations(unit, options)
    findings = _read_into("service_minutes", entries, fields[k], heading, durations)
    # Seconds and hours are answered as the column's field, which a city remembers and the preview shows.
    in_unit = {
        unit: Answer(f"They are {unit}", "columns", {heading: f"service_{unit}"}) for unit in ("seconds", "hours")
    }
    if questions := durations.questions(heading, grid.header.sheet.delimiter):
        return findings + [
            replace(question, choices=tuple(in_unit.get(choice.value, choice) for choice in question.choices))
            for question in questions
        ]
    answers = () if durations.unit else (in_unit["seconds"],)
    typical = durations.typical() or 0
    if typical >= _AS_LIKELY_SECONDS and k not in chosen(grid.headings, options.columns):
        message = f"The heading names no unit, so {typical:g} is read as minutes. Some templates mean seconds."
        as_read = Answer("They are minutes", "columns", {heading: "service_minutes"})
        findings.append(Finding(message, None, heading, "warning", "columns", (*answers, as_read)))
    return findings + [
        Finding(
            f"The stop takes {minutes / 60:,.1f} hours, which is long.", entry.row, heading, "warning", None, answers
        )
        if minutes <= LATEST
        else Finding(f"A stop can take at most {LATEST // DAY:g} days.", entry.row, heading, choices=answers)
        for entry in entries
        if (minutes := entry.service_minutes or 0) >= _LONG_SERVICE
    ]


def _read_into(attribute: str, entries: list[Entry], field: str, heading: str, durations: Durations) -> list[Finding]:
    cells = {entry.row: entry.cells[field] for entry in entries if field in entry.cells}
    minutes, findings = read_each(heading, cells, durations.__getitem__)
    for entry in entries:
        setattr(entry, attribute, minutes.get(entry.row))
    return findings


def settle_window_ends(entries: list[Entry], column: str | None, answer: str | None) -> list[Finding]:
    """Our windows say when service begins. In other products' files they may say when it must be over."""
    stops = [
        (entry, side, minutes)
        for entry in entries
        for side in ("window", "window2")
        if (minutes := entry.service_minutes) and getattr(entry, f"{side}_end") is not None
        if entry.id != DEPOT and not entry.is_end
    ]
    findings, asks = [], not answer and column not in (None, *_OUR_ENDS)
    for entry, side, minutes in stops:
        opens, closes = getattr(entry, f"{side}_start") or 0.0, getattr(entry, f"{side}_end")
        if answer == "finish":
            setattr(entry, f"{side}_end", max(opens, closes - minutes))
            if closes - minutes < opens:
                message = f"The stop takes {minutes:g} min, more than its window, so it is to begin at {clock(opens)}."
                findings.append(Finding(message, entry.row, column, "warning"))
        elif asks and (minutes >= _NOTABLE_OVERRUN or minutes > (closes - opens) / 2):
            message = (
                f"Service may begin up to the end of a window, so {entry.label} may be finished {minutes:g} min after "
                f"{clock(closes)}. Some products mean that it must be finished by then."
            )
            labels = [("begin", "Begin by the window's end"), ("finish", "Finish by the window's end")]
            return [Finding(message, None, column, "warning", "window_ends", choices("window_ends", labels))]
    return findings
