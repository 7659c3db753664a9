"""A site or a customer, typed in."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from django import forms

from routing.engine.clock import DAY
from routing.engine.errors import InputError
from routing.engine.place import Place
from routing.formats.ids import parse_id
from routing.forms.inputs import ClockField, PointForm

NOTES = "Notes"


class PlaceForm(PointForm):
    id = forms.CharField(help_text="As your files and travel-time tables spell it.")
    name = forms.CharField(required=False)
    address = forms.CharField(required=False)
    service_minutes = forms.FloatField(label="Service time (minutes)", min_value=0, max_value=DAY, required=False)
    window_start = ClockField(label="Not before", required=False)
    window_end = ClockField(label="Not after", required=False, help_text="Service must begin by then.")

    def __init__(self, data: Any, place: Place, others: Sequence[Place]) -> None:
        service = str(place.service_minutes).removesuffix(".0") if place.service_minutes else None
        super().__init__(data, initial={**asdict(place), "service_minutes": service})
        self.taken = {other.id for other in others}
        headings = (heading for each in (place, *others) for heading in each.extra)
        self.headings = list(dict.fromkeys(headings)) or [NOTES]
        for number, heading in enumerate(self.headings):
            text = place.extra.get(heading, "")
            widget = forms.Textarea({"rows": 2}) if "\n" in text else None
            self.fields[f"extra_{number}"] = forms.CharField(label=heading, initial=text, required=False, widget=widget)

    def extra_fields(self) -> list[forms.BoundField]:
        return [self[f"extra_{number}"] for number in range(len(self.headings))]

    def clean_id(self) -> str:
        try:
            key = parse_id(self.cleaned_data["id"])
        except InputError as error:
            raise forms.ValidationError(str(error)) from error
        if not key:
            raise forms.ValidationError("The id is empty.")
        if key in self.taken:
            raise forms.ValidationError(f"The id {key} is already in use here.")
        return key

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        opens, closes = data.get("window_start"), data.get("window_end")
        if opens is not None and closes is not None and closes < opens:
            self.add_error("window_end", "The window ends before it starts. Write 02:30 on the next day as 26:30.")
        return data

    def place(self) -> Place:
        data = self.cleaned_data
        texts = {heading: data[f"extra_{number}"] for number, heading in enumerate(self.headings)}
        return Place(
            **{name: data[name] for name in ("id", "name", "address", "lat", "lon", "window_start", "window_end")},
            service_minutes=data["service_minutes"] or 0.0,
            extra={heading: text for heading, text in texts.items() if text},
        )


class CustomerForm(PlaceForm):
    """A new customer with a site's id takes from that site whatever is left empty."""

    def __init__(self, data: Any, place: Place, others: Sequence[Place], sites: Sequence[Place]) -> None:
        super().__init__(data, place, others)
        self.sites = {} if place.id else {site.id: site for site in sites}
        if not place.id:
            self.fields["id"].help_text = "A site's id fills in what you leave empty."
            self.fields["id"].widget.attrs |= {"list": "sites", "autocomplete": "off"}

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if site := self.sites.get(data.get("id", "")):
            for names in (["name"], ["address"], ["lat", "lon"], ["service_minutes"], ["window_start", "window_end"]):
                if all(data.get(name) in (None, "") for name in names):
                    data |= {name: getattr(site, name) for name in names}
        return data

    def place(self) -> Place:
        place = super().place()
        return replace(place, extra=self.sites.get(place.id, place).extra | place.extra)
