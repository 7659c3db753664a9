"""Offering the orders that closed days left over to a later list. Each is taken or declined once."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from django.db import transaction
from django.db.models import F

from routing.engine.errors import InputError
from routing.engine.model.clock import DAY
from routing.engine.model.place import DEPOT, Place
from routing.engine.model.travel_table import site_of
from routing.engine.model.vehicle import terminal_ids
from routing.formats.lists.windows import first_shift, for_start
from routing.models import CarryOver, CustomerList, Fleet, FleetChoice, Tick
from routing.services.cities.vehicles import fleet_of
from routing.services.day.refusals import PlanRefusedError
from routing.services.driving.closed import end_of
from routing.services.lists.customers import WINDOWS
from routing.services.outcomes.leftovers import leftover_groups
from routing.services.outcomes.results import Outcome, Result, record_of
from routing.services.outcomes.tallies import begun_days, closed_tallies
from routing.services.plans.chosen import lock_list

CARRIED_OVER = "Carried over"
LOOK_BACK = datetime.timedelta(days=28)
"""From the last day that was driven, so that nothing lapses over a holiday."""


@dataclass(frozen=True)
class OfferedOrder:
    outcome: Outcome
    place: Place
    """As it would stand in the list."""
    changes: list[str]
    """How that differs from the order as it was."""


@dataclass(frozen=True)
class Offer:
    """One order, or a pair, which goes together."""

    source: CustomerList
    orders: list[OfferedOrder]
    maybe_listed: bool
    """The list has an order with the same id, which may be this very one."""

    @property
    def key(self) -> str:
        return f"{self.source.pk}:{self.orders[0].outcome.place.id}"


def offers_for(target: CustomerList) -> list[Offer]:
    """Oldest first. A list whose day has passed gets none."""
    if not (sources := _undecided(target)):
        return []
    fleet, listed = fleet_of(target), {row["id"] for row in target.rows}
    taken = listed | {DEPOT, *terminal_ids(fleet.vehicles)}
    offers = []
    for source, waiting in sources.items():
        rows = {place.id: place for place in source.places()}
        for group in leftover_groups(record_of(source)):
            if group := [each for each in group if each.place.id in waiting]:
                ids = {each.place.id: _free_id(each.place.id, taken) for each in group}
                orders = [_offered(each, rows[each.place.id], ids, source, target, fleet) for each in group]
                offers.append(Offer(source, orders, any(key in listed for key in ids)))
    return offers


def orders_on_offer(target: CustomerList) -> int:
    """Quicker than `offers_for`."""
    return sum(map(len, _undecided(target).values()))


def still_on_the_road(target: CustomerList) -> list[CustomerList]:
    """The earlier days whose orders will be on offer only once they are closed."""
    earlier = _earlier_days(target)
    closed = closed_tallies(earlier)
    return [each for each in earlier if each.pk not in closed and leftover_groups(record_of(each))]


@transaction.atomic
def carry_over(
    target: CustomerList, take: Collection[str] = (), decline: Collection[str] = (), keep_windows: bool = True
) -> list[Place]:
    """Both name offers by their keys, and any other stays on offer. Gives the orders that were added."""
    if both := set(take) & set(decline):
        raise InputError(f"{min(both)} cannot be both taken and declined.")
    for pk in sorted({target.pk, *(each.pk for each in _earlier_days(target))}):
        lock_list(pk)
    target.refresh_from_db()
    offers = {offer.key: offer for offer in offers_for(target)}
    if gone := [key for key in (*take, *decline) if key not in offers]:
        name = gone[0].partition(":")[2] or gone[0]
        raise PlanRefusedError(f"The order {name} is not on offer to {target}, or no longer. Nothing was changed.")
    added = []
    for offer in (offer for key, offer in offers.items() if key in take or key in decline):
        for order in offer.orders:
            decision = CarryOver(source=offer.source, date=offer.source.date, order=order.outcome.place.id)
            if offer.key in take:
                decision.target, decision.new_id = target, order.place.id
                added.append(order.place if keep_windows else _without_windows(order.place))
            decision.save()
    if added:
        target.set_places([*target.places(), *added])
        target.save(update_fields=["rows", "customer_count", "left_out"])
    return added


@transaction.atomic
def offer_again(source: CustomerList, order: str) -> None:
    """For one that was declined, or was taken and has been removed from that list. Its pair goes with it."""
    lock_list(source.pk)
    groups = ([each.place.id for each in group] for group in leftover_groups(record_of(source)))
    together = next((group for group in groups if order in group), [order])
    decisions = [each for key, each in decisions_of(source).items() if key in together]
    if not decisions:
        raise InputError(f"The order {order} has been neither taken nor declined.")
    if kept := next((each for each in decisions if each.is_listed), None):
        raise PlanRefusedError(f"The order {kept.order} is in {kept.target}. Remove it there first.")
    CarryOver.objects.filter(pk__in=[each.pk for each in decisions]).delete()


def has_lapsed(source: CustomerList) -> bool:
    """Whether the city has driven on for so long that what this day left over is no longer offered."""
    return begun_days(source.city_id).filter(date__gt=source.date + LOOK_BACK).exists()


def decisions_of(source: CustomerList) -> dict[str, CarryOver]:
    """By the order's id."""
    return {each.order: each for each in source.carried_out.filter(date=source.date).prefetch_related("target")}


