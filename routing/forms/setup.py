from django import forms

from routing.forms.inputs import name_field


class ExtractForm(forms.Form):
    file = forms.FileField(label="OpenStreetMap extract", help_text="An .osm.pbf or .osm file that covers the city.")


class SetupForm(ExtractForm):
    name = name_field(label="Name of the city")
    field_order = ["name", "file"]
