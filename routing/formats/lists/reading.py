"""Customer lists and site lists."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from routing.addresses.match import Finder
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.columns import kinds
from routing.formats.columns.headings import EXTRA, IGNORED, chosen
from routing.formats.columns.matcher import too_many
from routing.formats.exports.sheets import as_written
from routing.formats.exports.timetable import CUSTOMER_LINK, RESULTS, is_timetable
from routing.formats.findings import FileError, Finding, located, settle
from routing.formats.limits import LIST_LIMITS
from routing.formats.lists.columns import assign_fields, is_address_part
from routing.formats.lists.courier import add_pickups, read_pickups
from routing.formats.lists.depot import find_depot, mark_other_depots
from routing.formats.lists.entry import NO_ROW, Point
from routing.formats.lists.fleet_rules import skills_of
from routing.formats.lists.identity import match_sites, name_for_a_table, name_the_rest
from routing.formats.lists.look_up import look_up
from routing.formats.lists.needs import read_needs
from routing.formats.lists.orders import merge_line_items, settle_repeats
from routing.formats.lists.pairs import link_rows, name_sources
from routing.formats.lists.positions import check_depot, check_positions, find_unplaced, point_heading
from routing.formats.lists.preview import Preview, columns_of
from routing.formats.lists.priorities import ask_direction
from routing.formats.lists.rows import list_rows, make_entries
from routing.formats.lists.service import has_service_column, read_service, read_setup, settle_window_ends
from routing.formats.lists.vocabulary import PLACES
from routing.formats.lists.windows import for_start, read_windows, windows_over_midnight
from routing.formats.options import NO_OPTIONS, ReadOptions
from routing.formats.sheets.grid import Grid
from routing.formats.values.ids import loose


def read_places(
    data: bytes,
    filename: str,
    options: ReadOptions = NO_OPTIONS,
    known: Sequence[Place] = (),
    start: float | None = None,
    *,
    centre: Point | None = None,
    fleet: bool = False,
    finder: Finder | None = None,
) -> tuple[list[Place], list[str]]:
    """The places, with the depot first if there is one, and the warnings. Raises `FileError` with every error."""
    preview = preview_places(data, filename, options, known, start, centre=centre, fleet=fleet, finder=finder)
    return preview.places, [located(warning, filename) for warning in settle(preview.findings, filename)]


def preview_places(
    data: bytes,
    filename: str,
    options: ReadOptions = NO_OPTIONS,
    known: Sequence[Place] = (),
    start: float | None = None,
    *,
    centre: Point | None = None,
    fleet: bool = False,
    finder: Finder | None = None,
    usual_service: float = 0.0,
    vans: Sequence[Vehicle] = (),
    by_table: bool = False,
) -> Preview:
    """All that can be made of the file, whatever is wrong with it. Its kind is told from `data`, not `filename`.

    `known` are the city's sites, `start` is when the van leaves, and `centre` stands in for sites with coordinates.
    For a `fleet`, a load or a priority that cannot be read is an error rather than a warning.
    If the file has no service times, `usual_service` is that of the customers whose site has none either.
    The `vans` help to judge unknown columns. If travel times are `by_table`, a row needs no id or position.
    """
    grid = Grid(options, LIST_LIMITS)
    try:
        grid.open(data, PLACES)
        if options.header_row is None and _starts_with_a_site(grid, known):
            options = replace(options, header_row=0, columns={"Column A": "id"} | options.columns)
            grid = Grid(options, LIST_LIMITS)
            grid.open(data, PLACES)
            if len(grid.headings) > 1:
                message = "The rows have no headings. The first column is read as ids: check what the others hold."
                grid.findings.append(Finding(message, severity="warning", option="columns"))
        preview = _understand(grid, options, known, start, centre, fleet, finder, usual_service, vans, by_table)
    except FileError as error:
        return Preview(findings=error.findings, sheets=grid.sheets, encoding=grid.encoding)
    return replace(
        preview,
        findings=sorted(grid.findings + preview.findings, key=lambda finding: finding.row or 0),
        sheets=grid.sheets,
        sheet=grid.header.sheet.name,
        encoding=grid.encoding,
        header_row=grid.header.row,
    )


def _starts_with_a_site(grid: Grid, known: Sequence[Place]) -> bool:
    """Ids are often pasted without headings. A column that starts with 1 is as likely to number the rows."""
    if grid.header.fields or not known:
        return False
    first = grid.header.cells[:1] if grid.header.row else []
    first += [cells[0] for _, cells in islice(grid.rows(), 20)]
    if not first or (first[0].strip() in ("0", "1") and len(grid.headings) > 1):
        return False
    sites = {loose(site.id) for site in known}
    return loose(first[0]) in sites and 2 * sum(loose(cell) in sites for cell in first) > len(first)


def _other_kind(
    grid: Grid, headings: dict[str, str], cells: list[list[str]], options: ReadOptions, known: Sequence[Place]
) -> str | None:
    """A file that has positions, or whose ids the planner has pointed out, is a list."""
    if PLACES.enough(headings.keys() - {"id"}) or "id" in chosen(grid.headings, options.columns).values():
        return None
    kind = kinds.looks_like(grid.headings, cells[0])
    # Customers may have a capacity too, and a matrix with ids down its side lists them well enough.
    ids = {loose(cell) for cell in cells[grid.headings.index(headings["id"])]} if "id" in headings else set()
    places = {loose(name) for name in (DEPOT, options.depot or DEPOT, *(site.id for site in known))}
    is_list = ids and (kind != kinds.VEHICLES or ids & places)
    return None if is_list else kind


def _understand(
    grid: Grid,
    options: ReadOptions,
    known: Sequence[Place],
    start: float | None,
    centre: Point | None,
    fleet: bool,
    finder: Finder | None,
    usual_service: float,
    vans: Sequence[Vehicle],
    by_table: bool,
) -> Preview:
    rows, findings = list_rows(grid, options)
    if exported := is_timetable(grid.headings):
        rows = [(number, [as_written(cell) for cell in row]) for number, row in rows]
        ours = [*RESULTS.split(), CUSTOMER_LINK]
        options = replace(options, columns=dict.fromkeys(ours, IGNORED) | options.columns)
    cells = [[row[k] for _, row in rows] for k in range(len(grid.headings))]
    fields, about_columns = assign_fields(grid.headings, grid.units, cells, options, known, vans)
    columns = columns_of(grid.headings, grid.header.cells, fields, cells)
    if "address" in fields:
        columns = [replace(each, part_of_address=is_address_part(each.heading, each.field)) for each in columns]
    headings = {column.field: column.heading for column in columns if column.field not in (EXTRA, IGNORED)}
    if kind := _other_kind(grid, headings, cells, options, known):
        message = f"The file looks like {kind}, not a list."
        return Preview(columns=columns, findings=[Finding(message, option="columns")], looks_like=kind)
    findings += about_columns
    if not rows:
        findings.append(Finding("There are no rows below the headings."))
    excess = too_many(grid.headings, fields)
    if excess or not (PLACES.enough(headings) or (known and "name" in headings)):
        return Preview(columns=columns, findings=findings + excess)

    entries, about_cells = make_entries(rows, grid.headings, fields, options)
    unit = next((unit for unit, field in zip(grid.units, fields, strict=True) if unit and "window" in field), None)
    about_windows, dated = read_windows(entries, headings, unit, options)
    findings += about_cells + read_service(entries, grid, fields, options) + about_windows
    findings += read_setup(entries, grid, fields, options)
    findings += read_needs(entries, grid, fields, options, fleet, skills_of(vans))
    findings += read_pickups(entries, rows, grid, fields, options, start)
    window_column = headings.get("window_end") or headings.get("window") or headings.get("window_start")
    for entry in entries:
        findings += windows_over_midnight(entry, headings, start)

    findings += merge_line_items(entries, grid.headings, options.line_totals, fleet)
    findings += link_rows(entries, headings)
    marker = headings.get("is_depot")
    depot, about_depot = find_depot(entries, marker, known, options.depot, bool(finder), exported, fleet)
    add_pickups(entries)
    findings += about_depot + match_sites(entries, headings, known, depot)
    findings += settle_repeats(entries, headings.get("id"), options.repeated_ids)
    if not has_service_column(fields):
        for entry in (entry for entry in entries if entry.id != DEPOT and not entry.is_end):
            entry.service_minutes = entry.service_minutes or usual_service
    findings += settle_window_ends(entries, window_column, options.window_ends)
    findings += check_positions(entries, point_heading(headings), known, centre, options)
    looked_up = look_up(entries, headings.get("address"), finder, known, centre)
    findings += check_depot(depot, entries) if options.depot else []
    if by_table:
        name_for_a_table(entries)
    unplaced, about_unplaced = find_unplaced(entries, headings, known, centre)
    name_the_rest(entries, known)
    name_sources(entries)
    if fleet:
        mark_other_depots(entries)

    entries.sort(key=lambda entry: entry.id != DEPOT)
    places = [entry.place() for entry in entries]
    for k, entry in enumerate(entries):
        places[k], warning = (places[k], None) if start is None else for_start(places[k], start, dated)
        if warning:
            findings.append(Finding(warning, entry.row, window_column, "warning"))
    if heading := headings.get("priority"):
        findings += ask_direction(heading, cells[fields.index("priority")], places, vans, options.priority_first)
    findings += looked_up.findings + about_unplaced
    findings = [replace(finding, row=None) if finding.row == NO_ROW else finding for finding in findings]
    numbers = [entry.row for entry in entries]
    unplaced, pickups = looked_up.unplaced + unplaced, frozenset(entry.id for entry in entries if entry.is_pickup_end)
    return Preview(places, numbers, columns, findings, unplaced, matches=looked_up.matches, pickup_ends=pickups)
