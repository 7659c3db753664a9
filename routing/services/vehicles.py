"""A city's vehicles, and the vans of a list."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.db import IntegrityError, transaction

from routing.engine.errors import InputError
from routing.engine.place import Place
from routing.engine.vehicle import Vehicle, check_fleet_size, plain_vans, terminal_ids
from routing.models import City, CityVehicle, CustomerList, Fleet, FleetChoice

Shifts = Mapping[str, Mapping[str, float | None]]
"""By vehicle id, a `shift_start` or `shift_end` for one day. None lifts the usual limit."""


def vehicles_of(city: City) -> list[Vehicle]:
    return [row.vehicle() for row in city.vehicles.all()]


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
    CityVehicle.objects.bulk_create(
        [CityVehicle.from_vehicle(city, vehicle) for vehicle in vehicles],
        update_conflicts=True,
        unique_fields=["city", "key"],
        update_fields=["described"],
        batch_size=250,
    )


def add_vehicles(city: City, vehicles: Sequence[Vehicle]) -> None:
    if taken := city.vehicles.filter(key__in=[vehicle.id for vehicle in vehicles]).first():
        raise InputError(f"{city.name} already has a van with the id {taken.key}.")
    save_vehicles(city, vehicles)


def change_vehicle(row: CityVehicle, vehicle: Vehicle) -> None:
    """The lists that take it keep it, even under a new id."""
    _check(vehicle)
    row.key, row.described = vehicle.id, CityVehicle.from_vehicle(row.city, vehicle).described
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError as error:
        raise InputError(f"{row.city.name} already has a van with the id {vehicle.id}.") from error


def choice_of(customer_list: CustomerList) -> FleetChoice:
    """Until it is planned or given vans, a list takes all the city's. One planned without any stays as it was."""
    if choice := FleetChoice.objects.filter(customer_list=customer_list).first():
        return choice
    ticked = list(CityVehicle.objects.filter(city=customer_list.city_id).values_list("pk", flat=True))
    return FleetChoice(
        customer_list_id=customer_list.pk, ticked=[] if ticked and customer_list.runs.exists() else ticked
    )


def fleet_of(customer_list: CustomerList) -> Fleet:
    """Today's vans, each with today's shift."""
    return _fleet(choice_of(customer_list))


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
    elif vans is not None:
        if not vans:
            raise InputError("Choose at least one van.")
        choice.balance = choice.balance and bool(choice.ticked)
        choice.ticked, choice.plain_vans = sorted({rows[key].pk for key in vans}), 1
    if shifts is not None:
        choice.shifts = {str(rows[key].pk): dict(shift) for key, shift in shifts.items() if shift}
    choice.balance = choice.balance if balance is None else balance
    choice.hard_windows = choice.hard_windows if hard_windows is None else hard_windows
    fleet = _fleet(choice)
    for vehicle in fleet.vehicles:
        _check(vehicle)
    fields = ("ticked", "shifts", "plain_vans", "balance", "hard_windows")
    FleetChoice.objects.update_or_create(
        customer_list_id=customer_list.pk, defaults={name: getattr(choice, name) for name in fields}
    )
    return fleet


def keep_choice(customer_list: CustomerList) -> None:
    """Once a list is planned, a van that the city gets later does not join it unasked."""
    if (choice := choice_of(customer_list)).pk is None and choice.ticked:
        FleetChoice.objects.get_or_create(customer_list_id=customer_list.pk, defaults={"ticked": choice.ticked})


def with_terminals(customer_list: CustomerList, places: Sequence[Place], fleet: Fleet) -> list[Place]:
    """`places`, then the left-out rows and the city's sites where a van starts or ends."""
    missing = terminal_ids(fleet.vehicles) - {place.id for place in places}
    if not missing:
        return list(places)
    sites = [site.place() for site in customer_list.city.sites.filter(key__in=missing)]
    known = {place.id: place for place in (*sites, *customer_list.places())}
    return [*places, *(known[key] for key in sorted(missing) if key in known)]


def _fleet(choice: FleetChoice) -> Fleet:
    rows = CityVehicle.objects.filter(pk__in=choice.ticked)
    vehicles = [replace(row.vehicle(), **choice.shifts.get(str(row.pk), {})) for row in rows]
    if not vehicles and choice.plain_vans > 1:
        vehicles = plain_vans(choice.plain_vans)
    if not vehicles and choice.hard_windows:
        vehicles = [Vehicle("van")]
    return Fleet(tuple(vehicles), choice.balance and len(vehicles) > 1, choice.hard_windows)


def _check(vehicle: Vehicle) -> None:
    if not vehicle.id:
        raise InputError("A van needs an id.")
    if faults := vehicle.faults():
        raise InputError(faults[0][1])
