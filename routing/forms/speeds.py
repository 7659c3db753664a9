"""The settings of an estimate and of roads. The sources check the ranges."""

from math import isfinite
from typing import Any

from django import forms

from routing.forms.inputs import ManyInputs, PointForm, name_field
from routing.traffic.daily import HOURS


class HourlyField(forms.Field):
    widget = ManyInputs

    def prepare_value(self, value: Any) -> list[str]:
        return [each if isinstance(each, str) else f"{each:.10g}" for each in value or [""] * HOURS]

    def to_python(self, value: Any) -> list[float]:
        if len(value) != HOURS:
            raise forms.ValidationError(f"Give {HOURS} numbers, one for each hour.")
        return [_number(text, hour) for hour, text in enumerate(value)]


def _number(text: str, hour: int) -> float:
    try:
        if isfinite(number := float(text.replace(",", "."))):
            return number
    except ValueError:
        pass
    raise forms.ValidationError(f"The value for {hour:02d}:00 is not a number.")


class EstimateForm(forms.Form):
    detour = forms.FloatField(label="Detour factor", help_text="Distance by road over the straight line.")
    kmh = HourlyField(label="Speed in each hour (km/h)")


class AreaForm(PointForm):
    name = name_field()
    radius_km = forms.FloatField(label="Radius (km)")
    kmh = HourlyField(label="Speed in each hour (km/h)")

    def __init__(self, data: Any, area: dict[str, Any]) -> None:
        super().__init__(data, initial=area)
        self.fields["lat"].required = self.fields["lon"].required = True


class RoadSpeedsForm(forms.Form):
    def __init__(self, data: Any, classes: dict[str, Any], delays: dict[str, Any] | None = None) -> None:
        super().__init__(data)
        self.has_delays = delays is not None
        if delays is not None:
            self.fields |= {
                "signal_seconds": forms.FloatField(label="At a traffic signal (s)", initial=delays["signal_seconds"]),
                "give_way_seconds": forms.FloatField(
                    label="On reaching a greater road (s)", initial=delays["give_way_seconds"]
                ),
                "percent": HourlyField(label="Share of those seconds lost (%)", initial=delays["percent"]),
            }
        self.classes = list(classes)
        for name, preset in classes.items():
            self.fields[f"{name}_kmh"] = forms.FloatField(
                label="Limit where the map has none (km/h)", initial=preset["kmh"]
            )
            self.fields[f"{name}_percent"] = HourlyField(
                label="Share of the limit driven (%)", initial=preset["percent"]
            )

    def by_class(self) -> list[tuple[str, forms.BoundField, forms.BoundField]]:
        return [(name, self[f"{name}_kmh"], self[f"{name}_percent"]) for name in self.classes]

    def speeds(self) -> dict[str, Any]:
        data = self.cleaned_data
        classes = {name: {key: data[f"{name}_{key}"] for key in ("kmh", "percent")} for name in self.classes}
        if not self.has_delays:
            return {"classes": classes}
        return {
            "classes": classes,
            "delays": {key: data[key] for key in ("signal_seconds", "give_way_seconds", "percent")},
        }
