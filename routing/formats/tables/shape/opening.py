"""Tells which form a travel-time table has."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from routing.engine.model.place import Place
from routing.formats.findings import FileError, refusal
from routing.formats.limits import TABLE_LIMITS
from routing.formats.options import ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.shape.layout import Layout, distance_column, find_layout, with_qualifiers
from routing.formats.tables.shape.matrix import (
    partly_labelled,
    refuse_repeated_labels,
    square_header_row,
    square_layout,
)
from routing.formats.tables.shape.notes import holds_distances, says_distance, unit_named
from routing.formats.tables.shape.vocabulary import LEGS


def open_table(data: bytes, options: ReadOptions, known: Sequence[Place]) -> tuple[Grid, Layout]:
    grid = _grid(data, options)
    try:
        layout = find_layout(grid, LEGS, options, ("from", "to"), "minutes")
    except FileError as error:
        if matrix := _matrix(data, grid, options, known):
            _refuse_distances(*matrix)
            return matrix
        refuse_repeated_labels(grid.header.sheet)
        meanings = [LEGS.meaning(heading) for heading in grid.headings]
        others = [heading for heading, meaning in zip(grid.headings, meanings, strict=True) if not meaning]
        fields = {meaning.field for meaning in meanings if meaning}
        if fields == {"from", "to"} and others and all(map(says_distance, others)):
            raise holds_distances(others[0], grid.header.row) from None
        raise error
    return grid, with_qualifiers(grid, layout, options)


def open_distances(data: bytes, options: ReadOptions, known: Sequence[Place]) -> tuple[Grid, Layout]:
    """Of a long table, the layout has the field `km`."""
    grid = _grid(data, options)
    ends = {meaning.field: k for k, cell in enumerate(grid.headings) if (meaning := LEGS.meaning(cell))}
    others = [k for k in range(len(grid.headings)) if k not in ends.values()]
    if {"from", "to"} <= ends.keys() and (k := distance_column(grid, others)) is not None:
        return grid, Layout({"from": ends["from"], "to": ends["to"], "km": k}, {})
    if matrix := _matrix(data, grid, options, known):
        return matrix
    refuse_repeated_labels(grid.header.sheet)
    raise refusal("Distances need the columns from, to and km, or a square matrix with the sites' ids.")


def _refuse_distances(grid: Grid, layout: Layout) -> None:
    corner = grid.header.cells[0] if layout.fields and grid.header.row else ""
    if says_distance(corner) and not unit_named([(None, corner)]):
        raise holds_distances(corner, grid.header.row, "matrix")


def _matrix(data: bytes, grid: Grid, options: ReadOptions, known: Sequence[Place]) -> tuple[Grid, Layout] | None:
    # With no headings to go by, decimal commas or spaces may have hidden the delimiter.
    found = grid.header.sheet.delimiter
    for delimiter in dict.fromkeys([found, *(";\t " if found and not options.delimiter else "")]):
        bare = None
        with suppress(FileError):
            bare = _grid(data, replace(options, header_row=0, delimiter=delimiter))
        if bare and not options.header_row and (partly := partly_labelled(bare, known, options.depot)):
            row, layout = partly
            return _grid(data, replace(options, header_row=row, delimiter=delimiter)) if row else bare, layout
        if bare and (top := square_header_row(bare.header.sheet)):
            grid = _grid(data, replace(options, header_row=top, delimiter=delimiter))
            return grid, square_layout(grid)
    return None


def _grid(data: bytes, options: ReadOptions) -> Grid:
    grid = Grid(options, TABLE_LIMITS)
    grid.open(data, LEGS)
    return grid
