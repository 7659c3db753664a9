"""How many vans."""

from dataclasses import replace
from typing import Any

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.model.vehicle import check_fleet_size, plain_vans, terminal_ids
from routing.engine.progress import Progress, part_of
from routing.engine.settings import Settings
from routing.engine.solve import seconds_allowed, solve
from routing.formats.results.wording import counted
from routing.jobs import Done, submit
from routing.models import CustomerList, Fleet, Job, Profile, Run, VanCount
from routing.services.cities.vehicles import choose_vans
from routing.services.plans.runs import SPARE_SECONDS, current_scenario, start_again
from routing.services.plans.scenarios import problem_of
from routing.services.plans.sweeps import plan_figures

MAX_COUNTS = 20


def start_count(customer_list: CustomerList, fewest: int, most: int, profile: Profile | None = None) -> VanCount:
    if not 1 <= fewest <= most:
        raise InputError("The fewest vans must be 1 or more, and no more than the most.")
    check_fleet_size(most)
    if most - fewest >= MAX_COUNTS:
        raise InputError(f"That makes {most - fewest + 1} plans; the most is {MAX_COUNTS}. Take a narrower range.")
    scenario, counts = current_scenario(customer_list, profile), list(range(fewest, most + 1))
    seconds_each = seconds_allowed(Settings(), scenario.customer_count, fleet=True) / 2
    with transaction.atomic():
        row = VanCount.objects.create(scenario=scenario, counts=counts, seconds_each=seconds_each)
        title, limit = f"How many vans for {customer_list.name}", 2 * len(counts) * seconds_each + SPARE_SECONDS
        row.job = submit("van-counts", title, {"count": row.pk}, seconds=limit)
        row.save(update_fields=["job"])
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
