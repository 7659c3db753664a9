"""Rows that name a site that the city already has."""

import re
from collections import defaultdict
from collections.abc import Sequence

from routing.addresses.text.words import address_key
from routing.engine.model.place import DEPOT, SITE_ID, Place
from routing.formats.fields.field import given_values
from routing.formats.fields.places import PLAIN_OF_PLACE
from routing.formats.findings import Finding, listed, quoted
from routing.formats.lists.addresses import Address
from routing.formats.lists.entry import Entry

_INHERITED = [field for field in PLAIN_OF_PLACE if not field.daily]
_POSITION_ID = re.compile(r"\d+\.\d{5}[NS]_\d+\.\d{5}[EW]")
# From this length on, ids of one length are taken for random codes of one system.
_LONG_CODE = 6


def match_addresses(entries: list[Entry], headings: dict[str, str], known: Sequence[Place]) -> list[Finding]:
    if not known:
        return []
    # A name is enough only in a list that has nothing else to go by.
    by = "address" if headings.keys() & {"id", "address", "lat", "lat_lon", "lon_lat"} else "name"
    addresses, sites = (
        [_address(site, by) if site.located or site.address else _as_labelled(site, by) for site in known],
        defaultdict(list),
    )
    for k, address in enumerate(addresses):
        for spelling in address.spellings():
            sites[spelling].append(k)
    findings, taken = [], {entry.id for entry in entries}
    for entry in entries:
        is_placeless_depot = entry.id == DEPOT and entry.site_id in (None, DEPOT) and not entry.point
        if "id" in entry.faulty or ((entry.site_id or entry.id == DEPOT) and not is_placeless_depot):
            continue
        address = _address(entry, by)
        found = sorted({k for spelling in address.spellings() for k in sites.get(spelling, ())})
        matches = [known[k] for k in found if not address.contradicts(addresses[k])]
        matches = [site for site in matches if address_key(site.name) == address_key(entry.name)] or matches
        if entry.id == DEPOT:
            if matches and all(site.id != DEPOT for site in matches):
                entry.site_id = entry.extra[SITE_ID] = matches[0].id
        elif len(matches) > 1 and not entry.point:
            entry.faulty.add("point")
            message = f"The sites {listed([site.id for site in matches])} all have this {by}. Give the id of one."
            findings.append(
                Finding(message, entry.row, headings.get(by), "error", "leave_out_rows", (entry.leave_out,))
            )
        elif len(matches) == 1 and ((site := matches[0]).id in taken or (site.id == DEPOT and entry.id)):
            if not entry.point and site.lat is not None and site.lon is not None:
                entry.point, entry.extra[SITE_ID] = (site.lat, site.lon), site.id
                message = f"The site {site.id} is in the tour already. This row is a stop of its own at the same place."
                findings.append(Finding(message, entry.row, headings.get(by), "warning"))
        elif len(matches) == 1 and ("site_id" in entry.cells or _keeps_its_id(entry.id, matches[0].id)):
            entry.site_id = entry.extra[SITE_ID] = matches[0].id
        elif len(matches) == 1:
            if entry.id and "id" in headings:
                entry.extra[headings["id"]] = entry.id
            entry.id = entry.site_id = matches[0].id
            taken.add(entry.id)
    return findings


def _keeps_its_id(own: str, sites: str) -> bool:
    """A site that a list left behind has an id made from its position, or an earlier number of the same series."""
    same_series = re.sub(r"\d+", "0", own) == re.sub(r"\d+", "0", sites) or len(own) == len(sites) >= _LONG_CODE
    return bool(own) and (same_series or bool(_POSITION_ID.match(sites)))


def _address(place: Place | Entry, by: str = "address") -> Address:
    return Address.of(place.address, place.extra) if by == "address" else Address.of(place.name, {})


def _as_labelled(site: Place, by: str) -> Address:
    """A site that only a travel-time table gave has the table's label for an id, which may be its address."""
    return Address.of((site.name if by == "name" else "") or site.id, {})


def release_stranger(entry: Entry, site: Place, headings: dict[str, str]) -> list[Finding]:
    """Lists often number their rows afresh each day, so an id does not make a row a site at quite another address."""
    if entry.own_point or not site.located or not entry.address or not site.address:
        return []
    ours, theirs = (f"{address.street} {address.house}".split() for address in (_address(entry), _address(site)))
    numbers = [{word for word in words if word[0].isdigit()} for words in (ours, theirs)]
    other_house = all(numbers) and not (numbers[0] <= numbers[1] or numbers[1] <= numbers[0])
    if ours == theirs or (not other_house and len(set(ours) & set(theirs)) > min(len(ours), len(theirs)) / 2):
        return []
    message = f"The site {site.id} is at {quoted(site.address)}, so this row goes by its address and not by its id."
    entry.site_id = None
    if entry.id != DEPOT:
        entry.extra[headings["id"]], entry.id = str(entry.cells["id"]), ""
    return [Finding(message, entry.row, headings["address"], "warning", "coordinates")]


def fill_from(site: Place, entry: Entry, address_column: str | None) -> list[Finding]:
    """Gives the entry what the site has and its row leaves blank."""
    findings = []
    if entry.address and site.address and not entry.point and not _address(entry).same_as(_address(site)):
        message = f"The stop is planned at the site {site.id}, whose address is {quoted(site.address)}."
        findings.append(Finding(message, entry.row, address_column, "warning"))
    entry.name, entry.address = entry.name or site.name, entry.address or site.address
    entry.extra = site.notes | entry.extra
    for name, value in given_values(site, _INHERITED).items():
        if name not in entry.cells:
            # A column of yes and no may have given the row skills already.
            entry.take(name, tuple(dict.fromkeys(value + entry.skills)) if name == "skills" else value)
    if site.vehicle and "vehicle" not in entry.cells:
        entry.take("vehicle_heading", site.vehicle_heading)
    if entry.point is None and site.lat is not None and site.lon is not None:
        entry.point = site.lat, site.lon
    if entry.service_minutes is None:
        entry.service_minutes = site.service_minutes
    if entry.setup_minutes is None:
        entry.setup_minutes = site.setup_minutes
    if entry.window_start is None and entry.window_end is None:
        entry.window2_start, entry.window2_end = site.window2_start, site.window2_end
    # The site's other end is taken only where it makes a window with the row's.
    opens = site.window_start if entry.window_start is None else entry.window_start
    closes = site.window_end if entry.window_end is None else entry.window_end
    if opens is None or closes is None or opens <= closes:
        entry.window_start, entry.window_end = opens, closes
    return findings
