"""When to leave."""

from typing import Any

from django.db import transaction

from routing.engine.departure import sweep
from routing.engine.errors import InputError
from routing.engine.model.problem import Problem, check_vehicles
from routing.engine.progress import Progress, part_of
from routing.engine.route.plan import Plan
from routing.engine.settings import Settings
from routing.engine.solve import seconds_allowed, solve, warm_up
from routing.jobs import Done, submit
from routing.models import CustomerList, Job, Profile, Run, Sweep
from routing.services.plans.runs import SPARE_SECONDS, current_scenario, start_again
from routing.services.plans.scenarios import problem_of

MAX_STARTS = 97


def starts_between(first: float, last: float, step: float) -> list[float]:
    if last < first:
        raise InputError("The last start is before the first.")
    if not step >= 1:
        raise InputError("The step between starts must be 1 minute or more.")
    count = int((last - first) // step) + 1
    if count > MAX_STARTS:
        raise InputError(f"That makes {count} starts; the most is {MAX_STARTS}. Take a longer step.")
    return [first + k * step for k in range(count)]


def start_sweep(
    customer_list: CustomerList, first: float, last: float, step: float = 30, profile: Profile | None = None
) -> Sweep:
    starts = starts_between(first, last, step)
    scenario = current_scenario(customer_list, profile)
    vans = scenario.fleet().vehicles
    if vans and all(van.shift_start is not None for van in vans):
        raise InputError(
            "Every van has a shift of its own, so the list's start changes nothing. "
            "Give a van a latest start, and it leaves at its best moment."
        )
    check_vehicles(vans, scenario.places(), starts[-1])
    seconds_each = seconds_allowed(Settings(), scenario.customer_count, bool(vans)) / 2
    with transaction.atomic():
        row = Sweep.objects.create(scenario=scenario, starts=starts, seconds_each=seconds_each)
        limit = 2 * len(starts) * seconds_each + SPARE_SECONDS
        row.job = submit("sweep", f"When to leave for {customer_list.name}", {"sweep": row.pk}, seconds=limit)
        row.save(update_fields=["job"])
    return row


def start_at(row: Sweep, start: float) -> Run:
    """Plan the list as it stands now for one of the chart's starts, searching on from the order found for it."""
    found = next((result for result in row.results if result["start"] == start), None)
    if found is None:
        raise InputError("The chart has no such start.")
    return start_again(row.scenario, Settings(), start, found.get("orders", found["order"]))


def perform_sweep(job: Job, progress: Progress) -> Done:
    row = Sweep.objects.select_related("scenario__traffic").get(pk=job.payload["sweep"])
    problem, _ = problem_of(row.scenario, progress=part_of(progress, 0, 0.1))
    plans = _plans(problem, row, part_of(progress, 0.1, 1))
    results = [
        {
            "start": start,
            "minutes": plan.minutes,
            "late_minutes": plan.rank.late_minutes,
            "order": [problem.places[stop].id for tour in plan.tours for stop in tour.order],
            **(plan_figures(problem, plan) if problem.vehicles else {}),
        }
        for start, plan in zip(row.starts, plans, strict=True)
    ]
    best_start = row.starts[min(range(len(plans)), key=lambda k: plans[k].rank)]
    return Done(lambda: Sweep.objects.filter(pk=row.pk).update(results=results, best_start=float(best_start)))


def plan_figures(problem: Problem, plan: Plan) -> dict[str, Any]:
    """What a chart keeps of a fleet's plan."""
    return {
        "minutes": plan.minutes,
        "late_minutes": plan.rank.late_minutes,
        "unserved": len(plan.unserved),
        "vans_out": len(plan.tours),
        "longest_minutes": max((tour.minutes for tour in plan.tours), default=0.0),
        "back_at": max((float(tour.departure[-1]) for tour in plan.tours), default=None),
        "orders": {van: [problem.places[stop].id for stop in order] for van, order in plan.orders.items()},
    }


def _plans(problem: Problem, row: Sweep, progress: Progress) -> list[Plan]:
    if not problem.vehicles:
        warm_up("search")
        return [Plan((tour,)) for tour in sweep(problem, row.starts, seconds_each=row.seconds_each, progress=progress)]
    plans: list[Plan] = []
    for k, start in enumerate(row.starts):
        part, initial = (
            part_of(progress, k / len(row.starts), (k + 1) / len(row.starts)),
            plans[-1].orders if k else None,
        )
        plans.append(solve(problem.starting_at(start), Settings(time_limit=row.seconds_each), None, initial, part).plan)
    return plans
