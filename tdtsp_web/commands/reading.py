"""Reading files on the command line, with errors and warnings that name the flags to settle them."""

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.travel_table import TravelTable
from routing.engine.model.vehicle import Vehicle
from routing.engine.model.way_speeds import WaySpeeds
from routing.formats.columns import kinds
from routing.formats.columns.headings import chosen
from routing.formats.findings import FileError, quoted, settle
from routing.formats.folding import fold
from routing.formats.limits import LIST_LIMITS, MEGABYTE, SPEED_LIMITS, TABLE_LIMITS
from routing.formats.lists.depot import position_in
from routing.formats.lists.entry import NO_ROW
from routing.formats.lists.preview import Preview, Reading
from routing.formats.lists.reading import preview_places
from routing.formats.options import ReadOptions
from routing.formats.tables.distance_table import add_distances
from routing.formats.tables.speeds import read_speeds
from routing.formats.tables.travel_table import read_table
from routing.formats.vehicles.overlooked import columns_naming_places
from routing.formats.vehicles.reading import preview_vehicles
from tdtsp_web.commands.addresses import finder_from
from tdtsp_web.commands.reading_flags import options_for, with_flags

_AFTER = {kinds.TABLE: "--travel-times", kinds.VEHICLES: "--vehicles", kinds.SPEEDS: "--speeds"}


def read_bytes(path: str | Path, limit: int | None = None) -> bytes:
    try:
        if limit is not None and (size := Path(path).stat().st_size) > limit:
            raise InputError(f"{path} is {size / MEGABYTE:,.1f} MB. The limit is {limit // MEGABYTE:,} MB.")
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None


def read_places_file(
    path: str | Path, args: Namespace, known: Sequence[Place] = (), start: float | None = None
) -> list[Place]:
    """Without a `start`, the file after --sites is read as sites: it need not have the depot."""
    file = "sites" if start is None and path == getattr(args, "sites", None) else "list"
    options, data = options_for(args, file), read_bytes(path, LIST_LIMITS.file_bytes)
    fleet = file == "list" and bool(getattr(args, "vehicles", None))
    vehicles = getattr(args, "vehicles_read", None) if fleet else None
    read = partial(
        preview_places,
        data,
        str(path),
        known=known,
        start=start,
        fleet=fleet,
        finder=finder_from(args),
        vans=vehicles.vehicles if vehicles else (),
        by_table=bool(getattr(args, "travel_times", None)),
    )
    preview = read(options)
    if file == "sites" and (with_rows := _with_rows_of_sites(options, preview, args)) != options:
        preview = read(options := with_rows)
    if file == "sites" and options.depot and not _has_its_depot(preview, options.depot):
        preview = read(replace(options, depot=None))
    if preview.looks_like:
        raise InputError(
            f"{path} looks like {preview.looks_like}, not a list. It goes after {_AFTER[preview.looks_like]}."
        )
    report(preview, str(path), file)
    if vehicles:
        doubts = columns_naming_places(vehicles, options_for(args, "vehicles"), [*preview.places, *known])
        _warn([with_flags(doubt, str(args.vehicles), "vehicles") for doubt in doubts])
    if file == "list":
        headings = [column.heading for column in preview.columns]
        unused = [name for name, field in options.columns.items() if not chosen(headings, {name: field})]
        _warn([f"{path} has no column {quoted(name)} for --column." for name in unused])
        args.list_rows = dict(zip((place.id for place in preview.places), preview.rows, strict=True))
    rows = sorted({*options.swap_rows, *options.coordinates} - {*preview.rows, *options.leave_out_rows})
    _warn([f"{path} has no place in row {row} to swap or to place." for row in rows])
    return preview.places


def _with_rows_of_sites(options: ReadOptions, sites: Preview, args: Namespace) -> ReadOptions:
    """A row number aimed at no file also means the sites' row if that is at fault, or if the list has no such row."""
    given = list_options(args)
    if not (rows := {*given.leave_out_rows, *given.swap_rows, *given.coordinates}):
        return options
    in_list = sites.rows
    if path := getattr(args, "customers", None):
        data = read_bytes(path, LIST_LIMITS.file_bytes)
        in_list = preview_places(data, str(path), replace(given, leave_out_rows=()), sites.places).rows or in_list
    answers = [choice for finding in sites.errors for choice in finding.choices if choice.option == "leave_out_rows"]
    at_fault = {finding.row for finding in sites.findings} | {row for answer in answers for row in answer.value}
    rows = {row for row in rows if row in at_fault or (row in sites.rows and row not in in_list)}
    _warn([f"Row {row} is also taken as that of {args.sites}. Write sites:{row} for it alone." for row in sorted(rows)])
    return (
        options.answer("leave_out_rows", sorted(rows.intersection(given.leave_out_rows)))
        .answer("swap_rows", sorted(rows.intersection(given.swap_rows)))
        .answer("coordinates", {str(row): list(point) for row, point in given.coordinates.items() if row in rows})
    )


def _has_its_depot(preview: Preview, depot: str) -> bool:
    return (
        not position_in(depot) and NO_ROW not in preview.rows and all(each.option != "depot" for each in preview.errors)
    )


def read_vehicles_file(path: str | Path, args: Namespace) -> list[Vehicle]:
    data = read_bytes(path, LIST_LIMITS.file_bytes)
    preview = preview_vehicles(data, str(path), options_for(args, "vehicles"), getattr(args, "start", None))
    report(preview, str(path), "vehicles")
    args.vehicles_read = preview
    return preview.vehicles


def report(reading: Reading, filename: str, file: str) -> None:
    """Prints what was used and the warnings, or raises the errors."""
    with naming_flags(file):
        warnings = settle(fold(reading.findings), filename)
    print(f"{filename}: {reading.columns_used}", file=sys.stderr)
    _warn([with_flags(warning, filename, file) for warning in warnings])


def read_table_file(path: str | Path, args: Namespace, known: Sequence[Place] = ()) -> TravelTable:
    """`known` are the list's places, whose spelling of an id the table takes."""
    # A matrix without labels is in the order of the list's rows, wherever the depot stands among them.
    rows = getattr(args, "list_rows", {})
    known = sorted(known, key=lambda place: rows.get(place.id, NO_ROW if place.id == DEPOT else inf))
    with naming_flags("table"):
        reading = read_table(read_bytes(path, TABLE_LIMITS.file_bytes), str(path), options_for(args, "table"), known)
    if reading.columns:
        print(f"{path}: {reading.columns}", file=sys.stderr)
    _warn(reading.warnings)
    if DEPOT in reading.table.ids and position_in(list_options(args).depot or ""):
        _warn([f"The depot's travel times are those in {path}, whatever position --depot gives it."])
    if not (distances := getattr(args, "distances", None)):
        return reading.table
    data = read_bytes(distances, TABLE_LIMITS.file_bytes)
    with naming_flags("distances"):
        table, warnings = add_distances(reading.table, data, str(distances), options_for(args, "distances"), known)
    _warn(warnings)
    return table


def read_speeds_file(path: str | Path, args: Namespace) -> WaySpeeds:
    data = read_bytes(path, SPEED_LIMITS.file_bytes)
    with naming_flags("speeds"):
        speeds, warnings = read_speeds(data, str(path), options_for(args, "speeds"))
    _warn(warnings)
    return speeds


def list_options(args: Namespace) -> ReadOptions:
    return options_for(args, "list")


@contextmanager
def naming_flags(file: str) -> Iterator[None]:
    try:
        yield
    except FileError as error:
        raise InputError("\n".join(with_flags(finding, error.filename, file) for finding in error.findings)) from None


def _warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
