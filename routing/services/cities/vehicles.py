"""A city's vehicles, and the vans of a list."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from django.db import IntegrityError, transaction

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import Vehicle, check_fleet_size, plain_vans, terminal_ids
from routing.formats.vehicles.matching import match_fleet
from routing.formats.vehicles.terminals import at_position
from routing.models import City, CityVehicle, CustomerList, Fleet, FleetChoice, Run
from routing.models.places import vehicles_from_json
from routing.services.cities.address_finding import CityFinder
from routing.services.cities.saving import save_sites
from routing.services.edits import merged, version_of
from routing.services.lists.details import day_places

Shifts = Mapping[str, Mapping[str, float | None]]
"""By vehicle id, a `shift_start` or `shift_end` for one day. None lifts the usual limit."""


class VehicleGoneError(InputError):
    def __init__(self, key: str) -> None:
        super().__init__(f"The city no longer has the van {key}.")


class VehicleConflictError(InputError):
    """The van is no longer as the editor saw it."""

    def __init__(self, current: Vehicle) -> None:
        self.current = current
        super().__init__(f"Someone else has changed {current.id} in the meantime, so nothing was saved.")


def vehicles_of(city: City) -> list[Vehicle]:
    return [row.vehicle() for row in city.vehicles.all()]


def load_kinds(city: City) -> list[str]:
    """Those that its vans and its latest list know, or else a plain amount."""
    latest = city.lists.first()
    kinds = [kind for van in vehicles_of(city) for kind in van.capacities]
    kinds += [kind for place in (latest.places() if latest else ()) for kind in (*place.loads, *place.pickups)]
    return list(dict.fromkeys(kinds)) or [""]


def at_known_sites(city: City, vehicles: Sequence[Vehicle]) -> list[Vehicle]:
    """Each with the id of the site where it starts or ends, if it has that site's name or another spelling."""
    if not terminal_ids(vehicles):
        return list(vehicles)
    _, matched, _ = match_fleet([], vehicles, city.places())
    return [replace(van, start=own.start, end=own.end) for van, own in zip(vehicles, matched, strict=True)]


def at_addresses(city: City, vehicles: Sequence[Vehicle]) -> list[Place]:
    """A new site for each start or end that is an address which the city's map has exactly."""
    if not (named := terminal_ids(at_known_sites(city, vehicles))):
        return []
    finder, unknown = CityFinder(city), named - set(city.sites.values_list("key", flat=True))
    matches = {text: finder(text) for text in sorted(unknown) if not at_position(text)}
    exact = {text: match.point for text, match in matches.items() if match.point and match.grade == "exact"}
    return [Place(text, address=text, lat=lat, lon=lon) for text, (lat, lon) in exact.items()]


@transaction.atomic
def save_vehicles(city: City, vehicles: Sequence[Vehicle], *, only: bool = False) -> None:
    """Add the vehicles, and replace those whose id the city has. Its others stay, unless these are the `only` ones."""
    ids = [vehicle.id for vehicle in vehicles]
    if len(set(ids)) < len(ids):
        raise InputError(f"Two vans have the id {next(key for key in ids if ids.count(key) > 1)}.")
    for vehicle in vehicles:
        _check(vehicle)
    if only:
        city.vehicles.exclude(key__in=ids).delete()
    check_fleet_size(len({*ids, *city.vehicles.values_list("key", flat=True)}))
    save_sites(city, at_addresses(city, vehicles))
    CityVehicle.objects.bulk_create(
        [CityVehicle.from_vehicle(city, vehicle) for vehicle in at_known_sites(city, vehicles)],
        update_conflicts=True,
        unique_fields=["city", "key"],
        update_fields=["described"],
        batch_size=250,
    )


def add_vehicles(city: City, vehicles: Sequence[Vehicle]) -> None:
    if taken := city.vehicles.filter(key__in=[vehicle.id for vehicle in vehicles]).first():
        raise InputError(f"{city.name} already has a van with the id {taken.key}.")
    save_vehicles(city, vehicles)


@transaction.atomic
def change_vehicle(row: CityVehicle, vehicle: Vehicle, *, alike: bool = False, version: str | None = None) -> None:
    """The lists that take it keep it, even under a new id. With `alike`, the others of its group get the same changes.

    With the `version` that the editor saw, another's edit since is a conflict.
    """
    stored = CityVehicle.objects.select_for_update().filter(pk=row.pk).first()
    if stored is None:
        raise VehicleGoneError(row.key)
    before = stored.vehicle()
    if version is not None and version != version_of(before):
        raise VehicleConflictError(before)
    _check(vehicle)
    save_sites(row.city, at_addresses(row.city, [vehicle]))
    (vehicle,) = at_known_sites(row.city, [vehicle])
    row.key, row.described = vehicle.id, CityVehicle.from_vehicle(row.city, vehicle).described
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError as error:
        raise InputError(f"{row.city.name} already has a van with the id {vehicle.id}.") from error
    if alike and vehicle.group:
        others = [each.vehicle() for each in row.city.vehicles.exclude(pk=row.pk).select_for_update()]
        edit = replace(vehicle, id=before.id)
        save_vehicles(row.city, [merged(before, edit, van) for van in others if van.group == vehicle.group])


def choice_of(customer_list: CustomerList) -> FleetChoice:
    return _choices([customer_list])[0][0]


def fleet_of(customer_list: CustomerList) -> Fleet:
    """Today's vans, each with today's shift."""
    return fleets_of([customer_list])[customer_list.pk]


