from datetime import datetime
from typing import Any, Literal

from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from routing import jobs
from routing.access.customer import origin_of_links
from routing.api.common import Body, Pages, TrafficOut, WorkOut, find, find_if_given
from routing.api.declared import ClockIn, ClockOut, clock_if_given
from routing.api.plans import PlanStatusOut
from routing.api.vehicles import FleetIn, FleetOut
from routing.engine.errors import InputError
from routing.engine.methods import METHODS
from routing.engine.settings import Settings
from routing.formats.results.tour_json import total_kilometres
from routing.models import CustomerList, Fleet, Job, Profile, Run, TrainedModel
from routing.responses import attachment
from routing.services import deletion
from routing.services.day.refusals import refusal_of
from routing.services.day.replan import improve
from routing.services.plans import chosen, offers, runs
from routing.services.plans.adjusting import Retimed, retime_plan
from routing.services.plans.downloads import run_download
from routing.services.plans.van_days import open_van_day
from routing.services.research.comparison import standing_of

router = Router(tags=["Runs"])


class LocksIn(Body):
    stops: list[str] = Field(default=[], description="These customers stay on their van.")
    vehicles: list[str] = Field(default=[], description="These vans keep their tour as it is.")


class OrdersIn(Body):
    orders: dict[str, list[str]] = Field(
        description="Customer ids by van. Its depot's id is a reload. A one-van day's van is `van`."
    )


class AdjustIn(OrdersIn):
    method: Literal["manual", "search"] = Field(default="manual", description="Save the orders, or improve them.")
    locks: LocksIn = LocksIn()
    time_limit: float | None = Field(default=None, description="Seconds.")
    iterations: int | None = None


class VanDayIn(Body):
    vehicle: str


class RunIn(FleetIn):
    """The fields about vans change the list's vans, as on its page."""

    method: str = Field(default="search", description=", ".join(METHODS))
    profile_id: int | None = Field(default=None, description="Default: the list's.")
    start: ClockIn | None = Field(default=None, description="Default: the list's.")
    model_id: int | None = Field(
        default=None, description="MLPL-HTSP takes the nearest by default; `search` starts from its past tours."
    )
    time_limit: float | None = Field(default=None, description="Seconds.")
    iterations: int | None = Field(default=None, description="Stops a search by count, so that it repeats exactly.")
    seed: int = 0
    fit: Literal["fast", "literal"] = "fast"
    order: list[str] | None = Field(default=None, description="Customer ids: timed by `manual`, improved by `search`.")
    orders: dict[str, list[str]] | None = Field(default=None, description="As `order`, by van.")
    locks: LocksIn = LocksIn()
    buffer: float = Field(default=0, description="Plan as if all driving took this many percent longer.")
    keep: bool = Field(
        default=False, description="Start from the chosen plan, and keep stops on their vans. On the road: the rest."
    )


class UnservedOut(Schema):
    id: str
    reason: str


class NoticeOut(Schema):
    text: str
    kind: str
    offer: dict[str, Any] = Field(description="A `start` in minutes or an `order` that it suggests, if any.")


class RetimedOut(Schema):
    tour: dict[str, Any] | None = Field(description="null for a van that stays in.")
    broken: list[str] = Field(description="A sentence for each rule that it breaks.")


class RunSummary(WorkOut):
    list_id: int = Field(validation_alias="customer_list_id")
    scenario_id: int = Field(description="Equal for runs with the same customers, vans, profile and start.")
    name: str
    method: str
    start: ClockOut = Field(validation_alias="scenario.start")
    minutes: float | None
    late_minutes: float | None
    fixed_matrix_minutes: float | None = Field(validation_alias="scenario.baseline_minutes")
    seconds: float | None
    created: datetime
    vans_out: int
    cost: float = Field(description="In money.")
    unserved: list[UnservedOut]


class RunOut(RunSummary):
    traffic: TrafficOut = Field(validation_alias="scenario.traffic")
    time_limit: float | None
    iterations: int | None
    seed: int
    fit: str
    model_id: int | None
    left_out: list[str]
    tours: list[dict[str, Any]] = Field(description="As `tdtsp solve --json` prints them.")
    improvements: list[tuple[float, float, float]] = Field(description="(seconds, minutes, late minutes)")
    details: dict[str, Any]
    warnings: list[str]
    lower_bound: float | None = Field(
        default=None, validation_alias="standing.bound", description="Follows some seconds after the tour."
    )
    gap_percent: float | None = Field(default=None, validation_alias="standing.gap_percent")
    optimal: bool = Field(
        default=False, validation_alias="standing.proven", description="Proven, for these travel times."
    )
    buffer: float
    fleet: FleetOut
    notices: list[NoticeOut] = Field(description="The warnings, each with its kind.")
    better_tour: dict[str, Any] | None = Field(
        validation_alias="scenario.better_tour", description="The `order` and `minutes` of one that the bound met."
    )
    status: PlanStatusOut | None = None
    keep: bool
    kilometres: float | None
    remedies: dict[str, dict[str, Any]] = Field(description="By unserved customer, a change such as so many `parts`.")
    refusal: str = Field(default="", description="Why this plan can no longer be chosen. Empty if it can.")

    @staticmethod
    def resolve_remedies(run: Run) -> dict[str, dict[str, Any]]:
        return {each["id"]: each["offer"] for each in run.unserved if "offer" in each}

    @staticmethod
    def resolve_kilometres(run: Run) -> float | None:
        return total_kilometres(run.tours) if run.solved else None

    @staticmethod
    def resolve_fleet(run: Run) -> Fleet:
        return run.scenario.fleet()

    @staticmethod
    def resolve_notices(run: Run) -> list[dict[str, Any]]:
        return [{"text": str(each), "kind": each.kind, "offer": each.offer} for each in run.notices()]


