"""Each van's stops for the whole day, with its ticks. `situation` works them out."""

from collections.abc import Sequence
from dataclasses import dataclass

from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.formats.results.arrival_ranges import Range
from routing.models.driving import Tick

Kind = Tick.Kind


@dataclass(frozen=True)
class Visit:
    """Times are clock times in minutes."""

    place: Place
    planned: float | None = None
    arrival: Tick | None = None
    outcome: Tick | None = None
    retried: bool = False
    """It failed, and the plan has the stop once more."""
    expected: float | None = None
    likely: Range | None = None
    """The early and the late arrival, where the travel times have learned from driven legs."""
    late: float = 0.0
    """These three are filled in by `progress_of`."""

    @property
    def state(self) -> str:
        """`open`, `arrived`, `done` or `failed`."""
        return tick.kind if (tick := self.outcome or self.arrival) else "open"

    @property
    def reached(self) -> float | None:
        return self.arrival.minutes if self.arrival else self.ended

    @property
    def ended(self) -> float | None:
        return self.outcome.minutes if self.outcome and self.outcome.timed else None


@dataclass(frozen=True)
class Round:
    van: Vehicle
    visits: Sequence[Visit]
    """Those that are over, as they were made; then the one where the van stands; then those ahead."""
    ticks: Sequence[Tick]

    @property
    def ahead(self) -> list[Visit]:
        return [visit for visit in self.visits if visit.state == "open"]

    @property
    def last_seen(self) -> Tick | None:
        """The last tick that says where the van is."""
        return next((tick for tick in reversed(self.ticks) if tick.kind != Kind.BREAK), None)

    @property
    def break_tick(self) -> Tick | None:
        return next((tick for tick in reversed(self.ticks) if tick.kind == Kind.BREAK), None)

    @property
    def finished(self) -> bool:
        """A van that a new plan gives more stops is out again."""
        last, all_over = self.last_seen, all(visit.outcome for visit in self.visits)
        return last is not None and all_over and (last.kind == Kind.FINISHED or self.van.end is None)
