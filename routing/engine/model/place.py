from dataclasses import dataclass, field
from math import inf

DEPOT = "depot"


@dataclass(frozen=True)
class Place:
    """A site, a customer or the depot. Windows are clock times in minutes."""

    id: str
    name: str = ""
    address: str = ""
    lat: float | None = None
    lon: float | None = None
    service_minutes: float = 0.0
    window_start: float | None = None
    window_end: float | None = None
    extra: dict[str, str] = field(default_factory=dict)
    """Columns that planning does not use (phone, notes), by heading."""
    window2_start: float | None = None
    window2_end: float | None = None
    setup_minutes: float = 0.0
    """Parking and finding the door: spent on arrival, but not after a leg of no length."""
    loads: dict[str, float] = field(default_factory=dict)
    """On board from the start to this stop, by kind of load: `kg`, `m3`, or the empty name for a plain amount."""
    pickups: dict[str, float] = field(default_factory=dict)
    """On board from this stop to the end."""
    skills: tuple[str, ...] = ()
    vehicle: str = ""
    """The id of the only vehicle that may serve it."""
    priority: float = 0.0
    """When not all fit, a higher one is served before any number of lower ones."""
    is_end: bool = False
    """Tours end here instead of at the depot, and it is no customer."""

    @property
    def located(self) -> bool:
        return self.lat is not None and self.lon is not None

    @property
    def label(self) -> str:
        return self.name or self.address or self.id

    def windows(self) -> list[tuple[float, float]]:
        """When service may begin: one span, or two in order and apart. An open side is infinite."""
        given = [(self.window_start, self.window_end), (self.window2_start, self.window2_end)]
        spans = sorted(
            (-inf if opens is None else opens, inf if closes is None else closes)
            for opens, closes in given
            if (opens, closes) != (None, None)
        )
        if len(spans) == 2 and spans[1][0] <= spans[0][1] and spans[1][0] <= spans[1][1]:
            return [(spans[0][0], max(spans[0][1], spans[1][1]))]
        return spans or [(-inf, inf)]
