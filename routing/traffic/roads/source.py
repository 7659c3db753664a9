"""Travel times along real roads, under modelled traffic."""

import hashlib
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import asdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routing.engine.model.clock import DAY
from routing.engine.model.place import Place
from routing.engine.model.way_speeds import WaySpeeds
from routing.engine.numerics.arrays import Bools, Floats, Ints
from routing.engine.progress import Progress, quiet
from routing.storage.store import MemoryStore, Store
from routing.traffic.checks import digest
from routing.traffic.daily import curves_over_days
from routing.traffic.roads.arcs import RoadArcs
from routing.traffic.roads.kept import KeptTimes, batch_parts
from routing.traffic.roads.network import Network, as_line
from routing.traffic.roads.router import Router
from routing.traffic.roads.snapping import Snapper, Spot
from routing.traffic.roads.speeds import RoadSpeeds, paces_of
from routing.traffic.source import Path, Source, Travel, Unusable, UnusableError

DEPARTURES = np.arange(0.0, DAY, 30)
_FAR_METRES = 150
_NAMED = 10
_BYTES_AT_HAND = 64 * 1024**2
_NOON = 12 * 60.0


class _Measure(NamedTuple):
    """What is worked out for each pair, and kept in the store."""

    key: str
    doing: str
    columns: int
    rows: Callable[[Router, Ints, Ints], Generator[Floats]]


_MINUTES = _Measure("", "Finding quickest paths", len(DEPARTURES), lambda router, *ends: router.rows(*ends, DEPARTURES))
_KILOMETRES = _Measure("-km", "Measuring the paths", 1, lambda router, *ends: router.kilometre_rows(*ends, _NOON))


