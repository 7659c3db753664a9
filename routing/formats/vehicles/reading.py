"""Vehicles files."""

from dataclasses import dataclass, field

from routing.engine.errors import TooLargeError
from routing.engine.model.vehicle import Vehicle, check_fleet_size
from routing.formats.findings import FileError, Finding, located, settle
from routing.formats.limits import LIST_LIMITS
from routing.formats.lists.preview import Column, Reading, columns_of
from routing.formats.lists.rows import list_rows
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.vehicles.columns import VEHICLES, assign_fields
from routing.formats.vehicles.rows import read_rows


@dataclass(frozen=True)
class VehiclePreview(Reading):
    vehicles: list[Vehicle] = field(default_factory=list)
    """With counts expanded. A cell with an error is left blank, so the rest can be shown."""
    rows: list[int] = field(default_factory=list)
    """The file's row of each vehicle."""
    columns: list[Column] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None


def read_vehicles(
    data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, start: float | None = None
) -> tuple[list[Vehicle], list[str]]:
    """The vehicles and the warnings. Raises `FileError` with every error."""
    preview = preview_vehicles(data, filename, options, start)
    return preview.vehicles, [located(warning, filename) for warning in settle(preview.findings, filename)]


def preview_vehicles(
    data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, start: float | None = None
) -> VehiclePreview:
    """All that can be made of the file, whatever is wrong with it. `start` is the day's, for vans without a shift."""
    grid = Grid(options, LIST_LIMITS)
    try:
        grid.open(data, VEHICLES)
        rows, findings = list_rows(grid, options)
    except FileError as error:
        return VehiclePreview(findings=error.findings, sheets=grid.sheets, encoding=grid.encoding)
    cells = [[row[k] for _, row in rows] for k in range(len(grid.headings))]
    fields, about_columns = assign_fields(grid.headings, cells, options, grid.units)
    findings += grid.findings + about_columns
    vehicles: list[Vehicle] = []
    numbers: list[int] = []
    if not rows:
        findings.append(Finding("There are no rows below the headings."))
    elif all(finding.severity != "error" for finding in about_columns):
        kinds, about_rows = read_rows(rows, grid, fields, options, start)
        findings += about_rows
        try:
            check_fleet_size(sum(count for _, _, count in kinds))
            vehicles = [van for _, kind, count in kinds for van in kind.times(count)]
            numbers = [row for row, _, count in kinds for _ in range(count)]
        except TooLargeError as error:
            findings.append(Finding(str(error)))
    return VehiclePreview(
        vehicles,
        numbers,
        columns=columns_of(grid.headings, grid.header.cells, fields, cells),
        findings=sorted(findings + _repeats(vehicles, numbers), key=lambda finding: finding.row or 0),
        sheets=grid.sheets,
        sheet=grid.header.sheet.name,
        encoding=grid.encoding,
        header_row=grid.header.row,
    )


def _repeats(vehicles: list[Vehicle], rows: list[int]) -> list[Finding]:
    first: dict[str, int] = {}
    findings = {}
    for van, row in zip(vehicles, rows, strict=True):
        if (other := first.setdefault(van.id.casefold(), row)) != row:
            findings[row] = Finding(f"{van.id} is in row {other} too. Give each van its own id, or use a count.", row)
    return list(findings.values())
