"""A square matrix of travel times: from each row's site to each column's."""

from collections.abc import Callable
from math import isnan, nan

from routing.engine.errors import InputError
from routing.formats.findings import FileError, Finding, refusal
from routing.formats.sheets.grid import says_total
from routing.formats.tables.rows.keys import site_id
from routing.formats.tables.rows.leg_reader import LegReader
from routing.formats.tables.rows.no_route import says_no_route
from routing.formats.tables.shape.notes import is_note
from routing.formats.values.ids import loose
from routing.formats.values.text import clean


def read_matrix(legs: LegReader) -> None:
    grid, layout, sites, report = legs.grid, legs.layout, legs.sites, legs.report
    try:
        targets = {k: sites[label] for k, label in zip(layout.targets, layout.labels, strict=True)}
    except InputError as error:
        raise refusal(str(error), grid.header.row) from None
    exact = dict(zip(layout.labels, targets.values(), strict=True))
    roughly, in_order = {loose(name): site for name, site in exact.items()}, iter(targets.values())
    earlier: dict[int, int] = {}
    for number, cells in grid.rows():
        legs.reached(number)
        if grid.filler(cells):
            continue
        origin = exact.get(clean(cells[0]), roughly.get(loose(cells[0]))) if layout.fields else None
        if origin is None and is_note(cells):
            legs.footnotes.append((number, cells))
        elif origin is None and says_total(cells):
            report.add(Finding("The row of totals is left out.", number, severity="warning"))
        elif report.fits(number, cells):
            _read_row(legs, number, cells, origin if layout.fields else next(in_order), targets, earlier)


def _read_row(
    legs: LegReader, number: int, cells: list[str], origin: int | None, targets: dict[int, int], earlier: dict[int, int]
) -> None:
    """`earlier` has, by origin, where the values of its first row begin."""
    points, report = legs.points, legs.report

    def minutes_in(cell: str) -> float:
        try:
            return legs.durations[cell]
        except InputError:
            if says_no_route(cell):
                return nan
            raise

    # The diagonal is not read, since people put anything there.
    columns = [k for k, site in targets.items() if site != origin]
    try:
        try:
            values = list(legs.durations.row([cells[k] for k in columns]))
        except InputError:
            values = [minutes_in(cells[k]) for k in columns]
        origin = legs.sites[cells[0]] if origin is None else origin
    except FileError:
        raise
    except InputError:
        parsers: dict[int, Callable[[str], object]] = dict.fromkeys(legs.layout.fields.values(), site_id)
        report.look_closely(number, cells, parsers | dict.fromkeys(columns, minutes_in))
        return
    first = earlier.setdefault(origin, len(points.minutes))
    for at, (k, minutes) in enumerate(zip(columns, values, strict=True), first):
        points.ends.extend((origin, targets[k]))
        points.minutes.append(minutes)
        if isnan(minutes) and says_no_route(cells[k]):
            legs.mark_no_route([(origin, targets[k])], [cells[k]])
        elif isnan(minutes):
            report.blank(number, k)
        elif at < len(points.minutes) and abs(points.minutes[at] - minutes) > 0:
            report.add(Finding("This pair has another travel time already.", number, legs.grid.headings[k]))
