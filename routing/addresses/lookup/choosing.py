"""Which of an address's leads to take, if any, and how to word them."""

from collections import Counter
from dataclasses import replace

from routing.addresses.lookup.matching import Lead, Matcher
from routing.addresses.lookup.plane import distances
from routing.addresses.lookup.street import Position
from routing.addresses.match import AddressMatch, Candidate
from routing.addresses.text.words import one_town

_MOST_CANDIDATES = 6
_SAME_PLACE_METRES = 100
_ONE_NEIGHBOURHOOD_METRES = 500
_ONE_STREET_METRES = 2000
_EQUAL = 0.25
"""Doubts that differ by less decide nothing."""


class Chooser:
    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher

    def decide(self, leads: list[Lead]) -> AddressMatch:
        if not leads:
            return AddressMatch()
        best = leads[0]
        rivals = [lead for lead in distinct(leads) if self._is_rival(lead, best)][:_MOST_CANDIDATES]
        first, *others = self.candidates([lead.position for lead in (best, *rivals)])
        if best.elsewhere or any(self._is_equal(lead, best) for lead in rivals):
            return AddressMatch(candidates=(first, *others))
        grade = "approximate" if rivals and first.grade == "exact" else first.grade
        found = f"{first.found}, one of several places" if rivals else first.found
        return AddressMatch(grade, first.point, found, tuple(others))

    def candidates(self, positions: list[Position]) -> list[Candidate]:
        """Those that would read alike are told apart by a street nearby."""
        found = [self._candidate(position) for position in positions]
        counts, streets = Counter(candidate.found for candidate in found), self._matcher.streets
        for k, position in enumerate(positions):
            if counts[found[k].found] > 1 and (street := streets.nearest_other(position.xy, position.name)):
                found[k] = replace(found[k], found=f"{found[k].found}, near {street}")
        return found

    def _candidate(self, position: Position) -> Candidate:
        texts, house = self._matcher.texts, position.house
        postcode = texts[house["postcode"]] if house is not None and position.grade != "street" else ""
        area = f"{postcode} {texts[self._matcher.areas.town_at(position.xy, house)]}".strip()
        name = f"{position.number} {position.name}" if position.number_first else f"{position.name} {position.number}"
        found = ", ".join(filter(None, [name.strip(), area])) + (f" ({position.how})" if position.how else "")
        return Candidate(self._matcher.plane.point(position.xy), found, position.grade)

    def _is_rival(self, lead: Lead, best: Lead) -> bool:
        """Whether the address gives no reason against it, though the map may know less of it."""
        if lead is best or lead.span != best.span or lead.area_doubt > best.area_doubt + _EQUAL:
            return False
        if lead.doubt - lead.position.doubt > best.doubt - best.position.doubt + _EQUAL:
            return False
        return lead.doubt < best.doubt + _EQUAL or self._far_apart(lead, best, _ONE_STREET_METRES)

    def _is_equal(self, rival: Lead, best: Lead) -> bool:
        metres = _ONE_STREET_METRES if best.position.grade == "street" else _ONE_NEIGHBOURHOOD_METRES
        return rival.doubt < best.doubt + _EQUAL and (rival.name != best.name or self._far_apart(rival, best, metres))

    def _far_apart(self, one: Lead, other: Lead, metres: float) -> bool:
        towns = (self._matcher.areas.town_at(lead.position.xy, lead.position.house) for lead in (one, other))
        return not one_town(*(self._matcher.texts[town] for town in towns)) or bool(
            distances(one.position.xy, other.position.xy) > metres
        )


def distinct(leads: list[Lead]) -> list[Lead]:
    """The first few, without those at the place of a likelier one."""
    kept: list[Lead] = []
    for lead in leads:
        if all(distances(lead.position.xy, other.position.xy) > _SAME_PLACE_METRES for other in kept):
            kept.append(lead)
        if len(kept) > 2 * _MOST_CANDIDATES:
            break
    return kept
