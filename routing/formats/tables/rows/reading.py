"""Reads a table's rows in the right unit, without the values that mean no route."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from routing.engine.model.place import Place
from routing.engine.progress import Progress
from routing.formats.findings import Finding, quoted
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.labels import respell
from routing.formats.tables.rows.blocks import IrregularError
from routing.formats.tables.rows.leg_reader import LegReader
from routing.formats.tables.rows.matrix_rows import read_matrix
from routing.formats.tables.rows.no_route import take_out_marks
from routing.formats.tables.rows.units import heading_unit, implied_kmh, judge_unit
from routing.formats.tables.shape.layout import Layout
from routing.formats.tables.shape.notes import check_for_distances, note_of, titles, unit_named
from routing.formats.values.durations import MINUTES_IN

# A smaller file is read row by row in less time than loading the compiled code takes.
BLOCKS_FROM_BYTES = 200_000


def read_legs(
    data: bytes, grid: Grid, layout: Layout, options: ReadOptions, known: Sequence[Place], progress: Progress
) -> LegReader:
    """The unit is the heading's, the planner's, a title's or a footnote's, or else the one that the speeds imply."""
    read = partial(_read, data, grid, layout, options, progress)
    notes, stated = titles(grid), heading_unit(grid, layout)
    given = stated in MINUTES_IN or options.duration_unit or "unit" in layout.fields
    legs = read(stated if given or stated else unit_named(notes))
    notes += [note_of(*footnote) for footnote in legs.footnotes]
    noted = None if given else unit_named(notes)
    warnings = [] if given or noted else check_for_distances(notes)
    if noted and noted != legs.durations.unit:
        legs = read(noted)

    kmh = implied_kmh(respell(list(legs.sites.ids), known, options.depot), legs.points, known)
    typical = None if "unit" in layout.fields else legs.durations.typical()
    unit, findings = judge_unit(legs.durations.unit, typical, kmh, legs.questions())
    if unit in ("seconds", "hours"):
        legs = read(unit)
    legs.report.note_blanks("travel time")
    legs.report.findings += [question for question in legs.questions() if question.option != "duration_unit"]
    legs.report.findings += findings
    for row, text in (note_of(*footnote) for footnote in legs.footnotes[:5]):
        legs.report.add(Finding(f"{quoted(text)} is read as a note, not as travel times.", row, severity="warning"))
    for warning in warnings:
        legs.report.warn(warning)
    return legs


def _read(
    data: bytes, grid: Grid, layout: Layout, options: ReadOptions, progress: Progress, unit: str | None
) -> LegReader:
    lines = data.count(b"\n") + 1

    def reached(row: int) -> None:
        progress(min(row / lines, 1.0) if grid.encoding else 0.0, f"Reading row {row:,}")

    legs = _in_blocks(data, LegReader(grid, layout, unit, options, reached), options)
    if legs is None:
        legs = LegReader(grid, layout, unit, options, reached)
        if layout.targets:
            read_matrix(legs)
        else:
            legs.read_rows()
    rows, marks = take_out_marks(legs.points.values(), legs.scale)
    if marks:
        pairs = np.argwhere(legs.points.linked(len(legs.sites.ids), rows)).tolist()
        legs.mark_no_route(((origin, target) for origin, target in pairs), marks)
        legs.durations.forget(float(marks[-1]))
    return legs


def _in_blocks(data: bytes, legs: LegReader, options: ReadOptions) -> LegReader | None:
    if len(data) >= BLOCKS_FROM_BYTES and not legs.layout.targets and not options.leave_out_rows:
        with suppress(IrregularError):
            legs.read_blocks(data)
            return legs
    return None
