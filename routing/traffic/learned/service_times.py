"""Sites' usual service times, from the visits to them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from routing.engine.model.driven_leg import DrivenVisit
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.travel_table import site_of

FEWEST_VISITS, _MOST_VISITS = 4, 30
# Anything shorter is Arrived and Done tapped together.
_SHORTEST_MINUTES = 0.25
_LEAST_CHANGE_MINUTES = 1.0


@dataclass(frozen=True)
class UsualService:
    site: str
    label: str
    visits: int
    planned_minutes: float
    minutes: float


def usual_services(visits: Iterable[DrivenVisit], sites: Sequence[Place]) -> list[UsualService]:
    """The median visit of each site, where that predicts a held-out visit better than the site's service time does.

    The latest `visits` come first.
    """
    by_site, found = defaultdict(list), []
    for visit in visits:
        if visit.minutes >= _SHORTEST_MINUTES:
            by_site[site_of(visit.place)].append(visit.minutes)
    for site in sites:
        if site.id == DEPOT or len(by_site[site.id]) < FEWEST_VISITS:
            continue
        taken = np.maximum(np.array(by_site[site.id][:_MOST_VISITS]) - site.setup_minutes, 0)
        usual = round(2 * float(np.median(taken))) / 2
        others = np.tile(taken, (len(taken), 1))[~np.eye(len(taken), dtype=bool)].reshape(len(taken), -1)
        held_out = np.median(others, axis=1)
        helps = np.abs(held_out - taken).sum() < np.abs(site.service_minutes - taken).sum()
        if helps and abs(usual - site.service_minutes) >= _LEAST_CHANGE_MINUTES:
            found.append(UsualService(site.id, site.label, len(taken), site.service_minutes, usual))
    return found
