"""A handful of customers is searched through in a moment, so nobody waits the usual second for them."""

from dataclasses import replace

from routing.engine.search import default_seconds
from routing.engine.settings import Settings

_FEW_CUSTOMERS = 7
_A_MOMENT = 0.1


def search_seconds(customers: int) -> float:
    return _A_MOMENT if customers <= _FEW_CUSTOMERS else default_seconds(customers)


def paced(settings: Settings, customers: int) -> Settings:
    """The settings, with a time limit if they are a search's and set no limit of their own."""
    searches = settings.method in ("search", "fixed-matrix", "mlpl-htsp+search")
    unlimited = settings.time_limit is None and settings.iterations is None
    return replace(settings, time_limit=search_seconds(customers)) if searches and unlimited else settings
