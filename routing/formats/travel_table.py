"""Travel-time tables, long (`from,to,departure,minutes`), wide (`from,to,07:00,07:12,…`) or square."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from routing.engine.arrays import Floats
from routing.engine.clock import DAY, clock_with_seconds
from routing.engine.place import Place
from routing.engine.travel_table import TravelTable
from routing.engine.travel_times import TravelTimes
from routing.formats.clock_column import read_clocks
from routing.formats.durations import Durations
from routing.formats.findings import FileError, Finding, listed, located, settle
from routing.formats.headings import Vocabulary
from routing.formats.limits import TABLE_LIMITS
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.keys import respell, same_sites
from routing.formats.tables.layout import Layout, find_layout
from routing.formats.tables.legs import Legs
from routing.formats.tables.points import Pair, Points, pack, splits_a_night, unwrap
from routing.formats.tables.report import Report
from routing.formats.tables.square import square_header_row, square_layout
from routing.formats.tables.zeros import zero_legs

LEGS = Vocabulary(
    {
        "from": """from, origin, from id, origin id, from site, from location, source, source id, start id, de, origine,
            depuis, von, quelle, desde, origen, da, start?, depart?, partenza?""",
        "to": """to, destination, to id, destination id, to site, to location, dest, target, target id, end id, vers, a,
            nach, ziel, hasta, destino, destinazione, end?, arrivee?, bis?, arrivo?""",
        "departure": """departure, departure time, depart at, departs, start time, time of day, heure depart, abfahrt,
            abfahrtszeit, startzeit, uhrzeit, salida, hora salida, ora partenza, orario partenza, time?, hour?, heure?,
            zeit?, hora?, ora?, orario?, timestamp?, datetime?""",
        "minutes": """minutes, travel time, duration, travel duration, travel minutes, drive time, driving time,
            travel seconds, seconds, duree, temps trajet, temps parcours, duree trajet, secondes, minuten, fahrzeit,
            fahrtzeit, reisezeit, dauer, sekunden, minutos, duracion, tiempo viaje, segundos, minuti, durata,
            tempo percorrenza, secondi, duration in traffic, travel time in traffic, mean travel time,
            average travel time, avg travel time, min?, mins?, temps?, tiempo?, tempo?""",
    },
    lambda fields: "from" in fields and "to" in fields,
)


def read_travel_table(
    data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, known: Sequence[Place] = ()
) -> tuple[TravelTable, list[str]]:
    """The table and the warnings, or `FileError`. An id such as 7 takes the spelling of a `known` place, 007."""
    try:
        grid, layout = _open(data, options)
        report = Report(grid, layout)
        table = _table(grid, layout, options, known, report)
    except FileError as error:
        raise FileError(error.findings, filename) from None
    return table, [located(warning, filename) for warning in report.findings]


def _open(data: bytes, options: ReadOptions) -> tuple[Grid, Layout]:
    grid = Grid(options, TABLE_LIMITS)
    grid.open(data, LEGS)
    try:
        return grid, find_layout(grid, LEGS, options, ("from", "to"), "minutes")
    except FileError:
        if (row := square_header_row(grid.header.sheet)) is None:
            raise
    if row != grid.header.row:
        grid = Grid(replace(options, header_row=row), TABLE_LIMITS)
        grid.open(data, LEGS)
    return grid, square_layout(grid)


def _table(grid: Grid, layout: Layout, options: ReadOptions, known: Sequence[Place], report: Report) -> TravelTable:
    value = layout.fields.get("minutes")
    durations = Durations(_unit(grid, layout), options)
    legs = Legs(grid, layout, durations, report)
    legs.read()
    report.note_blanks("travel time")
    # A wide table has no heading to name its unit in, and is in minutes unless that is past belief.
    column, longest_usual = None if value is None else grid.headings[value], 360 if layout.times else 120
    report.findings += durations.questions(column, grid.header.sheet.delimiter, longest_usual)
    if (typical := durations.typical() or 0) >= 120:
        report.warn(f"A typical travel time is {typical:g}, read as minutes. If it is seconds, give the duration unit.")
    deferred = _deferred_times(grid, layout, legs, options, report)
    settle(report.findings, "")
    if not legs.pairs:
        raise FileError([Finding("The table has no travel time between two sites.")])

    ids, index = (list(legs.sites.ids), {}) if layout.targets else _merge_spellings(legs, report)
    ids = respell(ids, known, options.depot)
    _warn_of_strays(ids, legs, report)
    wrapped = bool(layout.times) and unwrap(deferred)
    packed = pack(len(ids), legs.pairs, deferred)
    _refuse_conflicts(packed.conflicts[:20], ids, legs, index, deferred)
    if wrapped or packed.wrapped:
        report.warn("The departures run over midnight. Those after it are read as the next day's: 01:00 as 25:00.")
    elif splits_a_night(packed.curves.departures):
        report.warn("The departures are early and late in one day. For the night after it, write 25:00 for 01:00.")
    if layout.targets:
        report.warn("The matrix is read as travel times from each row's site to each column's, which hold all day.")
    elif not layout.times and "departure" not in layout.fields:
        report.warn("No column gives the departure, so each travel time holds all day.")
    if zeros := zero_legs(ids, packed.curves, known):
        report.warn(f"The travel time is 0 between sites that lie apart: {listed(zeros, 3)}. Leave unknown ones blank.")
    times = TravelTimes(packed.curves)
    if times.repaired:
        pairs = listed([f"{ids[origin]} to {ids[target]}" for origin, target in times.repaired], 3)
        report.warn(
            f"Leaving later would arrive earlier (FIFO) from {pairs}. This is repaired as if the driver waited."
        )
    return TravelTable(tuple(ids), times)


def _unit(grid: Grid, layout: Layout) -> str | None:
    if layout.targets:
        return grid.units[0] or grid.header.title_unit
    if not layout.times:
        return grid.units[layout.fields["minutes"]] or grid.header.title_unit
    # The h of 7h is part of the time.
    units = {grid.units[k] for k, time in layout.times.items() if time != grid.header.cells[k] or ":" in time}
    return next((unit for unit in ("seconds", "minutes") if unit in {*units, grid.header.title_unit}), None)


def _deferred_times(grid: Grid, layout: Layout, legs: Legs, options: ReadOptions, report: Report) -> Floats:
    """The departures that the points' negative numbers stand for."""
    k = None if layout.times else layout.fields.get("departure")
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
    times = [clocks.minutes.get(cell, 0.0) for cell in cells]
    return np.array([times[int(-1 - time)] if time < 0 else time for time in legs.heading_times] or times, np.float64)


