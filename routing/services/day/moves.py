"""Moving one stop to a van, with the handover that its goods need."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT, Place
from routing.engine.route.evaluation import Evaluation
from routing.services.day.cargo import tied
from routing.services.day.open_work import OpenWork
from routing.services.driving.handovers import GoodsHandover, handover_stop, handovers_from_json, is_handover_stop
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
    return "" if van in work.road.left else None


def moved(work: OpenWork, move: Move, van: str, meeting: Meeting, in_play: Collection[str]) -> OpenWork:
    """Whatever rules that breaks. Travel times are kept for each van's stops together with those `in_play`."""
    key, giver = move.stop, giver_for(work, move.stop, van)
    if giver and meeting.where is None:
        label = work.customers[key].label
        raise HandoverNeededError(f"The goods for {label} are on {giver}. Say where {van} is to take them over.")
    work = _without(work, key, van)
    if giver is not None:
        work = _with_handover(work, key, giver, van, meeting, in_play)
    take = next((each.take.id for each in work.handovers if key in each.stops), None)
    if work.road and key in work.road.with_goods:
        holder = van if take or key in work.road.aboard else None
        work = replace(work, customers=work.customers | {key: tied(work.customers[key], holder)})
    order = work.orders[van]
    first = order.index(take) + 1 if take in order else 0
    if move.before is None:
        # A driver who is to meet another goes there first.
        gap = _best_gap(work, van, key, max(first, _after_meetings(work, van)), in_play)
    elif move.before and move.before not in order:
        raise InputError(f"{move.before} is not a stop that {van} has ahead.")
    else:
        gap = max(first, order.index(move.before) if move.before else len(order))
    return work.with_order(van, [*order[:gap], key, *order[gap:]])


def _without(work: OpenWork, key: str, van: str) -> OpenWork:
    """Off its van, and out of any handover but one to `van`. A handover that is left with no goods is called off."""
    handovers = [
        each if each.receiver == van else replace(each, stops=tuple(stop for stop in each.stops if stop != key))
        for each in work.handovers
    ]
    gone = {key, *(stop for each in handovers if not each.stops for stop in each.stop_ids)}
    orders = {each: [stop for stop in order if stop not in gone] for each, order in work.orders.items()}
    return replace(work, orders=orders, handovers=[each for each in handovers if each.stops])


def _with_handover(
    work: OpenWork, key: str, giver: str, van: str, meeting: Meeting, in_play: Collection[str]
) -> OpenWork:
    at_depot = not giver or meeting.where == "depot"
    sent = {each.number for sending in work.situation.sendings for each in handovers_from_json(sending.handovers)}
    for each in work.handovers:
        # One that the drivers know of may be under way, so it takes no more goods.
        if (each.giver, each.receiver, each.at_depot) == (giver, van, at_depot) and each.number not in sent:
            return _replacing(work, replace(each, stops=(*each.stops, key)))
    number = max([0, *sent, *(each.number for each in work.handovers)]) + 1
    place = work.terminals[0] if at_depot else _meeting_place(work, giver, meeting)
    take = handover_stop(
        number, "take", f"Take over goods from {giver}" if giver else "Fetch goods at the depot", place
    )
    give_name = f"Leave goods for {van} at the depot" if at_depot else f"Hand goods over to {van}"
    give = handover_stop(number, "give", give_name, place) if giver else None
    handover = GoodsHandover(number, giver, van, (key,), take, give, at_depot)
    work = replace(work, handovers=[*work.handovers, handover])
    if give and giver in work.vans:
        work = _inserted(work, giver, give.id, _after_handovers(work.orders[giver]))
        arrives, leaves = _times_at(work.evaluated(giver, in_play), give.id)
        handover = replace(handover, take=replace(take, window_start=leaves if at_depot else arrives))
        work = _replacing(work, handover)
    first = _after_handovers(work.orders[van])
    if at_depot:
        return _inserted(work, van, take.id, _best_gap(work, van, take.id, first, in_play, then=key))
    work = _inserted(work, van, take.id, first)
    arrives, _ = _times_at(work.evaluated(van, in_play), take.id)
    return _replacing(work, replace(handover, give=give and replace(give, window_start=arrives)))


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


def _best_gap(work: OpenWork, van: str, key: str, first: int, in_play: Iterable[str], then: str | None = None) -> int:
    """From `first` on. The stop named by `then` must come later, so it counts too."""
    problem, _ = work.problem(van, [key, *in_play])
    order, follower = [problem.index[stop] for stop in work.orders[van]], problem.index[then] if then else None
    return best_gap(problem, work.vans[van], order, problem.index[key], first, _GAPS_TIMED, follower)


def _after_handovers(order: Sequence[str]) -> int:
    """Handovers are made in the order in which they were agreed, so two vans never wait for each other."""
    return max((k + 1 for k, key in enumerate(order) if is_handover_stop(key)), default=0)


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
