from django.http import HttpRequest
from ninja import Field, Router, Schema, Status

from routing.api.common import Body, WorkOut, find, find_if_given
from routing.api.declared import ClockIn, ClockOut
from routing.formats.values.clock_cell import parse_clock
from routing.models import CustomerList, Profile, Sweep, VanCount
from routing.services.plans.what_if import start_count, start_sweep

router = Router(tags=["When to leave"])


class DeparturesIn(Body):
    first: ClockIn
    last: ClockIn
    step_minutes: float = 30
    profile_id: int | None = Field(default=None, description="Default: the list's.")


class DepartureOut(Schema):
    start: ClockOut
    minutes: float
    late_minutes: float
    order: list[str]
    unserved: int = 0
    orders: dict[str, list[str]] | None = Field(default=None, description="Of a fleet, by van.")


class DeparturesOut(WorkOut):
    best_start: ClockOut | None
    results: list[DepartureOut]


class CountsIn(Body):
    fewest: int = 1
    most: int
    profile_id: int | None = Field(default=None, description="Default: the list's.")


class CountOut(Schema):
    vans: int
    vans_out: int
    minutes: float
    longest_minutes: float
    late_minutes: float
    unserved: int
    orders: dict[str, list[str]]


class CountsOut(WorkOut):
    results: list[CountOut]


@router.post("/lists/{int:pk}/departures", response={201: DeparturesOut})
def compare_departures(request: HttpRequest, pk: int, body: DeparturesIn) -> Status:
    """Plans the list again for each start from `first` to `last`."""
    first, last, profile = parse_clock(body.first), parse_clock(body.last), find_if_given(Profile, body.profile_id)
    return Status(201, start_sweep(find(CustomerList, pk), first, last, body.step_minutes, profile))


@router.get("/departures/{int:pk}", response=DeparturesOut)
def get_departures(request: HttpRequest, pk: int) -> Sweep:
    return find(Sweep.objects.select_related("job"), pk)


@router.post("/lists/{int:pk}/van-counts", response={201: CountsOut})
def compare_van_counts(request: HttpRequest, pk: int, body: CountsIn) -> Status:
    """Plans the list again with the first so many of its vans, and past their number with more like the last."""
    profile = find_if_given(Profile, body.profile_id)
    return Status(201, start_count(find(CustomerList, pk), body.fewest, body.most, profile))


@router.get("/van-counts/{int:pk}", response=CountsOut)
def get_van_counts(request: HttpRequest, pk: int) -> VanCount:
    return find(VanCount.objects.select_related("job"), pk)
