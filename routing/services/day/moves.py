"""Moving one stop to a van, with the handover that its goods need."""

import secrets
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.route.evaluation import Evaluation
from routing.services.day.cargo import tied
from routing.services.day.open_work import OpenWork
from routing.services.driving.handovers import (
    RELOAD,
    GoodsHandover,
    handover_stop,
    handovers_from_json,
    is_handover_stop,
    is_reload,
)
from routing.services.plans.adjusting import best_gap

Where = Literal["van", "depot"]
"""Of a handover: the other driver comes to the van that has the goods, or they go by way of the depot."""

_GAPS_TIMED = 8


class HandoverNeededError(InputError):
    """The planner must say how goods that have left are to change vans."""


@dataclass(frozen=True)
class Move:
    stop: str
    van: str | None = None
    """None takes the best."""
    before: str | None = None
    """The stop that is to follow it. Empty puts it last, and None where it costs least."""
    needs_goods: bool = False
    """For an order that came in on the road: whether something must be fetched from the depot. One with a load must."""


@dataclass(frozen=True)
class Meeting:
    """How goods change vans."""

    where: Where | None = None
    at: str | None = None
    """The id of the place where two vans meet. By default, where the one with the goods is."""


def with_goods_noted(work: OpenWork, move: Move) -> OpenWork:
    if not (work.road and move.needs_goods) or move.stop in work.road.with_goods:
        return work
    road = replace(work.road, with_goods=work.road.with_goods | {move.stop})
    return replace(work, road=road, customers=work.customers | {move.stop: tied(work.customers[move.stop], None)})


def giver_for(work: OpenWork, key: str, van: str) -> str | None:
    """The van from which `van` must get the stop's goods, or empty for the depot. None if it needs to get none."""
    if work.road is None or key not in work.road.with_goods:
        return None
    if any(each.receiver == van and key in each.stops for each in work.handovers):
        return None
    if aboard := work.road.aboard.get(key):
        return None if aboard.vehicle == van else aboard.vehicle
    # A van that may reload needs no handover to get them.
    return "" if van in work.road.left and work.vans[van].reload_minutes is None else None


def moved(work: OpenWork, move: Move, van: str, meeting: Meeting, in_play: Collection[str]) -> OpenWork:
    """With the stops that it is paired with, whatever rules that breaks.

    Travel times are kept for each van's stops together with those `in_play`.
    """
    linked = work.linked(move.stop)
    givers = {key: giver_for(work, key, van) for key in linked}
    for key, giver in givers.items():
        if giver and meeting.where is None:
            label = work.customers[key].label
            raise HandoverNeededError(f"The goods for {label} are on {giver}. Say where {van} is to take them over.")
        work = _without(work, key, van)
    for key, giver in givers.items():
        work = _tied_to(van, key, work if giver is None else _with_handover(work, key, giver, van, meeting, in_play))
    trials = [_among_its_stops(work, move, van, linked, in_play)]
    if move.before is None and work.vans[van].reload_minutes is not None:
        trials += _as_a_trip(work, van, linked)
    return min(trials, key=lambda trial: _outcome(trial.evaluated(van, in_play)))


def _tied_to(van: str, key: str, work: OpenWork) -> OpenWork:
    if work.road is None or key not in work.road.with_goods:
        return work
    has_them = key in work.road.aboard or any(key in each.stops for each in work.handovers)
    return replace(work, customers=work.customers | {key: tied(work.customers[key], van if has_them else None)})


def _among_its_stops(work: OpenWork, move: Move, van: str, linked: Sequence[str], in_play: Collection[str]) -> OpenWork:
    """The stop that the planner has placed comes first, and those paired with it find their gaps around it."""
    for key in sorted(linked, key=lambda key: move.before is None or key != move.stop):
        order, rank = work.orders[van], linked.index(key)
        takes = [each.take.id for each in work.handovers if key in each.stops]
        first = max((order.index(each) + 1 for each in (*takes, *linked[:rank]) if each in order), default=0)
        last = min((order.index(each) for each in linked[rank + 1 :] if each in order), default=len(order))
        if move.before is None or key != move.stop:
            # A driver who is to meet another goes there first.
            first = min(max(first, _after_meetings(work, van)), last)
            gap = _best_gap(work, van, key, range(first, last + 1), in_play)
        elif move.before and move.before not in order:
            raise InputError(f"{move.before} is not a stop that {van} has ahead.")
        else:
            gap = max(first, order.index(move.before) if move.before else len(order))
        work = _inserted(work, van, key, gap)
    return work


def _as_a_trip(work: OpenWork, van: str, linked: Sequence[str]) -> list[OpenWork]:
    """The stops on a trip of their own, before each of the van's trips and after the last."""
    order, reload = work.orders[van], f"{RELOAD}{secrets.token_hex(4)}"
    gaps = [*(k for k, key in enumerate(order) if is_reload(key)), len(order)]
    orders = [[*order[:gap], reload, *linked, *order[gap:]] for gap in gaps]
    if not work.vans[van].reloads_at and not after_handovers(order):
        orders.append([*linked, reload, *order])
    return [work.with_order(van, each).tidied(lambda key: True) for each in orders]


