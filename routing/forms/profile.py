import calendar

from django import forms

from routing.formats.limits import LIST_LIMITS, SPEED_LIMITS, TABLE_LIMITS
from routing.forms.inputs import LimitedFileField, name_field

ROAD_PRESETS = [("weekday", "Weekday"), ("saturday", "Saturday"), ("sunday", "Sunday")]
SPEEDS_HELP = "Columns way_id, hour and kmh. A way that it leaves out keeps its preset."
LEGS_HELP = "Columns from_lat, from_lon, to_lat, to_lon, departure and minutes. For site ids, use from and to."
TABLE_HELP = "Minutes between sites: from, to, departure, minutes; or from, to and a column for each departure time."


class ProfileForm(forms.Form):
    name = name_field()
    weekdays = forms.TypedMultipleChoiceField(
        label="Days it is picked for",
        choices=list(enumerate(calendar.day_abbr)),
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="With none ticked, it serves any day that has no profile of its own.",
    )


class TableFileForm(forms.Form):
    file = LimitedFileField(TABLE_LIMITS.file_bytes, label="Travel-time table", help_text=TABLE_HELP)


class TableUpdateForm(TableFileForm):
    distances = forms.BooleanField(
        label="The file holds distances, not times",
        required=False,
        help_text="For costs and limits by the kilometre: from, to, km; or a square matrix. The travel times stay.",
    )


class SpeedsFileForm(forms.Form):
    file = LimitedFileField(SPEED_LIMITS.file_bytes, label="Measured speeds", help_text=SPEEDS_HELP)


class LegsFileForm(forms.Form):
    file = LimitedFileField(LIST_LIMITS.file_bytes, label="Driven legs", help_text=LEGS_HELP)


class TableProfileForm(TableFileForm, ProfileForm):
    fill = forms.BooleanField(
        label="Estimate missing legs",
        required=False,
        help_text="For pairs and customers that the table lacks. Such legs are marked as estimated.",
    )


class RoadsCopyForm(ProfileForm):
    preset = forms.ChoiceField(
        label="Speeds",
        choices=[("", "The same, with any measured speeds"), *((key, f"{name} preset") for key, name in ROAD_PRESETS)],
        required=False,
        help_text="A preset is modelled, and leaves the measured speeds behind.",
    )


class RoadsProfileForm(ProfileForm):
    file = forms.FileField(label="OpenStreetMap extract", help_text="An .osm.pbf or .osm file that covers the city.")
    preset = forms.ChoiceField(label="Speeds", choices=ROAD_PRESETS, help_text="Modelled, and editable afterwards.")
    speeds = LimitedFileField(
        SPEED_LIMITS.file_bytes, label="Measured speeds (optional)", required=False, help_text=SPEEDS_HELP
    )
