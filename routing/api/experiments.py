from dataclasses import asdict
from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from ninja import Field, Router, Status

from routing.api.common import Body, TrafficOut, WorkOut, find, find_if_given
from routing.api.declared import ClockIn, clock_if_given
from routing.engine.experiment import REFERENCE_SECONDS, summarise
from routing.models import City, CustomerList, Experiment, Profile, TrainedModel
from routing.services.profiles.versions import profile_on
from routing.services.research.experiments import start_experiment

router = Router(tags=["Experiments"])


class ExperimentIn(Body):
    methods: list[str]
    name: str = ""
    list_ids: list[int] = []
    generated_days: int = 0
    customers: int = 50
    profile_id: int | None = Field(default=None, description="Default: today's.")
    model_id: int | None = None
    start: ClockIn | None = None
    time_limit: float | None = Field(default=None, description="Seconds for each search.")
    reference_seconds: float = Field(default=REFERENCE_SECONDS, description="For each day's best known tour.")
    seed: int = 0


class ExperimentOut(WorkOut):
    city_id: int
    name: str
    traffic: TrafficOut
    results: list[dict[str, Any]] = Field(description="One for each day.")
    summary: list[dict[str, Any]] = Field(description="One for each method.")

    @staticmethod
    def resolve_summary(experiment: Experiment) -> list[dict[str, Any]]:
        return [asdict(summary) for summary in summarise(experiment.results)]


@router.post("/cities/{int:pk}/experiments", response={201: ExperimentOut})
def create_experiment(request: HttpRequest, pk: int, body: ExperimentIn) -> Status:
    city = find(City, pk)
    experiment = start_experiment(
        city,
        find_if_given(Profile, body.profile_id) or profile_on(city, timezone.localdate()),
        body.methods,
        lists=[find(CustomerList, list_id) for list_id in body.list_ids],
        generated_days=body.generated_days,
        customers=body.customers,
        start=clock_if_given(body.start),
        time_limit=body.time_limit,
        reference_seconds=body.reference_seconds,
        seed=body.seed,
        model=find_if_given(TrainedModel, body.model_id),
        name=body.name,
    )
    return Status(201, experiment)


@router.get("/experiments/{int:pk}", response=ExperimentOut)
def get_experiment(request: HttpRequest, pk: int) -> Experiment:
    return find(Experiment.objects.select_related("job", "traffic").defer("days"), pk)


@router.delete("/experiments/{int:pk}", response={204: None})
def delete_experiment(request: HttpRequest, pk: int) -> None:
    find(Experiment, pk).delete()
