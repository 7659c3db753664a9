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

    def remember_what_is_shown(self) -> None:
        """Then `edits` are those of this form alone, whatever another tab has saved meanwhile."""
        for field in self.fields.values():
            field.show_hidden_initial = True

    def edits(self) -> dict[str, Any]:
        def untouched(field: forms.BoundField) -> bool:
            return bool(self.data.get(field.html_initial_name) == (field.data or ""))

        return {field.name: self.cleaned_data[field.name] for field in self if not untouched(field)}
