"""A day's outcomes in figures, which add up to those of a week."""

import datetime
import json
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from routing.models import Choice, City, Closing, CustomerList, StoredTally, Tick
from routing.services.driving.closed import is_closed
from routing.services.outcomes.leftovers import leftover_groups
from routing.services.outcomes.results import DayRecord, Result, record_of

WEEKS = 52
_FORMAT = 1


@dataclass(frozen=True)
class Tally:
    days: int = 0
    done: int = 0
    failed: int = 0
    not_reported: int = 0
    unserved: int = 0
    open: int = 0
    left_over: list[str] = field(default_factory=list)
    """The ids of the orders for a later list, whether or not one has taken them."""
    timed: int = 0
    """The done orders that have a window, and a time to go by."""
    on_time: int = 0
    tours: int = 0
    """Those whose start and finish are known. The minutes are of these alone."""
    planned_minutes: float = 0.0
    driven_minutes: float = 0.0

    def __add__(self, other: Tally) -> Tally:
        return Tally(*(mine + theirs for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True)))

    @property
    def orders(self) -> int:
        """Without those cancelled."""
        return self.done + self.failed + self.not_reported + self.unserved + self.open

    @property
    def on_time_percent(self) -> float | None:
        return 100 * self.on_time / self.timed if self.timed else None

    @property
    def failed_percent(self) -> float | None:
        """Of the orders that were ticked."""
        return 100 * self.failed / (self.done + self.failed) if self.done or self.failed else None


@dataclass(frozen=True)
class Weeks:
    tallies: dict[datetime.date, Tally]
    """By their Monday and oldest first, of the weeks that have closed days."""
    uncounted: int
    """Earlier days that are not yet in them."""


def tally_of(record: DayRecord) -> Tally:
    results = Counter(each.result for each in record.outcomes)
    lateness = [each.late for each in record.outcomes if each.result == Result.DONE and each.late is not None]
    tours = list(_tour_minutes(record))
    return Tally(
        days=1,
        done=results[Result.DONE],
        failed=results[Result.FAILED],
        not_reported=results[Result.NOT_REPORTED],
        unserved=results[Result.UNSERVED],
        open=results[Result.OPEN],
        left_over=[each.place.id for group in leftover_groups(record) for each in group],
        timed=len(lateness),
        on_time=lateness.count(0),
        tours=len(tours),
        planned_minutes=sum(planned for planned, _ in tours),
        driven_minutes=sum(driven for _, driven in tours),
    )


def begun_days(city: City | int) -> QuerySet[CustomerList]:
    """The city's lists that are on the road or closed."""
    ticks = Tick.objects.filter(customer_list=OuterRef("pk"), date=OuterRef("date"), undone=False)
    closings = Closing.objects.filter(customer_list=OuterRef("pk"), date=OuterRef("date"), reopened=False)
    return CustomerList.objects.filter(Exists(ticks) | Exists(closings), city=city).defer("rows", "warnings")


def closed_tallies(lists: Sequence[CustomerList]) -> dict[int, Tally]:
    """By list id, of those that are closed. Each is worked out once, and again only if its day is corrected."""
    return _tallies(lists)[0]


def weeks_of(city: City, most_new: int | None = None) -> Weeks:
    """The last `WEEKS`. Of the days whose tally is not stored, it works out the latest `most_new`, or else all."""
    since = _monday_of(timezone.localdate()) - datetime.timedelta(weeks=WEEKS - 1)
    lists = list(begun_days(city).filter(date__gte=since).order_by("-date"))
    (tallies, uncounted), weeks = _tallies(lists, most_new), defaultdict[datetime.date, Tally](Tally)
    for each in (each for each in reversed(lists) if each.pk in tallies):
        weeks[_monday_of(each.date)] += tallies[each.pk]
    return Weeks(dict(weeks), uncounted)


def _tallies(lists: Sequence[CustomerList], most_new: int | None = None) -> tuple[dict[int, Tally], int]:
    """And how many lists it has not come to."""
    versions = _versions(lists)
    stored = StoredTally.objects.filter(customer_list__in=versions)
    tallies = {each.pk: Tally(**each.figures) for each in stored if each.version == versions[each.pk]}
    waiting, new = deque(each for each in lists if each.pk in versions and each.pk not in tallies), 0
    while waiting and new != most_new:
        if is_closed(each := waiting.popleft()):
            tallies[each.pk], new = tally_of(record_of(each)), new + 1
            kept = {"version": versions[each.pk], "figures": asdict(tallies[each.pk])}
            StoredTally.objects.update_or_create(customer_list=each, defaults=kept)
    return tallies, len(waiting)


def _monday_of(day: datetime.date) -> datetime.date:
    return day - datetime.timedelta(days=day.weekday())


def _versions(lists: Iterable[CustomerList]) -> dict[int, str]:
    """Of the lists that have a tick or a closing. Ticks are only made or undone, so counting them is enough."""
    by_id = {each.pk: each for each in lists}
    of_the_day = {"customer_list__in": by_id, "date": F("customer_list__date")}
    counted = Tick.objects.filter(**of_the_day).order_by().values_list("customer_list")
    ticks = {pk: counts for pk, *counts in counted.annotate(made=Count("pk"), gone=Count("pk", filter=Q(undone=True)))}
    closings = dict(Closing.objects.filter(**of_the_day).values_list("customer_list", "at"))
    chosen = dict(Choice.objects.filter(customer_list__in=by_id).values_list("customer_list", "run"))
    return {
        pk: json.dumps(
            [_FORMAT, each.date, each.customer_count, each.left_out, ticks.get(pk), closings.get(pk), chosen.get(pk)],
            default=str,
        )
        for pk, each in by_id.items()
        if pk in ticks or pk in closings
    }


def _tour_minutes(record: DayRecord) -> Iterator[tuple[float, float]]:
    """Planned and driven, from each van's start to its finish."""
    for van, ticks in record.ticks_by_van.items():
        planned = record.first_plan.tours.get(van) if record.first_plan else None
        if planned is None or planned["leaves"] is None or planned["finish"] is None:
            continue
        first, last = ticks[0], next((tick for tick in reversed(ticks) if tick.row), ticks[0])
        is_back = last.kind == Tick.Kind.FINISHED or (record.situation and record.situation.round_of(van).finished)
        known = all(tick.timed and tick.pk not in record.in_one_go for tick in (first, last))
        if first.kind == Tick.Kind.LEFT and is_back and known:
            yield planned["finish"] - planned["leaves"], (last.at - first.at).total_seconds() / 60
