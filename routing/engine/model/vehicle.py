from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from routing.engine.errors import InputError, TooLargeError
from routing.engine.model.clock import clock
from routing.engine.model.place import DEPOT

MAX_VEHICLES = 1000
_LIMITS = {
    "max_minutes": "longest working time",
    "max_km": "longest distance",
    "max_stops": "greatest number of stops",
    "break_after_minutes": "longest time without a break",
}


@dataclass(frozen=True)
class Vehicle:
    """One van. Clock times are in minutes, and None is no limit. See `formats.fields.vehicles`."""

    id: str
    capacities: dict[str, float] = field(default_factory=dict)
    """By kind of load, as in `Place.loads`. A kind that is missing has no limit."""
    shift_start: float | None = None
    """The earliest departure. None takes the day's start."""
    latest_start: float | None = None
    """Up to then, the van leaves at the moment that makes its tour shortest."""
    shift_end: float | None = None
    max_minutes: float | None = None
    start: str = DEPOT
    end: str | None = DEPOT
    """The id of a place, which is then no customer. None ends the tour at its last customer."""
    break_minutes: float = 0.0
    break_start: float | None = None
    break_end: float | None = None
    """The break begins between the two. It is due if the van is out for all that time, or on any long tour."""
    skills: tuple[str, ...] = ()
    fixed_minutes: float = 0.0
    """The cost of taking it out."""
    group: str = ""
    """The id that it shares with vans alike. A customer pinned to that may go on any of them."""
    cost_per_km: float = 0.0
    cost_per_hour: float = 0.0
    fixed_cost: float = 0.0
    """Money. On a day where no van has a rate, `fixed_cost` counts as minutes."""
    max_km: float | None = None
    max_stops: int | None = None
    """Orders that are served one after the other at one door are one stop."""
    reload_minutes: float | None = None
    """It may go back to unload and load again as often as helps, in so many minutes. None: it may not."""
    break_after_minutes: float = 360.0
    """A tour that would be longer than this without a break is a long one."""
    reloads_at: str = ""
    """Of a van that starts on the road, the id of its depot. Goods `STILL_AT_THE_DEPOT` wait for its next trip."""

    @property
    def loads_at(self) -> str:
        return self.reloads_at or self.start

    @property
    def needs_kilometres(self) -> bool:
        return self.cost_per_km > 0 or self.max_km is not None

    @property
    def likeness(self) -> str:
        """The same for vans that differ only in name, or in a field with `repr=False`, which planning ignores."""
        return repr(replace(self, id="", group=""))

    def departures(self, start: float) -> tuple[float, float]:
        """The earliest and the latest, on a day that starts at `start`."""
        earliest = start if self.shift_start is None else self.shift_start
        return earliest, earliest if self.latest_start is None else max(earliest, self.latest_start)

    def times(self, count: int) -> list[Vehicle]:
        """So many alike: `van-1`, `van-2` and so on. A single one keeps its id."""
        check_fleet_size(count)
        return [self] if count == 1 else [replace(self, id=f"{self.id}-{k + 1}", group=self.id) for k in range(count)]

    def faults(self, start: float | None = None) -> list[tuple[str, str]]:
        """The field and a sentence for each thing that makes it impossible, on a day that starts at `start`."""
        found = []
        for name in ("break_minutes", "fixed_minutes", "cost_per_km", "cost_per_hour", "fixed_cost", "reload_minutes"):
            if not 0 <= (getattr(self, name) or 0) < float("inf"):
                found.append((name, f"The {name.replace('_', ' ')} of {self.id} must be 0 or more."))
        if not all(amount >= 0 for amount in self.capacities.values()):
            found.append(("capacities", f"The capacity of {self.id} must be 0 or more."))
        for name, words in _LIMITS.items():
            if (limit := getattr(self, name)) is not None and not limit > 0:
                found.append((name, f"The {words} of {self.id} must be above 0."))
        leaves = start if self.shift_start is None else self.shift_start
        if leaves is not None and self.shift_end is not None and self.shift_end <= leaves:
            message = f"The shift of {self.id} ends at {clock(self.shift_end)}, but starts at {clock(leaves)}."
            found.append(("shift_end", message))
        if leaves is not None and self.latest_start is not None and self.latest_start < leaves:
            message = (
                f"The latest start of {self.id} is {clock(self.latest_start)}, before its shift at {clock(leaves)}."
            )
            found.append(("latest_start", message))
        if self.break_minutes and (self.break_start is None) != (self.break_end is None):
            found.append(("break_start", f"The break of {self.id} needs the earliest and the latest time to begin."))
        elif self.break_start is not None and self.break_end is not None and self.break_end < self.break_start:
            found.append(("break_end", f"The time for the break of {self.id} ends before it starts."))
        return found


def plain_vans(count: int) -> list[Vehicle]:
    """Vans without any limit, named `van-1` and on."""
    if count < 1:
        raise InputError("The number of vans must be 1 or more.")
    check_fleet_size(count)
    return [Vehicle(f"van-{k + 1}", group="van") for k in range(count)]


def terminal_ids(vehicles: Sequence[Vehicle]) -> set[str]:
    """The places besides the depot where these vans start, load or end."""
    return {place for van in vehicles for place in (van.start, van.end, van.loads_at) if place is not None} - {DEPOT}


def check_fleet_size(vans: int) -> None:
    if vans > MAX_VEHICLES:
        raise TooLargeError(f"A day takes up to {MAX_VEHICLES:,} vans, not {vans:,}.")
