"""Any source's travel times, under a correction."""

from collections.abc import Sequence
from functools import cached_property
from math import ceil

import numpy as np

from routing.engine.model.clock import DAY
from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Floats, Ints
from routing.engine.numerics.curves import Curves
from routing.engine.progress import Progress, part_of, quiet
from routing.traffic.checks import digest
from routing.traffic.daily import MAX_DAYS, MID_HOURS
from routing.traffic.learned.correction import Correction
from routing.traffic.learned.legs import TimedLegs
from routing.traffic.learned.stored import correction_to_json
from routing.traffic.source import Path, Source, Travel, Unusable
from routing.traffic.straight import coordinates_of


class LearnedSource(Source):
    """Modelled traffic stays labelled as modelled: a correction is no measurement of each leg."""

    def __init__(self, original: Source, correction: Correction) -> None:
        self.original, self.correction = original, correction
        self.kind, self.modelled = original.kind, original.modelled
        how = "corrected by" if correction.changes_times else "checked against"
        self.label = f"{original.label}, {how} {correction.legs:,} driven legs"
        if correction.is_scaling:
            trips = "known trip" if correction.legs == 1 else "known trips"
            self.label = f"{original.label}, scaled to {correction.legs} {trips}"

    @cached_property
    def fingerprint(self) -> str:
        if not self.correction.changes_times:
            return self.original.fingerprint
        return digest(self.original.fingerprint, correction_to_json(self.correction))

    @property
    def warnings(self) -> list[str]:
        if self.correction.source == self.original.fingerprint:
            return []
        return ["The correction was learned for other travel times than these, so it may be off. Learn it again."]

    def unusable(self, places: Sequence[Place]) -> list[Unusable]:
        return self.original.unusable(places)

    def travel(self, places: Sequence[Place], progress: Progress = quiet) -> Travel:
        travel = self.original.travel(places, part_of(progress, 0, 0.9))
        times = travel.times
        if self.correction.changes_times:
            times = _corrected(times, coordinates_of(places), self.correction, part_of(progress, 0.9, 1))
            times = times.with_kilometres(travel.times.kilometres)
        return Travel(times, travel.estimated, travel.warnings + self.warnings)

    def kilometres(self, places: Sequence[Place], progress: Progress = quiet) -> Floats | None:
        return self.original.kilometres(places, progress)

    def paths(self, stops: Sequence[Place], departures: Sequence[float]) -> list[Path]:
        return self.original.paths(stops, departures)

    def leg_minutes(self, origins: Sequence[Place], targets: Sequence[Place], departures: Sequence[float]) -> Floats:
        minutes = self.original.leg_minutes(origins, targets, departures)
        legs = TimedLegs(coordinates_of(origins), coordinates_of(targets), np.array(departures), minutes, minutes)
        return legs.corrected(self.correction).predicted


def uncorrected(source: Source) -> Source:
    return source.original if isinstance(source, LearnedSource) else source


def held_out_ratios(source: Source) -> Floats | None:
    """Driven over predicted minutes at evenly spaced quantiles, if the source has learned from driven legs."""
    held_out = source.correction.held_out if isinstance(source, LearnedSource) else None
    return held_out.ratios if held_out else None


def _corrected(times: TravelTimes, coordinates: Floats, correction: Correction, progress: Progress) -> TravelTimes:
    """Each curve keeps its own points and gains one at each hour where the correction bends."""
    curves, size = times.curves, times.size
    bends, at_places = _bends(correction, times), correction.at_places(coordinates)
    # Pairs that shared their departures still do.
    width = len(curves.departures) + 1
    shared, grid_of = np.unique(curves.departure_offsets * width + np.diff(curves.offsets), return_inverse=True)
    own = [curves.departures[first : first + count] for first, count in zip(*np.divmod(shared, width), strict=True)]
    grids = [np.union1d(departures, bends) if len(departures) else departures for departures in own]
    counts = np.array([len(grid) for grid in grids])
    offsets = np.concatenate([[0], counts[grid_of].cumsum()])
    minutes = np.empty(offsets[-1])
    for origin, row in enumerate(grid_of.reshape(size, size)):
        progress(origin / size, "Correcting travel times")
        km = metres_between(coordinates[origin], coordinates) / 1000
        for k in np.unique(row[counts[row] > 0]):
            targets = np.flatnonzero(row == k)
            pairs = origin * size + targets
            before = _resampled(curves, pairs, own[k], grids[k])
            after = correction.apply(before, grids[k], km[targets, None], at_places[origin] + at_places[targets, None])
            minutes[offsets[pairs, None] + np.arange(counts[k])] = after
    # This also repairs any curve that now lets a later departure arrive sooner.
    return TravelTimes(Curves(size, offsets, minutes, (counts.cumsum() - counts)[grid_of], np.concatenate(grids)))


def _bends(correction: Correction, times: TravelTimes) -> Floats:
    """The corrected hours and their neighbours, on each day that the curves cover and at least two."""
    driven = correction.hour_support > 0
    hours = MID_HOURS[driven | np.roll(driven, 1) | np.roll(driven, -1)]
    days = min(max(2, ceil(times.horizon[1] / DAY)), MAX_DAYS)
    return np.concatenate([[0], (hours + DAY * np.arange(days)[:, None]).reshape(-1), [days * DAY]])


def _resampled(curves: Curves, pairs: Ints, own: Floats, grid: Floats) -> Floats:
    """By pair and departure of `grid`, for pairs whose points are at `own`."""
    at = np.interp(grid, own, np.arange(len(own)))
    before, after = (curves.minutes[curves.offsets[pairs, None] + k(at).astype(int)] for k in (np.floor, np.ceil))
    return before + (after - before) * (at % 1)
