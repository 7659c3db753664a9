"""Fields and helpers that several forms share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest

from routing.engine.errors import InputError
from routing.engine.model.clock import clock, clock_with_seconds
from routing.engine.settings import MAX_SEED
from routing.formats.limits import MEGABYTE
from routing.formats.values.clock_cell import parse_clock
from routing.models import City
from routing.models.city import NAME_LENGTH


def posted(request: HttpRequest) -> Any:
    """A form's data: none unless it was sent."""
    return request.POST if request.method == "POST" else None


@contextmanager
def errors_on(form: forms.BaseForm, field: str | None = None) -> Iterator[None]:
    """Show a service's refusal in the form."""
    try:
        yield
    except InputError as error:
        form.add_error(field, str(error).splitlines())


def clock_text(minutes: float) -> str:
    return clock_with_seconds(minutes) if round(minutes * 60) % 60 else clock(minutes)


class ClockField(forms.CharField):
    """A time as a file may give it (`8:30`, `8h30`, `26:30`), in minutes since midnight."""

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"placeholder": "hh:mm", "autocomplete": "off"}

    def prepare_value(self, value: Any) -> Any:
        return clock_text(value) if isinstance(value, int | float) else value

    def clean(self, value: Any) -> float | None:
        try:
            return parse_clock(text) if (text := super().clean(value)) else None
        except InputError as error:
            raise forms.ValidationError(str(error)) from error


class LimitedFileField(forms.FileField):
    def __init__(self, most_bytes: int, **options: Any) -> None:
        super().__init__(**options)
        self.most_bytes = most_bytes

    def validate(self, value: UploadedFile | None) -> None:
        super().validate(value)
        if value and (value.size or 0) > self.most_bytes:
            raise forms.ValidationError(f"{value.name} is larger than the limit of {self.most_bytes // MEGABYTE:,} MB.")


class PointForm(forms.Form):
    """A position, typed or clicked on a map."""

    lat = forms.FloatField(label="Latitude", min_value=-90, max_value=90, required=False)
    lon = forms.FloatField(label="Longitude", min_value=-180, max_value=180, required=False)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if "lat" in data and "lon" in data:
            if (data["lat"] is None) != (data["lon"] is None):
                self.add_error("lat" if data["lat"] is None else "lon", "Give both latitude and longitude.")
            elif data["lat"] == data["lon"] == 0:
                self.add_error("lat", "0, 0 is in the Atlantic: it usually means that the position is missing.")
        return data


class ManyInputs(forms.Widget):
    """Several inputs under one name. Its template draws them."""

    def value_from_datadict(self, data: Any, files: Mapping[str, Any], name: str) -> list[str]:
        return list(data.getlist(name))


def name_field(**options: Any) -> forms.CharField:
    return forms.CharField(max_length=NAME_LENGTH, **options)


def seed_field() -> forms.IntegerField:
    return forms.IntegerField(
        min_value=0, max_value=MAX_SEED, initial=0, help_text="The same seed draws the same days."
    )


def profile_field(city: City, **options: Any) -> forms.ModelChoiceField:
    """Among the city's profiles that have travel times."""
    return forms.ModelChoiceField(city.profiles.filter(traffic__isnull=False), **options)
