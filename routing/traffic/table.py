"""The planner's own measurements, with any missing legs estimated if the planner chooses."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from routing.engine.model.geometry import metres_between
from routing.engine.model.place import Place
from routing.engine.model.travel_table import TravelTable, site_of
from routing.engine.model.travel_times import TravelTimes
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.numerics.curves import Curves
from routing.engine.progress import Progress, quiet
from routing.traffic import checks
from routing.traffic.calibration import calibrate, has_stand_in, stand_in_minutes
from routing.traffic.detours import detour_minutes
from routing.traffic.source import Path, Source, Travel, Unusable, UnusableError
from routing.traffic.straight import as_subject, coordinates_of, straight_paths
from routing.traffic.table_survey import name_pairs, no_traffic_warning, point_indices

_LEGS_AT_A_TIME = 50
_HOW_TO_FILL = "choose to estimate missing legs (--estimate-missing on the command line)"


class TableSource(Source):
    """`sites` gives coordinates for the table's ids; those of the list being planned come first."""

    kind = "table"
    label = "travel-time table"
    modelled = False

    def __init__(self, table: TravelTable, fill: bool = False, sites: Sequence[Place] = ()) -> None:
        self.table = table
        self.fill = fill
        self._rows = {site: row for row, site in enumerate(table.ids)}
        self._sites = self._located(sites)

    @cached_property
    def fingerprint(self) -> str:
        """The same however the table was laid out. Filling counts only if the table has gaps."""
        ids, times = sorted(self.table.ids), self.table.times
        order, content = np.array([self._rows[site] for site in ids], np.int64), hashlib.sha256()
        for origin in order:
            counts, minutes, departures = point_indices(times, origin * times.size + order[order != origin])
            for values in (counts, times.curves.minutes[minutes], times.curves.departures[departures]):
                content.update(values.tobytes())
        if times.kilometres is not None:
            content.update(times.kilometres[np.ix_(order, order)].tobytes())
        filling = None
        if self.fill and not times.known.all():
            filling = sorted((site.id, site.lat, site.lon) for site in self._sites.values())
        return checks.digest(self.kind, ids, content.hexdigest(), filling)

    def unusable(self, places: Sequence[Place]) -> list[Unusable]:
        places, rows = self._with_coordinates(places), self._rows_of(places)
        located = np.array([place.located for place in places], bool)
        gaps, reasons = self._missing(rows), {}
        for k in np.flatnonzero((rows < 0) & ~(located & self.fill)):
            advice = "Its legs can be estimated" + ("" if located[k] else " once it has lat and lon")
            advice += "." if self.fill else f": {_HOW_TO_FILL}."
            reasons[k] = f"{as_subject(places[k])} is not in the travel-time table. {advice}"
            gaps[k] = gaps[:, k] = False
        advice = f"Missing legs can be estimated: {_HOW_TO_FILL}."
        if self.fill:
            advice = "Both ends need lat and lon for an estimate."
            gaps &= ~(located[:, None] & located)
            for i, j in np.argwhere(gaps & (rows[:, None] >= 0) & (rows >= 0)):
                gaps[i, j] = not has_stand_in(self.table.times, rows[i], rows[j])
        else:
            gaps &= detour_minutes(self.table, rows) == 0
        # Leave out as few as is easy to find: the customer with the most gaps first, never the depot.
        counts = gaps.sum(axis=0) + gaps.sum(axis=1)
        while counts.any():
            k = 1 + counts[1:].argmax()
            pairs = [(k, j) for j in np.flatnonzero(gaps[k])] + [(i, k) for i in np.flatnonzero(gaps[:, k])]
            legs = name_pairs([place.id for place in places], np.array(pairs))
            reasons[k] = f"{as_subject(places[k])} lacks travel times in the table: {legs}. {advice}"
            counts -= gaps[k].astype(int) + gaps[:, k]
            counts[k], gaps[k], gaps[:, k] = 0, False, False
        return [Unusable(places[k].id, reasons[k]) for k in sorted(reasons)]

    def travel(self, places: Sequence[Place], progress: Progress = quiet) -> Travel:
        if unusable := self.unusable(places):
            raise UnusableError(unusable)
        rows = self._rows_of(places)
        missing = self._missing(rows)
        warnings = no_traffic_warning(self.table.times)
        if self.fill and (missing.any() or (rows < 0).any()):
            filled = self._filled(self._with_coordinates(places), missing, warnings, progress)
            return replace(filled, times=self._with_kilometres(filled.times, rows, missing))
        times = _with_shared_sites(self.table.times.among(rows), rows)
        if missing.any():
            times = _with_legs(times, missing, detour_minutes(self.table, rows)[missing])
            legs = name_pairs([place.id for place in places], np.argwhere(missing))
            warnings.append(
                f"The table has no route from {legs}. Such a leg counts as a slow detour by way of other sites, "
                "so the tour avoids it where it can."
            )
        return Travel(self._with_kilometres(times, rows, missing), missing, warnings)

    def paths(self, stops: Sequence[Place], departures: Sequence[float]) -> list[Path]:
        return straight_paths(self._with_coordinates(stops), None)

    def leg_minutes(self, origins: Sequence[Place], targets: Sequence[Place], departures: Sequence[float]) -> Floats:
        minutes, times, by_distance = np.full(len(origins), np.nan), self.table.times, []
        for k, (*ends, departure) in enumerate(zip(origins, targets, departures, strict=True)):
            origin, target = (self._rows.get(site_of(end), -1) for end in ends)
            if min(origin, target) >= 0 and times.known[origin, target] and np.isfinite(departure):
                minutes[k] = times.minutes(origin, target, departure)
            elif self.fill and np.isfinite(departure) and all(end.located for end in self._with_coordinates(ends)):
                by_distance.append(k)
            elif self.fill:
                minutes[k] = super().leg_minutes(ends[:1], ends[1:], [departure])[0]
        # Many at a time, because each call fits the estimate anew.
        for first in range(0, len(by_distance), _LEGS_AT_A_TIME):
            legs = by_distance[first : first + _LEGS_AT_A_TIME]
            filled = self.travel([end for k in legs for end in (origins[k], targets[k])]).times
            minutes[legs] = [filled.minutes(2 * at, 2 * at + 1, departures[k]) for at, k in enumerate(legs)]
        return minutes

    def _filled(self, places: Sequence[Place], missing: Bools, warnings: list[str], progress: Progress) -> Travel:
        times, rows, coordinates = self.table.times, self._rows_of(places), coordinates_of(places)
        fit = calibrate(times, self._table_coordinates(places))
        measured = ~missing & ~np.eye(len(places), dtype=bool)
        pairs = rows[:, None] * times.size + rows
        # Estimated pairs share one grid, which follows the table's own departures.
        counts = np.where(missing, len(fit.departures), 0)
        counts[measured] = np.diff(times.curves.offsets)[pairs[measured]]
        departure_offsets = np.full(pairs.shape, len(times.curves.departures))
        departure_offsets[measured] = times.curves.departure_offsets[pairs[measured]]
        offsets = np.concatenate([[0], counts.cumsum()])
        minutes, by_distance = np.empty(offsets[-1]), False
        for origin, here in enumerate(coordinates):
            progress(origin / len(places), "Estimating missing legs")
            targets = np.flatnonzero(missing[origin])
            km = metres_between(here, coordinates[targets]) / 1000
            estimates = fit.minutes(km)
            by_distance |= bool(np.isfinite(km).any())
            for k in np.flatnonzero(np.isnan(km)):
                estimates[k] = stand_in_minutes(times, rows[origin], rows[targets[k]], fit.departures)
            row = minutes[offsets[origin * len(places)] : offsets[(origin + 1) * len(places)]]
            is_estimate = np.repeat(missing[origin], counts[origin])
            row[is_estimate] = estimates.reshape(-1)
            row[~is_estimate] = times.curves.minutes[point_indices(times, pairs[origin, measured[origin]])[1]]
        if missing.any():
            legs = name_pairs([place.id for place in places], np.argwhere(missing))
            warnings.append(f"Legs that the table lacks are estimated: {legs}.")
        if by_distance and not fit.pairs:
            warnings.append(
                "No measured pair has coordinates at both ends, so estimated legs use a default speed "
                "and take only the shape of the day from the table."
            )
        departures = np.concatenate([times.curves.departures, fit.departures])
        curves = Curves(len(places), offsets, minutes, departure_offsets.reshape(-1), departures)
        return Travel(_with_shared_sites(TravelTimes(curves), rows), missing, warnings)

    def _with_kilometres(self, times: TravelTimes, rows: Ints, missing: Bools) -> TravelTimes:
        """A leg that the table lacks is driven at the table's mean speed."""
        own = self.table.times
        if own.kilometres is None or (times.kilometres is not None and not missing.any()):
            return times
        kilometres = np.where((rows[:, None] >= 0) & (rows >= 0), own.kilometres[np.ix_(rows, rows)], 0)
        if missing.any():
            per_minute = own.kilometres.sum() / (own.mean(*own.horizon)[own.known].sum() or 1)
            kilometres[missing] = per_minute * times.mean(*own.horizon)[missing]
        return times.with_kilometres(kilometres)

    def _rows_of(self, places: Sequence[Place]) -> Ints:
        return np.array(self.table.rows_of(places), np.int64)

    def _located(self, places: Sequence[Place]) -> dict[str, Place]:
        rows = zip(self.table.rows_of(places), places, strict=True)
        return {self.table.ids[row]: place for row, place in rows if row >= 0 and place.located}

    def _missing(self, rows: Ints) -> Bools:
        listed = np.flatnonzero(rows >= 0)
        known = np.eye(len(rows), dtype=bool)
        known[np.ix_(listed, listed)] = self.table.times.known[np.ix_(rows[listed], rows[listed])]
        return ~known

    def _with_coordinates(self, places: Sequence[Place]) -> list[Place]:
        return [
            replace(place, lat=site.lat, lon=site.lon)
            if not place.located and (site := self._sites.get(site_of(place)))
            else place
            for place in places
        ]

    def _table_coordinates(self, places: Sequence[Place]) -> Floats:
        located = self._sites | self._located(places)
        return coordinates_of([located.get(site, Place(site)) for site in self.table.ids])


def table_warnings(table: TravelTable) -> list[str]:
    warnings = no_traffic_warning(table.times)
    if len(missing := np.argwhere(~table.times.known)):
        warnings.append(f"The table lacks travel times: {name_pairs(table.ids, missing)}.")
    return warnings


def _with_shared_sites(times: TravelTimes, rows: Ints) -> TravelTimes:
    """Two stops at one site are 0 minutes apart, which a table has no value for."""
    shared = (rows[:, None] == rows) & ~times.known
    return _with_legs(times, shared, np.zeros(shared.sum())) if shared.any() else times


def _with_legs(times: TravelTimes, pairs: Bools, minutes: Floats) -> TravelTimes:
    """Gives `pairs` that have no value these minutes, all day."""
    curves, added = times.curves, pairs.reshape(-1)
    return TravelTimes(
        Curves(
            curves.size,
            curves.offsets + np.concatenate([[0], added.cumsum()]),
            np.insert(curves.minutes, curves.offsets[:-1][added], minutes),
            np.where(added, 0, curves.departure_offsets),
            curves.departures,
        )
    )
