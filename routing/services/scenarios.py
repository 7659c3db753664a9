"""A scenario's yardsticks: the fixed-matrix tour that savings are measured against, and the lower bound."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict
from time import perf_counter, process_time
from typing import TYPE_CHECKING, Any

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.place import Place
from routing.engine.problem import Problem, customer_indices
from routing.engine.progress import Progress, part_of
from routing.engine.settings import Settings
from routing.engine.solve import BOUND_SECONDS, solve, warm_up
from routing.engine.timing import Tour, time_tour
from routing.jobs import Done, submit
from routing.models import ONE_VAN, CustomerList, Fleet, Job, Scenario, Traffic
from routing.models.places import places_to_json
from routing.services.sources import problem_for

if TYPE_CHECKING:
    from routing.engine.bounds import Bound

_FLEET_FIELDS = (
    "window2_start",
    "window2_end",
    "setup_minutes",
    "loads",
    "pickups",
    "skills",
    "vehicle",
    "priority",
    "is_end",
)


def scenario_for(
    customer_list: CustomerList, traffic: Traffic, places: Sequence[Place], start: float, fleet: Fleet = ONE_VAN
) -> Scenario:
    count = len(customer_indices(places, fleet.vehicles))
    defaults = {"traffic": traffic, "start": start, "rows": places_to_json(places), "customer_count": count}
    key = fingerprint(traffic, places, start, fleet)
    return customer_list.scenarios.get_or_create(fingerprint=key, defaults=defaults | fleet.to_json())[0]


def fingerprint(traffic: Traffic, places: Sequence[Place], start: float, fleet: Fleet = ONE_VAN) -> str:
    """Covers what can change a plan, so not names, notes or the order of rows.

    What 0.1.0 did not know counts only where it is used, so that its stored fingerprints still match.
    """
    blank, described = Place(""), {}
    for place in places:
        figures: list[Any] = [place.lat, place.lon, place.service_minutes, place.window_start, place.window_end]
        used = {name: value for name in _FLEET_FIELDS if (value := getattr(place, name)) != getattr(blank, name)}
        described[place.id] = [*figures, used] if used else figures
    day = [str(traffic.pk), start, described]
    if fleet != ONE_VAN:
        day += [{van.id: asdict(van) for van in fleet.vehicles}, fleet.balance, fleet.hard_windows]
    return hashlib.sha256(json.dumps(_with_floats(day), sort_keys=True).encode()).hexdigest()


def _with_floats(value: Any) -> Any:
    """JSON spells 5 and 5.0 differently."""
    if isinstance(value, dict):
        return {key: _with_floats(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_with_floats(each) for each in value]
    return value if value is None or isinstance(value, str) else float(value)


def indices_of(places: Sequence[Place], ids: Sequence[str]) -> list[int]:
    """An order of customer ids as the engine's indices."""
    index = {place.id: k for k, place in enumerate(places) if k}
    if strangers := [key for key in ids if key not in index]:
        raise InputError(f"{strangers[0]} is not a customer of this day.")
    if missing := index.keys() - set(ids):
        raise InputError(f"The order leaves out {min(missing)}.")
    if len(ids) != len(index):
        raise InputError("The order names a customer twice.")
    return [index[key] for key in ids]


@transaction.atomic
def start_yardsticks(scenario: Scenario) -> None:
    """Submit the baseline and the bound, each unless it was asked for before."""
    scenario = _locked(scenario)
    if scenario.baseline_job_id is None and scenario.baseline_minutes is None:
        title = f"Fixed-matrix tour for {scenario.customer_list.name}"
        scenario.baseline_job = submit("baseline", title, {"scenario": scenario.pk}, background=True)
        scenario.save(update_fields=["baseline_job"])
    if scenario.bound_job_id is None and scenario.lower_bound is None:
        start_bound(scenario)


@transaction.atomic
def start_bound(scenario: Scenario) -> Job:
    scenario = _locked(scenario)
    if scenario.bound_job is None or not scenario.bound_job.active:
        title = f"Lower bound for {scenario.customer_list.name}"
        scenario.bound_job = submit("bound", title, {"scenario": scenario.pk}, background=True)
        scenario.save(update_fields=["bound_job"])
    return scenario.bound_job


def find_baseline(job: Job, progress: Progress) -> Done:
    scenario = Scenario.objects.get(pk=job.payload["scenario"])
    problem, _ = problem_for(scenario.traffic, scenario.places(), scenario.start, part_of(progress, 0, 0.2))
    tour = solve(problem, Settings("fixed-matrix"), progress=part_of(progress, 0.2, 1)).tour
    late, minutes = tour.rank
    return _storing(scenario, baseline_minutes=minutes, baseline_late_minutes=late)


def find_bound(job: Job, progress: Progress) -> Done:
    scenario = Scenario.objects.get(pk=job.payload["scenario"])
    problem, _ = problem_for(scenario.traffic, scenario.places(), scenario.start, part_of(progress, 0, 0.1))
    # The bound holds for tours at most as late as the one it is given, and a good tour lets it prune.
    best = scenario.runs.best_first().first()
    if best:
        tour = time_tour(problem, indices_of(problem.places, best.order()))
    else:
        tour = solve(problem, progress=part_of(progress, 0.1, 0.2)).tour
    bound = _patient_bound(problem, tour, part_of(progress, 0.2, 1))
    return _storing(scenario, lower_bound=bound.minutes, bound_late_minutes=tour.rank[0], bound_parts=bound.parts)


def _patient_bound(problem: Problem, tour: Tour, progress: Progress) -> "Bound":
    """A background job yields the processor to runs. If it got little of it, its bound is weak, so it tries longer."""
    from routing.engine.bounds import lower_bound

    warm_up("bounds")
    began, used = perf_counter(), process_time()
    bound = lower_bound(problem, tour, seconds=BOUND_SECONDS, progress=progress)
    seconds, used = perf_counter() - began, process_time() - used
    if seconds < BOUND_SECONDS / 2 or used > seconds / 2:
        return bound
    longer = lower_bound(problem, tour, seconds=3 * BOUND_SECONDS, progress=progress)
    return max(bound, longer, key=lambda each: each.minutes)


def _storing(scenario: Scenario, **fields: object) -> Done:
    return Done(lambda: Scenario.objects.filter(pk=scenario.pk).update(**fields))


def _locked(scenario: Scenario) -> Scenario:
    return Scenario.objects.select_for_update(no_key=True).defer("rows").get(pk=scenario.pk)
