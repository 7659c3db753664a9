"""Experiments: each day is a part of the job, so days spread over the workers."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.experiment import REFERENCE_SECONDS, check_methods, run_day, unseen_days
from routing.engine.methods import METHODS, check_size
from routing.engine.model.place import Place
from routing.engine.progress import Progress, part_of
from routing.engine.settings import Settings
from routing.jobs import Done, FanOut, submit
from routing.models import City, CustomerList, Experiment, Job, Profile, Traffic, TrainedModel
from routing.models.experiment import ExperimentDay
from routing.models.places import places_from_json, places_to_json
from routing.services.lists.details import check_belongs, day_places
from routing.services.names import clean_name
from routing.services.plans.scenarios import fingerprint, indices_of
from routing.services.profiles.sources import problem_for, source_for
from routing.services.profiles.versions import ready_traffic
from routing.services.research.training import drawable_sites

MAX_DAYS = 1000


class _Day(NamedTuple):
    name: str
    places: Sequence[Place]
    start: float
    known_order: list[str] | None

    def to_json(self) -> dict[str, Any]:
        rows = places_to_json(self.places)
        return {"name": self.name, "start": self.start, "rows": rows, "known_order": self.known_order}


def start_experiment(
    city: City,
    profile: Profile,
    methods: Sequence[str],
    *,
    lists: Sequence[CustomerList] = (),
    generated_days: int = 0,
    customers: int = 50,
    start: float | None = None,
    time_limit: float | None = None,
    reference_seconds: float = REFERENCE_SECONDS,
    seed: int = 0,
    model: TrainedModel | None = None,
    name: str = "",
) -> Experiment:
    """Lists keep their own start unless one is given; generated days have the city's."""
    check_belongs(city, profile)
    check_methods(methods)
    for limit in (time_limit, reference_seconds):
        Settings(time_limit=limit, seed=seed)
    if generated_days < 0 or not 1 <= len(lists) + generated_days <= MAX_DAYS:
        raise InputError(f"Choose lists or generate days: from 1 to {MAX_DAYS:,} in all.")
    traffic = ready_traffic(profile)
    days = [_listed_day(city, each, traffic, each.start if start is None else start) for each in lists]
    if generated_days:
        days += _generated_days(city, traffic, generated_days, customers, city.start if start is None else start, seed)
    for method in methods:
        check_size(method, max(len(day.places) - 1 for day in days))
    if any(METHODS[method].needs_model for method in methods):
        model = model or city.trained_models.filter(trained=True, traffic__profile=profile).first()
        if model is None or not model.trained or model.city_id != city.pk:
            raise InputError(f"MLPL-HTSP needs a trained model of {city.name}. Train one first.")
    with transaction.atomic():
        experiment = Experiment.objects.create(
            city=city,
            name=clean_name(name or f"{len(methods)} methods on {len(days)} days"),
            traffic=traffic,
            methods=list(dict.fromkeys(methods)),
            time_limit=time_limit,
            reference_seconds=reference_seconds,
            seed=seed,
            model=model,
            days=[],
            day_count=len(days),
        )
        experiment.days = [ExperimentDay.objects.create(experiment=experiment, day=day.to_json()).pk for day in days]
        payload = {"experiment": experiment.pk}
        experiment.job = submit("experiment", f"Experiment: {experiment.name}", payload, background=True)
        experiment.save(update_fields=["days", "job"])
    return experiment


def conduct(job: Job, progress: Progress) -> Done | FanOut:
    row = Experiment.objects.filter(pk=job.payload["experiment"])
    if results := list(job.parts.order_by("pk").values_list("result", flat=True)):
        return Done(lambda: row.update(results=results))
    return FanOut("experiment-day", [{**job.payload, "day": day} for day in row.get().days])


def conduct_day(job: Job, progress: Progress) -> Done:
    experiment = Experiment.objects.select_related("traffic", "model").defer("days").get(pk=job.payload["experiment"])
    day = job.payload["day"]
    if isinstance(day, int):
        day = ExperimentDay.objects.get(pk=day).day
    problem, _ = problem_for(experiment.traffic, places_from_json(day["rows"]), day["start"], part_of(progress, 0, 0.1))
    result = run_day(
        day["name"],
        problem,
        experiment.methods,
        time_limit=experiment.time_limit,
        reference_seconds=experiment.reference_seconds,
        seed=experiment.seed,
        model=experiment.model.eta_model() if experiment.model else None,
        known_order=None if day["known_order"] is None else indices_of(problem.places, day["known_order"]),
        progress=part_of(progress, 0.1, 1),
    )
    return Done(result=result)


def _listed_day(city: City, customer_list: CustomerList, traffic: Traffic, start: float) -> _Day:
    if customer_list.city_id != city.pk:
        raise InputError(f"The list {customer_list.name} belongs to another city than {city.name}.")
    places = day_places(customer_list)
    if unusable := source_for(traffic).unusable(places):
        raise InputError(f"{customer_list.name}: {unusable[0].reason}")
    best = customer_list.runs.filter(scenario__fingerprint=fingerprint(traffic, places, start)).best_first().first()
    return _Day(customer_list.name, places, start, best.order() if best else None)


def _generated_days(city: City, traffic: Traffic, count: int, customers: int, start: float, seed: int) -> list[_Day]:
    if customers < 1:
        raise InputError("A generated day needs at least 1 customer.")
    sites, _ = drawable_sites(city, traffic)
    if len(sites) < 2:
        raise InputError(f"{city.name} has no sites to draw days from. Upload its sites, with coordinates.")
    return [
        _Day(f"Generated {number}", [sites[0], *(sites[k] for k in day)], start, None)
        for number, day in enumerate(unseen_days(len(sites) - 1, customers, count, seed), 1)
    ]
