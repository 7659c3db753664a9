from dataclasses import dataclass, field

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

    @property
    def located(self) -> bool:
        return self.lat is not None and self.lon is not None

    @property
    def label(self) -> str:
        return self.name or self.address or self.id
