"""A second table that gives the distances between a travel-time table's sites: long (`from,to,km`) or square."""

from collections.abc import Iterator, Sequence

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.travel_table import TravelTable
from routing.formats.findings import FileError, Finding, located, refusal
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.tables.distances import Lengths, unit_among, with_lengths
from routing.formats.tables.labels import as_sites, counts_places, respell
from routing.formats.tables.rows.keys import Sites
from routing.formats.tables.shape.layout import Layout
from routing.formats.tables.shape.notes import is_note, titles
from routing.formats.tables.shape.opening import open_distances
from routing.formats.values.ids import spellings


def add_distances(
    table: TravelTable, data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, known: Sequence[Place] = ()
) -> tuple[TravelTable, list[str]]:
    """The table with the file's distances, and the warnings. Labels are matched as `read_table` matches them."""
    known, sites, lengths = as_sites(known), Sites(), Lengths(options.decimal)
    try:
        grid, layout = open_distances(data, options, known)
        for number, origin, target, cell in _cells(grid, layout):
            try:
                lengths.add(sites.pair(origin, target), cell)
            except InputError as error:
                raise refusal(str(error), number) from None
        ids = respell(list(sites.ids), known, options.depot)
        if layout.targets and counts_places(ids, known):
            ids = [place.id for place in known]
        rows, spelt = {site: row for row, site in enumerate(table.ids)}, spellings(ids, table.ids)
        means = lengths.means([rows[spelt[site]] if site in spelt else -1 for site in ids], len(rows))
        heading = grid.headings[layout.fields["km"]] if "km" in layout.fields else ""
        corner = grid.header.cells[0] if layout.targets and layout.fields and grid.header.row else ""
        unit = lengths.unit or unit_among([heading, corner, *(text for _, text in titles(grid)), filename])
        measured, warnings = with_lengths(table, means, unit, heading or filename)
        if measured is table:
            raise refusal("The file holds no distance for any leg of the travel-time table. Check its sites' ids.")
    except FileError as error:
        raise FileError(error.findings, filename) from None
    return measured, [located(Finding(warning), filename) for warning in warnings]


def _cells(grid: Grid, layout: Layout) -> Iterator[tuple[int, str, str, str]]:
    """The row, the origin, the target and the length of each leg."""
    fields, in_order = layout.fields, iter(layout.labels)
    for number, cells in grid.rows():
        if grid.filler(cells) or is_note(cells):
            continue
        if finding := grid.overflow(number, cells):
            raise FileError([finding])
        if not layout.targets:
            yield number, cells[fields["from"]], cells[fields["to"]], cells[fields["km"]]
            continue
        origin = cells[0] if fields else next(in_order)
        for k, target in zip(layout.targets, layout.labels, strict=True):
            yield number, origin, target, cells[k]
