from dataclasses import replace

from django.db import transaction
from django.http import HttpRequest
from ninja import Field, File, Form, Router, Schema, UploadedFile
from ninja.errors import HttpError
from ninja.pagination import paginate

from routing.api.common import Body, OptionsIn, Pages, draft_of, find
from routing.api.declared import ClockIn, as_held, clock_if_given, schema_of
from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT
from routing.engine.model.vehicle import Vehicle, check_fleet_size
from routing.formats.fields.vehicles import OF_VEHICLE
from routing.formats.findings import located
from routing.formats.limits import LIST_LIMITS
from routing.formats.values.ids import parse_id
from routing.models import City, CityVehicle, CustomerList, Fleet
from routing.services.cities import vehicles
from routing.services.cities.vehicle_files import VEHICLES, import_vehicles, review_vehicles
from routing.services.edits import version_of
from routing.services.names import check_text

router = Router(tags=["Vehicles"])
_Sent, _Answered = schema_of(OF_VEHICLE, Vehicle(""), Body), schema_of(OF_VEHICLE, Vehicle(""))


class VehicleIn(_Sent):  # type: ignore[misc, valid-type]
    id: str
    count: int = Field(default=1, ge=1, description="So many alike: `van-1`, `van-2` and on.")
    end: str | None = Field(default=DEPOT, description="null ends the tour at its last customer.")

    def vehicles(self) -> list[Vehicle]:
        values = self.model_dump(exclude={"count"}, exclude_unset=True)
        check_text(values, "The van")
        values["id"] = parse_id(self.id)
        return Vehicle(**as_held(values, OF_VEHICLE)).times(self.count)


class VehicleOut(_Answered):  # type: ignore[misc, valid-type]
    end: str | None


class VehicleChange(_Sent):  # type: ignore[misc, valid-type]
    end: str | None = Field(default=DEPOT, description="null ends the tour at its last customer.")


class OneVehicleOut(VehicleOut):
    version: str = Field(description="Changes whenever the van does.")

    @staticmethod
    def resolve_version(van: Vehicle) -> str:
        return version_of(van)


class VehiclesFileIn(Schema):
    options: OptionsIn = ""
    only: bool = False


class SavedOut(Schema):
    saved: int
    warnings: list[str] = []


class ShiftIn(Body):
    """A time that is left out stays the usual one, and null lifts it."""

    shift_start: ClockIn | None = None
    shift_end: ClockIn | None = None


class FleetIn(Body):
    """What is left out stays as it is."""

    vans: int | None = Field(default=None, description="So many vans without limits.")
    vehicles: list[str] | None = Field(default=None, description="Or else the ids of the city's vans that go out.")
    shifts: dict[str, ShiftIn] | None = Field(default=None, description="By van, for this list only.")
    balance: bool | None = Field(default=None, description="Share the work evenly. Vans without limits do by default.")
    hard_windows: bool | None = Field(default=None, description="Leave a customer unserved rather than be late.")

    def apply(self, customer_list: CustomerList) -> None:
        if self.vans is not None and self.vehicles is not None:
            raise InputError("Give either vans or vehicles, not both.")
        if all(getattr(self, name) is None for name in FleetIn.model_fields):
            return
        shifts = {
            van: {name: clock_if_given(text) for name, text in shift.model_dump(exclude_unset=True).items()}
            for van, shift in (self.shifts or {}).items()
        }
        vans = self.vehicles if self.vans is None else self.vans
        vehicles.choose_vans(
            customer_list, vans, None if self.shifts is None else shifts, self.balance, self.hard_windows
        )


class FleetOut(Schema):
    vehicles: list[VehicleOut] = Field(description="Empty for one van without limits.")
    balance: bool
    hard_windows: bool


@router.get("/cities/{int:pk}/vehicles", response=list[VehicleOut])
@paginate(Pages)
def list_vehicles(request: HttpRequest, pk: int) -> list[Vehicle]:
    return vehicles.vehicles_of(find(City, pk))


@router.post("/cities/{int:pk}/vehicles", response=SavedOut)
def upload_vehicles(request: HttpRequest, pk: int, file: File[UploadedFile], form: Form[VehiclesFileIn]) -> SavedOut:
    """Adds the file's vans, and replaces those whose id the city has. With `only`, the city's others are deleted."""
    city = find(City, pk)
    draft = draft_of(city, VEHICLES, file, form.options, LIST_LIMITS.file_bytes)
    preview = review_vehicles(city, draft)
    warnings = import_vehicles(city, preview, draft.filename, only=form.only)
    return SavedOut(saved=len(preview.vehicles), warnings=[located(each, draft.filename) for each in warnings])


@router.put("/cities/{int:pk}/vehicles", response=list[VehicleOut])
def replace_vehicles(request: HttpRequest, pk: int, body: list[VehicleIn]) -> list[Vehicle]:
    """These become the city's only vans."""
    return _save(find(City, pk), body, only=True)


@router.patch("/cities/{int:pk}/vehicles", response=list[VehicleOut])
def save_vehicles(request: HttpRequest, pk: int, body: list[VehicleIn]) -> list[Vehicle]:
    """Adds these vans, and replaces those whose id the city has. Answers with all the city's."""
    return _save(find(City, pk), body, only=False)


@router.get("/cities/{int:pk}/vehicle", response=OneVehicleOut)
def get_vehicle(request: HttpRequest, pk: int, id: str) -> Vehicle:
    return _row_of(find(City, pk), id).vehicle()


@router.patch("/cities/{int:pk}/vehicle", response=OneVehicleOut)
@transaction.atomic
def change_vehicle(request: HttpRequest, pk: int, id: str, body: VehicleChange, version: str | None = None) -> Vehicle:
    """Changes the fields that are sent. With the `version` that you read, another's edit since then gives 409."""
    check_text(sent := body.model_dump(exclude_unset=True), "The van")
    row = _row_of(find(City, pk), id)
    row.refresh_from_db(from_queryset=CityVehicle.objects.select_for_update())
    van = replace(row.vehicle(), **as_held(sent, OF_VEHICLE))
    vehicles.change_vehicle(row, replace(van, id=parse_id(van.id)), version=version)
    return row.vehicle()


@router.delete("/cities/{int:pk}/vehicles/{path:vehicle}", response={204: None})
def delete_vehicle(request: HttpRequest, pk: int, vehicle: str) -> None:
    _row_of(find(City, pk), vehicle).delete()


@router.get("/lists/{int:pk}/vehicles", response=FleetOut)
def get_fleet(request: HttpRequest, pk: int) -> Fleet:
    """The vans that the list is planned with, each with that day's shift."""
    return vehicles.fleet_of(find(CustomerList, pk))


@router.patch("/lists/{int:pk}/vehicles", response=FleetOut)
def choose_fleet(request: HttpRequest, pk: int, body: FleetIn) -> Fleet:
    body.apply(find(CustomerList, pk))
    return get_fleet(request, pk)


def _row_of(city: City, key: str) -> CityVehicle:
    check_text(key, "The id")
    if row := city.vehicles.filter(key=key).first():
        return row
    raise HttpError(404, f"{city.name} has no van {key}.")


def _save(city: City, given: list[VehicleIn], only: bool) -> list[Vehicle]:
    check_fleet_size(sum(each.count for each in given))
    vehicles.save_vehicles(city, [van for each in given for van in each.vehicles()], only=only)
    return vehicles.vehicles_of(city)
