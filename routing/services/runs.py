from collections.abc import Sequence
from functools import lru_cache
from uuid import UUID

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.methods import METHODS, check_size, max_customers
from routing.engine.place import Place
from routing.engine.problem import Problem
from routing.engine.progress import Progress, part_of
from routing.engine.settings import Settings
from routing.engine.solve import seconds_allowed, solve
from routing.engine.timing import time_tour
from routing.formats.tour_json import TourJson, tour_json
from routing.jobs import Done, submit
from routing.models import CustomerList, Job, Profile, Run, Scenario, TrainedModel
from routing.models.places import places_to_json
from routing.services.lists import check_belongs, day_places, profile_for
from routing.services.profiles import ready_traffic
from routing.services.scenarios import indices_of, scenario_for, start_yardsticks
from routing.services.sources import problem_for, source_for
from routing.services.training import model_for
from routing.traffic.source import Travel, UnusableError

# On top of a method's own limit: travel times on roads, and compiling on a first start.
SPARE_SECONDS = 30 * 60


def start_runs(
    customer_list: CustomerList,
    settings: Sequence[Settings],
    profile: Profile | None = None,
    start: float | None = None,
    model: TrainedModel | None = None,
    initial: Sequence[str] | None = None,
) -> list[Run]:
    """One run for each of `settings`, all or none. Raises `UnusableError` for customers without travel times."""
    places = day_places(customer_list)
    for each in settings:
        check_size(each.method, len(places) - 1, each.fit)
    scenario = current_scenario(customer_list, profile, start)
    with transaction.atomic():
        return [submit_run(scenario, places, customer_list.left_out, each, model, initial) for each in settings]


def start_from(run: Run, settings: Settings, order: Sequence[str] | None = None) -> Run:
    """A new run on the inputs of `run`: `manual` saves `order`, `search` improves it, any method solves afresh."""
    check_size(settings.method, run.scenario.customer_count, settings.fit)
    with transaction.atomic():
        return submit_run(run.scenario, run.places(), run.left_out, settings, None, order)


def current_scenario(
    customer_list: CustomerList, profile: Profile | None = None, start: float | None = None
) -> Scenario:
    """The scenario of the list as it stands now."""
    profile = profile or profile_for(customer_list)
    check_belongs(customer_list.city, profile)
    traffic, places = ready_traffic(profile), day_places(customer_list)
    check_size("search", len(places) - 1)
    if unusable := source_for(traffic).unusable(places):
        raise UnusableError(unusable)
    return scenario_for(customer_list, traffic, places, customer_list.start if start is None else start)


def comparable_methods(scenario: Scenario) -> list[str]:
    """What "Compare all methods" runs: every method that suits the day's size and has what it needs."""
    # Imported here, as in `max_customers`, so that starting up loads no solver.
    from routing.engine.exact.limits import PROVES_CUSTOMERS

    # A model finds each customer's zone by its position.
    has_model = model_for(scenario) is not None and all(place.located for place in scenario.places()[1:])
    return [
        name
        for name, method in METHODS.items()
        if method.solves
        and (has_model or not method.needs_model)
        and scenario.customer_count <= (PROVES_CUSTOMERS if name == "exact" else max_customers(name))
    ]


def retime(run: Run, order: Sequence[str]) -> TourJson:
    """The run's day driven in another order of customer ids, without street paths. Stores nothing."""
    problem, travel = _problem_of(run.scenario.traffic_id, run.pk)
    return tour_json(problem, time_tour(problem, indices_of(problem.places, order)), travel.estimated)


def perform_run(job: Job, progress: Progress) -> Done:
    run = Run.objects.select_related("scenario__traffic", "model").get(pk=job.payload["run"])
    if run.model_name and run.model is None:
        raise InputError(f"The model {run.model_name} was deleted before this run began.")
    traffic = run.scenario.traffic
    problem, travel = problem_for(traffic, run.places(), run.scenario.start, part_of(progress, 0, 0.15))
    initial = None if run.initial is None else indices_of(problem.places, run.initial)
    model = run.model.eta_model() if run.model else None
    result = solve(problem, run.settings(), model, initial, part_of(progress, 0.15, 0.95))
    warnings = [*travel.warnings, *result.warnings]
    if run.method == "search" and model and model.starting_order(problem) is None:
        warnings.append(f"No past tour of {run.model_name} is like this day, so the search started afresh.")
    tour = result.tour
    paths = source_for(traffic).paths([problem.places[stop] for stop in tour.stops], tour.departure.tolist())
    tours = [tour_json(problem, tour, travel.estimated, [(path.points, path.metres) for path in paths])]

    def store() -> None:
        stored = Run.objects.filter(pk=run.pk).update(
            minutes=tour.minutes,
            late_minutes=tour.rank[0],
            lower_bound=result.lower_bound,
            optimal=result.optimal,
            seconds=result.seconds,
            tours=tours,
            improvements=result.improvements,
            details=result.details,
            warnings=warnings,
        )
        if stored:
            start_yardsticks(run.scenario)

    return Done(store)


def submit_run(
    scenario: Scenario,
    places: Sequence[Place],
    left_out: Sequence[str],
    settings: Settings,
    model: TrainedModel | None,
    initial: Sequence[str] | None,
) -> Run:
    """`places` are the scenario's, with today's names and notes. Call it inside a transaction."""
    method = METHODS[settings.method]
    if settings.method == "manual" and initial is None:
        raise InputError("An adjusted tour needs the order of its stops.")
    if settings.method not in ("search", "manual"):
        initial = None
    if initial is not None:
        indices_of(places, initial)
    starts_from_past_tours = settings.method == "search" and model is not None and initial is None
    model = _usable_model(scenario, model, method.label) if method.needs_model or starts_from_past_tours else None
    run = Run.objects.create(
        customer_list_id=scenario.customer_list_id,
        scenario=scenario,
        name=f"{method.label} from past tours" if starts_from_past_tours else method.label,
        rows=places_to_json(places),
        left_out=list(left_out),
        method=settings.method,
        time_limit=settings.time_limit,
        iterations=settings.iterations,
        seed=settings.seed,
        fit=settings.fit,
        initial=None if initial is None else list(initial),
        model=model,
        model_name=model.name if model else "",
    )
    seconds = seconds_allowed(settings, scenario.customer_count) + SPARE_SECONDS
    title = f"{method.label} for {scenario.customer_list.name}, {scenario.customer_list.city.name}"
    run.job = submit("run", title, {"run": run.pk}, seconds=seconds)
    run.save(update_fields=["job"])
    return run


def _usable_model(scenario: Scenario, chosen: TrainedModel | None, method: str) -> TrainedModel:
    model = chosen or model_for(scenario)
    if model is None:
        raise InputError(f"{method} needs a trained model, and this city has none yet. Train one first.")
    if model.city_id != scenario.customer_list.city_id:
        raise InputError(f"The model {model.name} belongs to another city.")
    if not model.trained:
        raise InputError(f"The model {model.name} is not trained yet.")
    return model


@lru_cache(maxsize=2)
def _problem_of(version: UUID, run_id: int) -> tuple[Problem, Travel]:
    """Kept, because adjusting asks again at every move."""
    run = Run.objects.select_related("scenario__traffic").get(pk=run_id, scenario__traffic=version)
    return problem_for(run.scenario.traffic, run.places(), run.scenario.start)
