"""What a walk remembers, so that it cannot come straight back to a place (the ng-route relaxation).

Each place has a short list of others. A walk remembers a visit for as long as every place it passes has that one on
its list, and may not visit what it remembers. A state is a place and the part of its list that is remembered.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routing.engine.bounds.limits import MAX_SET_CUSTOMERS
from routing.engine.numerics.arrays import Floats, Ints

_FIRST_LISTED = 2
_MOST_LISTED = 8
# A large day has more customers in each neighbourhood, and no programme to close what the walks leave open.
_LONGEST_LOOP, _LONGEST_LARGE_LOOP = 9, 13


class States(NamedTuple):
    first: Ints
    """Each place's first state, which remembers nothing. The last entry is the state that cannot be reached."""
    place: Ints
    after: NDArray[np.int16]
    """By next place and state."""


class Memory:
    def __init__(self, usual: Floats) -> None:
        apart = usual + usual.T + np.diag(np.full(len(usual), np.inf))
        nearest = 1 + np.argsort(apart[:, 1:], axis=1)[:, : min(_FIRST_LISTED, len(usual) - 2)]
        self.lists: list[list[int]] = [[], *nearest[1:].tolist()]

    def forbid(self, walks: Iterable[list[int]], most_states: int) -> None:
        """Lengthens lists to rule out the loops that these walks make most, for the fewest new states."""
        longest = _LONGEST_LOOP if len(self.lists) - 1 <= MAX_SET_CUSTOMERS else _LONGEST_LARGE_LOOP
        loops: Counter[tuple[int, ...]] = Counter()
        for walk in walks:
            seen: dict[int, int] = {}
            for k, place in enumerate(walk):
                if place in seen and k - seen[place] <= longest:
                    loops[place, *sorted(set(walk[seen[place] + 1 : k]))] += 1
                seen[place] = k

        def lacking(loop: tuple[int, ...]) -> list[list[int]]:
            return [self.lists[place] for place in loop[1:] if loop[0] not in self.lists[place]]

        def new_states(loop: tuple[int, ...]) -> int:
            return sum(1 << len(listed) for listed in lacking(loop))

        room = most_states - sum(1 << len(listed) for listed in self.lists)
        for loop in sorted(loops, key=lambda loop: (new_states(loop) + 8) / loops[loop]):
            if (
                loops[loop] > 1
                and new_states(loop) <= room
                and all(len(listed) < _MOST_LISTED for listed in lacking(loop))
            ):
                room -= new_states(loop)
                for listed in lacking(loop):
                    listed.append(loop[0])

    def table(self) -> Ints:
        """The lists as rows, padded with -1."""
        return np.array([listed + [-1] * (_MOST_LISTED - len(listed)) for listed in self.lists], np.int64)

    def states(self) -> States:
        size = len(self.lists)
        first = np.cumsum([0, *(1 << len(listed) for listed in self.lists)])
        bit = np.zeros((size, size), np.int16)
        for place, listed in enumerate(self.lists):
            bit[place, listed] = 1 << np.arange(len(listed))
        after = np.empty((size, first[-1]), np.int16)
        for place, listed in enumerate(self.lists):
            block = after[:, first[place] : first[place + 1]]
            block[:, 0] = first[:-1] + bit[:, place]
            # Each listed place doubles the states: the same again, with that one remembered too.
            for k, other in enumerate(listed):
                block[:, 1 << k : 2 << k] = block[:, : 1 << k] + bit[:, other, None]
            remembered = np.arange(1 << len(listed)) >> np.arange(len(listed))[:, None] & 1
            block[listed] = np.where(remembered, first[-1], block[listed])
        return States(first, np.repeat(np.arange(size), np.diff(first)), after)