class RoadSource(Source):
    kind = "roads"
    modelled = True

    def __init__(
        self,
        network: Network,
        speeds: RoadSpeeds | None = None,
        measured: WaySpeeds | None = None,
        store: Store | None = None,
    ) -> None:
        self.network = network
        self._speeds = RoadSpeeds.from_json(speeds.to_json() if speeds else {}, network.signals is not None)
        self._store = store
        # Changing a day asks for one van's times after another, and all are in the same few parts.
        self._at_hand = MemoryStore(_BYTES_AT_HAND)
        ways = set(network.segments["way"].tolist()) if measured else set()
        self._measured = {way: hours for way, hours in (measured or {}).items() if way in ways}
        self.label = "roads with modelled traffic" + (" and measured speeds" if self._measured else "")
        self.warnings: list[str] = []
        if unknown := [str(way) for way in sorted(measured or ()) if way not in ways]:
            self.warnings.append(
                f"Measured speeds are not used for ways that are not drivable roads of the extract: {_listed(unknown)}."
            )

    @cached_property
    def fingerprint(self) -> str:
        paces, kinds = self._paces
        speeds = hashlib.sha256(paces.tobytes() + kinds.tobytes()).hexdigest()
        if self._speeds.delays is None or self.network.signals is None:
            return digest(self.kind, self.network.fingerprint, speeds)
        delays = asdict(self._speeds.delays), self.network.signals.tolist()
        return digest(self.kind, self.network.fingerprint, speeds, delays)

    def unusable(self, places: Sequence[Place]) -> list[Unusable]:
        return self._snapper.unusable(places)

    def travel(self, places: Sequence[Place], progress: Progress = quiet) -> Travel:
        progress(0, "Placing customers on the roads")
        spots = self._spots(places)
        minutes = self._by_pair(spots, _MINUTES, progress)
        times, warnings = curves_over_days(places, DEPARTURES, minutes)
        away = zip(places, (spot.metres_away for spot in spots), strict=True)
        if far := [f"{place.id} ({metres:.0f} m)" for place, metres in away if metres > _FAR_METRES]:
            warnings.append(f"The van stops on the nearest road, and the rest of the way is not timed: {_listed(far)}.")
        return Travel(times, np.zeros((len(places), len(places)), bool), self.warnings + warnings)

    def kilometres(self, places: Sequence[Place], progress: Progress = quiet) -> Floats:
        """Of each leg's quickest path at noon."""
        return self._by_pair(self._spots(places), _KILOMETRES, progress)[:, :, 0].astype(np.float64)

    def paths(self, stops: Sequence[Place], departures: Sequence[float]) -> list[Path]:
        router, paths = self.router(stops), []
        for k in range(len(stops) - 1):
            arcs = router.leg(k, k + 1, departures[k] % DAY)[1]
            # The first and last arcs hold the two ends, even if they have no length.
            drawn = np.concatenate([arcs[:1], arcs[1:-1][(arcs["start"] != arcs["end"])[1:-1]], arcs[1:][-1:]])
            line = as_line(np.concatenate([self.network.between(arc["start"], arc["end"]) for arc in drawn]))
            paths.append(Path(line if len(line) > 1 else line * 2, float(np.abs(arcs["end"] - arcs["start"]).sum())))
        return paths

    def leg_minutes(self, origins: Sequence[Place], targets: Sequence[Place], departures: Sequence[float]) -> Floats:
        minutes, legs = np.full(len(origins), np.nan), self._timeable(origins, targets, departures)
        if legs:
            spots = [self._snapper.spot(ends[k]) for ends in (origins, targets) for k in legs]
            _, distinct, rows = np.unique([spot.position for spot in spots], return_index=True, return_inverse=True)
            router = Router(self._arcs, self._paces[0], [spots[k] for k in distinct])
            minutes[legs] = router.leg_minutes(rows[: len(legs)], rows[len(legs) :], np.array(departures)[legs] % DAY)
        return minutes

    def router(self, places: Sequence[Place]) -> Router:
        """For exact quickest paths between these places at any moment."""
        return Router(self._arcs, self._paces[0], self._spots(places))

    def _spots(self, places: Sequence[Place]) -> list[Spot]:
        if unusable := self.unusable(places):
            raise UnusableError(unusable)
        return [self._snapper.spot(place) for place in places]

    def _by_pair(self, spots: Sequence[Spot], measure: _Measure, progress: Progress) -> np.ndarray:
        """By origin, target and column, rounded as the store keeps them."""
        _, distinct, rows = np.unique([spot.position for spot in spots], return_index=True, return_inverse=True)
        return self._between_distinct([spots[k] for k in distinct], measure, progress)[np.ix_(rows, rows)]

    def _between_distinct(self, spots: Sequence[Spot], measure: _Measure, progress: Progress) -> np.ndarray:
        values = np.zeros((len(spots), len(spots), measure.columns), np.float32)
        missing, kept = ~np.eye(len(spots), dtype=bool), None
        if self._store is not None:
            kept = KeptTimes(
                self._store, self.fingerprint + measure.key, np.array([spot.position for spot in spots]), self._at_hand
            )
            kept.recall(values, missing)
        if not missing.any():
            return values
        router, done, total = Router(self._arcs, self._paces[0], spots), 0, missing.any(axis=1).sum()
        for origins, targets in _batches(missing):
            batch = kept.announce(origins, targets) if kept else None
            with closing(measure.rows(router, origins, targets)) as rows:
                for part in batch_parts(len(origins), len(targets)):
                    for origin in origins[part]:
                        progress(done / total, f"{measure.doing}: {done:,} of {total:,} places")
                        values[origin, targets] = next(rows)
                        done += 1
                    if kept and batch:
                        kept.keep(batch, part, values[np.ix_(origins[part], targets)])
        return values

    @cached_property
    def _snapper(self) -> Snapper:
        return Snapper(self.network)

    @cached_property
    def _paces(self) -> tuple[Floats, Ints]:
        return paces_of(self.network.segments, self._speeds, self._measured)

    @cached_property
    def _arcs(self) -> RoadArcs:
        return RoadArcs(self.network, self._paces[1], self._speeds.delays)


def _batches(missing: Bools) -> list[tuple[Ints, Ints]]:
    """Origins and targets that cover the missing pairs: new places to all, and the others to the new ones."""
    counts = missing.sum(axis=1)
    new = counts == len(missing) - 1
    groups = [np.flatnonzero(new), np.flatnonzero(~new & (counts > 0))]
    return [(origins, np.flatnonzero(missing[origins].any(axis=0))) for origins in groups if len(origins)]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMED]) + (f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else "")
