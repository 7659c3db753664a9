"""What goes with a thing when it is deleted."""

from dataclasses import dataclass, field
from typing import Any

from django.db import transaction
from django.db.models import Model, Q, QuerySet

from routing.engine.model.place import DEPOT
from routing.formats.findings import listed
from routing.formats.results.wording import counted
from routing.models import (
    Choice,
    City,
    CityVehicle,
    CustomerList,
    Experiment,
    Job,
    Profile,
    Proof,
    Run,
    Site,
    Sweep,
    TrainedModel,
    VanCount,
)
from routing.models.driving import Tick
from routing.services.cities.vehicles import vehicles_of
from routing.services.day.refusals import PlanRefusedError
from routing.services.driving.closed import is_on_the_road
from routing.services.plans.chosen import is_chosen
from routing.services.profiles.learning import leg_count


@dataclass(frozen=True)
class Consequences:
    deleted: list[str] = field(default_factory=list)
    """Such as `3 runs`."""
    notes: list[str] = field(default_factory=list)


@transaction.atomic
def delete(thing: Model) -> None:
    """Drivers on the road are never left without a plan, unless their whole list goes."""
    chosen = Choice.objects.none()
    if isinstance(thing, Run):
        chosen = Choice.objects.filter(run=thing)
    elif isinstance(thing, Profile):
        whole_day = Q(run__origin__replan__whole__traffic__profile=thing)
        chosen = Choice.objects.filter(Q(run__scenario__traffic__profile=thing) | whole_day)
    for customer_list in (choice.customer_list for choice in chosen.select_related("customer_list")):
        if is_on_the_road(customer_list):
            raise PlanRefusedError(f"The drivers of {customer_list} are on the road with {thing}, so it stays for now.")
    thing.delete()


def consequences(thing: Model) -> Consequences:
    match thing:
        case City():
            return Consequences(
                _counted(
                    ("site", thing.sites.all()),
                    ("van", thing.vehicles.all()),
                    ("profile", thing.profiles.all()),
                    ("driven leg", sum(map(leg_count, thing.profiles.all()))),
                    ("customer list", thing.lists.all()),
                    *_results(customer_list__city=thing),
                    ("driver's tick", Tick.objects.filter(customer_list__city=thing)),
                    ("delivery proof", Proof.objects.filter(tick__customer_list__city=thing)),
                    ("model", thing.trained_models.all()),
                    ("experiment", thing.experiments.all()),
                )
            )
        case Profile():
            deleted = _counted(
                *_results(traffic__profile=thing),
                ("driven leg", leg_count(thing)),
                ("model", TrainedModel.objects.filter(traffic__profile=thing)),
                ("experiment", Experiment.objects.filter(traffic__profile=thing)),
            )
            return Consequences(deleted, _profile_notes(thing))
        case CustomerList():
            deleted = _counted(
                ("customer", thing.customer_count),
                *_results(customer_list=thing),
                ("driver's tick", thing.ticks.all()),
                ("delivery proof", Proof.objects.filter(tick__customer_list=thing)),
            )
            return Consequences(deleted, ["The city's sites stay."])
        case Site(key=key) if key == DEPOT:
            return Consequences(notes=["Lists without a depot of their own cannot be planned until the city has one."])
        case Site():
            vans = [van.id for van in vehicles_of(thing.city) if thing.key in (van.start, van.end)]
            stranded = [f"Give another start or end to {listed(vans)}, or they cannot be planned."] if vans else []
            return Consequences(notes=["Lists and runs that have this site keep their copy of it.", *stranded])
        case CityVehicle():
            return Consequences(notes=["Lists that take this van are planned without it from now on. Runs stay."])
        case TrainedModel():
            return Consequences(notes=_model_notes(thing))
        case Experiment():
            return Consequences(notes=["Its tables go with it. The lists and the model that it used stay."])
        case Run() if is_chosen(thing):
            chosen = "It is the chosen plan. The list will have none until you choose another or plan again."
            return Consequences(notes=[chosen, "Its list and the list's other runs stay."])
        case _:
            return Consequences(notes=["Its list and the list's other runs stay."])


def _results(**scenario: Any) -> list[tuple[str, QuerySet[Any]]]:
    matching = {f"scenario__{name}": value for name, value in scenario.items()}
    return [(str(model._meta.verbose_name), model.objects.filter(**matching)) for model in (Run, Sweep, VanCount)]


def _profile_notes(profile: Profile) -> list[str]:
    if not profile.city.profiles.exclude(pk=profile.pk).filter(traffic__isnull=False).exists():
        return [f"{profile.city} has no other profile, so nothing can be planned there until you add one."]
    return ["Customer lists stay. Those set to this profile will have theirs picked by their date."]


def _model_notes(model: TrainedModel) -> list[str]:
    waiting = _counted(
        ("run", model.runs.filter(job__state__in=Job.ACTIVE)),
        ("experiment", model.experiments.filter(job__state__in=Job.ACTIVE)),
    )
    unfinished = [f"Unfinished work that needs it will fail: {' and '.join(waiting)}."] if waiting else []
    return ["Finished runs and experiments that used it keep their results.", *unfinished]


def _counted(*groups: tuple[str, QuerySet[Any] | int]) -> list[str]:
    counts = [(noun, rows if isinstance(rows, int) else rows.count()) for noun, rows in groups]
    return [counted(count, noun) for noun, count in counts if count]
