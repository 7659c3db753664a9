"""Travel-time tables: long (`from,to,departure,minutes`), wide (`from,to,07:00,07:12,…`), square or a router's JSON."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.engine.model.clock import DAY, clock_with_seconds
from routing.engine.model.place import Place
from routing.engine.model.travel_table import TravelTable
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Bools, Floats
from routing.engine.numerics.curves import Curves
from routing.engine.progress import Progress, quiet
from routing.formats.findings import FileError, Finding, choices, listed, located, quoted, refusal, rows_named, settle
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.tables.distances import with_lengths
from routing.formats.tables.labels import as_sites, counts_places, respell, same_sites
from routing.formats.tables.rows.leg_reader import LegReader
from routing.formats.tables.rows.no_route import zero_legs
from routing.formats.tables.rows.points import Pair, pack_rows, splits_a_night, unwrap
from routing.formats.tables.rows.reading import read_legs
from routing.formats.tables.shape.layout import columns_used, unused_warnings
from routing.formats.tables.shape.opening import open_table
from routing.formats.tables.shape.routers import is_json, router_lengths, router_matrix
from routing.formats.values.clock_column import read_clocks
from routing.formats.values.lengths import length_unit

_DAYS_OFFERED = 31


class TableReading(NamedTuple):
    table: TravelTable
    warnings: list[str]
    columns: str
    """One line on which columns were used as what, and which were not. Empty for a matrix."""


def read_travel_table(
    data: bytes,
    filename: str,
    options: ReadOptions = NO_OPTIONS,
    known: Sequence[Place] = (),
    progress: Progress = quiet,
) -> tuple[TravelTable, list[str]]:
    """The table and the warnings of `read_table`."""
    return read_table(data, filename, options, known, progress)[:2]


def read_table(
    data: bytes,
    filename: str,
    options: ReadOptions = NO_OPTIONS,
    known: Sequence[Place] = (),
    progress: Progress = quiet,
) -> TableReading:
    """Raises `FileError`, whose findings offer the answers to any question.

    The table takes the ids of the `known` places: its 7 is their 007, and a name or an address is its place's id. Their
    coordinates check its unit, and a matrix without labels is in their order.
    """
    try:
        known, order, from_router = as_sites(known), "", None
        if is_json(data):
            (data, order), from_router = router_matrix(data, known), router_lengths(data)
            options = ReadOptions(delimiter=",", header_row=1, duration_unit=options.duration_unit)
        grid, layout = open_table(data, options, known)
        legs = read_legs(data, grid, layout, options, known, progress)
        if layout.targets and not (layout.fields or grid.header.row):
            order = "The matrix has no labels and is read in the list's order"
        ids, curves, rows = _curves(legs, options, known, order)
    except FileError as error:
        raise FileError(error.findings, filename) from None
    report, no_route, lengths = legs.report, frozenset(legs.no_route), legs.lengths
    del legs
    if zeros := zero_legs(ids, curves, known):
        report.warn(f"The travel time is 0 between sites that lie apart: {listed(zeros, 3)}. Leave unknown ones blank.")
    times = TravelTimes(curves)
    if times.repaired:
        pairs = _named(times.repaired, ids)
        report.warn(
            f"Leaving later would arrive earlier (FIFO) from {pairs}. This is repaired as if the driver waited."
        )
    table, about_lengths = TravelTable(tuple(ids), times, no_route), list[str]()
    if lengths is not None:
        heading = grid.headings[layout.fields["km"]]
        unit = lengths.unit or length_unit(heading)
        table, about_lengths = with_lengths(table, lengths.means(rows, len(ids)), unit, heading)
    elif from_router and from_router[0].shape == times.known.shape:
        table, about_lengths = with_lengths(table, *from_router, "distances")
    for warning in about_lengths:
        report.warn(warning)
    warnings = [located(warning, filename) for warning in report.findings]
    return TableReading(table, warnings, columns_used(grid, layout))


def _curves(
    legs: LegReader, options: ReadOptions, known: Sequence[Place], order: str
) -> tuple[list[str], Curves, list[int]]:
    """With the row of each site as it was spelt. `order` says how the sites of a table without labels were told."""
    layout, report = legs.layout, legs.report
    deferred = _deferred_times(legs, options)
    settle(report.findings, "")
    if options.day and legs.days.seen and not legs.days.has_wanted:
        raise _which_day(legs, f"No row is for {quoted(options.day)}.")
    linked = legs.points.linked(len(legs.sites.ids))
    if not linked.any():
        raise refusal("The table has no travel time between two sites.")

    labels, index = _merge_spellings(legs, linked)
    ids = respell(labels, known, options.depot)
    if layout.targets and counts_places(ids, known):
        ids, order = [place.id for place in known], "The matrix's labels only count, so it is read in the list's order"
    if order:
        report.warn(f"{order}: {listed(ids, 6)}.")
    if legs.no_route:
        marks = listed([quoted(mark) for mark in sorted(legs.no_route_marks)], 3)
        legs.no_route = {(index[origin], index[target]) for origin, target in legs.no_route}
        pairs = _named(sorted(legs.no_route), ids)
        report.warn(f"{marks} is read as no route, so the travel time is missing from {pairs}.")
    _warn_of_strays(ids, legs)

    times = np.frombuffer(legs.points.departures)
    times[times < 0] = deferred[(-1 - times[times < 0]).astype(np.int64)]
    wrapped = bool(layout.times) and unwrap(times)
    packed = pack_rows(len(ids), legs.points, legs.by_row)
    if len(days := list(legs.days.seen.values())) > 1 and not options.day:
        if packed.conflicts:
            raise _which_day(legs, f"The table has different travel times for {listed(days, 7)}. Choose one.")
        report.warn(f"The rows for {listed(days, 7)} are read together, as one day's traffic.")
    _refuse_conflicts(packed.conflicts[:20], ids, legs, index, deferred)
    if wrapped or packed.wrapped:
        report.warn("The departures run over midnight. Those after it are read as the next day's: 01:00 as 25:00.")
    elif splits_a_night(packed.curves.departures):
        report.warn("The departures are early and late in one day. For the night after it, write 25:00 for 01:00.")
    if legs.departures.any_period:
        report.warn("Each period's travel time is taken to hold at its middle, and to change evenly between middles.")
    if layout.targets:
        report.warn("The matrix is read as travel times from each row's site to each column's, which hold all day.")
    elif not layout.times and "departure" not in layout.fields:
        report.warn("No column gives the departure, so each travel time holds all day.")
    for warning in unused_warnings(legs.grid, layout, options):
        report.warn(warning)
    return ids, packed.curves, index


def _named(pairs: Sequence[Pair], ids: Sequence[str]) -> str:
    return listed([f"{ids[origin]} to {ids[target]}" for origin, target in pairs], 3)


def _deferred_times(legs: LegReader, options: ReadOptions) -> Floats:
    """The departures that the points' negative numbers stand for."""
    grid, report, k = legs.grid, legs.report, legs.layout.fields["departure"] if legs.by_row else None
    column, unit = (None, None) if k is None else (grid.headings[k], grid.units[k])
    cells = legs.departures.deferred
    clocks = read_clocks(cells, options, column, unit, legs.departures.any_plain)
    report.findings += clocks.findings
    if clocks.faults and k is not None:
        for number, row in grid.rows():
            if row[k] in clocks.faults:
                report.add(Finding(clocks.faults[row[k]], number, column))
    else:
        report.findings += [Finding(fault, grid.header.row) for fault in clocks.faults.values()]
    return np.array([clocks.minutes.get(cell, 0.0) for cell in cells], np.float64)


