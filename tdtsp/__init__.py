"""What is offered to programs. It needs no server and no Django. docs/python.md has examples."""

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
from routing.formats.findings import FileError
from routing.formats.lists.reading import read_places
from routing.formats.options import ReadOptions
from routing.formats.tables.speeds import read_speeds
from routing.formats.tables.travel_table import read_travel_table
from routing.formats.vehicles.matching import match_fleet
from routing.formats.vehicles.reading import read_vehicles
from routing.traffic.estimate import EstimateSettings, EstimateSource
from routing.traffic.roads import RoadSource, RoadSpeeds, build_network
from routing.traffic.table import TableSource

__all__ = [
    "EstimateSettings",
    "EstimateSource",
    "FileError",
    "InputError",
    "Locks",
    "Place",
    "Plan",
    "Problem",
    "ReadOptions",
    "Result",
    "RoadSource",
    "RoadSpeeds",
    "Settings",
    "TableSource",
    "Tour",
    "TravelTimes",
    "Vehicle",
    "build_network",
    "match_fleet",
    "read_places",
    "read_speeds",
    "read_travel_table",
    "read_vehicles",
    "solve",
    "time_plan",
    "time_tour",
]
