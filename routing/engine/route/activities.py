"""What a van does, one thing after another."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from routing.engine.model.hours import begin_of, hours_at
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.rank import LATE_TOLERANCE


class Doing(StrEnum):
    START = "start"
    DRIVE = "drive"
    SETUP = "set-up"
    WAIT = "wait"
    SERVICE = "service"
    BREAK = "break"
    RELOAD = "reload"
    END = "end"


class Activity(NamedTuple):
    kind: Doing
    position: int
    """Of its stop in the tour. A drive belongs to the stop that it leads to."""
    begin: float
    end: float
    late: float = 0.0


class Timeline:
    """Each activity begins as the last one ends."""

    def __init__(self, start: float) -> None:
        self.now, self.position = start, 0
        self.activities = [Activity(Doing.START, 0, start, start)]

    def add(self, kind: Doing, end: float, late: float = 0.0) -> None:
        self.activities.append(Activity(kind, self.position, self.now, end, late))
        self.now = end

    def drive(self, minutes: float, setup: float) -> None:
        self.position += 1
        self.add(Doing.DRIVE, self.now + minutes)
        if setup:
            self.add(Doing.SETUP, self.now + setup)

    def serve(self, hours: np.void) -> None:
        self._wait_until(float(begin_of(hours, self.now)))
        self.add(Doing.SERVICE, self.now + float(hours["service"]), late_by(hours, self.now))

    def reload(self, hours: np.void) -> None:
        self._wait_until(float(hours["opens"]))
        self.add(Doing.RELOAD, self.now + float(hours["service"]))

    def take_break(self, van: Vehicle, in_window: bool) -> None:
        if in_window and van.break_start is not None:
            self._wait_until(van.break_start)
        self.add(Doing.BREAK, self.now + van.break_minutes)

    def _wait_until(self, moment: float) -> None:
        if moment > self.now:
            self.add(Doing.WAIT, moment)


def late_by(hours: np.void, begin: float) -> float:
    late = begin - float(hours["closes"])
    return late if late > LATE_TOLERANCE else 0.0


def service_at(place: Place, arrival: float, setup: float | None = None) -> Activity:
    """Of a van that is known to arrive then. It needs the place's whole set-up time, unless `setup` says otherwise."""
    timeline = Timeline(arrival)
    timeline.drive(0.0, place.setup_minutes if setup is None else setup)
    timeline.serve(hours_at(place))
    return timeline.activities[-1]
