"""One van's tour as a list of its own, which every method and the bound can take."""

from dataclasses import replace

from django.db import transaction

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT
from routing.engine.model.vehicle import Vehicle
from routing.engine.settings import Settings
from routing.models import FleetChoice, Run
from routing.models.city import NAME_LENGTH
from routing.models.places import vehicles_to_json
from routing.services.cities.vehicles import fleet_of
from routing.services.lists.details import create_list
from routing.services.plans.runs import start_day, with_todays_details


@transaction.atomic
def open_van_day(run: Run, vehicle_id: str) -> Run:
    """A new list with the van's customers and departure. Returns its first run, which keeps the van's order."""
    van = next((van for van in run.scenario.fleet().vehicles if van.id == vehicle_id), None)
    tour = next((tour for tour in run.tours if tour.get("vehicle") == vehicle_id), None)
    if van is None or tour is None:
        raise InputError(f"No van {vehicle_id} goes out in this run.")
    known = {place.id: place for place in with_todays_details(run.customer_list, run.places())}
    visited = dict.fromkeys([DEPOT, *(stop["id"] for stop in tour["stops"])])
    places = [replace(known[key], skills=(), vehicle="", depot="", ready=None) for key in visited]
    whole, traffic, leaves = run.customer_list, run.scenario.traffic, tour["stops"][0]["departure_minutes"]
    note = (
        f"These are the stops of {van.id} in {whole.name}, without its capacity, reloads, shift and break. "
        "What is proven here is about their order, not about that plan."
    )
    name = f"{van.id} of {whole.name}"[:NAME_LENGTH]
    day = create_list(whole.city, name, places, whole.date, leaves, traffic.profile, [(note, None)])
    own = [] if van.start == van.end == DEPOT else [Vehicle(van.id, start=van.start, end=van.end)]
    FleetChoice.objects.create(customer_list=day, own_vehicles=vehicles_to_json(own), is_van_day=True)
    order = run.orders()[van.id]
    return start_day(day, traffic, places, leaves, fleet_of(day), Settings("manual"), order, name="As in the plan")
