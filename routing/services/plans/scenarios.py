"""A scenario's yardsticks: the fixed-matrix tour that savings are measured against, and the lower bound."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter, process_time
from typing import TYPE_CHECKING, Any

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem, customer_indices
from routing.engine.own_day import own_day
from routing.engine.progress import Progress, part_of, quiet
from routing.engine.route.timing import Tour, time_tour
from routing.engine.settings import Settings
from routing.engine.solve import solve, warm_up
from routing.formats.fields.field import given_values, values_of
from routing.formats.fields.places import OF_PLACE
from routing.formats.fields.vehicles import OF_VEHICLE
from routing.formats.lists.windows import first_shift
from routing.formats.vehicles.matching import match_fleet
from routing.jobs import Done, submit
from routing.models import ONE_VAN, CustomerList, Fleet, Job, Origin, Scenario, Traffic
from routing.models.places import ALWAYS_OF_VEHICLE, places_to_json
from routing.services.plans.orders import indices_of
from routing.services.profiles.sources import problem_for
from routing.traffic.source import Travel

if TYPE_CHECKING:
    from routing.engine.bounds import Bound

_FIGURES = ("lat", "lon", "service_minutes", "window_start", "window_end")
_RULES_OF_PLACE = [field for field in OF_PLACE if field.plans and field.name not in ("id", *_FIGURES)]
_RULES_OF_VEHICLE = [field for field in OF_VEHICLE if field.plans]


def scenario_for(
    customer_list: CustomerList, traffic: Traffic, places: Sequence[Place], start: float, fleet: Fleet = ONE_VAN
) -> Scenario:
    count = len(customer_indices(places, fleet.vehicles))
    defaults = {"traffic": traffic, "start": start, "rows": places_to_json(places), "customer_count": count}
    key = fingerprint(traffic, places, start, fleet)
    return customer_list.scenarios.get_or_create(fingerprint=key, defaults=defaults | fleet.to_json())[0]


def fingerprint(traffic: Traffic, places: Sequence[Place], start: float, fleet: Fleet = ONE_VAN) -> str:
    """Covers what can change a plan, so not names, notes or the order of rows.

    A field beyond the first ones counts only where it is set, so that a new one leaves stored fingerprints as they are.
    """
    described, vans = {}, {}
    for place in places:
        figures, rules = [getattr(place, name) for name in _FIGURES], given_values(place, _RULES_OF_PLACE)
        described[place.id] = [*figures, rules] if rules else figures
    for van in fleet.vehicles:
        vans[van.id] = {name: getattr(van, name) for name in ALWAYS_OF_VEHICLE} | given_values(van, _RULES_OF_VEHICLE)
    day = [str(traffic.pk), start, described]
    if fleet != ONE_VAN:
        day += [vans, fleet.balance, fleet.hard_windows]
    return hashlib.sha256(json.dumps(_with_floats(day), sort_keys=True).encode()).hexdigest()


def _with_floats(value: Any) -> Any:
    """JSON spells 5 and 5.0 differently."""
    if isinstance(value, dict):
        return {key: _with_floats(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_with_floats(each) for each in value]
    return value if value is None or isinstance(value, str) else float(value)


def problem_of(
    scenario: Scenario, places: Sequence[Place] | None = None, progress: Progress = quiet
) -> tuple[Problem, Travel]:
    """The scenario's day with its vans. `places` are its own, with the names and notes of one of its runs.

    Loads and vans are stored as their files gave them, and come to the same words and units here.
    """
    places, fleet = places or scenario.places(), _fleet_with_todays_details(scenario)
    mismatches: list[str] = []
    if not fleet.is_one_tour:
        places, vehicles, mismatches = match_fleet(places, fleet.vehicles)
        fleet = replace(fleet, vehicles=tuple(vehicles))
    first_shift = first_shift_of(scenario)
    problem, travel = problem_for(scenario.traffic, places, scenario.start, progress, first_shift, fleet.vehicles)
    return fleet.on(problem), replace(travel, warnings=[*travel.warnings, *mismatches])


def _fleet_with_todays_details(scenario: Scenario) -> Fleet:
    """What planning ignores of a van is not in the fingerprint, so it may have changed since the scenario was made."""
    fleet, ignored = scenario.fleet(), [field for field in OF_VEHICLE if not field.plans]
    rows = scenario.customer_list.city.vehicles.all() if ignored and fleet.vehicles else ()
    today = {row.key: values_of(row.vehicle(), ignored) for row in rows}
    return replace(fleet, vehicles=tuple(replace(van, **today.get(van.id, {})) for van in fleet.vehicles))


def first_shift_of(scenario: Scenario) -> float:
    """The time that its windows are read for. The rest of a day keeps the whole day's, so a missed one stays missed."""
    if not scenario.vehicles:
        return scenario.start
    origin = Origin.objects.filter(run__scenario=scenario.pk, replan__isnull=False).first()
    day = origin.replan.whole if origin and origin.replan else scenario
    return first_shift(day.fleet().vehicles, day.start)


