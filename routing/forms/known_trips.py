from typing import Any

from django import forms

from routing.forms.inputs import ClockField
from routing.services.cities.address_finding import MAX_ADDRESS_CHARACTERS
from routing.services.profiles.known_trips import MOST_TRIPS

USUAL_TRIPS = 5


class KnownTripForm(forms.Form):
    origin = forms.CharField(label="From", max_length=MAX_ADDRESS_CHARACTERS)
    target = forms.CharField(label="To", max_length=MAX_ADDRESS_CHARACTERS)
    departure = ClockField(label="Leaving at")
    minutes = forms.FloatField(label="Minutes")


def trip_forms(data: Any, given: list[dict[str, Any]]) -> Any:
    """A row for each trip `given`, and empty ones. A row that is sent empty is no trip."""
    extra = max(USUAL_TRIPS - len(given), 1)
    rows = forms.formset_factory(KnownTripForm, extra=extra, max_num=MOST_TRIPS, absolute_max=MOST_TRIPS)
    formset = rows(data, initial=given if data is None else None)
    for form in formset:
        form.empty_permitted = True
    return formset
