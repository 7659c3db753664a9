"""A list as it was understood, for the planner to check before anything is saved."""

from dataclasses import dataclass, field

from routing.engine.place import Place
from routing.formats.findings import Finding

EXTRA = "extra"

PLACE_FIELDS = {
    "id": "Id",
    "name": "Name",
    "address": "Address",
    "lat": "Latitude",
    "lon": "Longitude",
    "lat_lon": "Latitude, longitude",
    "lon_lat": "Longitude, latitude",
    "service_minutes": "Service time (minutes)",
    "service_seconds": "Service time (seconds)",
    "service_hours": "Service time (hours)",
    "window_start": "Window start",
    "window_end": "Window end",
    "window": "Window (start-end)",
    "is_depot": "Marks the depot",
    EXTRA: "Keep for the driver",
}
"""What a column of a list can be, with its label."""


@dataclass(frozen=True)
class Column:
    heading: str
    """Distinct within the file: the key of `ReadOptions.columns`."""
    field: str
    samples: tuple[str, ...] = ()


@dataclass(frozen=True)
class Unplaced:
    """A row with no coordinates that names no known site."""

    row: int
    id: str
    name: str
    address: str


@dataclass(frozen=True)
class Preview:
    places: list[Place] = field(default_factory=list)
    """The depot first, if there is one. A cell with an error is left blank, so the rest can be shown."""
    rows: list[int] = field(default_factory=list)
    """The file's row of each place."""
    columns: list[Column] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    unplaced: list[Unplaced] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    """A workbook's sheets."""
    sheet: str | None = None
    encoding: str | None = None
    header_row: int | None = None

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warning"]

    @property
    def ok(self) -> bool:
        return not self.errors
