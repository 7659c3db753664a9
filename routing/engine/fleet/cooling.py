"""How the annealing's weights change through a run."""

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.lane import Score
from routing.engine.fleet.state import NEVER, FleetState, Weights

# Each pair runs from the start of a run to its end. Temperatures are in typical legs.
_TEMPERATURE = 1.2, 0.045
# By this share of a cooling, vans cost what they really do.
_VAN_PRICED_UNTIL = 0.4
_LATENESS = 5.0, 1000.0
# However slight the best plan's lateness, it costs at least this share of that plan with one more van.
_ALL_LATENESS = 0.001, 2.0
_UNFAIRNESS = 2.0, 40.0
# Of the longest tour that is being rebuilt.
_UNFAIR_PART = 0.1, 0.003
# In the minutes that the average customer takes.
_UNSERVED = 2.0, 6.0
_PACKING_SHARE, _LATENESS_WHILE_PACKING = 0.5, 0.01

FIRST_WEIGHTS = Weights(lateness=1e6)
"""For building the first plan. If that is punctual, the search need not look at late drafts at all."""


def typical_leg(state: FleetState) -> float:
    stops = state.kept.stops
    legs = stops["leg"][(stops["van"] >= 0) & (state.kept.tours["count"][stops["van"]] > 0)]
    return float(legs[legs > 0].mean()) if (legs > 0).any() else 1.0


def nearly_fits(day: FleetDay, best: Score) -> bool:
    """Such a day needs its awkward customers placed. One that is far too full does better without them."""
    return sum(best.missing) <= 2 + 0.02 * len(day.customers)


def weights_at(share: float, day: FleetDay, best: Score, leg: float, heat: float = 1.0, van: float = 0.0) -> Weights:
    """`share` is the part of the cooling that is done.

    It begins at `heat` times the usual temperature, and with `van` typical legs added to the cost of each van.
    """
    unserved = sum(best.missing)
    # Serving more outranks any lateness. So a full day is first packed with little regard for its windows, and then
    # annealed once more for lateness, keeping as many served.
    packing = keeping = False
    if unserved and day.has_windows and not day.hard_windows:
        packing, keeping = share < _PACKING_SHARE, share >= _PACKING_SHARE
        share = share / _PACKING_SHARE if packing else (share - _PACKING_SHARE) / (1 - _PACKING_SHARE)

    def now(pair: tuple[float, float]) -> float:
        return pair[0] * (pair[1] / pair[0]) ** share

    unfairness = now(_UNFAIRNESS) if day.balance else 0.0
    each = now(_UNSERVED) * (1 + unfairness) * max(best.cost / max(len(day.customers) - unserved, 1), leg)
    lateness = now(_LATENESS)
    if best.late:
        lateness = max(lateness, now(_ALL_LATENESS) * (best.cost + day.vans["fixed"].max()) / best.late)
    return Weights(
        temperature=leg * now((heat * _TEMPERATURE[0], _TEMPERATURE[1])) * (1 + 0.3 * unfairness),
        # Once everyone has been served on time, no plan with lateness can be the best.
        punctual=day.hard_windows or not (unserved or best.late),
        lateness=_LATENESS_WHILE_PACKING if packing else float(lateness) * (1 + unfairness),
        unserved=NEVER if nearly_fits(day, best) or keeping else each,
        absence=0.01 * leg if unserved and nearly_fits(day, best) and share < 0.5 and not keeping else 0.0,
        unfairness=unfairness,
        van=van * leg * max(1 - share / _VAN_PRICED_UNTIL, 0.0),
        fair_share=1 - now(_UNFAIR_PART),
        door=(1 + unfairness) * max(best.lengths, default=0.0) / 2,
    )