@transaction.atomic
def start_yardsticks(scenario: Scenario) -> None:
    """Submit the baseline and the bound, each unless it was asked for before."""
    scenario = _locked(scenario)
    if scenario.baseline_job_id is None and scenario.baseline_minutes is None:
        title = f"Fixed-matrix tour for {scenario.customer_list.name}"
        scenario.baseline_job = submit("baseline", title, {"scenario": scenario.pk}, background=True)
        scenario.save(update_fields=["baseline_job"])
    if scenario.bound_job_id is None and scenario.lower_bound is None and scenario.fleet().is_one_tour:
        start_bound(scenario)


@transaction.atomic
def start_bound(scenario: Scenario) -> Job:
    scenario = _locked(scenario)
    if not scenario.fleet().is_one_tour:
        raise InputError("A lower bound is for one van without limits. Open a van's tour as a day of its own.")
    if scenario.bound_job is None or not scenario.bound_job.active:
        title = f"Lower bound for {scenario.customer_list.name}"
        scenario.bound_job = submit("bound", title, {"scenario": scenario.pk}, background=True)
        scenario.save(update_fields=["bound_job"])
    return scenario.bound_job


def find_baseline(job: Job, progress: Progress) -> Done:
    scenario = Scenario.objects.get(pk=job.payload["scenario"])
    problem, _ = problem_of(scenario, progress=part_of(progress, 0, 0.2))
    plan = solve(problem, Settings("fixed-matrix"), progress=part_of(progress, 0.2, 1)).plan
    minutes, rank = (plan.minutes, plan.rank) if problem.vehicles else (plan.rank.minutes, None)
    return _storing(
        scenario, baseline_minutes=minutes, baseline_late_minutes=plan.rank.late_minutes, baseline_rank=rank
    )


def find_bound(job: Job, progress: Progress) -> Done:
    scenario = Scenario.objects.get(pk=job.payload["scenario"])
    problem, _ = problem_of(scenario, progress=part_of(progress, 0, 0.1))
    # The bound holds for tours at most as late as the one it is given, and a good tour lets it prune.
    best = scenario.runs.best_first().first()
    if best and not best.unserved:
        tour = time_tour(problem, indices_of(problem.places, best.order(), problem.vehicles))
    else:
        tour = solve(problem, progress=part_of(progress, 0.1, 0.2)).tour
    day = own_day(problem, tour) if problem.vehicles else problem
    bounded = time_tour(day, day.customer_indices) if problem.vehicles else tour
    bound, better = _patient_bound(day, bounded, part_of(progress, 0.2, 1)), None
    if bound.better_tour:
        order = [day.places[stop].id for stop in bound.better_tour.order]
        found = time_tour(problem, indices_of(problem.places, order, problem.vehicles))
        better = {"order": order, "minutes": found.minutes, "late_minutes": found.late_minutes}
    return _storing(
        scenario,
        lower_bound=bound.minutes,
        bound_late_minutes=bounded.rank[0],
        bound_parts=bound.parts,
        better_tour=better,
    )


def _patient_bound(problem: Problem, tour: Tour, progress: Progress) -> "Bound":
    """A background job yields the processor to runs. If it got little of it, its bound is weak, so it tries longer."""
    from routing.engine.bounds import bound_seconds, lower_bound

    warm_up("bounds")
    allowed = bound_seconds(problem.customers)
    began, used = perf_counter(), process_time()
    bound = lower_bound(problem, tour, seconds=allowed, progress=progress)
    seconds, used = perf_counter() - began, process_time() - used
    if seconds < allowed / 2 or used > seconds / 2:
        return bound
    longer = lower_bound(problem, tour, seconds=3 * allowed, progress=progress)
    return max(bound, longer, key=lambda each: each.minutes)


def _storing(scenario: Scenario, **fields: object) -> Done:
    return Done(lambda: Scenario.objects.filter(pk=scenario.pk).update(**fields))


def _locked(scenario: Scenario) -> Scenario:
    return Scenario.objects.select_for_update(no_key=True).defer("rows").get(pk=scenario.pk)
