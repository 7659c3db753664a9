from typing import Any, Literal

from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile

from routing.api import areas, driven, known_trips
from routing.api.common import Body, JobOut, OptionsIn, TrafficOut, checked_name, find, json_field, read_options
from routing.engine.errors import InputError
from routing.formats.limits import SPEED_LIMITS, TABLE_LIMITS
from routing.models import City, Profile, Traffic, Upload
from routing.services import deletion
from routing.services.drafts import SPEEDS, TABLE, for_profiles
from routing.services.profiles import copies as profile_copies
from routing.services.profiles import edits as profile_edits
from routing.services.profiles import versions as profiles
from routing.services.profiles.imports import import_now, receive, receive_roads
from routing.services.profiles.known_trips import is_unchecked

router = Router(tags=["Profiles"])
router.add_router("", areas.router)
router.add_router("", driven.router)
router.add_router("", known_trips.router)


class FileIn(Schema):
    options: OptionsIn = ""
    wait: bool = Field(default=True, description="False: answer 202 at once, with an upload to poll while it is read.")


class ProfileIn(FileIn):
    name: str
    kind: Literal["table", "roads", "estimate"] = "table"
    weekdays: list[int] = Field(default=[], description="The days it is picked for; Monday is 0.")
    fill: bool = Field(default=False, description="For a table: estimate the legs that it lacks.")
    settings: str = Field(default="", description="For roads or an estimate: hourly speeds as a JSON object.")


class ProfileChange(Body):
    name: str | None = None
    weekdays: list[int] | None = None
    fill: bool | None = None
    settings: dict[str, Any] | None = None


class CopyIn(Body):
    name: str
    weekdays: list[int] = Field(default=[], description="The days it is picked for; Monday is 0.")
    preset: str = Field(default="", description="For roads: weekday, saturday or sunday speeds, and no measured ones.")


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
    version: str = Field(description="Changes whenever the name, the days or the travel times do.")
    unchecked: bool = Field(description="Its times are modelled, and no known trip or driven leg has checked them.")

    @staticmethod
    def resolve_unchecked(profile: Profile) -> bool:
        return is_unchecked(profile)

    @staticmethod
    def resolve_version(profile: Profile) -> str:
        return profile_edits.version_of(profile)


class FileOut(Schema):
    profile: ProfileOut
    warnings: list[str] = Field(description="From reading measured speeds. A table's are kept with the profile.")


class UploadOut(Schema):
    id: int
    job: JobOut
    profile: ProfileOut | None
    warnings: list[str]
    findings: list[dict[str, Any]] = Field(description="Why the file was refused.")

    @staticmethod
    def resolve_profile(draft: Upload) -> Profile | None:
        return Profile.objects.filter(pk=draft.details.get("imported")).first()

    @staticmethod
    def resolve_warnings(draft: Upload) -> list[str]:
        return draft.details.get("warnings", [])

    @staticmethod
    def resolve_findings(draft: Upload) -> list[dict[str, Any]]:
        return draft.details.get("findings", [])


@router.get("/cities/{int:pk}/profiles", response=list[ProfileOut])
def list_profiles(request: HttpRequest, pk: int) -> QuerySet[Profile]:
    return find(City, pk).profiles.select_related("traffic", "job")


@router.post("/cities/{int:pk}/profiles", response={201: ProfileOut, 202: UploadOut})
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
        draft = _receive(city, TABLE, file, form, name=form.name, weekdays=form.weekdays, fill=form.fill)
        return Status(201, import_now(draft)[0]) if form.wait else Status(202, draft)
    if speeds:
        checked_name(speeds, SPEED_LIMITS.file_bytes)
    return Status(201, receive_roads(city, form.name, form.weekdays, settings, file, speeds, options))


@router.get("/profiles/{int:pk}", response=ProfileOut)
def get_profile(request: HttpRequest, pk: int) -> Profile:
    return find(Profile, pk)


@router.patch("/profiles/{int:pk}", response=ProfileOut)
def change_profile(request: HttpRequest, pk: int, body: ProfileChange, version: str | None = None) -> Profile:
    """Earlier runs keep their travel times. With the `version` that you read, another's edit since then gives 409."""
    profile_edits.change_profile(profile := find(Profile, pk), **body.model_dump(), version=version)
    return profile


@router.post("/profiles/{int:pk}/copy", response={201: ProfileOut})
def copy_profile(request: HttpRequest, pk: int, body: CopyIn) -> Status:
    """A second profile on the same roads needs no second import: copy the first with another preset."""
    return Status(201, profile_copies.copy_profile(find(Profile, pk), body.name, body.weekdays, body.preset))


@router.post("/profiles/{int:pk}/file", response={200: FileOut, 202: UploadOut})
def replace_file(
    request: HttpRequest, pk: int, file: File[UploadedFile], form: Form[FileIn], distances: bool = False
) -> dict[str, Any] | Status:
    """A table profile's table, or with `distances` its kilometres; or a roads profile's measured speeds."""
    profile = find(Profile, pk)
    kind = profiles.ready_traffic(profile).kind
    if kind not in (Traffic.Kind.TABLE, Traffic.Kind.ROADS):
        raise InputError(f"A profile of the kind {kind} takes no file.")
    if distances and kind != Traffic.Kind.TABLE:
        raise InputError("Only a table takes distances. Roads have their own.")
    purpose = TABLE if kind == Traffic.Kind.TABLE else SPEEDS
    draft = _receive(profile.city, purpose, file, form, profile=pk, distances=distances)
    if not form.wait:
        return Status(202, draft)
    profile, warnings = import_now(draft)
    return {"profile": profile, "warnings": warnings}


@router.get("/uploads/{int:pk}", response=UploadOut)
def get_upload(request: HttpRequest, pk: int) -> Upload:
    """A file sent with `wait=false`, for a day. Once its job is done it has either a profile or findings."""
    return find(for_profiles().exclude(job=None), pk)


@router.delete("/profiles/{int:pk}", response={204: None})
def delete_profile(request: HttpRequest, pk: int) -> None:
    """The runs, models and experiments that used it go with it."""
    deletion.delete(find(Profile, pk))


def _receive(city: City, purpose: str, file: UploadedFile, form: FileIn, **details: Any) -> Upload:
    name = checked_name(file, (TABLE_LIMITS if purpose == TABLE else SPEED_LIMITS).file_bytes)
    options = read_options(form.options).to_json()
    draft = Upload(city=city, purpose=purpose, filename=name, options=options, details=details)
    return receive(draft, file, in_job=not form.wait)
