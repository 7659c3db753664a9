"""Finds the moves that turn restrictions ban."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.row_index import RowIndex
from routing.traffic.roads.connections import regions_of, through_roads
from routing.traffic.roads.moves import Ban, Moves
from routing.traffic.roads.restrictions import Restriction

# Junctions this near to a banned turn are parts of the same crossing.
_CROSSING_METRES = 50.0
_MAX_VIA_SEGMENTS = 50


def bans_of(
    restrictions: Sequence[Restriction], segments: np.ndarray, metres: Floats, node_ids: Ints
) -> tuple[list[Ban], int]:
    """The bans, and how many restrictions they keep. `node_ids` holds each junction's id in the extract."""
    finder, kept = _TurnFinder(segments, node_ids), 0
    bans: set[Ban] = set()
    ordered: dict[Ban, set[int]] = defaultdict(set)
    for restriction in restrictions:
        turns = finder.turns(restriction) if restriction.sign else []
        kept += bool(turns)
        for turn in turns:
            if restriction.sign.startswith("no_"):
                bans.add(turn)
            else:
                for k in range(1, len(turn)):
                    ordered[turn[:k]].add(turn[k])
    for made, allowed in ordered.items():
        bans.update((*made, move) for move in finder.moves.after(made[-1]) if move not in allowed)
    if bans:
        through = through_roads(segments, metres, regions_of(segments, metres))
        bans |= set(_evading_u_turns(bans, finder.moves, metres, through))
    return sorted(bans), kept


class _TurnFinder:
    def __init__(self, segments: np.ndarray, node_ids: Ints) -> None:
        self.moves, self._node_ids, self._ways = Moves(segments), node_ids, segments["way"]
        self._segments_of = RowIndex(self._ways)

    def turns(self, restriction: Restriction) -> list[Ban]:
        """The moves from each `from` way to each `to` way, where the members can be driven in just one manner."""
        turns = []
        for origin, target in product(restriction.from_ways, restriction.to_ways):
            found = [
                (*made, move)
                for first in self._moves_on(origin)
                for made in self._across(first, restriction)
                for move in self.moves.after(made[-1])
                if self._ways[move // 2] == target
            ]
            if origin == target and restriction.sign == "no_u_turn" and not restriction.via_ways:
                turns += [turn for turn in found if turn[1] == turn[0] ^ 1]
            elif len(found) == 1:
                turns += found
        return turns

    def _moves_on(self, way: int) -> list[int]:
        own = self._segments_of.at(way)
        return [move for segment in own.tolist() for move in (2 * segment, 2 * segment + 1) if self.moves.open[move]]

    def _across(self, first: int, restriction: Restriction) -> Iterator[Ban]:
        """The moves, beginning with `first`, that reach the `via` node or take all the `via` ways."""
        via = set(restriction.via_ways)
        if not via:
            if [self._node_ids[self.moves.end(first)]] == restriction.via_nodes:
                yield (first,)
            return
        walks: list[Ban] = [(first,)]
        seen = {first // 2}
        while walks and len(seen) <= _MAX_VIA_SEGMENTS:
            made = walks.pop()
            if {self._ways[move // 2] for move in made[1:]} == via:
                yield made
            for move in self.moves.after(made[-1]):
                if self._ways[move // 2] in via and move // 2 not in seen:
                    seen.add(move // 2)
                    walks.append((*made, move))


def _evading_u_turns(bans: set[Ban], moves: Moves, metres: Floats, through: Bools) -> Iterator[Ban]:
    """The U-turns at and just past a banned turn, by which a van would come back to it from another side.

    It must drive on to a dead end or a further junction. Away from bans, no quickest path has a U-turn to forbid.
    """
    for arrival in {move for ban in bans for move in ban[:-1]}:
        walks, seen = [(arrival, -metres[arrival // 2]), *((move, 0.0) for move in moves.after(arrival))], set()
        for move, driven in walks:
            if move in seen or not (through[move // 2] and moves.open[move ^ 1]):
                continue
            seen.add(move)
            driven += metres[move // 2]
            onward = [m for m in moves.after(move) if m != move ^ 1 and through[m // 2] and (move, m) not in bans]
            if len(onward) == 1 or (onward and driven < _CROSSING_METRES):
                yield (move, move ^ 1)
                walks += [(following, driven) for following in onward]