def _merge_spellings(legs: LegReader, linked: Bools) -> tuple[list[str], list[int]]:
    """The sites' labels, and the index among them of each spelling."""
    spelt = list(legs.sites.ids)
    same, notes = same_sites(spelt, linked)
    if legs.layout.targets or not notes:
        return spelt, list(range(len(spelt)))
    legs.report.warn(" ".join([*notes[:5], f"So are {len(notes) - 5:,} more."] if len(notes) > 5 else notes))
    kept, index = np.unique(same, return_inverse=True)
    legs.points.pairs()[:] = index.astype(np.int16)[legs.points.pairs()]
    return [spelt[first] for first in kept], index.tolist()


def _warn_of_strays(ids: list[str], legs: LegReader) -> None:
    """A mistyped id takes a value from its real pair, and shows as a site with one leg."""
    linked = legs.points.linked(len(ids))
    strays = [ids[site] for site in np.flatnonzero(linked.sum(axis=0) + linked.sum(axis=1) == 1)]
    if 0 < len(strays) < len(ids) / 2:
        legs.report.warn(f"Only one leg has {listed(strays)} at an end. Check the spelling.")


def _which_day(legs: LegReader, message: str) -> FileError:
    answers = choices("day", [(day, f"Read {day}") for day in list(legs.days.seen.values())[:_DAYS_OFFERED]])
    column = legs.grid.headings[legs.layout.fields["day"]]
    return FileError([Finding(message, None, column, option="day", choices=answers)])


def _refuse_conflicts(
    conflicts: list[tuple[Pair, float]], ids: list[str], legs: LegReader, index: list[int], deferred: Floats
) -> None:
    if not conflicts:
        return
    if legs.layout.targets:
        raise refusal(f"The matrix has two travel times from {_named([pair for pair, _ in conflicts], ids)}.")
    findings, found = [], legs.rows_of({pair for pair, _ in conflicts}, index)
    for pair, time in conflicts:
        rows = [
            row
            for row, given in found[pair]
            if given is None or (deferred[int(-1 - given)] if given < 0 else given) in (time, time - DAY)
        ]
        message = f"{ids[pair[0]]} to {ids[pair[1]]} has different travel times for {clock_with_seconds(time)}"
        findings.append(Finding(f"{message}, in {rows_named(rows)}.", max(rows, default=None)))
    raise FileError(findings)
