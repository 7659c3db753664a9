"""Taking strings of stops out of the tour around one customer."""

from routing.engine.numerics.compiling import inlined
from routing.engine.numerics.random_numbers import below, uniform
from routing.engine.search.chain import OUT
from routing.engine.search.day import TourDay
from routing.engine.search.state import TourState

_MOST_REMOVED = 15
_LARGE_RUINS, _MOST_IN_A_LARGE_RUIN = 0.05, 50
# With windows, room for a customer may have to be made far away.
_JUMPS = 0.15


@inlined
def ruin(day: TourDay, state: TourState) -> int:
    """Unlink some stops from the draft chain, list them in `removed` and return how many."""
    chain, generator, customers = state.draft_chain, state.generator, len(state.chain) - 1
    most = _MOST_IN_A_LARGE_RUIN if uniform(generator) < _LARGE_RUINS else _MOST_REMOVED
    wanted = min(2 + below(generator, most - 1), customers)
    centre = stop = 1 + below(generator, customers)
    count = 0
    for rank in range(day.neighbours.shape[1]):
        if stop != 0 and chain[stop]["after"] != OUT:
            length = 1 + below(generator, min(wanted - count, 2 + wanted // 2))
            first = max(1, state.position[stop] - below(generator, length))
            for position in range(first, min(first + length, customers + 1)):
                link = chain[state.stops[position]]
                if link["after"] != OUT:
                    chain[link["before"]]["after"], chain[link["after"]]["before"] = link["after"], link["before"]
                    link["after"] = OUT
                    state.removed[count] = state.stops[position]
                    count += 1
            if count == wanted:
                break
        jumps = day.has_windows and uniform(generator) < _JUMPS
        stop = 1 + below(generator, customers) if jumps else day.neighbours[centre, rank]
    return count
