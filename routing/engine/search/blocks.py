"""Reversals and exchanges of whole blocks of stops, which change when an area is served."""

from routing.engine.numerics.compiling import inlined, inner
from routing.engine.numerics.random_numbers import below, uniform
from routing.engine.search.day import TourDay
from routing.engine.search.state import Acceptance, TourState

_NEIGHBOURS_TRIED = 16
_FAR_CUTS = 0.3


@inner
def _long_leg(day: TourDay, state: TourState) -> int:
    """The longest of a few legs drawn at random. Long legs are where the tour passes from one area to the next."""
    chosen, longest = 0, -1.0
    for _ in range(1 + below(state.generator, max(8, len(state.position) // 12))):
        leg = below(state.generator, len(state.position))
        minutes = day.usual[state.stops[leg], state.stops[leg + 1]]
        if minutes > longest:
            chosen, longest = leg, minutes
    return chosen


@inlined
def _cut_near(day: TourDay, state: TourState, stop: int, side: int) -> int:
    """The leg that leaves (`side` 0) or reaches (1) a neighbour of `stop`. Leg `k` leaves position `k`."""
    if uniform(state.generator) < _FAR_CUTS:
        return _long_leg(day, state)
    draw = uniform(state.generator)
    rank = int(draw * draw * min(day.neighbours.shape[1], _NEIGHBOURS_TRIED))
    position = state.position[day.neighbours[stop, rank]] - side
    return position if position >= 0 else len(state.position) - 1


@inlined
def _copy(state: TourState, to: int, head: int, tail: int) -> int:
    """Write the stops from position `head` to `tail`, in either direction, and return the next free position."""
    step = 1 if tail >= head else -1
    count = abs(tail - head) + 1
    for k in range(count):
        state.draft[to + k] = state.stops[head + k * step]
    return to + count


@inlined
def _excess(acceptance: Acceptance, joined: float, cut: float, stops_moved: int) -> float:
    """A hopeful guess at a move's cost from the usual minutes of its legs: each stop moved may find a better hour."""
    return joined - 1.15 * cut - acceptance.leg * (0.3 + 0.015 * stops_moved)


@inlined
def move_blocks(day: TourDay, state: TourState, acceptance: Acceptance, allowance: float) -> tuple[int, int]:
    """Write a new draft and return the first and last position written, or (1, 0) if it looks too dear."""
    stops, usual = state.stops, day.usual
    one = _long_leg(day, state)
    kind = below(state.generator, 8)
    end, side = kind & 1, (kind >> 1) & 1
    if kind < 2:
        two = _cut_near(day, state, stops[one + end], end)
        low, high = min(one, two), max(one, two)
        a, b, e, f = stops[low], stops[low + 1], stops[high], stops[high + 1]
        excess = _excess(acceptance, usual[a, e] + usual[b, f], usual[a, b] + usual[e, f], high - low)
        if high - low < 2 or excess > allowance:
            return 1, 0
        _copy(state, low + 1, high, low + 1)
        return low + 1, high

    two = _cut_near(day, state, stops[one + end], side)
    three = _cut_near(day, state, stops[two + 1 - side], below(state.generator, 2))
    low, high = min(one, two, three), max(one, two, three)
    middle = one + two + three - low - high
    if low == middle or middle == high:
        return 1, 0
    # The tour is a, b..c, d..e, f. Take the shortest of the four ways to join it up with three new legs.
    a, b, c, d, e, f = stops[low], stops[low + 1], stops[middle], stops[middle + 1], stops[high], stops[high + 1]
    exchanged = usual[a, d] + usual[e, b] + usual[c, f]
    early_turned = usual[a, d] + usual[e, c] + usual[b, f]
    late_turned = usual[a, e] + usual[d, b] + usual[c, f]
    both_in_place = usual[a, c] + usual[b, e] + usual[d, f]
    least = min(exchanged, early_turned, late_turned, both_in_place)
    if _excess(acceptance, least, usual[a, b] + usual[c, d] + usual[e, f], high - low) > allowance:
        return 1, 0
    if least == exchanged:
        ends = middle + 1, high, low + 1, middle
    elif least == early_turned:
        ends = middle + 1, high, middle, low + 1
    elif least == late_turned:
        ends = high, middle + 1, low + 1, middle
    else:
        ends = middle, low + 1, high, middle + 1
    _copy(state, _copy(state, low + 1, ends[0], ends[1]), ends[2], ends[3])
    return low + 1, high
