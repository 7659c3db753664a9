"""The roads redrawn so that no path holds a banned turn.

Moves that begin a ban lead to a copy of their junction, which lacks the exit that would complete the ban. The copies
are the states of Aho and Corasick's matching automaton (1975). All other junctions stay single, so that a search grows
only with the number of bans.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routing.engine.numerics.arrays import Ints
from routing.traffic.roads.moves import Ban, Moves
from routing.traffic.roads.tags import CLOSED


class Turns(NamedTuple):
    rows: np.ndarray
    """Like segments, but between nodes: the junctions first, and then their copies."""
    segment_of: Ints
    """For each row."""
    junction_of: Ints
    """For each node."""


def turns_of(segments: np.ndarray, junctions: int, bans: Sequence[Ban]) -> Turns:
    if not bans:
        return Turns(segments, np.arange(len(segments)), np.arange(junctions))
    moves, banned = Moves(segments), set(bans)
    beginnings = sorted({ban[:k] for ban in bans for k in range(1, len(ban))})
    copies = {made: node for node, made in enumerate(beginnings, junctions)}

    added = [(made[0], moves.starts[made[0]], node) for made, node in copies.items() if len(made) == 1]
    rerouted = np.array([move for move, _, _ in added])
    for made, node in copies.items():
        for move in moves.after(made[-1]):
            endings = [(*made[k:], move) for k in range(len(made) + 1)]
            if banned.isdisjoint(endings):
                added.append((move, node, next((copies[end] for end in endings if end in copies), moves.end(move))))

    move_of, start, end = np.array(added).T
    plain, one_way, backward = segments.copy(), segments[move_of // 2], move_of % 2 == 1
    one_way["tail"], one_way["head"] = np.where(backward, (end, start), (start, end))
    one_way["forward"][backward] = one_way["backward"][~backward] = CLOSED
    for side, direction in enumerate(("forward", "backward")):
        plain[direction][rerouted[rerouted % 2 == side] // 2] = CLOSED
    kept = np.flatnonzero((plain["forward"] != CLOSED) | (plain["backward"] != CLOSED))
    return Turns(
        np.concatenate([plain[kept], one_way]),
        np.concatenate([kept, move_of // 2]),
        np.concatenate([np.arange(junctions), [moves.end(made[-1]) for made in beginnings]]),
    )
