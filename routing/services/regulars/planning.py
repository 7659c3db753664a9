"""Giving a run the city's usual vans."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from routing.engine.model.place import Place
from routing.engine.model.problem import Problem, customer_indices
from routing.models import City, Run, RunRegulars
from routing.services.regulars.recognising import Recogniser
from routing.services.regulars.usual_vans import usual_vans_of


def note_usual_vans(run: Run, places: Sequence[Place], source: Run | None) -> None:
    """Of a new run. One that is started from `source` gets what that had."""
    if vans := given_to(source) if source else _usual_today(run, places):
        RunRegulars.objects.create(run=run, vans=vans)


def given_to(run: Run) -> dict[str, str]:
    """By customer id."""
    return RunRegulars.objects.filter(run=run).values_list("vans", flat=True).first() or {}


def with_usual_vans(problem: Problem, vans: Mapping[str, str]) -> Problem:
    places = [replace(place, usual_vehicle=vans[place.id]) if place.id in vans else place for place in problem.places]
    return problem.changed(places=places) if vans else problem


def _usual_today(run: Run, places: Sequence[Place]) -> dict[str, str]:
    """For the customers whose row names no van, and whose usual one goes out."""
    vehicles = run.scenario.fleet().vehicles
    if len(vehicles) < 2 or not (city := City.objects.get(lists=run.customer_list_id)).keeps_regulars:
        return {}
    recogniser, going_out = Recogniser(city), {van.id for van in vehicles}
    known = usual_vans_of(city, recogniser)
    customers = [places[k] for k in customer_indices(places, vehicles)] if known else []
    usual = {
        each.id: known.get(recogniser.key_of(each)) for each in customers if not (each.usual_vehicle or each.vehicle)
    }
    return {key: each.vehicle for key, each in usual.items() if each and each.vehicle in going_out}
