"""Training: one job picks the days, parts label them on any worker, and the job then fits the model."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone

from routing.engine.errors import InputError
from routing.engine.learning import LabelledDay, check_training, draw_days, fit_model, label_day
from routing.engine.methods import max_customers
from routing.engine.model.clock import clock
from routing.engine.model.place import Place
from routing.engine.progress import Progress, part_of
from routing.engine.settings import MAX_SEED, check_seed
from routing.jobs import Done, FanOut, submit
from routing.models import City, Job, Profile, Scenario, Traffic, TrainedModel
from routing.models.city import NAME_LENGTH
from routing.models.places import places_from_json, places_to_json
from routing.services.lists.details import check_belongs, day_places, with_depot
from routing.services.names import clean_name
from routing.services.profiles.sources import problem_for, source_for
from routing.services.profiles.versions import ready_traffic

# Short parts, so that other background work gets its turn between them.
DAYS_IN_A_PART = 15
# Up to this many places, road times are computed once between all of them rather than day by day.
_PLACES_AT_ONCE = 600


def start_training(
    city: City,
    profile: Profile,
    start: float | None = None,
    customers: int = 50,
    days: int = 600,
    seed: int = 0,
    name: str = "",
    goes_last: bool = False,
) -> TrainedModel:
    check_belongs(city, profile)
    check_seed(seed)
    check_training(customers, days)
    start = city.start if start is None else start
    with transaction.atomic():
        model = TrainedModel.objects.create(
            city=city,
            name=clean_name(name or f"{profile.name}, {clock(start)}"[-NAME_LENGTH:]),
            traffic=ready_traffic(profile),
            start=start,
            customers=customers,
            days=days,
            seed=seed,
        )
        title = f"Training a model for {city.name}: {model.name}"
        model.job = submit("train", title, {"model": model.pk}, background=True, goes_last=goes_last)
        model.save(update_fields=["job"])
    return model


def model_for(scenario: Scenario) -> TrainedModel | None:
    """The city's trained model that is nearest to the scenario: by profile, then start, then the newest."""
    models = TrainedModel.objects.filter(city__lists=scenario.customer_list_id, trained=True)
    return max(
        models.select_related("traffic").defer("data"),
        key=lambda model: (
            model.traffic_id == scenario.traffic_id,
            model.traffic.profile_id == scenario.traffic.profile_id,
            -abs(model.start - scenario.start),
            model.pk,
        ),
        default=None,
    )


def drawable_sites(city: City, traffic: Traffic) -> tuple[list[Place], list[str]]:
    """The depot and the sites that days can be drawn from, and a warning that names the others."""
    sites = with_depot(city, city.places())
    reasons = _reasons_against(sites, traffic)
    if sites[0].id in reasons:
        raise InputError(reasons[sites[0].id])
    warnings = [f"These sites lack coordinates or travel times, so no day has them: {', '.join(reasons)}."]
    return [site for site in sites if site.id not in reasons], warnings if reasons else []


def train(job: Job, progress: Progress) -> Done | FanOut:
    model = TrainedModel.objects.select_related("city", "traffic").get(pk=job.payload["model"])
    parts = list(job.parts.order_by("pk"))
    return _fit(model, parts, progress) if parts else _plan(model, progress)


def label_days(job: Job, progress: Progress) -> Done:
    model = TrainedModel.objects.select_related("traffic").get(pk=job.payload["model"])
    days = job.payload["days"]
    labelled = []
    for k, day in enumerate(days):
        step = part_of(progress, k / len(days), (k + 1) / len(days))
        problem, _ = problem_for(model.traffic, places_from_json(day["rows"]), model.start)
        labelled.append(label_day(problem, day["seed"], step).to_json())
    return Done(result=labelled)


def _plan(model: TrainedModel, progress: Progress) -> FanOut:
    past, warnings = _past_days(model)
    drawn: list[list[Place]] = []
    if len(past) < model.days:
        sites, unusable = drawable_sites(model.city, model.traffic)
        if len(sites) < 2:
            raise InputError(
                f"{model.city.name} has {len(past)} usable past lists and no sites to draw the other days from. "
                "Upload its sites, with coordinates."
            )
        warnings += unusable
        chosen = draw_days(len(sites) - 1, model.customers, model.days - len(past), model.seed)
        if len(chosen[0]) != model.customers:
            warnings.append(f"There are only {len(sites) - 1} sites, so each drawn day has {len(chosen[0])} customers.")
        drawn = [[sites[0], *(sites[k] for k in day)] for day in chosen]
        if model.traffic.kind == Traffic.Kind.ROADS and len(sites) <= _PLACES_AT_ONCE:
            source_for(model.traffic).travel(sites, progress)
    TrainedModel.objects.filter(pk=model.pk).update(warnings=warnings)
    days: list[dict[str, Any]] = [
        {"rows": places_to_json(places), "seed": (model.seed + k) % MAX_SEED, "past": k < len(past)}
        for k, places in enumerate(past + drawn)
    ]
    starts = range(0, len(days), DAYS_IN_A_PART)
    return FanOut("label-days", [{"model": model.pk, "days": days[k : k + DAYS_IN_A_PART]} for k in starts])


def _fit(model: TrainedModel, parts: Sequence[Job], progress: Progress) -> Done:
    fitted = fit_model(
        [LabelledDay.from_json(day) for part in parts for day in part.result or ()],
        start=model.start,
        profile=source_for(model.traffic).fingerprint,
        past_days=sum(day["past"] for part in parts for day in part.payload["days"]),
        seed=model.seed,
        progress=progress,
    )
    row = TrainedModel.objects.filter(pk=model.pk)
    return Done(lambda: row.update(data=fitted.to_json(), r2=fitted.r2, trained=True))


def _past_days(model: TrainedModel) -> tuple[list[list[Place]], list[str]]:
    """The city's lists up to today, newest first, and a warning for each that cannot be used."""
    days: list[list[Place]] = []
    warnings = []
    for customer_list in model.city.lists.filter(date__lte=timezone.localdate()).iterator(chunk_size=50):
        if len(days) == model.days:
            break
        places = day_places(customer_list)
        if not 1 <= len(places) - 1 <= max_customers("mlpl-htsp"):
            warnings.append(f"The list {customer_list.name} was not used: it has {len(places) - 1} customers.")
        elif reasons := _reasons_against(places, model.traffic):
            warnings.append(f"The list {customer_list.name} was not used: {next(iter(reasons.values()))}")
        else:
            days.append(places)
    return days, warnings


def _reasons_against(places: Sequence[Place], traffic: Traffic) -> dict[str, str]:
    reasons = {place.id: f"{place.id} has no coordinates." for place in places[1:] if not place.located}
    return reasons | {place.id: place.reason for place in source_for(traffic).unusable(places)}
