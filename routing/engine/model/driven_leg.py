from dataclasses import dataclass

from routing.engine.model.place import Place


@dataclass(frozen=True)
class DrivenLeg:
    """A drive that took place. Each end has coordinates, a site's id, or both."""

    origin: Place
    target: Place
    departure: float
    """Minutes since the city's midnight."""
    minutes: float


@dataclass(frozen=True)
class DrivenVisit:
    """The minutes that a van spent at a place, with its set-up but without waiting for a window to open."""

    place: Place
    minutes: float