@router.get("/runs", response=list[RunSummary])
@paginate(Pages)
def list_runs(request: HttpRequest, list_id: int | None = None, method: str | None = None) -> QuerySet[Run]:
    rows = Run.objects.light()
    if list_id is not None:
        rows = rows.filter(customer_list=find(CustomerList, list_id))
    return rows if method is None else rows.filter(method=Settings(method).method)


@router.post("/lists/{int:pk}/runs", response={201: RunOut})
def start_run(request: HttpRequest, pk: int, body: RunIn = RunIn()) -> Status:  # noqa: B008
    """Answers at once; poll the run until its `state` is `done`, `failed` or `cancelled`."""
    settings = Settings(body.method, body.time_limit, body.iterations, body.seed, fit=body.fit, buffer=body.buffer)
    if body.order is not None and body.orders is not None:
        raise InputError("Give either order or orders, not both.")
    initial = body.order if body.orders is None else body.orders
    if initial is not None and body.method not in ("search", "manual"):
        raise InputError("Only the methods search and manual take an order.")
    customer_list, profile = find(CustomerList, pk), find_if_given(Profile, body.profile_id)
    start, model = clock_if_given(body.start), find_if_given(TrainedModel, body.model_id)
    if body.keep and (initial is not None or profile or model or start is not None or body.locks != LocksIn()):
        raise InputError("With keep, the start, the profile and the orders are those of the chosen plan.")
    with transaction.atomic():
        body.apply(customer_list)
        if body.keep:
            return Status(201, improve(customer_list, settings))
        (run,) = runs.start_runs(customer_list, [settings], profile, start, model, initial, body.locks.model_dump())
    return Status(201, run)


@router.get("/runs/{int:pk}", response=RunOut)
def get_run(request: HttpRequest, pk: int) -> Run:
    # One query, so that a run which ends just now never shows as done without its tour.
    run = find(Run.objects.select_related("job", "scenario__traffic"), pk)
    if run.solved:
        run.standing, run.status = standing_of(run), chosen.status_of(run)  # type: ignore[attr-defined]
    run.refusal = refusal_of(run) if run.solved and run.status else ""  # type: ignore[attr-defined]
    return run


@router.post("/runs/{int:pk}/cancel", response=RunOut)
def cancel_run(request: HttpRequest, pk: int) -> Run:
    """A run that has ended stays as it is."""
    job: Job | None = find(Run, pk).job
    if job:
        jobs.cancel(job)
    return get_run(request, pk)


@router.post("/runs/{int:pk}/times", response=dict[str, RetimedOut])
def time_orders(request: HttpRequest, pk: int, body: OrdersIn) -> dict[str, Retimed]:
    """By van, what other orders would cost or break on the run's day. Stores nothing."""
    return retime_plan(find(Run, pk), body.orders)


@router.post("/runs/{int:pk}/adjust", response={201: RunOut})
def adjust_run(request: HttpRequest, pk: int, body: AdjustIn) -> Status:
    """A new run on this one's day. Saving an adjustment of the chosen plan makes it the chosen one."""
    run = find(Run, pk)
    buffer = run.buffer if body.method == "search" else 0.0
    settings = Settings(body.method, body.time_limit, body.iterations, buffer=buffer)
    return Status(201, runs.start_from(run, settings, body.orders, body.locks.model_dump()))


@router.post("/runs/{int:pk}/offers/{int:index}", response={201: RunOut})
def take_offer(request: HttpRequest, pk: int, index: int) -> Status:
    """A new run, as the notice at `index` offers."""
    return Status(201, offers.take_offer(find(Run, pk), index))


@router.post("/runs/{int:pk}/van-day", response={201: RunOut})
def open_day(request: HttpRequest, pk: int, body: VanDayIn) -> Status:
    """One van's tour as a new list, which every method and the bound can take. Answers with its first run."""
    return Status(201, open_van_day(find(Run, pk), body.vehicle))


@router.get("/runs/{int:pk}/export/{kind}")
def export_run(
    request: HttpRequest, pk: int, kind: Literal["csv", "xlsx", "gpx", "geojson", "lp"], vehicle: str = ""
) -> HttpResponse:
    """Of all vans, or of the one with the id `vehicle`."""
    return attachment(run_download(find(Run, pk), kind, vehicle, origin_of_links(request)))


@router.delete("/runs/{int:pk}", response={204: None})
def delete_run(request: HttpRequest, pk: int) -> None:
    deletion.delete(find(Run, pk))