def fleets_of(lists: Iterable[CustomerList]) -> dict[int, Fleet]:
    """By list id. The number of queries is the same for any number of lists."""
    return {choice.customer_list_id: _fleet(choice, rows) for choice, rows in _choices(list(lists))}


def day_of(customer_list: CustomerList) -> tuple[list[Place], Fleet]:
    """What gets planned: the places, the depot first, and the vans."""
    fleet = fleet_of(customer_list)
    return with_terminals(customer_list, day_places(customer_list), fleet), fleet


def choose_vans(
    customer_list: CustomerList,
    vans: int | Sequence[str] | None = None,
    shifts: Shifts | None = None,
    balance: bool | None = None,
    hard_windows: bool | None = None,
) -> Fleet:
    """Plan the list with the city's vans of these ids, or with so many vans without limits. None changes nothing.

    Vans without limits share the work unless told otherwise, since the quickest plan would leave it all to one.
    """
    choice = choice_of(customer_list)
    rows = {row.key: row for row in customer_list.city.vehicles.all()}
    named = [*(() if vans is None or isinstance(vans, int) else vans), *(shifts or ())]
    if strangers := [key for key in named if key not in rows]:
        raise InputError(f"{strangers[0]} is not a van of {customer_list.city.name}.")
    if isinstance(vans, int):
        if choice.ticked or choice.plain_vans == 1:
            choice.balance = vans > 1
        choice.ticked, choice.plain_vans = [], len(plain_vans(vans))
        choice.own_vehicles = choice.own_vehicles if vans == 1 else []
    elif vans is not None:
        if not vans:
            raise InputError("Choose at least one van.")
        choice.balance = choice.balance and bool(choice.ticked)
        choice.ticked, choice.plain_vans = sorted({rows[key].pk for key in vans}), 1
    if shifts is not None:
        choice.shifts = {str(rows[key].pk): dict(shift) for key, shift in shifts.items() if shift}
    choice.balance = choice.balance if balance is None else balance
    choice.hard_windows = choice.hard_windows if hard_windows is None else hard_windows
    fleet = _fleet(choice, rows.values())
    for vehicle in fleet.vehicles:
        _check(vehicle)
    fields = ("ticked", "shifts", "plain_vans", "own_vehicles", "balance", "hard_windows")
    FleetChoice.objects.update_or_create(
        customer_list_id=customer_list.pk, defaults={name: getattr(choice, name) for name in fields}
    )
    return fleet


def keep_choice(customer_list: CustomerList) -> None:
    """Once a list is planned, a van that the city gets later does not join it unasked."""
    if (choice := choice_of(customer_list)).pk is None and choice.ticked:
        FleetChoice.objects.get_or_create(customer_list_id=customer_list.pk, defaults={"ticked": choice.ticked})


def with_terminals(customer_list: CustomerList, places: Sequence[Place], fleet: Fleet) -> list[Place]:
    """`places`, then the left-out rows, the city's sites and the positions where a van starts or ends."""
    missing = terminal_ids(fleet.vehicles) - {place.id for place in places}
    if not missing:
        return list(places)
    sites = [site.place() for site in customer_list.city.sites.filter(key__in=missing)]
    # The row that became the depot has lost its own id, which the vans may still use.
    renamed = [replace(each, id=each.depot_id, depot_id="", site_id=DEPOT) for each in places[:1] if each.depot_id]
    candidates = (*filter(None, map(at_position, missing)), *sites, *renamed, *customer_list.places())
    known = {place.id: place for place in candidates}
    return [*places, *(known[key] for key in sorted(missing) if key in known)]


def _choices(lists: Sequence[CustomerList]) -> list[tuple[FleetChoice, list[CityVehicle]]]:
    """Each list's choice, with its city's vehicles.

    Until it is planned or given vans, a list takes them all. One that was planned without any stays as it was.
    """
    ids, rows = [each.pk for each in lists], defaultdict(list)
    for row in CityVehicle.objects.filter(city__in={each.city_id for each in lists}):
        rows[row.city_id].append(row)
    stored = {choice.customer_list_id: choice for choice in FleetChoice.objects.filter(customer_list__in=ids)}
    planned = set()
    if undecided := [each.pk for each in lists if each.pk not in stored and rows[each.city_id]]:
        runs = Run.objects.filter(customer_list__in=undecided).order_by()
        planned = set(runs.values_list("customer_list", flat=True).distinct())

    def usual(each: CustomerList) -> FleetChoice:
        ticked = [] if each.pk in planned else [row.pk for row in rows[each.city_id]]
        return FleetChoice(customer_list_id=each.pk, ticked=ticked)

    return [(stored.get(each.pk) or usual(each), rows[each.city_id]) for each in lists]


def _fleet(choice: FleetChoice, rows: Iterable[CityVehicle]) -> Fleet:
    ticked = set(choice.ticked)
    vehicles = [replace(row.vehicle(), **choice.shifts.get(str(row.pk), {})) for row in rows if row.pk in ticked]
    vehicles = vehicles or vehicles_from_json(choice.own_vehicles)
    if not vehicles and choice.plain_vans > 1:
        vehicles = plain_vans(choice.plain_vans)
    if not vehicles and choice.hard_windows:
        vehicles = [Vehicle("van")]
    vehicles = [van for van in vehicles if van.id not in choice.out] or vehicles
    return Fleet(tuple(vehicles), choice.balance and len(vehicles) > 1, choice.hard_windows)


def _check(vehicle: Vehicle) -> None:
    if not vehicle.id:
        raise InputError("A van needs an id.")
    if faults := vehicle.faults():
        raise InputError(faults[0][1])
