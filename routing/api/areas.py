"""An estimate's areas, one at a time."""

from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status

from routing.api.common import Body, find
from routing.models import Profile
from routing.services.profiles import areas
from routing.services.profiles.versions import ready_traffic

router = Router(tags=["Profiles"])


class AreaIn(Body):
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    radius_km: float | None = None
    kmh: list[float] | None = Field(default=None, description="One for each hour from 00:00.")


class AreaOut(Schema):
    id: str
    name: str
    lat: float
    lon: float
    radius_km: float
    kmh: list[float]
    version: str = Field(description="Changes whenever the area does.")


@router.get("/profiles/{int:pk}/areas", response=list[AreaOut])
def list_areas(request: HttpRequest, pk: int) -> list[dict[str, Any]]:
    return [_out(key, area) for key, area in areas.areas_of(ready_traffic(find(Profile, pk))).items()]


@router.post("/profiles/{int:pk}/areas", response={201: AreaOut})
def add_area(request: HttpRequest, pk: int, body: AreaIn) -> Status:
    key = areas.add_area(profile := find(Profile, pk), body.model_dump())
    return Status(201, _out(key, areas.find_area(profile, key)))


@router.patch("/profiles/{int:pk}/areas/{key}", response=AreaOut)
def change_area(request: HttpRequest, pk: int, key: str, body: AreaIn, version: str | None = None) -> dict[str, Any]:
    """Changes the fields that are sent. With the `version` that you read, another's edit since then gives 409."""
    areas.change_area(profile := find(Profile, pk), key, body.model_dump(exclude_unset=True), version)
    return _out(key, areas.find_area(profile, key))


@router.delete("/profiles/{int:pk}/areas/{key}", response={204: None})
def remove_area(request: HttpRequest, pk: int, key: str, version: str | None = None) -> None:
    areas.remove_area(find(Profile, pk), key, version)


def _out(key: str, area: areas.Area) -> dict[str, Any]:
    return area | {"id": key, "version": areas.version_of(area)}
