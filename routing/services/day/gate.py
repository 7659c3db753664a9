"""The one gate: nothing else changes which plan a list's drivers get."""

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from routing.engine.errors import InputError
from routing.models import Choice, CustomerList, Origin, Run
from routing.services.day.refusals import PlanRefusedError, check_open, conflicts_of, refusal_of
from routing.services.driving.day import planned_day
from routing.services.driving.history import sending_of, sendings_of
from routing.services.plans.chosen import changes_since, is_chosen, is_under_way, lock_list
from routing.services.plans.scenarios import start_yardsticks


@transaction.atomic
def choose(run: Run) -> None:
    """Gives the plan to the drivers. From now on only a planner replaces it."""
    if not run.solved:
        raise InputError(f"The run {run.name} has no plan yet, so it cannot be chosen.")
    if not Origin.objects.filter(run=run).exists():
        raise InputError(f"The run {run.name} is not a plan for the whole list, so it cannot be chosen.")
    lock_list(run.customer_list_id)
    if refusal := refusal_of(run):
        raise PlanRefusedError(refusal)
    _send(run, by_hand=True)
    start_yardsticks(run.scenario)


@transaction.atomic
def settle(run_id: int) -> None:
    """Call it when a run is solved. It is chosen if it is the first, or an adjustment of the chosen plan.

    A plan that nobody chose by hand also gives way, once it is outdated, to the first that fits the list again,
    unless its vans have set out.
    """
    run = Run.objects.solved().select_related("origin").filter(pk=run_id, origin__isnull=False).first()
    if run is None:
        return
    lock_list(run.customer_list_id)
    choice = Choice.objects.filter(customer_list=run.customer_list_id).first()
    is_adjustment = run.method == "manual" and (choice is None or run.origin.source_id == choice.run_id)
    if (choice is None or is_adjustment or _gives_way(choice, run)) and not refusal_of(run):
        _send(run, by_hand=is_adjustment)


@transaction.atomic
def undo(customer_list: CustomerList) -> Run:
    """Gives the drivers the plan before the chosen one again. Edits of the list stay."""
    lock_list(customer_list.pk)
    check_open(customer_list)
    if (run := plan_before(customer_list)) is None:
        raise InputError("There is no earlier plan to go back to.")
    if conflicts := conflicts_of(run):
        raise PlanRefusedError(f"It is too late to go back to the plan before. {conflicts}")
    _send(run, by_hand=True)
    return run


def plan_before(customer_list: CustomerList) -> Run | None:
    """The one that `undo` goes back to, unless it has been deleted."""
    return next((each.run for each in customer_list.sendings.order_by("-id")[1:2]), None)


def _gives_way(choice: Choice, run: Run) -> bool:
    if choice.by_hand or is_under_way(run.customer_list_id):
        return False
    return bool(changes_since(choice.run)) and not changes_since(run)


def _send(run: Run, by_hand: bool) -> None:
    if not is_chosen(run):
        day = planned_day(run)
        for earlier in sendings_of(day.customer_list):
            if earlier.pk is None:
                earlier.save()
        last_tick = day.customer_list.ticks.aggregate(last=Max("pk"))["last"] or 0
        sending_of(day, timezone.now(), last_tick).save()
    Choice.objects.update_or_create(customer_list_id=run.customer_list_id, defaults={"run": run, "by_hand": by_hand})
