from datetime import datetime
from typing import Any, Literal

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from routing import jobs
from routing.api.common import Body, ClockIn, ClockOut, JobOut, Pages, TrafficOut, clock_if_given, find, find_if_given
from routing.engine.errors import InputError
from routing.engine.methods import METHODS
from routing.engine.settings import Settings
from routing.models import CustomerList, Job, Profile, Run, TrainedModel
from routing.services import runs
from routing.services.comparison import standing_of
from routing.services.downloads import run_download
from routing.views.export import attachment

router = Router(tags=["Runs"])


class RunIn(Body):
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


class RunSummary(Schema):
    id: int
    list_id: int = Field(validation_alias="customer_list_id")
    scenario_id: int = Field(description="Equal for runs with the same customers, profile and start.")
    name: str
    method: str
    state: str = Field(default="done", validation_alias="job.state")
    job: JobOut | None
    start: ClockOut = Field(validation_alias="scenario.start")
    minutes: float | None
    late_minutes: float | None
    fixed_matrix_minutes: float | None = Field(validation_alias="scenario.baseline_minutes")
    seconds: float | None
    created: datetime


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
    optimal: bool = Field(default=False, validation_alias="standing.proven", description="True only with proof.")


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
    settings = Settings(body.method, body.time_limit, body.iterations, body.seed, fit=body.fit)
    if body.order is not None and body.method not in ("search", "manual"):
        raise InputError("Only the methods search and manual take an order.")
    (run,) = runs.start_runs(
        find(CustomerList, pk),
        [settings],
        find_if_given(Profile, body.profile_id),
        clock_if_given(body.start),
        find_if_given(TrainedModel, body.model_id),
        body.order,
    )
    return Status(201, run)


@router.get("/runs/{int:pk}", response=RunOut)
def get_run(request: HttpRequest, pk: int) -> Run:
    # One query, so that a run which ends just now never shows as done without its tour.
    run = find(Run.objects.select_related("job", "scenario__traffic"), pk)
    run.standing = standing_of(run)  # type: ignore[attr-defined]
    return run


@router.post("/runs/{int:pk}/cancel", response=RunOut)
def cancel_run(request: HttpRequest, pk: int) -> Run:
    """A run that has ended stays as it is."""
    job: Job | None = find(Run, pk).job
    if job:
        jobs.cancel(job)
    return get_run(request, pk)


@router.get("/runs/{int:pk}/export/{kind}")
def export_run(request: HttpRequest, pk: int, kind: Literal["csv", "xlsx", "gpx", "geojson", "lp"]) -> HttpResponse:
    return attachment(run_download(find(Run, pk), kind))


@router.delete("/runs/{int:pk}", response={204: None})
def delete_run(request: HttpRequest, pk: int) -> Status:
    find(Run, pk).delete()
    return Status(204, None)
