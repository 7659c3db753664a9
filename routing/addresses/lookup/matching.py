"""The places that an address may mean, each with how much speaks against it."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routing.addresses.lookup.areas import Areas, Fit
from routing.addresses.lookup.crossings import crossings
from routing.addresses.lookup.landmarks import Landmarks
from routing.addresses.lookup.plane import Plane, distances, middle
from routing.addresses.lookup.street import BESIDE_METRES, Position, Street
from routing.addresses.lookup.streets import Streets
from routing.addresses.match import Point
from routing.addresses.osm.records import AddressRecords
from routing.addresses.text.crossings import crossing_readings
from routing.addresses.text.parsing import AddressReading, WrittenAddress
from routing.addresses.text.written_area import WrittenArea, read_area
from routing.engine.numerics.arrays import Floats

_SMALL_POSTCODE_METRES = 200
_NO_NUMBER, _LANDMARK_ALONE, _POSTCODE_ALONE = 2.6, 3.5, 5.0
_AREA_DOUBT = {Fit.SAME: 0.0, Fit.NEAR: 0.3, Fit.UNKNOWN: 0.6, Fit.DOUBTFUL: 2.0, Fit.ELSEWHERE: 4.0}


class Lead(NamedTuple):
    position: Position
    span: range
    """The words that it goes by."""
    name: str
    """The street or landmark that they are taken for."""
    doubt: float
    """Of name, position and area together."""
    area_doubt: float
    elsewhere: bool
    """The address puts it in another town."""


class Matcher:
    def __init__(self, records: AddressRecords) -> None:
        self._records, self.texts, self.plane = records, records.texts, Plane(records)
        self.streets, self.areas = Streets(records, self.plane), Areas(records, self.plane)

    @cached_property
    def landmarks(self) -> Landmarks:
        return Landmarks(self._records, self.plane)

    def leads(self, text: str, near: Point | None) -> list[Lead]:
        """The likeliest first, and of equals the nearest."""
        written = WrittenAddress(text, self.areas.towns, self.areas.postcodes)
        leads = [lead for reading in written.readings(self.streets.names) for lead in self._follow(written, reading)]
        leads += self._at_crossings(written)
        if not any(lead.doubt - lead.area_doubt <= 1 and lead.area_doubt < _AREA_DOUBT[Fit.DOUBTFUL] for lead in leads):
            for reading in written.guessed_readings(self.streets.names):
                leads += self._follow(written, reading)
            leads += self._without_street(written)
        centre = self.plane.at(near) if near else np.zeros(2)
        return sorted(
            leads, key=lambda lead: (round(lead.doubt, 2), lead.span.start, float(distances(lead.position.xy, centre)))
        )

    def _follow(self, written: WrittenAddress, reading: AddressReading) -> Iterator[Lead]:
        area = read_area(written, reading.used, lambda key: key in self.landmarks.names)
        doubt = reading.doubt + (0 if reading.number else _NO_NUMBER)
        streets = self.streets.called(reading.street)
        # Villages share a postcode, so it cannot outweigh a town that has such a street of its own.
        in_town = [street for street in streets if self._is_in_town(street, area)] if len(streets) > 1 else []
        for street in streets:
            number = reading.number and street.read(reading.number_text, reading.number)
            mapped = street.mapped(number) if number else []
            town_decides = any(other is not street for other in in_town)
            for position in mapped or [self._guessed(written, reading._replace(number=number), street, area)]:
                if reading.doubt or street.former:
                    position = _as_guess(position, "its name today" if street.former else reading.why)
                position = position._replace(number_first=reading.used.start < reading.span.start)
                name_doubt = doubt + (0.5 if street.former else 0)
                yield self._lead(position, reading.span, street.name, name_doubt, area, town_decides)

    def _is_in_town(self, street: Street, area: WrittenArea) -> bool:
        if not area.towns or not area.postcode:
            return False
        there = street.somewhere()
        return self.areas.town_fit(area, there.xy, there.house) <= Fit.NEAR

    def _at_crossings(self, written: WrittenAddress) -> Iterator[Lead]:
        for reading in crossing_readings(written, self.streets.names):
            area = read_area(written, reading.span, lambda key: key in self.landmarks.names)
            for position, doubt in crossings(reading, self.streets):
                yield self._lead(position, reading.span, position.name, doubt, area)

    def _guessed(self, written: WrittenAddress, reading: AddressReading, street: Street, area: WrittenArea) -> Position:
        """Where the map lacks the number: a building that the address names, the neighbours, or the postcode."""
        for _, position in self.landmarks.named(written, reading.used):
            if distances(street.line, position.xy).min() <= BESIDE_METRES:
                return position._replace(name=f"{position.name}, {street.name}")
        estimate = street.estimated(reading.number) if reading.number else None
        postcode = self._small_postcode(area)
        if postcode is not None and (not estimate or distances(estimate.xy, postcode) > _SMALL_POSTCODE_METRES):
            there = street.somewhere(postcode)
            if distances(there.xy, postcode) <= BESIDE_METRES:
                return there._replace(how="at its postcode", doubt=0.7)
        return estimate or street.somewhere(street.end_towards(reading.number))

    def _without_street(self, written: WrittenAddress) -> Iterator[Lead]:
        for span, position in self.landmarks.named(written, range(0)):
            if written.stands_alone(span) and not written.has_number(span):
                area = read_area(written, span, lambda key: True)
                yield self._lead(position, span, position.name, _LANDMARK_ALONE, area)
        area = read_area(written, range(0), lambda key: True)
        if (xy := self._small_postcode(area)) is not None:
            position = Position(xy, f"Postcode {area.postcode.upper()}", "by the postcode alone", "approximate", 1.0)
            yield self._lead(position, range(0), position.name, _POSTCODE_ALONE, area)

    def _small_postcode(self, area: WrittenArea) -> Floats | None:
        """The middle of a postcode that covers a few houses, as British and Dutch ones do."""
        if area.postcode not in self.areas.postcodes or (area.postcode.isdigit() and len(area.postcode) < 7):
            return None
        points = self.areas.postcode_points(area.postcode)
        xy = middle(points)
        return xy if len(area.postcode) > 4 and np.median(distances(points, xy)) <= _SMALL_POSTCODE_METRES else None

    def _lead(
        self, position: Position, span: range, name: str, doubt: float, area: WrittenArea, town_decides: bool = True
    ) -> Lead:
        postcode = self.areas.postcode_fit(area.postcode, position.xy, position.house)
        town = self.areas.town_fit(area, position.xy, position.house)
        if postcode <= Fit.NEAR and (town == Fit.DOUBTFUL or (town == Fit.ELSEWHERE and not town_decides)):
            town = Fit.UNKNOWN
        if max(postcode, town) >= Fit.DOUBTFUL:
            position = _as_guess(position, "another postcode" if postcode > town else "the town may be another")
        elsewhere = (town == Fit.ELSEWHERE and postcode > Fit.NEAR) or min(postcode, town) >= Fit.DOUBTFUL
        area_doubt = _AREA_DOUBT[postcode] + _AREA_DOUBT[town]
        return Lead(position, span, name, doubt + position.doubt + area_doubt, area_doubt, elsewhere)


def _as_guess(position: Position, why: str) -> Position:
    how = "; ".join(filter(None, [why, position.how]))
    return position._replace(how=how, grade="approximate" if position.grade == "exact" else position.grade)
