from django.http import HttpRequest
from ninja import Field, Router, Schema, Status

from routing.api.common import Body, ClockIn, ClockOut, JobOut, find, find_if_given
from routing.formats.cells import parse_clock
from routing.models import CustomerList, Profile, Sweep
from routing.services.sweeps import start_sweep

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


class DeparturesOut(Schema):
    id: int
    state: str = Field(default="done", validation_alias="job.state")
    job: JobOut | None
    best_start: ClockOut | None
    results: list[DepartureOut]


@router.post("/lists/{int:pk}/departures", response={201: DeparturesOut})
def compare_departures(request: HttpRequest, pk: int, body: DeparturesIn) -> Status:
    """Plans the list again for each start from `first` to `last`."""
    first, last, profile = parse_clock(body.first), parse_clock(body.last), find_if_given(Profile, body.profile_id)
    return Status(201, start_sweep(find(CustomerList, pk), first, last, body.step_minutes, profile))


@router.get("/departures/{int:pk}", response=DeparturesOut)
def get_departures(request: HttpRequest, pk: int) -> Sweep:
    return find(Sweep.objects.select_related("job"), pk)
