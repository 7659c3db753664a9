from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from ninja import Field, Router, Status
from ninja.pagination import paginate

from routing.api.common import Body, Pages, WorkOut, find, find_if_given
from routing.api.declared import ClockIn, ClockOut, clock_if_given
from routing.models import City, Profile, TrainedModel
from routing.services.profiles.versions import profile_on
from routing.services.research.training import start_training

router = Router(tags=["Models"])


class ModelIn(Body):
    name: str = ""
    profile_id: int | None = Field(default=None, description="Default: today's.")
    start: ClockIn | None = Field(default=None, description="Default: the city's.")
    customers: int = 50
    days: int = 600
    seed: int = 0


class ModelSummary(WorkOut):
    city_id: int
    name: str
    profile_id: int = Field(validation_alias="traffic.profile_id")
    start: ClockOut
    customers: int
    days: int
    seed: int
    r2: float | None
    warnings: list[str]


class ModelOut(ModelSummary):
    data: dict[str, Any] | None = Field(description="The content of a model file, for `tdtsp solve --model`.")


@router.get("/cities/{int:pk}/models", response=list[ModelSummary])
@paginate(Pages)
def list_models(request: HttpRequest, pk: int) -> QuerySet[TrainedModel]:
    return find(City, pk).trained_models.select_related("job", "traffic").defer("data")


@router.post("/cities/{int:pk}/models", response={201: ModelOut})
def train_model(request: HttpRequest, pk: int, body: ModelIn = ModelIn()) -> Status:  # noqa: B008
    """Trains on the city's past lists, topped up with days drawn from its sites."""
    city = find(City, pk)
    profile = find_if_given(Profile, body.profile_id) or profile_on(city, timezone.localdate())
    start = clock_if_given(body.start)
    return Status(201, start_training(city, profile, start, body.customers, body.days, body.seed, body.name))


@router.get("/models/{int:pk}", response=ModelOut)
def get_model(request: HttpRequest, pk: int) -> TrainedModel:
    return find(TrainedModel.objects.select_related("job"), pk)


@router.delete("/models/{int:pk}", response={204: None})
def delete_model(request: HttpRequest, pk: int) -> None:
    """The runs that used it stay."""
    find(TrainedModel, pk).delete()
