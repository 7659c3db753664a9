"""What if: a list planned again for each of a range of starts, or of numbers of vans."""

from dataclasses import replace
from typing import Any

from django.db import transaction

from routing.engine.departure import sweep
from routing.engine.errors import InputError
from routing.engine.model.problem import Problem, check_vehicles
from routing.engine.model.vehicle import check_fleet_size, plain_vans, terminal_ids
from routing.engine.progress import Progress, part_of
from routing.engine.route.plan import Plan
from routing.engine.settings import Settings
from routing.engine.solve import seconds_allowed, solve, warm_up
from routing.formats.results.wording import counted
from routing.jobs import Done, submit
from routing.models import CustomerList, Fleet, Job, Profile, Run, Sweep, VanCount
from routing.services.cities.vehicles import choose_vans
from routing.services.plans.runs import SPARE_SECONDS, current_scenario, start_again
from routing.services.plans.scenarios import problem_of

MAX_STARTS = 97
MAX_COUNTS = 20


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
    row = Sweep(scenario=scenario, starts=starts)
    _submit(row, "sweep", "sweep", f"When to leave for {customer_list.name}", len(starts), fleet=bool(vans))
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


def start_count(customer_list: CustomerList, fewest: int, most: int, profile: Profile | None = None) -> VanCount:
    if not 1 <= fewest <= most:
        raise InputError("The fewest vans must be 1 or more, and no more than the most.")
    check_fleet_size(most)
    if most - fewest >= MAX_COUNTS:
        raise InputError(f"That makes {most - fewest + 1} plans; the most is {MAX_COUNTS}. Take a narrower range.")
    row = VanCount(scenario=current_scenario(customer_list, profile), counts=list(range(fewest, most + 1)))
    _submit(row, "van-counts", "count", f"How many vans for {customer_list.name}", len(row.counts), fleet=True)
    return row


def resized(fleet: Fleet, count: int) -> Fleet:
    """The first so many of its vans, and past their number more like the last."""
    if fleet.is_plain:
        return replace(fleet, vehicles=tuple(plain_vans(count)), balance=fleet.balance or fleet.size == 1)
    last, taken = fleet.vehicles[-1], {van.id for van in fleet.vehicles}
    names = [name for k in range(count + fleet.size) if (name := f"extra-{k + 1}") not in taken]
    return replace(fleet, vehicles=(*fleet.vehicles, *(replace(last, id=name) for name in names))[:count])


@transaction.atomic
def start_with(row: VanCount, count: int) -> Run:
    """Give the list so many vans and plan it as it stands, searching on from the chart's plan."""
    found = next((result for result in row.results if result["vans"] == count), None)
    if found is None:
        raise InputError("The chart has no such number of vans.")
    charted = row.scenario.fleet()
    if not charted.is_plain and count > charted.size:
        raise InputError(f"The list has {charted.size} vans. Add more to the city and tick them first.")
    fleet = resized(charted, count)
    vans = count if charted.is_plain else [van.id for van in fleet.vehicles]
    choose_vans(row.scenario.customer_list, vans, balance=fleet.balance)
    return start_again(row.scenario, Settings(), None, found["orders"])


def perform_count(job: Job, progress: Progress) -> Done:
    row = VanCount.objects.select_related("scenario__traffic").get(pk=job.payload["count"])
    whole, _ = problem_of(row.scenario, progress=part_of(progress, 0, 0.1))
    results: list[dict[str, Any]] = []
    orders: dict[str, list[str]] = {}

    def report(done: float, message: str) -> None:
        progress(0.1 + 0.9 * (len(results) + done) / len(row.counts), f"Planning with {counted(count, 'van')}")

    for count in row.counts:
        fleet = resized(replace(row.scenario.fleet(), vehicles=whole.vehicles), count)
        # Where a van that is left out would start or end is still no customer.
        idle = terminal_ids(whole.vehicles) - terminal_ids(fleet.vehicles)
        kept = [k for k, place in enumerate(whole.places) if place.id not in idle]
        places = [whole.places[k] for k in kept]
        problem = fleet.on(whole.changed(places=places, times=whole.times.among(kept), vehicles=fleet.vehicles))
        # Each goes on from the plan with one van fewer, so that a lucky search cannot make more vans look worse.
        initial = {van: [problem.index[key] for key in order] for van, order in orders.items()}
        plan = solve(problem, Settings(time_limit=row.seconds_each), None, initial or None, report).plan
        results.append({"vans": count, **plan_figures(problem, plan)})
        orders = results[-1]["orders"]
    return Done(lambda: VanCount.objects.filter(pk=row.pk).update(results=results))


@transaction.atomic
def _submit(row: Sweep | VanCount, kind: str, payload_key: str, title: str, plans: int, fleet: bool) -> None:
    """Each plan gets half of a run's usual time."""
    row.seconds_each = seconds_allowed(Settings(), row.scenario.customer_count, fleet) / 2
    row.save()
    row.job = submit(kind, title, {payload_key: row.pk}, seconds=2 * plans * row.seconds_each + SPARE_SECONDS)
    row.save(update_fields=["job"])
