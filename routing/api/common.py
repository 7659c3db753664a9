"""Shapes and helpers that several subjects use."""

import json
from typing import Annotated, Any, TypeVar

from django.db import models
from ninja import Field, Schema, UploadedFile
from ninja.errors import HttpError
from ninja.pagination import LimitOffsetPagination
from pydantic import ConfigDict

from routing.api.declared import schema_of
from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.formats.fields.places import OF_PLACE
from routing.formats.options import ReadOptions
from routing.models import City, Upload
from routing.services.cities.vehicles import VehicleConflictError, VehicleGoneError
from routing.services.day.refusals import PlanRefusedError
from routing.services.lists.customers import CustomerConflictError, CustomerGoneError
from routing.services.names import check_text
from routing.services.profiles.areas import AreaGoneError
from routing.services.profiles.edits import ProfileConflictError

Row = TypeVar("Row", bound=models.Model)

OptionsIn = Annotated[str, Field(description="Reading options as a JSON object, as the findings of a refusal offer.")]


class Body(Schema):
    # A misspelt setting must not be dropped in silence.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Pages(LimitOffsetPagination):
    class Input(LimitOffsetPagination.Input):
        limit: int = Field(default=100, ge=1, le=100_000)
        offset: int = Field(default=0, ge=0, le=10**9)


class JobOut(Schema):
    id: int
    kind: str
    title: str
    state: str = Field(description="queued, running, waiting (for its parts), done, failed or cancelled")
    progress: float
    message: str
    error: str
    attempts: int


class WorkOut(Schema):
    """Of something that a job makes."""

    id: int
    state: str = Field(default="done", validation_alias="job.state")
    job: JobOut | None


_OfASite = schema_of([field for field in OF_PLACE if field.editable and not field.daily], Place(""))


class PlaceOut(_OfASite):  # type: ignore[misc, valid-type]
    extra: dict[str, str] = Field(validation_alias="notes")


class TrafficOut(Schema):
    kind: str
    label: str
    modelled: bool


def status_of(refusal: InputError) -> int:
    if isinstance(refusal, AreaGoneError | CustomerGoneError | VehicleGoneError):
        return 404
    conflicts = CustomerConflictError | PlanRefusedError | ProfileConflictError | VehicleConflictError
    return 409 if isinstance(refusal, conflicts) else 400


def find(rows: type[Row] | models.QuerySet[Row], pk: int) -> Row:
    queryset = rows if isinstance(rows, models.QuerySet) else rows._default_manager.all()
    row = queryset.filter(pk=pk).first()
    if row is None:
        raise HttpError(404, f"There is no {queryset.model._meta.verbose_name} {pk}.")
    return row


def find_if_given(model: type[Row], pk: int | None) -> Row | None:
    return None if pk is None else find(model, pk)


def json_field(text: str, name: str) -> Any:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not JSON: {error}") from None
    check_text(value, name)
    return value


def read_options(text: str) -> ReadOptions:
    return ReadOptions.from_json(json_field(text or "{}", "options"))


def draft_of(city: City, purpose: str, file: UploadedFile, options: str, limit: int, **details: Any) -> Upload:
    """The file as the pages hold it for their preview, so that both read and save it alike. It is not stored."""
    filename, chosen = checked_name(file, limit), read_options(options).to_json()
    return Upload(city=city, purpose=purpose, filename=filename, data=file.read(), options=chosen, details=details)


def checked_name(file: UploadedFile, limit: int) -> str:
    """An oversized file is refused without being read into memory."""
    name = file.name or "upload"
    if (file.size or 0) > limit:
        raise InputError(f"{name} is larger than the limit of {limit / 1e6:,.0f} MB.")
    return name
