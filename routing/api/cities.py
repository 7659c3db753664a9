from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from ninja import Field, File, Form, Router, Schema, Status, UploadedFile
from ninja.pagination import paginate

from routing.api.common import Body, OptionsIn, Pages, PlaceOut, draft_of, find
from routing.api.declared import ClockIn, ClockOut
from routing.engine.model.place import DEPOT, Place
from routing.formats.findings import located
from routing.formats.limits import LIST_LIMITS
from routing.formats.values.clock_cell import parse_clock
from routing.models import City
from routing.services.cities import saving as cities
from routing.services.drafts import SITES
from routing.services.lists.imports import accept, import_sites
from routing.services.names import clean_name

router = Router(tags=["Cities"])


class DepotIn(Body):
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)
    name: str = "Depot"


class CityIn(Body):
    name: str
    start: ClockIn = "08:00"
    depot: DepotIn | None = None


class CityChange(Body):
    name: str | None = None
    start: ClockIn | None = None


class CityOut(Schema):
    id: int
    name: str
    start: ClockOut
    is_demo: bool
    created: datetime


class SitesIn(Schema):
    options: OptionsIn = ""


class SitesOut(Schema):
    saved: int
    warnings: list[str]
    columns_used: str = ""


@router.get("/cities", response=list[CityOut])
@paginate(Pages)
def list_cities(request: HttpRequest) -> QuerySet[City]:
    return City.objects.all()


@router.post("/cities", response={201: CityOut})
def create_city(request: HttpRequest, body: CityIn) -> Status:
    """A new city has a profile that estimates travel times from coordinates."""
    depot = body.depot
    sites = [Place(DEPOT, clean_name(depot.name), lat=depot.lat, lon=depot.lon)] if depot else []
    return Status(201, cities.create_city(body.name, sites, parse_clock(body.start)))


@router.get("/cities/{int:pk}", response=CityOut)
def get_city(request: HttpRequest, pk: int) -> City:
    return find(City, pk)


@router.patch("/cities/{int:pk}", response=CityOut)
def change_city(request: HttpRequest, pk: int, body: CityChange) -> City:
    city = find(City, pk)
    if body.name is not None:
        city.name = clean_name(body.name)
    if body.start is not None:
        city.start = parse_clock(body.start)
    city.save(update_fields=["name", "start"])
    return city


@router.delete("/cities/{int:pk}", response={204: None})
def delete_city(request: HttpRequest, pk: int) -> None:
    """Its sites, profiles, lists, models, runs and experiments go with it."""
    find(City, pk).delete()


@router.get("/cities/{int:pk}/sites", response=list[PlaceOut])
@paginate(Pages)
def list_sites(request: HttpRequest, pk: int) -> list[Place]:
    return find(City, pk).places()


@router.post("/cities/{int:pk}/sites", response=SitesOut)
def upload_sites(request: HttpRequest, pk: int, file: File[UploadedFile], form: Form[SitesIn]) -> SitesOut:
    """Adds the file's sites, and updates those whose id the city has. A blank cell keeps what the site has."""
    found = accept(draft_of(find(City, pk), SITES, file, form.options, LIST_LIMITS.file_bytes))
    with transaction.atomic():
        import_sites(found)
    warnings = [located(warning, found.draft.filename) for warning in found.findings]
    return SitesOut(saved=len(found.preview.places), warnings=warnings, columns_used=found.preview.columns_used)
