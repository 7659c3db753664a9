"""Regular drivers."""

import datetime

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status
from ninja.errors import HttpError

from routing.api.common import Body, JobOut, find
from routing.api.runs import RunOut
from routing.models import City, Run
from routing.services.regulars import cost, usual_vans

router = Router(tags=["Regular drivers"])


class UsualVanOut(Schema):
    key: str = Field(description="Names the place when you change its van.")
    id: str = Field(validation_alias="place.id", description="Of its site, or else of its latest order.")
    name: str = Field(validation_alias="place.name")
    address: str = Field(validation_alias="place.address")
    vehicle: str = Field(description="Empty if it has none.")
    source: str = Field(description="learned, planner or site")
    last_vans: list[str] = Field(description="Of its last visits, the latest first.")
    last_visit: datetime.date | None


class RegularsOut(Schema):
    on: bool
    places: list[UsualVanOut]


class SwitchIn(Body):
    on: bool


class UsualVanIn(Body):
    key: str
    vehicle: str | None = Field(description="Empty: no usual van. null: learn it again.")


class KeptFiguresOut(Schema):
    kept: int = Field(description="The returning customers who are on their usual van.")
    minutes: float
    late_minutes: float
    cost: float
    unserved: int
    vans_out: int


class KeepingOut(Schema):
    returning: int
    plan: KeptFiguresOut
    afresh: KeptFiguresOut | None = Field(description="The same search without usual vans. It follows the plan.")
    more_minutes: float | None
    more_percent: float | None
    job: JobOut | None = Field(description="The search for `afresh`. Only a search from nothing has one.")


@router.get("/cities/{int:pk}/regulars", response=RegularsOut)
def get_regulars(request: HttpRequest, pk: int) -> dict[str, object]:
    city = find(City, pk)
    return {"on": city.keeps_regulars, "places": usual_vans.in_order(usual_vans.usual_vans_of(city))}


@router.patch("/cities/{int:pk}/regulars", response=RegularsOut)
def switch_regulars(request: HttpRequest, pk: int, body: SwitchIn) -> dict[str, object]:
    """Whether new plans keep customers on their usual van."""
    usual_vans.switch_regulars(find(City, pk), body.on)
    return get_regulars(request, pk)


@router.put("/cities/{int:pk}/regulars/van", response=RegularsOut)
def set_usual_van(request: HttpRequest, pk: int, body: UsualVanIn) -> dict[str, object]:
    usual_vans.set_usual_van(find(City, pk), body.key, body.vehicle)
    return get_regulars(request, pk)


@router.get("/runs/{int:pk}/regulars", response=KeepingOut)
def get_keeping(request: HttpRequest, pk: int) -> cost.Keeping:
    """How many customers the run keeps on their usual van, and what that costs."""
    if keeping := cost.keeping_of(find(Run, pk)):
        return keeping
    raise HttpError(404, f"The run {pk} is not solved, or its city gave it no usual vans.")


@router.post("/runs/{int:pk}/afresh", response={201: RunOut})
def plan_afresh(request: HttpRequest, pk: int) -> Status[Run]:
    """A new run on this one's day, without the city's usual vans."""
    return Status(201, cost.plan_afresh(find(Run, pk)))
