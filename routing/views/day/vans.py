"""The day's vans as its page lists them, each with its stops and its lane of the timeline."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from routing.charts import Axis, palette
from routing.charts.axis import Scale
from routing.engine.model.clock import clock_with_day
from routing.formats.results.arrival_ranges import range_text
from routing.formats.results.tour_words import order_notes
from routing.models import Run
from routing.services.cities.vehicles import fleet_of
from routing.services.driving.day import PlannedDay
from routing.services.driving.handovers import GOODS_FOR, is_handover_stop, is_reload
from routing.services.driving.onward import service_begins
from routing.services.driving.progress import Progress, Today
from routing.services.driving.rounds import Visit
from routing.services.driving.situation import Situation
from routing.templatetags.driving import windows
from routing.templatetags.ui import distance, duration
from routing.views.plans.vans import VanCard

_MARKS = {"done": "✓", "failed": "✕"}
# In per cent of a lane, so that a stop without a service time still shows.
_NARROWEST = 0.4


class StopRow(NamedTuple):
    """All of it is text already, because a page has hundreds of these."""

    id: str
    mark: str
    label: str
    note: str
    planned: str
    time: str
    late: str
    looks: str
    movable: bool


@dataclass(frozen=True)
class DayVan:
    id: str
    number: int
    """It gives the van its colour."""
    progress: Progress | None
    """None if it stays in."""
    out: bool
    rows: list[StopRow]
    lane: list[tuple[str, str]]
    """Each kind of bar, with an SVG path that is 100 wide."""
    facts: str

    @property
    def colour(self) -> str:
        return palette.colour(self.number)

    @property
    def states(self) -> list[str]:
        """Of its stops. A reload is none, as in the plan's own count."""
        visits = self.progress.visits if self.progress else []
        return [visit.state for visit in visits if not visit.retried and not is_reload(visit.place.id)]

    @property
    def done(self) -> int:
        return self.states.count("done")


@dataclass(frozen=True)
class Timeline:
    vans: list[DayVan]
    hours: list[tuple[str, str]]
    now: str
    """Positions are percentages."""


def van_ids(situation: Situation) -> list[str]:
    """In the order of the list's first plan, so that no van changes its colour when another drops out."""
    day = situation.day
    listed = [van.id for van in fleet_of(day.customer_list).vehicles] if day.scenario.vehicles else []
    present = dict.fromkeys([*day.van_ids, *(each.van.id for each in situation.rounds), *listed, *day.out])
    first = Run.objects.filter(pk__in=[each.run_id for each in situation.sendings[:1] if each.run_id])
    earlier = [van["id"] for vans in first.values_list("scenario__vehicles", flat=True) for van in vans]
    return [van for van in dict.fromkeys([*earlier, *present]) if van in present]


def timeline_of(today: Today, ids: Sequence[str], moved: Collection[str]) -> Timeline:
    moments = [moment for van in today.vans for moment in (_set_out(van), van.finish)] or [today.day.scenario.start]
    scale = Scale(Axis("Time of day", clock=True), [min(moments), max(moments) + 1], rounded=False)
    progress = {van.van.id: van for van in today.vans}
    about_order = order_notes(today.day.wanted.values())
    vans = [
        DayVan(
            van,
            number,
            found := progress.get(van),
            van in today.day.out,
            list(_rows(found, moved, today.closed, about_order)) if found else [],
            _lane(found, scale) if found else [],
            _facts(today.day, found) if found else "",
        )
        for number, van in enumerate(ids)
    ]
    hours = [(f"{scale.percent(tick):.2f}", clock_with_day(tick)) for tick in scale.ticks()]
    now = today.now if today.under_way else None
    shows_now = now is not None and min(moments) <= now <= max(moments)
    now_at = f"{scale.percent(now or 0.0):.2f}" if shows_now else ""
    return Timeline(vans, hours, now_at)


def time_of(visit: Visit) -> float | None:
    return visit.expected if visit.reached is None else visit.reached


def _set_out(van: Progress) -> float:
    return van.ticks[0].minutes if van.last_seen else van.leaves


def _facts(day: PlannedDay, van: Progress) -> str:
    """Its distance, cost and load, while the run's tour is still all of its work."""
    tour = day.tours.get(van.van.id)
    if not tour or day.behind(van.van.id) or list(day.arrivals(van.van.id)) != [visit.place.id for visit in van.visits]:
        return ""
    length = [] if tour["metres"] is None else [distance(tour["metres"])]
    cost = [f"costs {tour['cost']:,.2f}"] if tour.get("cost") else []
    loads = (load.text for load in VanCard(0, van.van, tour).loads)
    return f"{' · '.join([*length, *cost, *loads])} {tour.get('why_no_break', '')}".strip()


def _rows(
    van: Progress, moved: Collection[str], closed: bool, about_order: Mapping[str, list[str]]
) -> Iterator[StopRow]:
    number = 0
    for visit in van.visits:
        place, state, time = visit.place, visit.state, time_of(visit)
        number += not visit.retried
        is_handover = is_handover_stop(place.id)
        notes = [
            place.address if is_handover else "",
            windows(place),
            *about_order.get(place.id, ()),
            f"for {', '.join(place.extra.get(GOODS_FOR, '').splitlines())}" if is_handover else "",
            f"likely {range_text(visit.likely)}" if visit.likely else "",
            "There now" if state == "arrived" and not closed else "",
            "Not reported" if closed and not visit.outcome else "",
            "Ticked by a planner" if visit.outcome and visit.outcome.by_planner else "",
            visit.outcome.note if visit.outcome else "",
            "planned again" if visit.retried else "",
        ]
        looks = [state, "late" if visit.late else "", "handover" if is_handover else ""]
        yield StopRow(
            place.id,
            _MARKS.get(state, str(number)),
            place.label,
            " · ".join(filter(None, notes)),
            "" if visit.planned is None else clock_with_day(visit.planned),
            "" if time is None else clock_with_day(time),
            duration(visit.late) if visit.late else "",
            " ".join(filter(None, [*looks, "moved" if place.id in moved else ""])),
            state == "open" and not is_handover and not closed,
        )


def _lane(van: Progress, scale: Scale) -> list[tuple[str, str]]:
    spans = [("drive", _set_out(van), van.finish)]
    for visit in van.visits:
        if (time := time_of(visit)) is not None:
            may_wait = not visit.outcome and (visit.place.window_start, visit.place.window2_start) != (None, None)
            begins = service_begins(visit.place, time) if may_wait else time
            ends = visit.outcome.minutes if visit.outcome else begins + visit.place.service_minutes
            spans.append(("late" if visit.late and not visit.outcome else visit.state, begins, ends))
    if van.break_at is not None:
        spans.append(("break", van.break_at, van.break_at + van.van.break_minutes))
    paths = defaultdict(list)
    for kind, begins, ends in spans:
        left = scale.percent(begins)
        paths[kind].append(f"M{left:.2f} 5h{max(scale.percent(ends) - left, _NARROWEST):.2f}")
    return [(kind, "".join(parts)) for kind, parts in paths.items()]
