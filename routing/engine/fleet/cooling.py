"""How the annealing's weights change through a run."""

import numpy as np

from routing.engine.fleet.day import FleetDay
from routing.engine.fleet.state import FleetState, Weights

# Each pair runs from the start of a run to its end. Temperatures are in typical legs.
_TEMPERATURE = 1.0, 0.02
_LATENESS = 5.0, 1000.0
_UNFAIRNESS = 2.0, 40.0
# In the minutes that the average customer takes.
_UNSERVED = 1.0, 4.0
_PACKING_SHARE, _LATENESS_WHILE_PACKING = 0.5, 0.01

FIRST_WEIGHTS = Weights(0.0, lateness=_LATENESS[1], fair_minutes=np.inf, unfairness=0.0, unserved=np.inf, absence=0.0)
"""For building the first plan."""


def typical_leg(state: FleetState) -> float:
    legs = state.kept.stops["leg"][state.kept.stops["van"] >= 0]
    return float(legs[legs > 0].mean()) if (legs > 0).any() else 1.0


def weights_at(share: float, day: FleetDay, state: FleetState, leg: float, balance: bool) -> Weights:
    """`share` is the part of the budget that is used."""
    best = state.best[0]
    # Serving more outranks any lateness. So a full day is first packed with little regard for its windows, and then
    # annealed once more for lateness, keeping as many served.
    packing = keeping = False
    if best["unserved"] and day.has_windows and not day.hard_windows:
        packing, keeping = share < _PACKING_SHARE, share >= _PACKING_SHARE
        share = share / _PACKING_SHARE if packing else (share - _PACKING_SHARE) / (1 - _PACKING_SHARE)

    def now(pair: tuple[float, float]) -> float:
        return pair[0] * (pair[1] / pair[0]) ** share

    # Early on, all tours aim at an even share of the work. Then the aim rises, to leave room for shortening the sum.
    even = min(best["minutes"] / len(day.vans), 0.97 * best["longest"])
    fair_minutes = even + (best["longest"] - even) * min(share / 0.9, 1.0)
    unfairness = now(_UNFAIRNESS) if balance else 0.0
    # A day that nearly fits needs its awkward customers placed. One that is far too full does better without them.
    served = len(day.customers) - best["unserved"]
    nearly_fits = best["unserved"] <= 2 + 0.02 * served
    unserved = now(_UNSERVED) * (1 + unfairness) * max(best["minutes"] / max(served, 1), leg)
    return Weights(
        temperature=leg * now(_TEMPERATURE) * (1 + 0.3 * unfairness),
        lateness=_LATENESS_WHILE_PACKING if packing else now(_LATENESS) * (1 + unfairness),
        fair_minutes=fair_minutes if balance else np.inf,
        unfairness=unfairness,
        unserved=np.inf if nearly_fits or keeping else unserved,
        absence=0.01 * leg if nearly_fits and share < 0.5 and not keeping else 0.0,
    )
