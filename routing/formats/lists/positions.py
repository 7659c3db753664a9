"""Checks on where the rows are: swapped, off the Earth, at 0/0, far away, or nowhere."""

from collections.abc import Sequence

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.engine.numerics.arrays import Floats
from routing.formats.findings import Answer, Finding, Severity, quoted
from routing.formats.lists.entry import Entry, Point
from routing.formats.lists.land import on_land
from routing.formats.lists.preview import Unplaced
from routing.formats.options import ReadOptions

_FAR_METRES = 80_000
_MOVED_METRES = 250
_KEEP = Answer("The coordinates are right as they are", "swap_coordinates", False)


def check_positions(
    entries: list[Entry], column: str | None, known: Sequence[Place], centre: Point | None, options: ReadOptions
) -> list[Finding]:
    """Also takes the point from an entry whose point cannot be on a map."""
    located = [entry for entry in entries if entry.point and entry.own_point]
    if not located:
        return []
    points = np.array([entry.point for entry in located])
    valid, valid_swapped = _on_earth(points), _on_earth(points[:, ::-1])
    sites = np.array([(site.lat, site.lon) for site in known if site.located])
    city = sites if len(sites) else np.array([centre]) if centre else None
    around = city if city is not None else points[valid] if valid.any() else points[valid_swapped, ::-1]
    middle, reach = _middle(around) if len(around) else (np.zeros(2), 0.0)
    away, away_swapped = metres_between(points, middle), metres_between(points[:, ::-1], middle)
    swapped = valid_swapped & (~valid | (away > reach) & (away > 3 * away_swapped)) & (away_swapped <= reach)
    if options.swap_coordinates is False:
        swapped &= ~valid
    findings = []
    whole_file = len(located) > 1 and 2 * swapped.sum() > len(located) and (swapped | (away > reach)).all()
    if whole_file:
        swap = Answer("Swap latitude and longitude in every row", "swap_coordinates", not options.swap_coordinates)
        message = "Latitude and longitude look swapped in the whole file."
        answers = (swap, _KEEP) if valid.all() and not options.swap_coordinates else (swap,)
        findings.append(Finding(message, None, column, option="swap_coordinates", choices=answers))
    elif city is None and options.swap_coordinates is None and valid.all() and valid_swapped.all():
        findings += _at_sea(points, column)
    for k, entry in enumerate(located):
        if swapped[k] and not whole_file:
            answers = (Answer("Swap them", "swap_rows", [entry.row]), _KEEP if valid[k] else entry.leave_out)
            message = f"The latitude and longitude of {entry.label} look swapped."
            findings.append(Finding(message, entry.row, column, option="swap_rows", choices=answers))
        elif not valid[k] and not swapped[k]:
            message = f"{points[k, 0]:g}, {points[k, 1]:g} is off the Earth: latitudes reach 90 and longitudes 180."
            findings.append(Finding(message, entry.row, column, option="coordinates", choices=(entry.leave_out,)))
        elif away[k] > reach and not swapped[k]:
            message = f"{entry.label} is {away[k] / 1000:,.0f} km from the {'others' if city is None else 'city'}."
            findings.append(Finding(message, entry.row, column, "warning", choices=(entry.leave_out,)))
        if not valid[k]:
            entry.point = None
            entry.faulty.add("point")
    return findings + _moved([entry for k, entry in enumerate(located) if valid[k] and away[k] <= reach], known, column)


def _at_sea(points: Floats, column: str | None) -> list[Finding]:
    """A warning, since a travel-time table plans the day rightly wherever it lies."""
    if on_land(points).mean() >= 0.5 or on_land(points[:, ::-1]).mean() <= 0.5:
        return []
    message = "The rows lie at sea or on ice, and on land if latitude and longitude are swapped."
    answers = (Answer("Swap latitude and longitude in every row", "swap_coordinates", True), _KEEP)
    return [Finding(message, None, column, "warning", "swap_coordinates", answers)]


def check_depot(depot: Entry | None, entries: list[Entry]) -> list[Finding]:
    """A position that was typed is easily mistyped."""
    others = np.array([entry.point for entry in entries if entry.point and entry is not depot])
    if depot is None or depot.point is None or depot.own_point or depot.site_id or not len(others):
        return []
    middle, reach = _middle(others)
    away, away_swapped = metres_between(np.array([depot.point, depot.point[::-1]]), middle)
    swap = Answer("Swap its latitude and longitude", "depot", "{1},{0}".format(*depot.point))
    message = f"The depot is {away / 1000:,.0f} km from the customers."
    answers = (swap,) if away_swapped <= reach else ()
    return [Finding(message, None, None, "warning", choices=answers)] if away > reach else []


def _on_earth(points: Floats) -> np.ndarray:
    return (np.abs(points[:, 0]) <= 90) & (np.abs(points[:, 1]) <= 180)


def _middle(points: Floats) -> tuple[Floats, float]:
    """The point closest to the others, which strays cannot move as they would a mean, and how far is far from it."""
    sample = points[:: len(points) // 200 + 1]
    distances = metres_between(sample[:, None], sample[None])
    best = int(np.argmin(distances.sum(axis=1)))
    return sample[best], max(_FAR_METRES, 5 * float(np.sort(distances[best])[(len(sample) - 1) // 2]))


def _moved(entries: list[Entry], known: Sequence[Place], column: str | None) -> list[Finding]:
    sites, findings = {site.id: (site.lat, site.lon) for site in known if site.located}, []
    for entry in entries:
        if entry.site_id in sites and entry.point != sites[entry.site_id]:
            metres = metres_between(np.array(entry.point), np.array(sites[entry.site_id]))
            if metres > _MOVED_METRES:
                message = f"These coordinates are {metres / 1000:,.1f} km from those of the site {entry.site_id}."
                findings.append(Finding(message, entry.row, column, "warning"))
    return findings


def find_unplaced(
    entries: list[Entry], headings: dict[str, str], known: Sequence[Place], centre: Point | None
) -> tuple[list[Unplaced], list[Finding]]:
    """A row with only an id is no error, since a travel-time table may know it."""
    unplaced, findings = [], []
    any_located = any(entry.point for entry in entries) or any(site.located for site in known)
    for entry in entries:
        if entry.point or entry.faulty or (entry.site_id and not entry.at_zero):
            continue
        severity: Severity = "error"
        if entry.at_zero:
            message = f"{entry.label} is at 0, 0, which is what is written when an address is not found."
            column = point_heading(headings)
        elif entry.address and (not entry.id or known or centre):
            message = f"{quoted(entry.address)} is not the address of a known site, and the row has no coordinates."
            column = headings.get("address")
        elif not entry.id:
            message, column = "The row has no coordinates and names no known site.", headings.get("id")
        elif any_located:
            message = f"{entry.id} has no coordinates, so only a travel-time table that has its id can plan it."
            column, severity = point_heading(headings), "warning"
        else:
            continue
        if entry.is_pickup_end:
            column = headings.get("from_address") or headings.get("from_lat") or headings.get("from_lat_lon")
            findings.append(Finding(message, entry.row, column, severity, choices=(entry.leave_out,)))
            continue
        unplaced.append(Unplaced(entry.row, entry.id, entry.name, entry.address))
        findings.append(Finding(message, entry.row, column, severity, "coordinates", (entry.leave_out,)))
    return unplaced, findings


def point_heading(headings: dict[str, str]) -> str | None:
    return headings.get("lat") or headings.get("lat_lon") or headings.get("lon_lat")
