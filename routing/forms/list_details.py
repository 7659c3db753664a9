from typing import Any

from django import forms

from routing.forms.inputs import ClockField, name_field, profile_field
from routing.models import City


class ListDetailsForm(forms.Form):
    name = name_field()
    date = forms.DateField(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    start = ClockField(label="Van leaves at")

    def __init__(self, data: Any, city: City | None, **options: Any) -> None:
        super().__init__(data, **options)
        if city:
            self.fields["profile"] = profile_field(city, required=False, empty_label="By the date")
