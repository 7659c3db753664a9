"""A city, and setting one up."""

from django import forms

from routing.engine.model.place import DEPOT, Place
from routing.engine.model.vehicle import MAX_VEHICLES
from routing.formats.limits import LIST_LIMITS
from routing.forms.inputs import ClockField, LimitedFileField, PointForm, name_field


class CityForm(forms.Form):
    name = name_field()
    start = ClockField(label="Usual start", initial=8 * 60, help_text="Each list can have its own.")


class NewCityForm(CityForm, PointForm):
    file = LimitedFileField(
        LIST_LIMITS.file_bytes,
        label="Sites file",
        required=False,
        help_text="Places you deliver to often, as CSV or a workbook. A row with the id depot is the depot.",
    )

    def depot(self) -> Place | None:
        lat, lon = self.cleaned_data["lat"], self.cleaned_data["lon"]
        return None if lat is None else Place(DEPOT, lat=lat, lon=lon)


class ExtractForm(forms.Form):
    file = forms.FileField(label="OpenStreetMap extract", help_text="An .osm.pbf or .osm file that covers the city.")


class SetupForm(ExtractForm):
    name = name_field(label="Name of the city")
    field_order = ["name", "file"]


class FirstVansForm(forms.Form):
    count = forms.IntegerField(label="Number of vans", min_value=1, max_value=MAX_VEHICLES, initial=1)
    start = ClockField(label="Leaving at")
    back_by = ClockField(label="Back by", required=False, help_text="Optional for one van.")
