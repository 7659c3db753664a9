"""A trained model: plain numbers, and prediction in plain numpy."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np

from routing.engine.learning.days import customer_coordinates
from routing.engine.learning.network import EtaNetwork
from routing.engine.learning.past_tours import PastTours
from routing.engine.learning.stored import Stored
from routing.engine.model.clock import clock
from routing.engine.model.geometry import metres_between
from routing.engine.model.problem import Problem
from routing.engine.numerics.arrays import Floats, Ints

VERSION = 1
# A score on a few dozen days can reach this by luck.
USEFUL_R2 = 0.1
# With fewer held-out days than this, a score is less sure, so `USEFUL_R2` is raised in proportion.
ENOUGH_HELD_OUT = 30


class Zone(NamedTuple):
    """Its centre, and the errors in minutes of its predicted ETA on the held-out days."""

    lat: float
    lon: float
    mean_error: float
    mae: float
    standard_error: float


@dataclass(frozen=True, eq=False)
class EtaModel:
    start: float
    profile: str
    past_days: int
    drawn_days: int
    held_out_days: int
    """How many different days were kept from the fit, to score it."""
    customers: int
    """The median size of a training day."""
    r2_by_zones: dict[int, float]
    """R² on the held-out days, for each number of zones tried."""
    zones: list[Zone]
    network: EtaNetwork
    tours: PastTours = field(default_factory=lambda: PastTours.of([]))
    validation_r2_by_zones: dict[int, float] = field(default_factory=dict)
    """Cross-validated R² on the fitted days, which chose the zones. Empty if the held-out days chose them."""

    @property
    def r2(self) -> float:
        return self.r2_by_zones[len(self.zones)]

    @property
    def beats_mean(self) -> bool:
        return self.r2 > USEFUL_R2 * max(1, ENOUGH_HELD_OUT / max(self.held_out_days, 1))

    @property
    def verdict(self) -> str:
        """The score in a sentence."""
        score = f"R² {self.r2:.2f} on {self.held_out_days} held-out days"
        if self.r2 > USEFUL_R2 and not self.beats_mean:
            return f"The model has too few days to tell whether it predicts better than each zone's mean ({score})."
        how = "better" if self.beats_mean else "hardly better" if self.r2 > 0 else "no better"
        return f"The model predicts arrival times {how} than each zone's mean ({score})."

    def zone_of(self, coordinates: Floats) -> Ints:
        return nearest_zone(coordinates, [(zone.lat, zone.lon) for zone in self.zones])

    def predict(self, problem: Problem) -> tuple[Floats, Floats]:
        """Each customer's ETA as a clock time, and its ε."""
        zones = self.zone_of(customer_coordinates(problem))
        etas = self.network.predict(np.bincount(zones, minlength=len(self.zones)).astype(np.float64))
        return problem.start + np.maximum(etas[zones], 0), np.array([zone.mae for zone in self.zones])[zones]

    def starting_order(self, problem: Problem) -> list[int] | None:
        """A tour for the search to start from, made from the training days' tours. None if none is like today."""
        return self.tours.order_for(problem)

    def warnings_for(self, problem: Problem) -> list[str]:
        """How this day differs from those the model was trained on."""
        warnings = []
        if problem.profile != self.profile:
            warnings.append("The model was trained on another profile's travel times, so its ETAs may be off.")
        if abs(problem.start - self.start) >= 0.5:
            warnings.append(
                f"The model was trained for a start at {clock(self.start)}, not {clock(problem.start)}, "
                "so its ETAs may be off."
            )
        if problem.customers and not self.customers / 2 <= problem.customers <= self.customers * 2:
            warnings.append(
                f"The model was trained on days of {self.customers} customers and this one has {problem.customers}, "
                "so its ETAs may be off."
            )
        return warnings

    def to_json(self) -> dict[str, Any]:
        validation = [[zones, r2] for zones, r2 in self.validation_r2_by_zones.items()]
        return {
            "format": "tdtsp-model",
            "version": VERSION,
            "start": self.start,
            "profile": self.profile,
            "past_days": self.past_days,
            "drawn_days": self.drawn_days,
            "held_out_days": self.held_out_days,
            "customers": self.customers,
            "r2_by_zones": [[zones, r2] for zones, r2 in self.r2_by_zones.items()],
            **{f"zone_{name}": [getattr(zone, name) for zone in self.zones] for name in Zone._fields},
            **{name: array.tolist() for name, array in self.network._asdict().items()},
            **self.tours.to_json(),
            **({"validation_r2_by_zones": validation} if validation else {}),
        }

    @classmethod
    def from_json(cls, data: object) -> Self:
        stored = Stored(data, "model", VERSION)
        count, hidden = len(stored.numbers("zone_lat", None)), len(stored.numbers("hidden_bias", None))
        columns = [stored.numbers(f"zone_{name}", count) for name in ("lat", "lon", "mean_error")]
        columns += [stored.numbers(f"zone_{name}", count, least=0) for name in ("mae", "standard_error")]
        r2_by_zones = _scores(stored, "r2_by_zones")
        if count not in r2_by_zones:
            raise stored.damaged("r2_by_zones")
        past, drawn, validation = stored.count("past_days"), stored.count("drawn_days"), "validation_r2_by_zones"
        return cls(
            start=float(stored.numbers("start")),
            profile=stored.value("profile", str),
            past_days=past,
            drawn_days=drawn,
            held_out_days=stored.count("held_out_days") if stored.has("held_out_days") else (past + drawn) // 10,
            customers=stored.count("customers"),
            r2_by_zones=r2_by_zones,
            zones=[Zone(*row) for row in np.column_stack(columns).tolist()],
            network=EtaNetwork(
                stored.numbers("hidden_weights", count, hidden),
                stored.numbers("hidden_bias", hidden),
                stored.numbers("output_weights", hidden, count),
                stored.numbers("output_bias", count),
            ),
            tours=PastTours.from_stored(stored),
            validation_r2_by_zones=_scores(stored, validation) if stored.has(validation) else {},
        )


def _scores(stored: Stored, key: str) -> dict[int, float]:
    return {int(zones): r2 for zones, r2 in stored.numbers(key, None, 2).tolist()}


def nearest_zone(coordinates: Floats, centres: Floats | Sequence[tuple[float, float]]) -> Ints:
    places = np.asarray(coordinates, np.float64).reshape(-1, 1, 2)
    return metres_between(places, np.asarray(centres)).argmin(axis=1)
