"""A fleet's vans as pages show them: a card for each, and its day on a timeline."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

from routing.charts import Axis, palette
from routing.charts.axis import Scale
from routing.engine.model.clock import clock_with_day
from routing.engine.model.place import Place
from routing.engine.model.vehicle import Vehicle
from routing.engine.route.activities import service_at
from routing.engine.route.rank import LATE_TOLERANCE
from routing.engine.route.rules import amount
from routing.formats.results.tour_json import LoadJson, TourJson, customer_stops
from routing.maps.tours import stop_label
from routing.models import Run
from routing.views.plans.timetable import Row, rows_of

_WINDOWS = ("window_start", "window_end", "window2_start", "window2_end")


class Load(NamedTuple):
    text: str
    percent: int | None
    """Of the capacity, if there is one."""


class Span(NamedTuple):
    kind: str
    """drive, wait, serve, late or break."""
    begin: float
    end: float
    label: str


@dataclass(frozen=True)
class VanCard:
    number: int
    """Its place among the day's vans, which gives its colour."""
    vehicle: Vehicle
    tour: TourJson | None
    """None if it stays in."""

    @property
    def colour(self) -> str:
        return palette.colour(self.number)

    @cached_property
    def rows(self) -> list[Row]:
        return rows_of(self.tour) if self.tour else []

    @property
    def customer_rows(self) -> list[Row]:
        return [row for row in self.rows if not row.depot]

    @property
    def times(self) -> str:
        stops = self.tour["stops"] if self.tour else []
        return "–".join(clock_with_day(stop["departure_minutes"]) for stop in (*stops[:1], *stops[-1:]))

    @property
    def stop_count(self) -> int:
        return len(customer_stops(self.tour)) if self.tour else 0

    @property
    def tight_count(self) -> int:
        return sum(row.tight for row in self.rows)

    @property
    def loads(self) -> list[Load]:
        return [_load(load) for load in self.tour.get("load", ())] if self.tour else []


def cards_of(run: Run) -> list[VanCard]:
    tours = {tour["vehicle"]: tour for tour in run.tours}
    return [VanCard(number, van, tours.get(van.id)) for number, van in enumerate(run.scenario.fleet().vehicles)]


def timeline_of(cards: Sequence[VanCard]) -> dict[str, Any]:
    """Positions are percentages of the hours that the vans are out."""
    days = [(card, list(spans_of(card.tour))) for card in cards if card.tour]
    moments = [moment for _, spans in days for span in spans for moment in (span.begin, span.end)]
    if not moments:
        return {}
    scale = Scale(Axis("Time of day", clock=True), moments, rounded=False)

    def bar(span: Span) -> tuple[str, str, str, str]:
        left, right = scale.percent(span.begin), scale.percent(span.end)
        title = f"{clock_with_day(span.begin)}–{clock_with_day(span.end)} {span.label}"
        return span.kind, f"{left:.2f}", f"{right - left:.2f}", title

    return {
        "ticks": [(f"{scale.percent(tick):.2f}", clock_with_day(tick)) for tick in scale.ticks()],
        "lanes": [(card, [bar(span) for span in spans]) for card, spans in days],
        "kinds": {span.kind for _, spans in days for span in spans},
    }


def spans_of(tour: TourJson) -> Iterator[Span]:
    """All of the tour's time, in order. Set-up counts as serving."""
    now = tour["stops"][0]["departure_minutes"]
    for stop in tour["stops"][1:]:
        label, leaves, pause = stop_label(stop), stop["departure_minutes"], stop.get("driver_break")
        ready, serving = stop["arrival_minutes"] + stop.get("setup_minutes", 0.0), stop["service_minutes"]
        begins, busy = leaves - serving, [Span("serve", stop["arrival_minutes"], ready, f"Set up at {label}")]
        if pause:
            busy.append(Span("break", pause["begin_minutes"], pause["begin_minutes"] + pause["minutes"], "Break"))
            if busy[-1].end > begins + LATE_TOLERANCE:
                # The break follows the service, and the stored tour does not say how its waiting falls around that.
                windows: dict[str, Any] = {name: stop.get(name) for name in _WINDOWS}
                begins = service_at(Place("", **windows), ready).begin
        late = stop["late_minutes"] > LATE_TOLERANCE
        busy.append(
            Span("late" if late else "serve", begins, begins + serving, f"{'Late at' if late else 'At'} {label}")
        )
        for span in [
            Span("drive", now, stop["arrival_minutes"], f"Drive to {label}"),
            *sorted(busy, key=attrgetter("begin")),
        ]:
            if span.begin > now + LATE_TOLERANCE:
                yield Span("wait", now, span.begin, f"Wait at {label}")
            if span.end > span.begin + LATE_TOLERANCE:
                yield span
            now = max(now, span.end)


def _load(load: LoadJson) -> Load:
    most, capacity = load["most"], load["capacity"]
    if capacity is None:
        return Load(amount(most, load["kind"]) if load["kind"] else f"Load {amount(most, '')}", None)
    percent = round(100 * most / capacity) if capacity else 100 * (most > 0)
    return Load(f"{amount(most, '')} of {amount(capacity, load['kind'])}", percent)
