from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import inf

DEPOT = "depot"
STILL_AT_THE_DEPOT = "a van that is still at the depot"
"""The skill that a re-plan gives to goods that are on no van yet."""
FIRST, LAST = "first", "last"

SITE_ID, DEPOT_ID, GUESSED = "Site id", "Depot id", "Position guessed"
_NOTED = {SITE_ID: "site_id", DEPOT_ID: "depot_id", GUESSED: "guess"}
"""By heading, the fields that sheets, exports, forms and the API list among the user's own columns."""


@dataclass(frozen=True)
class Place:
    """A site, a customer or the depot. Windows are clock times in minutes. See `formats.fields.places`."""

    id: str
    name: str = ""
    address: str = ""
    lat: float | None = None
    lon: float | None = None
    service_minutes: float = 0.0
    window_start: float | None = None
    window_end: float | None = None
    extra: dict[str, str] = field(default_factory=dict)
    """The user's own columns (phone, notes), by heading."""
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
    site_id: str = ""
    """Of its site, where its own id is that of an order or of a further visit."""
    depot_id: str = ""
    """The id that the depot's file gave it."""
    guess: str = ""
    """What its position rests on, if that was guessed from its address."""
    vehicle_heading: str = field(default="", compare=False)
    """Of the column that gave `vehicle`. Under another product's heading, that may be a driver's name."""
    usual_vehicle: str = ""
    """The id of the van that it should be on, if that costs little."""
    ready: float | None = None
    """Its goods are at the depot from then on, so the trip that serves it leaves no sooner."""
    depot: str = ""
    """Only a van that loads at the place with this id may serve it."""
    pickup_from: str = ""
    """The id of the customer where `loads` are collected, earlier in the same trip. Both are served or neither."""
    position: str = ""
    """`first` or `last`: before or after the van's customers who have no such position."""

    def __post_init__(self) -> None:
        """`extra` may be given as `notes` has it."""
        if noted := _NOTED.keys() & self.extra.keys():
            for heading in noted:
                object.__setattr__(self, _NOTED[heading], self.extra[heading])
            object.__setattr__(self, "extra", {key: text for key, text in self.extra.items() if key not in noted})

    @property
    def notes(self) -> dict[str, str]:
        """`extra`, and then the site's id, the depot's id and the guess."""
        return self.extra | {heading: text for heading, name in _NOTED.items() if (text := getattr(self, name))}

    def with_notes(self, changed: Mapping[str, str]) -> Place:
        """Other headings stay, and empty text removes one."""
        notes = {heading: text for heading, text in {**self.notes, **changed}.items() if text}
        return replace(self, extra=dict.fromkeys(_NOTED, "") | notes)

    @property
    def located(self) -> bool:
        return self.lat is not None and self.lon is not None

    @property
    def label(self) -> str:
        return self.name or self.address or self.id

    @property
    def turn(self) -> int:
        """Along a tour, this never falls."""
        return {FIRST: -1, LAST: 1}.get(self.position, 0)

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
