"""One street, and where a number is on it."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routing.addresses.lookup.plane import clusters, distances, middle
from routing.addresses.match import Grade
from routing.addresses.osm.records import HouseSource
from routing.addresses.text.numbering import Numbering
from routing.addresses.text.numbers import Number
from routing.engine.numerics.arrays import Floats, Records

ONE_SITE_METRES = 60
BESIDE_METRES = 150
_NEAR_NUMBERS = 12
_ORIGINS = {
    HouseSource.INTERPOLATED: "on a line of numbers",
    HouseSource.STREET_INFERRED: "a number beside this street",
}


class Position(NamedTuple):
    xy: Floats
    name: str
    how: str
    """Why it is a guess."""
    grade: Grade
    doubt: float
    house: np.void | None = None
    """The house that it is, or is placed by."""
    number: str = ""
    number_first: bool = False
    """As the address has it."""


@dataclass
class Street:
    """One street: other towns' streets of its name are others."""

    name: str
    former: bool
    """It was asked for by a name that it no longer has."""
    line: Floats
    houses: Records
    house_xy: Floats
    texts: list[str]

    @cached_property
    def numbering(self) -> Numbering:
        return Numbering.of(self.texts[word] for word in np.unique(self.houses["number"]).tolist())

    @cached_property
    def numbers(self) -> list[tuple[Number, int]]:
        """Each mapped number, with its house."""
        words = self.houses["number"].tolist()
        return [(number, k) for k, word in enumerate(words) for number in self.numbering.mapped(self.texts[word])]

    def read(self, text: str, plain: Number) -> Number:
        """A written number as this street means it. `plain` is how most streets would."""
        number = self.numbering.read(text) or plain
        # The halves of 791/36 are also written the other way round.
        swapped = Number(number.register, number.register, register=number.low)
        return swapped if number.register and any(swapped == mapped for mapped, _ in self.numbers) else number

    def somewhere(self, near: Floats | None = None) -> Position:
        xy = middle(self.line) if near is None else self.line[distances(self.line, near).argmin()]
        house = self.houses[distances(self.house_xy, xy).argmin()] if len(self.houses) else None
        return Position(xy, self.name, "", "street", 1.0, house)

    def end_towards(self, wanted: Number | None) -> Floats | None:
        """The house whose number is closest, where the numbers run far enough to show the street's direction."""
        lows = [number.low for number, _ in self.numbers]
        if not wanted or not wanted.low or not lows or max(lows) - min(lows) < _NEAR_NUMBERS:
            return None
        return self.house_xy[min(self.numbers, key=lambda pair: abs(pair[0].low - wanted.low))[1]]

    def mapped(self, wanted: Number) -> list[Position]:
        """Each site that has the number, or failing that has it with another letter."""
        ranked = defaultdict(list)
        for number, k in self.numbers:
            if number.low <= wanted.high and wanted.low <= number.high and (rank := _rank(wanted, number)) is not None:
                ranked[max(rank, 2) if self.houses[k]["origin"] else rank].append(k)
        if not ranked:
            return self._by_register(wanted)
        rows, sure = np.array(ranked[min(ranked)]), min(ranked) < 2
        positions, sites = [], clusters(self.house_xy[rows], ONE_SITE_METRES)
        for site in sites:
            xy = middle(self.house_xy[rows[site]])
            house = self.houses[rows[site][distances(self.house_xy[rows[site]], xy).argmin()]]
            how = "" if sure else _ORIGINS.get(house["origin"], f"the nearest to {wanted}")
            # Shops repeat their building's address, so the site with the most is the likeliest.
            doubt = (0 if sure else 0.3) + 0.1 * (1 - len(site) / len(sites[0]))
            grade: Grade = "exact" if sure else "approximate"
            positions.append(Position(xy, self.name, how, grade, doubt, house, self.texts[house["number"]]))
        return positions

    def _by_register(self, wanted: Number) -> list[Position]:
        """The house 791/36 for 791, unless that could as well be a number in the street which the map lacks."""
        rows = [k for number, k in self.numbers if number.register == (wanted.register or wanted.low) > 0]
        if not rows or (not wanted.register and self.estimated(wanted)):
            return []
        house, how = self.houses[rows[0]], "by its conscription number"
        return [
            Position(self.house_xy[rows[0]], self.name, how, "approximate", 0.3, house, self.texts[house["number"]])
        ]

    def estimated(self, wanted: Number) -> Position | None:
        """By its neighbours: those on its own side of the street, unless the other side's are much closer."""
        alike = [(number, k) for number, k in self.numbers if self._counts_alike(number, wanted)]
        own_side = [(number, k) for number, k in alike if (number.low - wanted.low) % 2 == 0]
        found = [self._by_neighbours(wanted.low, own_side), self._by_neighbours(wanted.low, alike)]
        scored = [(guess[0] * weight, guess[1]) for guess, weight in zip(found, (1, 6), strict=True) if guess]
        if not scored or not wanted.low:
            return None
        return min(scored, key=lambda pair: pair[0])[1]._replace(number=str(wanted))

    def _counts_alike(self, number: Number, wanted: Number) -> bool:
        """A street may leave its blocks at the county's line, and a Czech house may have only a conscription number."""
        return bool(number.register) if self.numbering is Numbering.DOUBLE else number.in_block == wanted.in_block

    def _by_neighbours(self, wanted: int, numbers: list[tuple[Number, int]]) -> tuple[float, Position] | None:
        """With how many numbers away the nearer neighbour is."""
        below = max((number.low for number, _ in numbers if number.low < wanted), default=None)
        above = min((number.low for number, _ in numbers if number.low > wanted), default=None)
        lows, highs = ([k for number, k in numbers if number.low == end] for end in (below, above))
        names = {number.low: str(Number(number.low, number.low, in_block=number.in_block)) for number, _ in numbers}
        if below is not None and above is not None:
            apart = distances(self.house_xy[lows][:, None], self.house_xy[highs][None])
            a, b = np.unravel_index(apart.argmin(), apart.shape)
            low, high = self.house_xy[lows[a]], self.house_xy[highs[b]]
            xy = low + (high - low) * (wanted - below) / (above - below)
            if apart.min() > BESIDE_METRES:
                xy = self.somewhere(xy).xy
            how, away = f"between numbers {names[below]} and {names[above]}", min(wanted - below, above - wanted)
            return away, Position(xy, self.name, how, "approximate", 0.6, self.houses[lows[a]])
        if (nearest := below if above is None else above) is None:
            return None
        k, away = (lows or highs)[0], abs(wanted - nearest)
        if away > _NEAR_NUMBERS:
            return None
        how = f"at number {names[nearest]}"
        return 2 * away, Position(self.house_xy[k], self.name, how, "approximate", 0.7, self.houses[k])


def _rank(wanted: Number, mapped: Number) -> int | None:
    """0 and 1 are the house itself, and the rest are beside it."""
    if wanted == mapped:
        return 0
    if not (mapped.covers(wanted.low) or wanted.covers(mapped.low)):
        return None
    if wanted.register and mapped.register and wanted.register != mapped.register:
        return 4
    if wanted.letter == mapped.letter:
        return 1 if wanted.is_short and mapped.is_short else 3
    return 4 if mapped.letter else 3
