"""The engine's public face, which needs no server and no Django. docs/python.md has an example."""

from routing.engine.errors import InputError
from routing.engine.model.place import Place
from routing.engine.model.problem import Problem
from routing.engine.model.travel_times import TravelTimes
from routing.engine.model.vehicle import Vehicle
from routing.engine.result import Result
from routing.engine.route.plan import Locks, Plan, time_plan
from routing.engine.route.timing import Tour, time_tour
from routing.engine.settings import Settings
from routing.engine.solve import solve

__all__ = [
    "InputError",
    "Locks",
    "Place",
    "Plan",
    "Problem",
    "Result",
    "Settings",
    "Tour",
    "TravelTimes",
    "Vehicle",
    "solve",
    "time_plan",
    "time_tour",
]
