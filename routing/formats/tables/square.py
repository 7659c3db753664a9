"""A square matrix of travel times: origins down the side, and the same sites along the top."""

import re
from array import array
from collections.abc import Callable
from itertools import islice
from math import isnan

from routing.engine.errors import InputError
from routing.formats.durations import Durations
from routing.formats.findings import FileError, Finding, quoted, refusal
from routing.formats.ids import loose
from routing.formats.sheets.grid import Grid, says_total
from routing.formats.sheets.sheet import Sheet
from routing.formats.tables.keys import Sites, site_id
from routing.formats.tables.layout import Layout
from routing.formats.tables.points import Pair, Points
from routing.formats.tables.report import Report
from routing.formats.text import clean, unaccented

_ROWS_SEARCHED = 30
_DISTANCES = re.compile(r"\b(?:dist|entfernung|kilomet|km\b|miles\b|met(?:re|er)s\b)")


def square_header_row(sheet: Sheet) -> int | None:
    """The first row of distinct ids with which most of the rows below it start."""
    rows = list(islice(((number, cells) for number, cells in sheet.rows() if any(cells)), _ROWS_SEARCHED))
    for k, (number, cells) in enumerate(rows):
        top = [text for cell in cells[1:] if (text := clean(cell))]
        side = [loose(below[0]) for _, below in rows[k + 1 :]]
        if len(set(top)) == len(top) and len(set(side) & set(map(loose, top))) > max(len(side) / 2, 1):
            return number
    return None


def square_layout(grid: Grid) -> Layout:
    corner = grid.header.cells[0]
    if _DISTANCES.search(unaccented(corner)):
        raise refusal(f"{quoted(corner)} says that the matrix holds distances, not travel times.", grid.header.row)
    return Layout({"from": 0}, {}, targets=tuple(k for k, cell in enumerate(grid.header.cells) if k and cell))


def read_square(grid: Grid, layout: Layout, sites: Sites, durations: Durations, report: Report) -> dict[Pair, Points]:
    try:
        targets = {k: sites[grid.header.cells[k]] for k in layout.targets}
    except InputError as error:
        raise refusal(str(error), grid.header.row) from None
    exact = {grid.header.cells[k]: site for k, site in targets.items()}
    roughly = {loose(name): site for name, site in exact.items()}
    pairs: dict[Pair, Points] = {}
    all_day = array("d", [0.0])
    for number, cells in grid.rows():
        if grid.filler(cells) or not report.fits(number, cells):
            continue
        origin = exact.get(clean(cells[0]), roughly.get(loose(cells[0])))
        if origin is None and says_total(cells):
            report.add(Finding("The row of totals is left out.", number, severity="warning"))
            continue
        # The diagonal is not read, since people put anything there.
        columns = [k for k, site in targets.items() if site != origin]
        try:
            values = durations.row([cells[k] for k in columns])
            origin = sites[cells[0]] if origin is None else origin
        except FileError:
            raise
        except InputError:
            parsers: dict[int, Callable[[str], object]] = {0: site_id}
            report.look_closely(number, cells, parsers | dict.fromkeys(columns, durations.__getitem__))
            continue
        for k, minutes in zip(columns, values, strict=True):
            if isnan(minutes):
                report.blank(number, k)
            elif pairs.setdefault((origin, targets[k]), Points(all_day, array("d", [minutes]))).minutes[0] != minutes:
                report.add(Finding("This pair has another travel time already.", number, grid.headings[k]))
    return pairs