def _outcome(found: Evaluation) -> tuple[int, tuple[float, float]]:
    return len(found.broken), found.tour.rank


def _without(work: OpenWork, key: str, van: str) -> OpenWork:
    """Off its van, and out of any handover but one to `van`. A handover that is left with no goods is called off."""
    handovers = [
        each if each.receiver == van else replace(each, stops=tuple(stop for stop in each.stops if stop != key))
        for each in work.handovers
    ]
    gone = {key, *(stop for each in handovers if not each.stops for stop in each.stop_ids)}
    return replace(work, handovers=[each for each in handovers if each.stops]).tidied(lambda stop: stop not in gone)


def _with_handover(
    work: OpenWork, key: str, giver: str, van: str, meeting: Meeting, in_play: Collection[str]
) -> OpenWork:
    at_depot = not giver or meeting.where == "depot"
    place = _depot_for(work, key, giver) if at_depot else _meeting_place(work, giver, meeting)
    sent = {each.number for sending in work.situation.sendings for each in handovers_from_json(sending.handovers)}
    for each in work.handovers:
        # One that the drivers know of may be under way, so it takes no more goods.
        is_alike = (each.giver, each.receiver, each.at_depot) == (giver, van, at_depot)
        if is_alike and each.number not in {0, *sent} and (each.take.lat, each.take.lon) == (place.lat, place.lon):
            return _replacing(work, replace(each, stops=(*each.stops, key)))
    number = max([0, *sent, *(each.number for each in work.handovers)]) + 1
    take = handover_stop(
        number, "take", f"Take over goods from {giver}" if giver else "Fetch goods at the depot", place
    )
    take = replace(take, window_start=None if giver else work.customers[key].ready)
    give_name = f"Leave goods for {van} at the depot" if at_depot else f"Hand goods over to {van}"
    give = handover_stop(number, "give", give_name, place) if giver else None
    handover = GoodsHandover(number, giver, van, (key,), take, give, at_depot)
    work = replace(work, handovers=[*work.handovers, handover])
    if give and giver in work.vans:
        work = _inserted(work, giver, give.id, after_handovers(work.orders[giver]))
        arrives, leaves = _times_at(work.evaluated(giver, in_play), give.id)
        handover = replace(handover, take=replace(take, window_start=leaves if at_depot else arrives))
        work = _replacing(work, handover)
    first = after_handovers(work.orders[van])
    if at_depot:
        last = next((k for k, stop in enumerate(work.orders[van]) if is_reload(stop)), len(work.orders[van]))
        return _inserted(work, van, take.id, _best_gap(work, van, take.id, range(first, last + 1), in_play, then=key))
    work = _inserted(work, van, take.id, first)
    arrives, _ = _times_at(work.evaluated(van, in_play), take.id)
    return _replacing(work, replace(handover, give=give and replace(give, window_start=arrives)))


def _depot_for(work: OpenWork, key: str, giver: str) -> Place:
    """Where the stop's goods are, or where the van that has them loads."""
    day = work.situation.day
    name = day.vans[giver].loads_at if giver in day.vans else work.customers[key].depot
    return day.places.get(name, day.places[DEPOT])


def _meeting_place(work: OpenWork, giver: str, meeting: Meeting) -> Place:
    places = work.situation.day.places
    if meeting.at is not None:
        if meeting.at not in places:
            raise InputError(f"{meeting.at} is not a place of this list, so the vans cannot meet there.")
        return places[meeting.at]
    if giver in work.vans:
        return work.places[work.vans[giver].start]
    seen = work.situation.round_of(giver).last_seen
    return places.get(seen.stop, seen.place()) if seen else places[DEPOT]


def _best_gap(work: OpenWork, van: str, key: str, gaps: range, in_play: Iterable[str], then: str | None = None) -> int:
    """The stop named by `then` must come later, so it counts too."""
    problem, _ = work.problem(van, [key, *in_play])
    order, follower = [problem.index[stop] for stop in work.engine_order(van)], problem.index[then] if then else None
    return best_gap(problem, work.vans[van], order, problem.index[key], gaps, _GAPS_TIMED, follower)


def after_handovers(order: Sequence[str]) -> int:
    """Handovers are made in the order in which they were agreed, so two vans never wait for each other."""
    return max((k + 1 for k, key in enumerate(order) if is_handover_stop(key) and not is_reload(key)), default=0)


def _after_meetings(work: OpenWork, van: str) -> int:
    awaited = {key for each in work.handovers if each.give for key in each.stop_ids}
    return max((k + 1 for k, key in enumerate(work.orders[van]) if key in awaited), default=0)


def _inserted(work: OpenWork, van: str, key: str, gap: int) -> OpenWork:
    return work.with_order(van, [*work.orders[van][:gap], key, *work.orders[van][gap:]])


def _replacing(work: OpenWork, handover: GoodsHandover) -> OpenWork:
    return replace(work, handovers=[handover if each.number == handover.number else each for each in work.handovers])


def _times_at(found: Evaluation, key: str) -> tuple[float, float]:
    position = found.tour.stops.tolist().index(found.problem.index[key])
    return float(found.tour.arrival[position]), float(found.tour.departure[position])
