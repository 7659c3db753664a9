"""A row of a list on its way to being a place."""

from dataclasses import dataclass, field
from typing import Any

from routing.addresses.match import Point
from routing.engine.model.place import Place
from routing.formats.fields.places import OF_PLACE
from routing.formats.findings import Answer, quoted

NO_ROW = 0
"""In place of the row of a depot that the planner gave and the file lacks."""


@dataclass(eq=False)
class Entry:
    row: int
    cells: dict[str, str]
    """By field, without the blanks."""
    extra: dict[str, str]
    """By heading: the place's notes, and the text of its loads and plain fields."""
    id: str = ""
    name: str = ""
    address: str = ""
    point: Point | None = None
    own_point: bool = False
    """The point is the file's, rather than a known site's or one that the planner gave afterwards."""
    at_zero: bool = False
    service_minutes: float | None = None
    window_start: float | None = None
    window_end: float | None = None
    site_id: str | None = None
    """Of the known site that the row names."""
    faulty: set[str] = field(default_factory=set)
    """`id` or `point`, once an error is reported that others would only follow from."""
    window2_start: float | None = None
    window2_end: float | None = None
    setup_minutes: float | None = None
    loads: dict[str, float] = field(default_factory=dict)
    pickups: dict[str, float] = field(default_factory=dict)
    skills: tuple[str, ...] = ()
    vehicle: str = ""
    priority: float = 0.0
    stop_type: str = ""
    is_end: bool = False
    source: Entry | None = None
    """The stop where its goods are collected."""
    is_pickup_end: bool = False
    """It is the other end of a courier's row, and shares that row's number."""
    values: dict[str, Any] = field(default_factory=dict)
    """The fields of its place that have no attribute here."""
    read: set[str] = field(default_factory=set)
    """The headings in `extra` whose text has become a value, and is not kept."""

    def place(self) -> Place:
        lat, lon = self.point or (None, None)
        # The row's `site_id` is among its notes, and is not the known site's.
        names = (each.name for each in OF_PLACE if each.name != "site_id")
        own = {name: value for name in names if (value := getattr(self, name, None)) is not None}
        extra = {heading: str(cell) for heading, cell in self.extra.items() if heading not in self.read}
        return Place(**own, **self.values, lat=lat, lon=lon, extra=extra)

    def take(self, name: str, value: Any) -> None:
        if hasattr(self, name):
            setattr(self, name, value)
        else:
            self.values[name] = value

    @property
    def label(self) -> str:
        return self.id or quoted(self.name or self.address or f"row {self.row}")

    @property
    def leave_out(self) -> Answer:
        return Answer(f"Leave row {self.row} out", "leave_out_rows", [self.row])
