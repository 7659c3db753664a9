"""A city's van, typed in."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django import forms

from routing.engine.errors import InputError
from routing.engine.model.place import DEPOT
from routing.engine.model.vehicle import MAX_VEHICLES, Vehicle
from routing.formats.limits import LIST_LIMITS
from routing.formats.values.ids import parse_id
from routing.forms.inputs import ClockField, LimitedFileField

NO_END = "none"
_AS_THEY_ARE = ("id", "shift_start", "latest_start", "shift_end", "max_minutes", "break_start", "break_end")
_RARE = (
    *("break_start", "break_end", "break_minutes", "skills", "start", "end"),
    *("latest_start", "max_minutes", "other_kind", "other_capacity", "fixed_minutes"),
)


class VehicleForm(forms.Form):
    id = forms.CharField(help_text="As your files and drivers call it.")
    count = forms.IntegerField(label="How many alike", min_value=1, max_value=MAX_VEHICLES, initial=1, required=False)
    alike = forms.BooleanField(required=False)
    shift_start = ClockField(label="Shift starts", required=False, help_text="Empty: the list's start.")
    shift_end = ClockField(label="Shift ends", required=False, help_text="It must be done by then.")
    latest_start = ClockField(required=False, help_text="Up to then, it leaves at its best moment.")
    max_minutes = forms.FloatField(label="Longest day (minutes)", required=False)
    start = forms.CharField(label="Starts at", required=False, help_text="A site's id. Empty: the depot.")
    end = forms.CharField(label="Ends at", required=False, help_text="Or “none”, for its last stop.")
    break_minutes = forms.FloatField(label="Break (minutes)", min_value=0, required=False)
    break_start = ClockField(label="Break begins from", required=False)
    break_end = ClockField(label="Break begins by", required=False)
    skills = forms.CharField(required=False, help_text="Such as: fridge; tail lift")
    fixed_minutes = forms.FloatField(
        label="Cost of going out (minutes)", min_value=0, required=False, help_text="Favours plans with fewer vans."
    )
    other_kind = forms.CharField(label="Another kind of load", required=False, help_text="Such as: pallets")
    other_capacity = forms.FloatField(label="Its capacity", min_value=0, required=False)

    def __init__(self, data: Any, vehicle: Vehicle, kinds: Sequence[str]) -> None:
        """`kinds` are the kinds of load that get a field for their capacity."""
        initial = {name: _shown(value) for name, value in asdict(vehicle).items() if name.endswith("minutes")}
        initial |= {"skills": "; ".join(vehicle.skills), "end": NO_END if vehicle.end is None else vehicle.end}
        super().__init__(data, initial=asdict(vehicle) | initial)
        self.group, self.kinds = vehicle.group, list(dict.fromkeys([*vehicle.capacities, *kinds]))
        for number, kind in enumerate(self.kinds):
            capacity = vehicle.capacities.get(kind)
            self.fields[f"capacity_{number}"] = forms.FloatField(
                label=f"Capacity ({kind})" if kind else "Capacity",
                min_value=0,
                required=False,
                initial=0 if capacity == 0 else _shown(capacity),
                widget=forms.NumberInput({"placeholder": "No limit"}),
            )
        for name in ("start", "end"):
            self.fields[name].widget.attrs |= {"list": "sites", "autocomplete": "off"}

    def capacity_fields(self) -> list[forms.BoundField]:
        return [self[f"capacity_{number}"] for number in range(len(self.kinds))]

    def rare_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _RARE]

    def rare_in_use(self) -> bool:
        return any(field.errors or field.value() not in (None, "", DEPOT) for field in self.rare_fields())

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for name in ("id", "start", "end"):
            try:
                data[name] = parse_id(data.get(name, ""))
            except InputError as error:
                self.add_error(name, str(error))
        if not self.errors and bool(data["other_kind"]) != (data["other_capacity"] is not None):
            self.add_error("other_kind", "Give both the kind of load and its capacity.")
        for name, message in [] if self.errors else self.vehicle().faults():
            self.add_error(name if name in self.fields else None, message)
        return data

    def vehicle(self) -> Vehicle:
        data = self.cleaned_data
        capacities = {kind: data[f"capacity_{number}"] for number, kind in enumerate(self.kinds)}
        if data["other_kind"]:
            capacities[data["other_kind"].casefold()] = data["other_capacity"]
        return Vehicle(
            **{name: data[name] for name in _AS_THEY_ARE},
            capacities={kind: capacity for kind, capacity in capacities.items() if capacity is not None},
            start=data["start"] or DEPOT,
            end=None if data["end"].casefold() == NO_END else data["end"] or DEPOT,
            break_minutes=data["break_minutes"] or 0.0,
            skills=tuple(skill.strip() for skill in data["skills"].split(";") if skill.strip()),
            fixed_minutes=data["fixed_minutes"] or 0.0,
            group=self.group,
        )


class VehicleFileForm(forms.Form):
    file = LimitedFileField(LIST_LIMITS.file_bytes, allow_empty_file=True)


def _shown(number: float | None) -> str | None:
    return str(number).removesuffix(".0") if number else None
