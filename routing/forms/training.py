from typing import Any

from django import forms

from routing.forms.inputs import ClockField, name_field, profile_field, seed_field
from routing.models import City


class TrainingForm(forms.Form):
    start = ClockField(label="Van leaves at")
    customers = forms.IntegerField(label="Customers a day", initial=50, help_text="About the size of your lists.")
    days = forms.IntegerField(
        label="Training days", initial=600, help_text="Your past lists, topped up with drawn days."
    )
    seed = seed_field()
    name = name_field(label="Name (optional)", required=False)

    def __init__(self, data: Any, city: City, **options: Any) -> None:
        super().__init__(data, **options)
        self.fields["profile"] = profile_field(city, empty_label=None)
