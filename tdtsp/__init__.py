"""The engine's public face, which needs no server and no Django. docs/python.md has an example."""

from routing.engine.errors import InputError
from routing.engine.place import Place
from routing.engine.plan import Locks, Plan, time_plan
from routing.engine.problem import Problem
from routing.engine.result import Result
from routing.engine.settings import Settings
from routing.engine.solve import solve
from routing.engine.timing import Tour, time_tour
from routing.engine.travel_times import TravelTimes
from routing.engine.vehicle import Vehicle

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