def _merge_spellings(legs: Legs, report: Report) -> tuple[list[str], dict[int, int]]:
    """The sites' ids, and the index among them of each spelling."""
    spelt = list(legs.sites.ids)
    same, notes = same_sites(spelt, legs.pairs)
    kept = {first: k for k, first in enumerate(sorted(set(same)))}
    index = {k: kept[first] for k, first in enumerate(same)}
    if notes:
        report.warn(" ".join(notes[:5]) + f" So are {len(notes) - 5:,} more." * (len(notes) > 5))
        merged: dict[Pair, Points] = {}
        for (origin, target), points in legs.pairs.items():
            if earlier := merged.get(pair := (index[origin], index[target])):
                points = Points(earlier.departures + points.departures, earlier.minutes + points.minutes)
            merged[pair] = points
        legs.pairs = merged
    return [spelt[first] for first in kept], index


def _warn_of_strays(ids: list[str], legs: Legs, report: Report) -> None:
    """A mistyped id takes a value from its real pair, and shows as a site with one leg."""
    counts = Counter(site for pair in legs.pairs for site in pair)
    strays = [ids[site] for site, count in counts.items() if count == 1]
    if 0 < len(strays) < len(ids) / 2:
        report.warn(f"Only one leg has {listed(strays)} at an end. Check the spelling.")


def _refuse_conflicts(
    conflicts: list[tuple[Pair, float]], ids: list[str], legs: Legs, index: dict[int, int], deferred: Floats
) -> None:
    if not conflicts:
        return
    findings, found = [], legs.rows_of({pair for pair, _ in conflicts}, index)
    for pair, time in conflicts:
        rows = [
            row
            for row, given in found[pair]
            if given is None or (deferred[int(-1 - given)] if given < 0 else given) in (time, time - DAY)
        ]
        message = f"{ids[pair[0]]} to {ids[pair[1]]} has different travel times for {clock_with_seconds(time)}"
        findings.append(Finding(f"{message}, in row{'s' * (len(rows) > 1)} {listed(rows)}.", max(rows, default=None)))
    raise FileError(findings)
