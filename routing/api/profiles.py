from typing import Any, Literal

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile

from routing.api.common import Body, JobOut, OptionsIn, TrafficOut, content, draft_of, find, json_field, read_options
from routing.engine.errors import InputError
from routing.formats.limits import SPEED_LIMITS, TABLE_LIMITS
from routing.formats.speeds import read_speeds
from routing.formats.travel_table import read_travel_table
from routing.models import City, Profile, Traffic
from routing.services import profile_copies, profiles
from routing.services.drafts import SPEEDS, TABLE
from routing.services.names import clean_name
from routing.services.profile_imports import read_for_profile

router = Router(tags=["Profiles"])


class ProfileIn(Schema):
    name: str
    kind: Literal["table", "roads", "estimate"] = "table"
    weekdays: list[int] = Field(default=[], description="The days it is picked for; Monday is 0.")
    fill: bool = Field(default=False, description="For a table: estimate the legs that it lacks.")
    settings: str = Field(default="", description="For roads or an estimate: hourly speeds as a JSON object.")
    options: OptionsIn = ""


class ProfileChange(Body):
    name: str | None = None
    weekdays: list[int] | None = None
    fill: bool | None = None
    settings: dict[str, Any] | None = None


class CopyIn(Body):
    name: str
    weekdays: list[int] = Field(default=[], description="The days it is picked for; Monday is 0.")
    preset: str = Field(default="", description="For roads: weekday, saturday or sunday speeds, and no measured ones.")


class FileIn(Schema):
    options: OptionsIn = ""


class VersionOut(TrafficOut):
    settings: dict[str, Any]
    summary: dict[str, Any]
    warnings: list[str]

    @staticmethod
    def resolve_settings(traffic: Traffic) -> dict[str, Any]:
        return {"fill": traffic.settings["fill"]} if traffic.kind == Traffic.Kind.TABLE else traffic.settings


class ProfileOut(Schema):
    id: int
    city_id: int
    name: str
    weekdays: list[int]
    traffic: VersionOut | None = Field(description="Empty until the roads are imported.")
    job: JobOut | None


class FileOut(Schema):
    profile: ProfileOut
    warnings: list[str] = Field(description="From reading measured speeds. A table's are kept with the profile.")


@router.get("/cities/{int:pk}/profiles", response=list[ProfileOut])
def list_profiles(request: HttpRequest, pk: int) -> QuerySet[Profile]:
    return find(City, pk).profiles.select_related("traffic", "job")


@router.post("/cities/{int:pk}/profiles", response={201: ProfileOut})
def create_profile(
    request: HttpRequest,
    pk: int,
    form: Form[ProfileIn],
    file: File[UploadedFile | None] = None,
    speeds: File[UploadedFile | None] = None,
) -> Status:
    """`file` is the travel-time table or the OpenStreetMap extract; `speeds` are measured speeds for roads."""
    city, options = find(City, pk), read_options(form.options)
    settings = json_field(form.settings, "settings") if form.settings else None
    given = {"file": file, "speeds": speeds, "settings": form.settings, "fill": form.fill}
    taken = {"table": {"file", "fill"}, "roads": {"file", "speeds", "settings"}, "estimate": {"settings"}}[form.kind]
    if surplus := [name for name, value in given.items() if value and name not in taken]:
        raise InputError(f"A profile of the kind {form.kind} takes no {surplus[0]}.")
    if form.kind == "estimate":
        return Status(201, profiles.create_estimate_profile(city, form.name, form.weekdays, settings))
    if file is None:
        raise InputError(f"A profile of the kind {form.kind} needs a file.")
    if form.kind == "table":
        table, warnings = read_travel_table(*content(file, TABLE_LIMITS.file_bytes), options, city.places())
        return Status(201, profiles.create_table_profile(city, form.name, table, warnings, form.weekdays, form.fill))

    from routing.traffic.roads import MAX_EXTRACT_BYTES

    measured, warnings = read_speeds(*content(speeds, SPEED_LIMITS.file_bytes), options) if speeds else (None, [])
    extract = content(file, MAX_EXTRACT_BYTES)
    return Status(
        201, profiles.create_roads_profile(city, form.name, *extract, form.weekdays, measured, settings, warnings)
    )


@router.get("/profiles/{int:pk}", response=ProfileOut)
def get_profile(request: HttpRequest, pk: int) -> Profile:
    return find(Profile, pk)


@router.patch("/profiles/{int:pk}", response=ProfileOut)
@transaction.atomic
def change_profile(request: HttpRequest, pk: int, body: ProfileChange) -> Profile:
    """Earlier runs keep the travel times that they were planned on."""
    profile = find(Profile, pk)
    if body.name is not None:
        profile.name = clean_name(body.name)
    if body.weekdays is not None:
        profile.weekdays = profiles.clean_weekdays(body.weekdays)
    profile.save(update_fields=["name", "weekdays"])
    if body.fill is not None:
        profiles.set_fill(profile, body.fill)
    if body.settings is not None and profiles.ready_traffic(profile).kind == Traffic.Kind.ESTIMATE:
        profiles.set_estimate(profile, body.settings)
    elif body.settings is not None:
        profiles.set_road_speeds(profile, body.settings)
    return profile


@router.post("/profiles/{int:pk}/copy", response={201: ProfileOut})
def copy_profile(request: HttpRequest, pk: int, body: CopyIn) -> Status:
    """A second profile on the same roads needs no second import: copy the first with another preset."""
    return Status(201, profile_copies.copy_profile(find(Profile, pk), body.name, body.weekdays, body.preset))


@router.post("/profiles/{int:pk}/file", response=FileOut)
def replace_file(request: HttpRequest, pk: int, file: File[UploadedFile], form: Form[FileIn]) -> dict[str, Any]:
    """A table profile's table, or a roads profile's measured speeds."""
    profile = find(Profile, pk)
    kind = profiles.ready_traffic(profile).kind
    if kind not in (Traffic.Kind.TABLE, Traffic.Kind.ROADS):
        raise InputError(f"A profile of the kind {kind} takes no file.")
    purpose, limits = (TABLE, TABLE_LIMITS) if kind == Traffic.Kind.TABLE else (SPEEDS, SPEED_LIMITS)
    store, warnings = read_for_profile(
        draft_of(profile.city, purpose, file, form.options, limits.file_bytes, profile=pk)
    )
    return {"profile": store(), "warnings": warnings}


@router.delete("/profiles/{int:pk}", response={204: None})
def delete_profile(request: HttpRequest, pk: int) -> Status:
    """The runs, models and experiments that used it go with it."""
    find(Profile, pk).delete()
    return Status(204, None)