def served_after_all(target: CustomerList) -> list[CarryOver]:
    """The orders that it has taken and still asks for, though a late tick says that they were done on their day."""
    taken = list(CarryOver.objects.filter(target=target))
    if not taken:
        return []
    ticks = Tick.objects.filter(customer_list__in={each.source_id for each in taken}, kind=Result.DONE, undone=False)
    done = {(tick.customer_list_id, tick.date, tick.stop) for tick in ticks}
    wanted = {row["id"] for row in target.rows} - set(target.left_out)
    return [each for each in taken if (each.source_id, each.date, each.order) in done and each.new_id in wanted]


def _earlier_days(target: CustomerList) -> list[CustomerList]:
    days = begun_days(target.city_id).filter(date__lte=target.date).exclude(date=target.date, pk__gte=target.pk)
    if (latest := days.values_list("date", flat=True).first()) is None:
        return []
    if end_of(target).passed or FleetChoice.objects.filter(customer_list=target, is_van_day=True).exists():
        return []
    return list(days.filter(date__gte=latest - LOOK_BACK).order_by("date", "pk"))


def _undecided(target: CustomerList) -> dict[CustomerList, set[str]]:
    """The closed days that have something to offer, with its ids. Their tallies spare opening any of them."""
    if not (earlier := _earlier_days(target)):
        return {}
    tallies = closed_tallies(earlier)
    decisions = CarryOver.objects.filter(source__in=tallies, date=F("source__date"))
    decided = defaultdict(set)
    for pk, order in decisions.values_list("source", "order"):
        decided[pk].add(order)
    waiting = {each: set(tallies[each.pk].left_over) - decided[each.pk] for each in earlier if each.pk in tallies}
    return {each: ids for each, ids in waiting.items() if ids}


def _free_id(key: str, taken: set[str]) -> str:
    """Adds it to those `taken`."""
    free = next(each for k in count(1) if (each := key if k == 1 else f"{key}-{k}") not in taken)
    taken.add(free)
    return free


def _offered(
    outcome: Outcome, row: Place, ids: Mapping[str, str], source: CustomerList, target: CustomerList, fleet: Fleet
) -> OfferedOrder:
    places = {DEPOT, *terminal_ids(fleet.vehicles), *(each["id"] for each in target.rows)}
    what = "failed" if outcome.failures else outcome.result
    why = f": {outcome.note}" if outcome.tick and outcome.note else ""
    place = replace(
        _with_windows_for(row, first_shift(fleet.vehicles, target.start)),
        id=ids[row.id],
        # Measured travel times know it by its old id.
        site_id=row.site_id if ids[row.id] == row.id else site_of(row),
        pickup_from=ids.get(row.pickup_from, ""),
        vehicle=row.vehicle if row.vehicle in {van.id for van in fleet.vehicles} else "",
        depot=row.depot if row.depot in places else "",
        ready=None,
        extra=row.extra | {CARRIED_OVER: f"From {source.date:%-d %B}, {what}{why}"},
    )
    return OfferedOrder(outcome, place, list(_changes(row, place)))


def _with_windows_for(place: Place, start: float) -> Place:
    """At the same time of day, but for a window that would be over before any van leaves."""
    kept: list[Sequence[float | None]] = []
    for opens, closes in ((getattr(place, first), getattr(place, last)) for first, last in WINDOWS):
        if (earliest := closes if opens is None else opens) is None:
            continue
        sides = [None if side is None else side - earliest // DAY * DAY for side in (opens, closes)]
        alone, _ = for_start(Place(place.id, window_start=sides[0], window_end=sides[1]), start)
        if alone.window_end is None or alone.window_end >= start:
            kept.append((alone.window_start, alone.window_end))
    fields = {
        name: side for names, sides in zip(WINDOWS, kept, strict=False) for name, side in zip(names, sides, strict=True)
    }
    return replace(_without_windows(place), **fields)  # type: ignore[arg-type]


def _without_windows(place: Place) -> Place:
    return replace(place, window_start=None, window_end=None, window2_start=None, window2_end=None)


def _changes(old: Place, new: Place) -> Iterator[str]:
    if new.id != old.id:
        yield f"The id {old.id} is in use, so it becomes {new.id}."
    if window_count(new) < window_count(old):
        yield "A window that ends before this list starts is dropped."
    if old.pickup_from and not new.pickup_from:
        yield f"It is loaded at the depot, and no longer collected at {old.pickup_from}."
    if old.vehicle != new.vehicle:
        yield f"{old.vehicle} is not a van of this list, so any van may take it."
    if old.depot != new.depot:
        yield f"This list has no depot {old.depot}, so it may be loaded at any."


def window_count(place: Place) -> int:
    return sum(any(getattr(place, side) is not None for side in sides) for sides in WINDOWS)
