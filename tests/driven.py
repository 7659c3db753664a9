"""Made-up drives, whose true relation to the estimate is known."""

from dataclasses import replace

import numpy as np

from routing.engine.model.clock import clock_with_seconds
from routing.engine.model.driven_leg import DrivenLeg
from routing.engine.model.place import Place
from routing.traffic.estimate import EstimateSource

HEADINGS = "from_lat,from_lon,to_lat,to_lon,departure,minutes\n"


def drives(count=150, factor=lambda leg: 1.5, noise=0.1, hours=(8, 14), seed=0, source=None):
    """Legs in central London that take `factor` times what the source says."""
    random = np.random.default_rng(seed)

    def place():
        return Place("end", lat=random.uniform(51.49, 51.53), lon=random.uniform(-0.15, -0.07))

    legs = [DrivenLeg(place(), place(), 60 * random.uniform(*hours), 0) for _ in range(count)]
    ends = ([getattr(leg, name) for leg in legs] for name in ("origin", "target", "departure"))
    minutes = (source or EstimateSource()).leg_minutes(*ends) * random.lognormal(0, noise, count)
    return [replace(leg, minutes=float(each * factor(leg))) for leg, each in zip(legs, minutes, strict=True)]


def legs_csv(legs):
    return HEADINGS + "".join(
        f"{leg.origin.lat},{leg.origin.lon},{leg.target.lat},{leg.target.lon},"
        f"{clock_with_seconds(leg.departure)},{leg.minutes:.2f}\n"
        for leg in legs
    )
