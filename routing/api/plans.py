"""A list's chosen plan."""

from django.http import HttpRequest
from ninja import Field, Router, Schema
from ninja.errors import HttpError

from routing.api.common import Body, find
from routing.engine.errors import InputError
from routing.models import CustomerList, Run
from routing.services.day import gate
from routing.services.plans import chosen

router = Router(tags=["Customer lists"])


class ChangeOut(Schema):
    subject: str = Field(description="customers, start, vans or traffic")
    text: str


class PlanStatusOut(Schema):
    run_id: int = Field(validation_alias="run.pk")
    chosen: bool = Field(description="It is the plan that the list's drivers get.")
    outdated: bool
    changes: list[ChangeOut] = Field(description="What has changed since the run was made.")
    newer_run_id: int | None = Field(
        default=None, validation_alias="newer.pk", description="If it is outdated: a plan that is not."
    )


class ChoiceIn(Body):
    run_id: int


@router.get("/lists/{int:pk}/plan", response=PlanStatusOut)
def get_chosen_plan(request: HttpRequest, pk: int) -> chosen.PlanStatus:
    """404 before the first run is solved, and after the chosen run is deleted."""
    customer_list = find(CustomerList.objects.defer("rows"), pk)
    if status := chosen.chosen_statuses([customer_list]).get(pk):
        return status
    raise HttpError(404, f"The list {customer_list} has no chosen plan.")


@router.put("/lists/{int:pk}/plan", response=PlanStatusOut)
def choose_plan(request: HttpRequest, pk: int, body: ChoiceIn) -> chosen.PlanStatus:
    """Sends the run to the drivers. 409, with the reason, for one that the day has overtaken."""
    customer_list, run = find(CustomerList.objects.defer("rows"), pk), find(Run.objects.light(), body.run_id)
    if run.customer_list_id != pk:
        raise InputError(f"Run {run.pk} belongs to another list than {customer_list}.")
    gate.choose(run)
    return get_chosen_plan(request, pk)
