"""A city's van, typed in."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms
from django.core import signing

from routing.engine.model.place import DEPOT
from routing.engine.model.vehicle import MAX_VEHICLES, Vehicle
from routing.formats.fields.vehicles import OF_VEHICLE
from routing.formats.limits import LIST_LIMITS
from routing.forms.declared import initial_of, number_text, or_blank, typed_in, with_inputs
from routing.forms.inputs import LimitedFileField
from routing.models.places import vehicles_from_json, vehicles_to_json

NO_END = "none"
_TYPED = typed_in(OF_VEHICLE)
_USUAL = ("id", "shift_start", "shift_end")


@with_inputs(_TYPED)
class VehicleForm(forms.Form):
    count = forms.IntegerField(label="How many alike", min_value=1, max_value=MAX_VEHICLES, initial=1, required=False)
    alike = forms.BooleanField(required=False)
    other_kind = forms.CharField(label="Another kind of load", required=False, help_text="Such as: pallets")
    other_capacity = forms.FloatField(label="Its capacity", min_value=0, required=False)

    def __init__(self, data: Any, vehicle: Vehicle, kinds: Sequence[str], shown: Vehicle | None = None) -> None:
        """`kinds` are the kinds of load that get a field for their capacity. `shown` is an edit that is not saved."""
        shown = shown or vehicle
        initial = initial_of(shown, _TYPED) | {"start": shown.start, "end": shown.end or NO_END}
        super().__init__(data, initial=initial)
        self.given, self.kinds = vehicle, list(dict.fromkeys([*vehicle.capacities, *kinds]))
        for number, kind in enumerate(self.kinds):
            self.fields[f"capacity_{number}"] = forms.FloatField(
                label=f"Capacity ({kind})" if kind else "Capacity",
                min_value=0,
                required=False,
                initial=number_text(shown.capacities.get(kind)),
                widget=forms.NumberInput({"placeholder": "No limit"}),
            )
        for name in ("start", "end"):
            self.fields[name].widget.attrs |= {"list": "sites", "autocomplete": "off"}

    @classmethod
    def as_opened(cls, data: Any) -> VehicleForm | None:
        """The form that sent `data`, with the van and the kinds of load that it showed. They may have changed since."""
        try:
            stored, kinds = signing.loads(data.get("opened", ""), salt=__name__)
        except signing.BadSignature:
            return None
        return cls(data, vehicles_from_json(stored)[0], kinds)

    def token(self) -> str:
        return signing.dumps([vehicles_to_json([self.given]), self.kinds], salt=__name__)

    def capacity_fields(self) -> list[forms.BoundField]:
        return [self[f"capacity_{number}"] for number in range(len(self.kinds))]

    def rare_fields(self) -> list[forms.BoundField]:
        names = [field.name for field in _TYPED if field.name not in _USUAL]
        return [self[name] for name in (*names, "other_kind", "other_capacity")]

    def rare_in_use(self) -> bool:
        return any(field.errors or field.value() not in (None, "", DEPOT) for field in self.rare_fields())

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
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
        typed = or_blank({field.name: data[field.name] for field in _TYPED}, Vehicle(""))
        typed["capacities"] = {kind: capacity for kind, capacity in capacities.items() if capacity is not None}
        if data["end"].casefold() == NO_END:
            typed["end"] = None
        return replace(self.given, **typed)


class VehicleFileForm(forms.Form):
    file = LimitedFileField(LIST_LIMITS.file_bytes, allow_empty_file=True)
