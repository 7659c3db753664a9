"""Small changes to a list's chosen plan."""

from django.http import HttpRequest
from ninja import Field, Router, Schema, Status
from ninja.errors import HttpError

from routing.api.common import Body, find, find_if_given
from routing.api.declared import ClockOut
from routing.api.plans import PlanStatusOut, get_chosen_plan
from routing.api.runs import UnservedOut
from routing.models import CustomerList, Run
from routing.services.day import cancelling, gate, proposals
from routing.services.day.moves import Meeting, Move, Where
from routing.services.day.placing import Placement
from routing.services.plans.chosen import PlanStatus, chosen_run

router = Router(tags=["The day"])


class MoveIn(Body):
    stop: str
    vehicle: str | None = Field(default=None, description="Default: the van where it costs least.")
    before: str | None = Field(
        default=None, description="The stop that is to follow it; empty for last. Default: where it costs least."
    )
    needs_goods: bool = Field(
        default=False, description="Of an order that came in on the road: its goods are at the depot. A load says so."
    )


class ChangesIn(Body):
    moves: list[MoveIn] = Field(default=[], max_length=500, description="Without any, the plan is only timed anew.")
    handover: Where | None = Field(
        default=None, description="Needed to move goods that have left: at the `van` that has them, or by the `depot`."
    )
    meet_at: str | None = Field(default=None, description="The id of another place for the two vans to meet.")
    on: int | None = Field(default=None, description="The run of a proposal to add to. The new one replaces it.")


class ProposalOut(Schema):
    run_id: int = Field(validation_alias="run.pk", description="Send it with `PUT /lists/{id}/plan`.")
    solved: bool = Field(validation_alias="run.solved")
    changes: dict[str, list[str]] = Field(description="By van, what its driver would be told.")
    unserved: list[UnservedOut] = Field(validation_alias="run.unserved")
    refusal: str = Field(description="Why it can no longer be sent. Empty if it can.")


class PlacementOut(Schema):
    vehicle: str
    after: str = Field(validation_alias="after.id")
    before: str = Field(default="", validation_alias="before.id", description="Empty if it would be the last.")
    arrival: ClockOut
    extra_minutes: float
    extra_km: float | None
    extra_late_minutes: float
    extra_cost: float
    goods_from: str | None = Field(description="The van that must hand its goods over; empty for the depot.")
    broken: list[str] = Field(description="Filled only if the order fits on no van.")


class CancelIn(Body):
    id: str
    cancelled: bool = Field(default=True, description="false restores it.")


class OutOfServiceIn(Body):
    vehicle: str
    out: bool = Field(default=True, description="false puts it back.")


@router.get("/lists/{int:pk}/placements", response=list[PlacementOut])
def list_placements(
    request: HttpRequest, pk: int, id: str, needs_goods: bool = False, handover: Where = "van", on: int | None = None
) -> list[Placement]:
    """The best few places for a customer in the chosen plan, or in the proposal `on`. Stores nothing."""
    move = Move(id, needs_goods=needs_goods)
    return proposals.best_places(find(CustomerList, pk), move, Meeting(handover), find_if_given(Run, on))


@router.post("/lists/{int:pk}/changes", response={201: ProposalOut})
def propose_changes(request: HttpRequest, pk: int, body: ChangesIn) -> Status[proposals.Proposal]:
    """The chosen plan with these moves, and nothing else moved. Drivers get it only once it is sent."""
    moves = [Move(each.stop, each.vehicle, each.before, each.needs_goods) for each in body.moves]
    meeting, on = Meeting(body.handover, body.meet_at), find_if_given(Run, body.on)
    return Status(201, proposals.review(proposals.propose(find(CustomerList, pk), moves, meeting, on)))


@router.get("/lists/{int:pk}/proposal", response=ProposalOut)
def get_proposal(request: HttpRequest, pk: int) -> proposals.Proposal:
    """The latest change that waits to be sent, or 404. `DELETE /runs/{id}` discards it."""
    customer_list = find(CustomerList, pk)
    chosen = chosen_run(customer_list)
    if run := chosen and proposals.proposal_of(customer_list, chosen):
        return proposals.review(run)
    raise HttpError(404, f"No change to {customer_list} waits to be sent.")


@router.post("/lists/{int:pk}/plan/undo", response=PlanStatusOut)
def undo_plan(request: HttpRequest, pk: int) -> PlanStatus:
    """Gives the drivers the plan before the chosen one again, or 409 if it is too late for that."""
    gate.undo(find(CustomerList, pk))
    return get_chosen_plan(request, pk)


@router.post("/lists/{int:pk}/cancel", response={204: None})
def cancel_order(request: HttpRequest, pk: int, body: CancelIn) -> Status[None]:
    """The order stays in the list, left out. Its driver's phone hears of it at once."""
    cancelling.cancel_order(find(CustomerList, pk), body.id, body.cancelled)
    return Status(204, None)


@router.post("/lists/{int:pk}/out-of-service", response={204: None})
def take_van_out(request: HttpRequest, pk: int, body: OutOfServiceIn) -> Status[None]:
    """For this day only. The van's stops are on no van until you move them."""
    cancelling.take_out(find(CustomerList, pk), body.vehicle, body.out)
    return Status(204, None)
