"""Where each stop's goods are. It follows from the ticks, and from the plan that each van left with."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from routing.models import Sending, Tick
from routing.services.driving.handovers import GoodsHandover, handovers_from_json, is_handover_stop
from routing.services.driving.history import in_force_at, loads_of

Kind = Tick.Kind


@dataclass(frozen=True)
class Goods:
    carriers: dict[str, str]
    """By stop, the van that has its goods. All others are at the depot."""
    left: frozenset[str]
    """The vans that can no longer load at their start."""
    outcomes: dict[str, str]
    """By stop, `done` or `failed`."""

    def to_come(self, handover: GoodsHandover, wanted: Collection[str]) -> list[str]:
        """The stops whose goods the receiver is still to take. It stays the receiver's stop until that ticks it."""
        given = self.outcomes.get(handover.give.id) if handover.give else None
        if handover.take.id in self.outcomes or given == Kind.FAILED:
            return []
        holders = {handover.giver, handover.receiver} if given else {handover.giver}
        if handover.at_depot or handover.giver not in self.left:
            holders.add("")
        waiting = (key for key in handover.stops if key in wanted and self.outcomes.get(key) != Kind.DONE)
        return [key for key in waiting if self.carriers.get(key, "") in holders]

    def presuming(self, sending: Sending, vans: Collection[str], now: float) -> Goods:
        """One of these `vans` that should have left may only lack signal, so it counts as loaded."""
        leaving = {van: tour["leaves"] for van, tour in sending.tours.items() if van in vans and van not in self.left}
        overdue = [van for van, leaves in leaving.items() if leaves is not None and now >= leaves]
        presumed = {key: van for van in overdue for key in loads_of(sending, van)}
        # Goods that have been handed over are wherever the ticks put them.
        for handover in handovers_from_json(sending.handovers):
            if any(self.outcomes.get(place.id) == Kind.DONE for _, place in handover.sides):
                presumed = {key: van for key, van in presumed.items() if key not in handover.stops}
        return Goods(presumed | self.carriers, self.left, self.outcomes)


def goods_of(sendings: Sequence[Sending], ticks: Sequence[Tick], sources: Mapping[str, str]) -> Goods:
    """`ticks` are those that count, oldest first. `sources` has the stop where each paired order is collected."""
    moves = [tick for tick in ticks if tick.kind != Kind.BREAK]
    last = {tick.vehicle: tick for tick in moves}
    carriers: dict[str, str] = {}
    outcomes: dict[str, str] = {}
    left: set[str] = set()
    for tick in moves:
        van = tick.vehicle
        if van not in left and sendings:
            loads = loads_of(in_force_at(sendings, tick), van) if tick.loads is None else tick.loads
            carriers = dict.fromkeys(loads, van) | carriers
        left.add(van)
        if tick.kind in (Kind.DONE, Kind.FAILED) and outcomes.get(tick.stop) != Kind.DONE:
            if handover := _handover_at(sendings, tick):
                carriers = _after(handover, tick, carriers, taken=handover.take.id in outcomes)
            if tick.kind == Kind.DONE:
                carriers |= {key: van for key, source in sources.items() if source == tick.stop}
            outcomes[tick.stop] = tick.kind
        if tick.kind == Kind.FINISHED and tick is last[van]:
            # What it brings back is unloaded.
            carriers = {key: carrier for key, carrier in carriers.items() if carrier != van}
    return Goods(carriers, frozenset(left), outcomes)


def _handover_at(sendings: Sequence[Sending], tick: Tick) -> GoodsHandover | None:
    """As it stood when the tick was made, or else when it was last sent."""
    if not is_handover_stop(tick.stop) or not sendings:
        return None
    stored = (each for sending in (in_force_at(sendings, tick), *reversed(sendings)) for each in sending.handovers)
    return next((each for each in handovers_from_json(stored) if tick.stop in each.stop_ids), None)


def _after(handover: GoodsHandover, tick: Tick, carriers: dict[str, str], taken: bool) -> dict[str, str]:
    """The receiver has the last word on whether it has the goods."""
    giver, receiver, is_take = handover.giver, handover.receiver, tick.stop == handover.take.id
    if is_take and tick.kind == Kind.DONE:
        holders, carrier = {giver, ""}, receiver
    elif is_take and not handover.at_depot:
        holders, carrier = {receiver}, giver
    elif not is_take and tick.kind == Kind.DONE and not taken:
        holders, carrier = {giver, ""}, "" if handover.at_depot else receiver
    else:
        return carriers
    moved = {key: carrier for key in handover.stops if carriers.get(key, "") in holders}
    return {key: van for key, van in (carriers | moved).items() if van}
