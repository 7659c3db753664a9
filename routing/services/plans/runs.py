"""Starting runs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.methods import METHODS, check_size, max_customers
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.problem import check_vehicles, customer_indices
from routing.engine.settings import Settings
from routing.engine.solve import seconds_allowed
from routing.formats.fields.field import values_of
from routing.formats.fields.places import OF_PLACE
from routing.jobs import submit
from routing.models import CustomerList, Fleet, Profile, Run, Scenario, Traffic, TrainedModel
from routing.models.places import places_to_json
from routing.services.cities.vehicles import day_of, keep_choice
from routing.services.day.refusals import check_goods_stay
from routing.services.lists.details import check_belongs, profile_for
from routing.services.plans.adjusting import check_rules, completed
from routing.services.plans.chosen import note_origin
from routing.services.plans.orders import LockIds, OrderIds, initial_of, locks_of, still_usable
from routing.services.plans.scenarios import scenario_for
from routing.services.profiles.sources import source_for
from routing.services.profiles.versions import ready_traffic
from routing.services.regulars.planning import note_usual_vans
from routing.services.research.training import model_for
from routing.traffic.source import UnusableError

# On top of a method's own limit: travel times on roads, and compiling on a first start.
SPARE_SECONDS = 30 * 60


def start_runs(
    customer_list: CustomerList,
    settings: Sequence[Settings],
    profile: Profile | None = None,
    start: float | None = None,
    model: TrainedModel | None = None,
    initial: OrderIds | None = None,
    locks: LockIds | None = None,
) -> list[Run]:
    """One run for each of `settings`, all or none. Raises `UnusableError` for customers without travel times."""
    places, fleet = day_of(customer_list)
    for each in settings:
        check_size(each.method, len(customer_indices(places, fleet.vehicles)), each.fit, fleet.size)
    scenario = _scenario(customer_list, _traffic(customer_list, profile), places, start, fleet)
    with transaction.atomic():
        keep_choice(customer_list)
        return [submit_run(scenario, places, customer_list.left_out, each, model, initial, locks) for each in settings]


def start_from(
    run: Run, settings: Settings, order: OrderIds | None = None, locks: LockIds | None = None, name: str = ""
) -> Run:
    """A new run on the inputs of `run`: `manual` saves `order`, `search` improves it, any method solves afresh."""
    if isinstance(order, Mapping) and run.solved:
        check_rules(run, order, None if settings.method == "manual" else (locks or {}).get("vehicles", ()))
        if settings.method == "manual":
            check_goods_stay(run, order)
        order = completed(run, order) if run.is_fleet else order
    elif order is not None and run.solved and not run.is_fleet and settings.method == "manual":
        check_rules(run, {"van": list(order)})
    places = with_todays_details(run.customer_list, run.places())
    with transaction.atomic():
        return submit_run(run.scenario, places, run.left_out, settings, None, order, locks, name, run)


def start_again(earlier: Scenario, settings: Settings, start: float | None, order: OrderIds) -> Run:
    """Plan the list as it stands now on the profile of `earlier`, searching on from `order` if that still fits."""
    customer_list = CustomerList.objects.get(pk=earlier.customer_list_id)
    places, fleet = day_of(customer_list)
    initial = still_usable(places, fleet.vehicles, order)
    start = earlier.start if start is None else start
    return start_runs(customer_list, [settings], earlier.traffic.profile, start, initial=initial)[0]


def start_day(
    customer_list: CustomerList,
    traffic: Traffic,
    places: Sequence[Place],
    start: float,
    fleet: Fleet,
    settings: Settings,
    initial: OrderIds | None = None,
    locks: LockIds | None = None,
    name: str = "",
    source: Run | None = None,
) -> Run:
    """A run of the list on places and vans that the caller has worked out, from `source` if any.

    `places[0]` is the depot.
    """
    scenario = _scenario(customer_list, traffic, places, start, fleet)
    with transaction.atomic():
        return submit_run(scenario, places, customer_list.left_out, settings, None, initial, locks, name, source)


def current_scenario(
    customer_list: CustomerList, profile: Profile | None = None, start: float | None = None
) -> Scenario:
    """The scenario of the list as it stands now."""
    traffic = _traffic(customer_list, profile)
    places, fleet = day_of(customer_list)
    return _scenario(customer_list, traffic, places, start, fleet)


def with_todays_details(customer_list: CustomerList, places: Sequence[Place]) -> list[Place]:
    """With the names, addresses and notes that the list has now, for each place that has not moved."""
    today = {place.id: place for place in CustomerList.objects.only("rows").get(pk=customer_list.pk).places()}
    if DEPOT not in today and (depot := customer_list.city.depot()):
        today[DEPOT] = depot
    ignored = [field for field in OF_PLACE if not field.plans]
    return [
        replace(place, extra=now.extra, **values_of(now, ignored))
        if (now := today.get(place.id)) and (now.lat, now.lon) == (place.lat, place.lon)
        else place
        for place in places
    ]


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
        and (len(scenario.vehicles) < 2 or not method.one_van)
        and (has_model or not method.needs_model)
        and scenario.customer_count <= (PROVES_CUSTOMERS if name == "exact" else max_customers(name))
    ]


def submit_run(
    scenario: Scenario,
    places: Sequence[Place],
    left_out: Sequence[str],
    settings: Settings,
    model: TrainedModel | None,
    initial: OrderIds | None,
    locks: LockIds | None = None,
    name: str = "",
    source: Run | None = None,
) -> Run:
    """`places` are the scenario's, with today's names and notes. Call it inside a transaction."""
    return submit_solving(create_run(scenario, places, left_out, settings, model, initial, locks, name, source))


def create_run(
    scenario: Scenario,
    places: Sequence[Place],
    left_out: Sequence[str],
    settings: Settings,
    model: TrainedModel | None,
    initial: OrderIds | None,
    locks: LockIds | None = None,
    name: str = "",
    source: Run | None = None,
) -> Run:
    """As `submit_run`, but no worker hears of it."""
    method, fleet = METHODS[settings.method], scenario.fleet()
    check_size(settings.method, scenario.customer_count, settings.fit, fleet.size)
    if settings.method == "manual" and initial is None:
        raise InputError("An adjusted tour needs the order of its stops.")
    if settings.method not in ("search", "manual"):
        initial = None
    if initial is not None:
        initial_of(places, fleet.vehicles, initial)
    kept = {kind: list(ids) for kind, ids in (locks or {}).items() if ids}
    if kept and (initial is None or not fleet.vehicles):
        raise InputError("Locks need vans, and the orders that they are to keep.")
    locks_of(places, fleet.vehicles, kept)
    starts_from_past_tours = settings.method == "search" and model is not None and initial is None and fleet.size == 1
    model = _usable_model(scenario, model, method.label) if method.needs_model or starts_from_past_tours else None
    run = Run.objects.create(
        customer_list_id=scenario.customer_list_id,
        scenario=scenario,
        name=name or (f"{method.label} from past tours" if starts_from_past_tours else method.label),
        rows=places_to_json(places),
        left_out=list(left_out),
        method=settings.method,
        time_limit=settings.time_limit,
        iterations=settings.iterations,
        seed=settings.seed,
        fit=settings.fit,
        buffer=settings.buffer,
        initial=None if initial is None else dict(initial) if isinstance(initial, Mapping) else list(initial),
        locks=kept,
        model=model,
        model_name=model.name if model else "",
    )
    note_origin(run, source)
    note_usual_vans(run, places, source)
    return run


def submit_solving(run: Run) -> Run:
    scenario = run.scenario
    seconds = seconds_allowed(run.settings(), scenario.customer_count, run.is_fleet) + SPARE_SECONDS
    title = f"{run.method_label} for {scenario.customer_list.name}, {scenario.customer_list.city.name}"
    run.job = submit("run", title, {"run": run.pk}, seconds=seconds)
    run.save(update_fields=["job"])
    return run


def _traffic(customer_list: CustomerList, profile: Profile | None) -> Traffic:
    profile = profile or profile_for(customer_list)
    check_belongs(customer_list.city, profile)
    return ready_traffic(profile)


def _scenario(
    customer_list: CustomerList, traffic: Traffic, places: Sequence[Place], start: float | None, fleet: Fleet
) -> Scenario:
    """Refuses at once what the worker would."""
    start = customer_list.start if start is None else start
    check_size("search", len(customer_indices(places, fleet.vehicles)), vans=fleet.size)
    check_vehicles(fleet.vehicles, places, start)
    if unusable := source_for(traffic).unusable(places):
        raise UnusableError(unusable)
    return scenario_for(customer_list, traffic, places, start, fleet)


def _usable_model(scenario: Scenario, chosen: TrainedModel | None, method: str) -> TrainedModel:
    model = chosen or model_for(scenario)
    if model is None:
        raise InputError(f"{method} needs a trained model, and this city has none yet. Train one first.")
    if model.city_id != scenario.customer_list.city_id:
        raise InputError(f"The model {model.name} belongs to another city.")
    if not model.trained:
        raise InputError(f"The model {model.name} is not trained yet.")
    return model
