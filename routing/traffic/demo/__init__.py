"""Made-up sites and modelled traffic for London and Paris. None of it is measured."""

from routing.traffic.demo.cities import CITIES, DemoCity
from routing.traffic.demo.congestion import DemoSource

__all__ = ["CITIES", "DemoCity", "DemoSource"]
