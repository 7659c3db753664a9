"""A city's vehicles, and which of them a list takes."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.db import models

from routing.engine.model.vehicle import Vehicle
from routing.formats.fields.field import given_values
from routing.formats.fields.vehicles import OF_VEHICLE
from routing.models.city import City
from routing.models.customer_list import CustomerList
from routing.models.places import vehicles_from_json, vehicles_to_json

if TYPE_CHECKING:
    from routing.engine.model.problem import Problem


@dataclass(frozen=True)
class Fleet:
    """The vans of a day, and the rules for sharing the work among them. A one-van day names no vehicles."""

    vehicles: tuple[Vehicle, ...] = ()
    balance: bool = False
    hard_windows: bool = False

    @property
    def size(self) -> int:
        return len(self.vehicles) or 1

    @property
    def is_priced(self) -> bool:
        """Whether its plans are ranked by money."""
        return any(van.cost_per_km or van.cost_per_hour for van in self.vehicles)

    @property
    def is_plain(self) -> bool:
        """Whether its vans have no limits, so that only their number matters."""
        return self._rules() <= {"id", "group"}

    @property
    def is_one_tour(self) -> bool:
        """Whether the day is only a matter of ordering all customers, as a lower bound needs."""
        return self._rules() <= {"id", "group", "start", "end"} and self.size == 1 and not self.hard_windows

    def _rules(self) -> set[str]:
        """The fields that bear on a plan and that some van has set."""
        rules = [field for field in OF_VEHICLE if field.plans]
        return {name for van in self.vehicles for name in given_values(van, rules)}

    def on(self, problem: "Problem") -> "Problem":
        """The same places and travel times, served by this fleet."""
        # Imported here, or every Django process would load numba as it starts.
        from routing.engine.model.problem import Problem

        return Problem(
            problem.places,
            problem.times,
            problem.start,
            problem.profile,
            vehicles=self.vehicles,
            balance=self.balance,
            hard_windows=self.hard_windows,
            distances=problem.distances,
        )

    def to_json(self) -> dict[str, Any]:
        return {"vehicles": vehicles_to_json(self.vehicles), "balance": self.balance, "hard_windows": self.hard_windows}


ONE_VAN = Fleet()


class CityVehicle(models.Model):
    city = models.ForeignKey(City, models.CASCADE, related_name="vehicles")
    key = models.TextField(help_text="Its id in the planner's files.")
    described = models.JSONField(help_text="The engine's vehicle: capacities, shift, break and the rest.")

    class Meta:
        ordering = ["id"]
        verbose_name = "van"
        constraints = [models.UniqueConstraint(fields=["city", "key"], name="one_vehicle_per_key")]

    def __str__(self) -> str:
        return self.key

    @classmethod
    def from_vehicle(cls, city: City, vehicle: Vehicle) -> "CityVehicle":
        return cls(city=city, key=vehicle.id, described=vehicles_to_json([vehicle])[0])

    def vehicle(self) -> Vehicle:
        return vehicles_from_json([self.described])[0]


class FleetChoice(models.Model):
    """The vans that a list is planned with: some of the city's, or else a number of vans without limits."""

    customer_list = models.OneToOneField(CustomerList, models.CASCADE, related_name="fleet_choice")
    ticked = models.JSONField(default=list, help_text="The primary keys of the city's vehicles that go out.")
    shifts = models.JSONField(default=dict, help_text="By such a key, its shift_start or shift_end for this day.")
    plain_vans = models.PositiveIntegerField(default=1, help_text="Counts where none is ticked.")
    own_vehicles = models.JSONField(default=list, help_text="Of a list that was one van's tour: its start and end.")
    balance = models.BooleanField(default=False)
    hard_windows = models.BooleanField(default=False)
    out = models.JSONField(default=list, help_text="The ids of the vans that are out of service for this day.")
    is_van_day = models.BooleanField(default=False, help_text="The list is one van's tour, opened from a plan.")

    def __str__(self) -> str:
        return f"Vans of {self.customer_list}"
